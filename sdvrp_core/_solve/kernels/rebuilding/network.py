"""The unloadings of a plan as a network of difference constraints, and edits that can be undone.

Each unloading has an earliest and a latest start that its truck and its order's other loads allow.
That is quick, and blind to bays, closed spans, tasks and breaks. `realise` adds those.
"""

from dataclasses import dataclass
from typing import NamedTuple

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.drafts import copy_tour
from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.penalties import book_tour, book_trip
from sdvrp_core._solve.kernels.records import Array, Problem, State, Stop, Table, Tour
from sdvrp_core._solve.kernels.timing import UNLOADINGS, book_bays, time_in_queues
from sdvrp_core._solve.kernels.tour import evaluate

# Checkpoints: before a whole move, and before a step within it.
MOVE, STEP = 0, 1
_PASSES = 60  # for each truck; times that still rise after so many are chasing each other


@dataclass
class Load:
    """One unloading. The stop with its order and rank holds the same earliest start."""

    truck: int
    earliest: int
    latest: int
    opens: int  # by itself, here and below
    closes: int
    lead: int  # minutes from the unloading before it, or from home
    minutes: int


@dataclass
class Marks:
    """What is yet to be done about a truck's tour."""

    stale: bool  # its earliest starts may have to rise
    edited: bool  # its figures are not evaluated
    booked: bool  # it has its true times, and its bays


class Network(NamedTuple):
    loads: Table[Table[Load]]  # by order and rank
    marks: Table[Marks]  # by truck
    saved: Array  # by checkpoint and truck: whether the three below hold its earlier tour
    saved_booked: Array
    saved_tours: Table[Table[Tour]]
    saved_stops: Table[Table[Table[Stop]]]
    queue: Array  # scratch: orders in the sequence in which they are served
    keys: Array  # scratch: what they are sorted by


@inner
def touch(problem: Problem, state: State, net: Network, truck: int) -> None:
    """Call before changing a tour or its times."""
    tour, stops, marks = state.tours[truck], state.stops[truck], net.marks[truck]
    for point in (MOVE, STEP):
        if not net.saved[point, truck]:
            net.saved[point, truck], net.saved_booked[point, truck] = True, marks.booked
            copy_tour(net.saved_tours[point][truck], net.saved_stops[point][truck], tour, stops)
    if marks.booked:
        book_bays(problem, state.free, tour, stops, -1)
    marks.booked, marks.stale = False, True


@inlined
def checkpoint(net: Network, point: int) -> None:
    for later in range(point, STEP + 1):
        for truck in range(len(net.marks)):
            net.saved[later, truck] = False


@inner
def roll_back(problem: Problem, state: State, net: Network, point: int) -> None:
    for truck in range(len(net.marks)):
        if net.saved[point, truck]:
            tour, stops, marks = state.tours[truck], state.stops[truck], net.marks[truck]
            for sign in (-1, 1):
                if sign == 1:
                    copy_tour(
                        tour, stops, net.saved_tours[point][truck], net.saved_stops[point][truck]
                    )
                    marks.booked = net.saved_booked[point, truck]
                book_tour(problem, state.totals, tour, sign)
                for index in range(tour.length):
                    count_trip(problem, state, truck, stops[index], sign)
                if marks.booked:
                    book_bays(problem, state.free, tour, stops, sign)
            describe(problem, state, net, truck)
        net.marks[truck].stale = net.marks[truck].edited = False
    checkpoint(net, point)


@inner
def count_trip(problem: Problem, state: State, truck: int, stop: Stop, sign: int) -> None:
    book_trip(problem, state, truck, stop, sign)


@inner
def describe(problem: Problem, state: State, net: Network, number: int) -> None:
    """Bring the tour's loads up to its stops."""
    truck, stops = problem.trucks[number], state.stops[number]
    legs = problem.legs[truck.profile]
    state.totals.work += 25 * state.tours[number].length + 2 * len(net.marks)
    for index in range(state.tours[number].length):
        stop = stops[index]
        order, leg = problem.orders[stop.order], legs[stop.order][stop.depot]
        load = net.loads[stop.order][stop.rank]
        if index == 0:
            load.lead = problem.access[number][stop.depot].minutes + leg.loading + leg.out
        else:
            load.lead = legs[stops[index - 1].order][stop.depot].back + leg.loading + leg.out
        loads_from = max(truck.not_before, problem.depots[stop.depot].opens)
        load.truck, load.minutes, load.earliest = number, leg.unloading, stop.unload_at
        load.opens = max(order.opens, loads_from + leg.loading + leg.out)
        load.closes = min(order.closes, order.finish_by - leg.unloading)
        if index < truck.leading:
            load.opens = load.closes = problem.leading[number][index].unload_at


@inlined
def way_home(problem: Problem, truck: int, order: int) -> int:
    vehicle = problem.trucks[truck]
    return problem.legs[vehicle.profile][order][vehicle.home].back


@inlined
def earliest_in_order(problem: Problem, net: Network, number: int, rank: int) -> int:
    """When the order is ready for its load of this rank."""
    order = problem.orders[number]
    if rank < order.at_once:
        return 0
    before = net.loads[number][rank - order.at_once]
    return before.earliest + before.minutes + order.min_gap


@inlined
def _put_off(problem: Problem, state: State, net: Network, stop: Stop, time: int) -> None:
    """Raise a load's earliest start, which may raise those of its neighbours in the order."""
    order, loads = problem.orders[stop.order], net.loads[stop.order]
    stop.unload_at = loads[stop.rank].earliest = time
    if stop.rank + order.at_once < state.served[stop.order].trips:
        net.marks[loads[stop.rank + order.at_once].truck].stale = True
    if stop.rank > 0 and order.max_gap < NEVER:
        before = loads[stop.rank - 1]
        if before.earliest + before.minutes + order.max_gap < time:
            net.marks[before.truck].stale = True


@inner
def propagate(problem: Problem, state: State, net: Network) -> bool:
    """Raise earliest starts until all constraints hold. False if one cannot."""
    for _ in range(_PASSES):
        settled = True
        for number in range(len(net.marks)):
            if not net.marks[number].stale:
                continue
            settled = net.marks[number].stale = False
            truck, stops, length = (
                problem.trucks[number],
                state.stops[number],
                state.tours[number].length,
            )
            time, touched = truck.ready, False
            state.totals.work += 20 * (length + 1)
            for index in range(length):
                stop = stops[index]
                order, load = problem.orders[stop.order], net.loads[stop.order][stop.rank]
                start = max(load.earliest, load.opens, time + load.lead)
                start = max(start, earliest_in_order(problem, net, stop.order, stop.rank))
                if order.max_gap < NEVER and stop.rank + 1 < state.served[stop.order].trips:
                    after = net.loads[stop.order][stop.rank + 1]
                    start = max(start, after.earliest - order.max_gap - load.minutes)
                if index == 0:
                    last = net.loads[stops[length - 1].order][stops[length - 1].rank]
                    back = (
                        last.earliest
                        + last.minutes
                        + way_home(problem, number, stops[length - 1].order)
                    )
                    start = max(start, back - truck.longest + load.lead)
                if start > load.closes:
                    return False
                if start > load.earliest:
                    if not touched:
                        stale, touched = net.marks[number].stale, True
                        touch(problem, state, net, number)
                        net.marks[number].stale = (
                            stale or truck.longest < truck.deadline - truck.ready
                        )
                    _put_off(problem, state, net, stop, start)
                time = start + load.minutes
            if (
                length
                and time + way_home(problem, number, stops[length - 1].order) > truck.deadline
            ):
                return False
        if settled:
            return True
    return False


@inner
def find_latest(problem: Problem, state: State, net: Network) -> None:
    """The latest starts of a network that holds."""
    for number in range(len(problem.orders)):
        for rank in range(state.served[number].trips):
            net.loads[number][rank].latest = net.loads[number][rank].closes
    for _ in range(_PASSES):
        settled = True
        for number in range(len(net.marks)):
            stops, length = state.stops[number], state.tours[number].length
            state.totals.work += 2 + 12 * length
            if length == 0:
                continue
            time = problem.trucks[number].deadline - way_home(
                problem, number, stops[length - 1].order
            )
            for index in range(length - 1, -1, -1):
                stop = stops[index]
                order, loads = problem.orders[stop.order], net.loads[stop.order]
                load = loads[stop.rank]
                start = min(load.latest, time - load.minutes)
                if stop.rank + order.at_once < state.served[stop.order].trips:
                    after = loads[stop.rank + order.at_once]
                    start = min(start, after.latest - order.min_gap - load.minutes)
                if stop.rank > 0:
                    before = loads[stop.rank - 1]
                    start = min(start, before.latest + before.minutes + order.max_gap)
                settled &= start == load.latest
                load.latest, time = start, start - load.lead
        if settled:
            return


@inner
def evaluate_edits(problem: Problem, state: State, net: Network, truck: int, timed: bool) -> bool:
    """Work out a tour's figures, and if `timed` its true times. False if it breaks a rule."""
    tour, stops = state.tours[truck], state.stops[truck]
    book_tour(problem, state.totals, tour, -1)
    state.totals.work += (250 if timed else 70) * (tour.length + 1)
    allowed = evaluate(problem, tour, stops)
    if allowed and timed:
        time_in_queues(problem, state.free, tour, stops, 0, UNLOADINGS)
    net.marks[truck].edited, net.marks[truck].booked = False, allowed and timed
    book_tour(problem, state.totals, tour, 1)
    return allowed and tour.fault == tour.pin_fault


@inner
def realise(problem: Problem, state: State, net: Network) -> bool:
    """Give every changed tour its true times and its bays. False if the plan cannot be driven."""
    for _ in range(_PASSES):
        settled = True
        for truck in range(len(net.marks)):
            if net.marks[truck].booked:
                continue
            touch(problem, state, net, truck)
            settled = net.marks[truck].stale = False
            if not evaluate_edits(problem, state, net, truck, True):
                return False
            delayed = False
            for index in range(state.tours[truck].length):
                stop = state.stops[truck][index]
                if stop.unload_at > net.loads[stop.order][stop.rank].earliest:
                    _put_off(problem, state, net, stop, stop.unload_at)
                    delayed = True
            if delayed and not propagate(problem, state, net):
                return False
        if settled:
            return True
    return False


@inlined
def forget_times(problem: Problem, state: State, net: Network) -> None:
    """Let every free unloading start anew from its window, as trips have made room."""
    for truck in range(len(net.marks)):
        for index in range(problem.trucks[truck].leading, state.tours[truck].length):
            stop = state.stops[truck][index]
            load = net.loads[stop.order][stop.rank]
            if load.earliest > load.opens:
                touch(problem, state, net, truck)
                stop.unload_at = load.earliest = load.opens
        net.marks[truck].stale = True
