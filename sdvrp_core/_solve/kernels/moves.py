"""Random changes to one or two tours, written into the state's two draft rows."""

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.drafts import append, insert, remove
from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.random import bits, scaled
from sdvrp_core._solve.kernels.records import (
    NONE,
    Order,
    Problem,
    State,
    Stop,
    Table,
    Totals,
    Tour,
)

# Out of 100: where the share of each kind of move ends. The rest replace a trip.
_RELOCATE, _SWAP, _SEGMENTS, _TAILS, _WHOLE, _CUSTOMERS = 12, 36, 46, 52, 58, 82
_REORDER, _DEPOT, _ADD, _DROP = 88, 91, 95, 97
# Out of 100 where trucks queue: moves that change times alone, and drafts that start late.
_RETIME, _LATE_STARTS = 6, 90
_LATE_SPREAD_MIN, _NUDGE_MIN = 60, 30


@inlined
def propose(problem: Problem, state: State) -> int:
    """Draft a move; returns how many tours it changes."""
    totals, tours = state.totals, state.tours
    first = _pick_truck(state, 4)
    kind = scaled(bits(totals), 100)
    retime = problem.rules.queues and scaled(bits(totals), 100) < _RETIME
    if problem.rules.tours_fixed:
        retime, kind = (
            kind >= 25 or tours[first].length == problem.trucks[first].leading,
            _CUSTOMERS,
        )
    if retime:
        return _retime(problem, state, first, _pick_truck(state, 4))
    if kind >= _CUSTOMERS:
        return _change_one_tour(problem, state, first, kind)
    second = _pick_truck(state, 1 if _TAILS <= kind < _WHOLE else 2)
    if first == second or tours[first].length == problem.trucks[first].leading:
        return 0
    if kind >= _WHOLE:
        _swap_customers(problem, state, first, second)
    else:
        _swap_segments(problem, state, first, second, kind)
    if kind >= _WHOLE or scaled(bits(totals), 4) == 0:
        for draft in range(len(tours) - 2, len(tours)):
            _refit(problem, state, draft)
    return 2


@inlined
def earliest_start(problem: Problem, totals: Totals, tour: Tour) -> int:
    """From when a draft seeks its times.

    Mostly it is to end near its deadline, since that leaves the first bays of the morning free
    for whichever tour grows next.
    """
    truck = problem.trucks[tour.truck]
    if truck.leading or scaled(bits(totals), 100) >= _LATE_STARTS:
        return truck.ready
    return truck.deadline - tour.minutes - scaled(bits(totals), _LATE_SPREAD_MIN)


@inner
def _retime(problem: Problem, state: State, one: int, other: int) -> int:
    """Both trucks give up their bays, and the one books before the other.

    A load whose order has a longest gap keeps its time, unless it is nudged or set free here.
    """
    totals, tours, stops = state.totals, state.tours, state.stops
    for draft, truck in ((len(tours) - 2, one), (len(tours) - 1, other)):
        tours[draft].truck, tours[draft].length = truck, 0
        append(tours[draft], stops[draft], stops[truck], 0, tours[truck].length)
        nudge = scaled(bits(totals), 2 * _NUDGE_MIN + 1) - _NUDGE_MIN
        nudge //= 1 << scaled(bits(totals), 4)
        for index in range(tours[draft].length):
            stop, choice = stops[draft][index], scaled(bits(totals), 8)
            if choice < 4 and problem.orders[stop.order].max_gap < NEVER:
                stop.unload_at = NONE if choice == 0 else max(0, stop.unload_at + nudge)
    return 1 if one == other else 2


@inlined
def _pick_truck(state: State, tries: int) -> int:
    """More tries favour trucks that are in use."""
    truck = 0
    for _ in range(tries):
        truck = state.active[scaled(bits(state.totals), len(state.active))]
        if state.tours[truck].length > 0:
            break
    return truck


@inlined
def _swap_segments(problem: Problem, state: State, one: int, other: int, kind: int) -> None:
    totals, tours, stops = state.totals, state.tours, state.stops
    one_from, other_from = problem.trucks[one].leading, problem.trucks[other].leading
    one_to, other_to = tours[one].length, tours[other].length
    if kind < _TAILS:
        one_from += scaled(bits(totals), one_to - one_from)
        gaps = kind < _RELOCATE or kind >= _SEGMENTS
        other_from += scaled(bits(totals), other_to - other_from + gaps)
    if kind < _SWAP:
        one_to = one_from + 1
        other_to = min(other_to, other_from + (kind >= _RELOCATE))
    elif kind < _SEGMENTS:
        one_to = min(one_to, one_from + 2)
        other_to = min(other_to, other_from + scaled(bits(totals), 3))
    for draft in range(len(tours) - 2, len(tours)):
        tour = tours[draft]
        tour.truck, tour.length = one, 0
        append(tour, stops[draft], stops[one], 0, one_from)
        append(tour, stops[draft], stops[other], other_from, other_to)
        append(tour, stops[draft], stops[one], one_to, tours[one].length)
        one, other = other, one
        one_from, one_to, other_from, other_to = other_from, other_to, one_from, one_to


@inlined
def _swap_customers(problem: Problem, state: State, one: int, other: int) -> None:
    """Hand over all trips to one customer, for all trips to another or for nothing."""
    totals, tours, stops, orders = state.totals, state.tours, state.stops, problem.orders
    one_from, other_from = problem.trucks[one].leading, problem.trucks[other].leading
    one_at = one_from + scaled(bits(totals), tours[one].length - one_from)
    other_at = other_from + scaled(bits(totals), tours[other].length - other_from + 1)
    given, taken = orders[stops[one][one_at].order].customer, NONE
    if other_at < tours[other].length and scaled(bits(totals), 5) > 0:
        taken = orders[stops[other][other_at].order].customer
    for draft in range(len(tours) - 2, len(tours)):
        tour = tours[draft]
        tour.truck, tour.length = one, 0
        for index in range(tours[one].length + 1):
            if index == one_at:
                for incoming in range(other_from, tours[other].length):
                    if orders[stops[other][incoming].order].customer == taken:
                        append(tour, stops[draft], stops[other], incoming, incoming + 1)
            if index < tours[one].length and (
                index < one_from or orders[stops[one][index].order].customer != given
            ):
                append(tour, stops[draft], stops[one], index, index + 1)
        one, other, given, taken = other, one, taken, given
        one_from, other_from, one_at, other_at = other_from, one_from, other_at, one_at


@inlined
def _refit(problem: Problem, state: State, draft: int) -> None:
    """Trucks differ in size: give one order of the draft a load more or fewer if it needs it."""
    tours, stops = state.tours, state.stops
    tour = tours[draft]
    leading = problem.trucks[tour.truck].leading
    for place in range(leading, tour.length):
        order = stops[draft][place].order
        kg = state.served[order].used
        for row in range(len(tours) - 2, len(tours)):
            truck = tours[row].truck
            more = _trips_for(tours[row], stops[row], order)
            more -= _trips_for(tours[truck], stops[truck], order)
            kg += more * problem.fits[truck][order].load
        if kg == state.served[order].used:
            continue
        if kg < problem.orders[order].need:
            insert(tour, stops[draft], place + 1, order, stops[draft][place].depot)
            return
        if kg - problem.fits[tour.truck][order].load >= problem.orders[order].need:
            remove(tour, stops[draft], place)
            return


@inlined
def _trips_for(tour: Tour, stops: Table[Stop], order: int) -> int:
    trips = 0
    for index in range(tour.length):
        trips += stops[index].order == order
    return trips


@inlined
def _change_one_tour(problem: Problem, state: State, truck: int, kind: int) -> int:
    totals, draft = state.totals, len(state.tours) - 2
    tour, stops = state.tours[draft], state.stops[draft]
    tour.truck, tour.length = truck, 0
    append(tour, stops, state.stops[truck], 0, state.tours[truck].length)
    leading = problem.trucks[truck].leading
    place = leading + scaled(bits(totals), tour.length - leading)
    order, depot = NONE, problem.trucks[truck].home
    if _DEPOT <= kind < _ADD or tour.length == leading:
        place = leading + scaled(bits(totals), tour.length - leading + 1)
    elif _REORDER <= kind < _DEPOT:
        depot, stops[place].depot = stops[place].depot, scaled(bits(totals), len(problem.depots))
        return int(problem.trucks[truck].only_depot == NONE and stops[place].depot != depot)
    else:
        order, depot = stops[place].order, stops[place].depot
        remove(tour, stops, place)
        if kind < _REORDER:
            place = leading + scaled(bits(totals), tour.length - leading + 1)
        elif kind < _DROP:
            return 1
        else:
            order = NONE
    if order == NONE:
        order = _pick_order(problem.orders, state)
    insert(tour, stops, place, order, depot)
    return 1


@inner
def _pick_order(orders: Table[Order], state: State) -> int:
    """Mostly a short order, if there is one."""
    totals, served = state.totals, state.served
    order = scaled(bits(totals), len(orders))
    if totals.short_orders > 0 and scaled(bits(totals), 8) > 0:
        while served[order].used >= orders[order].need:
            order = order + 1 if order + 1 < len(orders) else 0
    return order
