"""Copies and small edits of a tour's stops, from which moves are made."""

from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.penalties import exceeds_kg
from sdvrp_core._solve.kernels.random import bits, scaled
from sdvrp_core._solve.kernels.records import NONE, Best, Problem, State, Stop, Table, Tour

# Of so many choices of a depot, one keeps the depot that the trip had, and a few ignore stock.
_CHOICES, _IGNORING_STOCK = 16, 3
_OUT_OF_STOCK_MIN = 1e6
_EPSILON = 1e-6


@inlined
def copy_tour(tour: Tour, stops: Table[Stop], source: Tour, source_stops: Table[Stop]) -> None:
    tour.truck, tour.length = source.truck, source.length
    tour.minutes, tour.pairs = source.minutes, source.pairs
    tour.late, tour.fault, tour.idle = source.late, source.fault, source.idle
    tour.pin_fault = source.pin_fault
    tour.value, tour.tie, tour.cost = source.value, source.tie, source.cost
    for index in range(source.length):
        stops[index] = source_stops[index]


@inner
def remember_if_best(state: State, best: Best) -> None:
    totals, score = state.totals, best.score
    level = 0
    while level + 1 < len(best.missing) and state.missing[level] == best.missing[level]:
        level += 1
    if state.missing[level] != best.missing[level]:
        better = state.missing[level] < best.missing[level]
    elif totals.idle != score.idle:
        better = totals.idle < score.idle
    elif abs(totals.value - score.value) > _EPSILON:
        better = totals.value < score.value
    else:
        better = totals.tie < score.tie - _EPSILON
    if better:
        score.idle, score.value, score.tie = totals.idle, totals.value, totals.tie
        for level in range(len(best.missing)):
            best.missing[level] = state.missing[level]
        for truck in range(len(best.tours)):
            copy_tour(best.tours[truck], best.stops[truck], state.tours[truck], state.stops[truck])


@inlined
def append(tour: Tour, stops: Table[Stop], source: Table[Stop], start: int, end: int) -> None:
    """Rows hold two full tours and more, so a draft never overflows."""
    for index in range(start, end):
        stops[tour.length] = source[index]
        tour.length += 1


@inner
def insert(tour: Tour, stops: Table[Stop], place: int, order: int, depot: int) -> None:
    for index in range(tour.length, place, -1):
        stops[index] = stops[index - 1]
    stops[place].order, stops[place].depot, stops[place].chosen_for = order, depot, NONE
    stops[place].load_at = stops[place].unload_at = NONE
    tour.length += 1


@inner
def remove(tour: Tour, stops: Table[Stop], place: int) -> None:
    tour.length -= 1
    for index in range(place, tour.length):
        stops[index] = stops[index + 1]


@inlined
def settle(problem: Problem, state: State, tour: Tour, stops: Table[Stop]) -> None:
    """Bring an allowed trip to the front, and choose depots where the neighbours changed."""
    truck, fits = problem.trucks[tour.truck], problem.fits[tour.truck]
    if tour.length > 1 and not fits[stops[0].order].may_lead:
        for index in range(1, tour.length):
            if fits[stops[index].order].may_lead:
                stops[0].order, stops[index].order = stops[index].order, stops[0].order
                stops[0].unload_at = stops[index].unload_at = NONE
                stops[0].chosen_for = stops[index].chosen_for = NONE
                break
    for index in range(truck.leading, tour.length):
        stop = stops[index]
        only = truck.only_start if index == 0 else truck.only_depot
        if index == truck.leading and truck.homebound:
            only = truck.home
        if only != NONE:
            stop.depot, stop.chosen_for = only, NONE
        elif (
            stop.chosen_for != came_from(truck.home, stops, index)
            or not problem.access[tour.truck][stop.depot].may_load
        ):
            stop.chosen_for = came_from(truck.home, stops, index)
            stop.depot = _nearest_depot(problem, state, tour.truck, stop, index == 0)


@inlined
def came_from(home: int, stops: Table[Stop], index: int) -> int:
    """The order before this trip; for a first trip, a number below NONE that stands for home."""
    return stops[index - 1].order if index > 0 else NONE - 1 - home


@inlined
def _nearest_depot(problem: Problem, state: State, truck: int, stop: Stop, first: bool) -> int:
    """The depot with the least detour, mostly among those that still have the stock."""
    legs, load = problem.legs[problem.trucks[truck].profile], problem.fits[truck][stop.order].load
    choice = scaled(bits(state.totals), _CHOICES)
    best, least = stop.depot, 1e18
    for depot in range(len(problem.depots)):
        leg, access = legs[stop.order][depot], problem.access[truck][depot]
        if not (leg.usable and (access.may_start if first else access.may_load)):
            continue
        if choice == 0 and depot == stop.depot:
            return depot
        there = access.minutes if first else legs[stop.chosen_for][depot].back
        detour = float(there + leg.loading + leg.out)
        minds_stock = choice > _IGNORING_STOCK and depot != stop.depot
        if minds_stock and exceeds_kg(problem, state, stop.order, depot, load):
            detour += _OUT_OF_STOCK_MIN
        if detour < least:
            best, least = depot, detour
    return best
