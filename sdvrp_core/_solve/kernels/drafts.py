"""Small edits of a tour's stops, from which moves are made."""

from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.random import bits, scaled
from sdvrp_core._solve.kernels.records import FACTORY, NONE, Problem, Record, Records, State


@inlined
def copy_tour(tour: Record, stops: Records, source: Record, source_stops: Records) -> None:
    tour.truck, tour.length = source.truck, source.length
    tour.minutes, tour.pairs = source.minutes, source.pairs
    tour.fault, tour.idle = source.fault, source.idle
    tour.value, tour.tie, tour.cost = source.value, source.tie, source.cost
    for index in range(source.length):
        stops[index] = source_stops[index]


@inlined
def append(tour: Record, stops: Records, source: Records, start: int, end: int) -> None:
    """Rows hold two full tours and more, so a draft never overflows."""
    for index in range(start, end):
        stops[tour.length] = source[index]
        tour.length += 1


@inner
def insert(tour: Record, stops: Records, place: int, order: int, depot: int) -> None:
    for index in range(tour.length, place, -1):
        stops[index] = stops[index - 1]
    stops[place].order, stops[place].depot, stops[place].after = order, depot, NONE
    tour.length += 1


@inner
def remove(tour: Record, stops: Records, place: int) -> None:
    tour.length -= 1
    for index in range(place, tour.length):
        stops[index] = stops[index + 1]


@inlined
def settle(problem: Problem, state: State, tour: Record, stops: Records) -> None:
    """Bring an allowed trip to the front, and choose depots where the neighbours changed."""
    truck, fits = problem.trucks[tour.truck], problem.fits[tour.truck]
    if tour.length > 1 and not fits[stops[0].order].may_lead:
        for index in range(1, tour.length):
            if fits[stops[index].order].may_lead:
                stops[0].order, stops[index].order = stops[index].order, stops[0].order
                stops[index].after = NONE
                break
    for index in range(truck.leading, tour.length):
        stop = stops[index]
        if not truck.rail or index == 0 or (index == truck.leading and truck.homebound):
            stop.depot, stop.after = FACTORY, NONE
        elif stop.after != stops[index - 1].order:
            stop.after = stops[index - 1].order
            stop.depot = _nearest_depot(problem, state, truck, stop, fits[stop.order].load)


@inlined
def _nearest_depot(problem: Problem, state: State, truck: Record, stop: Record, load: int) -> int:
    """The depot with the least detour, mostly among those that still have the stock."""
    legs = problem.legs[truck.profile]
    stock_row = problem.orders[stop.order].stock_row
    mood = scaled(bits(state.totals), 16)
    if mood == 0 and legs[stop.order, stop.depot].usable:
        return int(stop.depot)
    best, least = FACTORY, 1e18
    for depot in range(legs.shape[1]):
        leg = legs[stop.order, depot]
        if not leg.usable:
            continue
        detour = float(legs[stop.after, depot].back + leg.loading + leg.out)
        exhausted = state.drawn[stock_row + depot].kg + load > problem.stock[stock_row + depot]
        if exhausted and depot != FACTORY and depot != stop.depot and mood > 3:
            detour += 1e6
        if detour < least:
            best, least = depot, detour
    return best
