"""Put a tour on the clock: first as if it had the day to itself, then among the other trucks."""

from sdvrp_core._domain.clock import NEVER, NONE, Clock, best_start, book, time_tour
from sdvrp_core._solve.kernels.jit import inner
from sdvrp_core._solve.kernels.records import Array, Problem, Stop, Table, Tour

# What `fill_clock` takes into account, each on top of the one before.
ALONE = 0  # hours, windows and tasks: no plan gives the tour a shorter day
QUEUES = 1  # breaks, bays and gaps; unloadings with a longest gap keep the time that they have
UNLOADINGS = 2  # all unloadings do
ALL_TIMES = 3  # and all loadings


@inner
def fill_clock(problem: Problem, tour: Tour, stops: Table[Stop], detail: int) -> None:
    """As `_domain.schedule.tour_clock` does from names."""
    rules, truck, frame = problem.rules, problem.trucks[tour.truck], problem.frame
    legs, visits = problem.legs[truck.profile], problem.visits
    frame.count, frame.tasks = 2 * tour.length, truck.tasks
    frame.approach = problem.access[tour.truck][stops[0].depot].minutes
    frame.ready, frame.deadline, frame.longest = truck.ready, truck.deadline, truck.longest
    frame.break_after = NEVER if detail == ALONE else rules.break_after
    frame.break_min = rules.break_min
    for index in range(tour.length):
        stop, load, unload = stops[index], visits[2 * index], visits[2 * index + 1]
        order, depot = problem.orders[stop.order], problem.depots[stop.depot]
        leg = legs[stop.order][stop.depot]
        onward = stops[index + 1].depot if index + 1 < tour.length else truck.home
        load.minutes, load.drive = leg.loading, leg.out
        load.opens, load.closes = max(depot.opens, truck.not_before), depot.closes
        load.gate, load.at_home = depot.gate, stop.depot == truck.home
        unload.minutes, unload.drive = leg.unloading, legs[stop.order][onward].back
        unload.opens, unload.gate = order.opens, order.gate
        unload.closes = min(order.closes, order.finish_by - leg.unloading)
        load.bay = unload.bay = load.turn = unload.turn = load.follows = unload.follows = NONE
        load.rests = unload.rests = load.held = unload.held = False
        unload.spacing = max(1, leg.unloading + order.min_gap)
        if index < truck.leading:
            settled = problem.leading[tour.truck][index]
            load.opens = load.closes = settled.load_at
            unload.opens = unload.closes = settled.unload_at
            load.gate = unload.gate = NONE
        elif detail > ALONE:
            load.bay, unload.bay, unload.turn = depot.bay, order.bay, order.turn
            if stop.unload_at != NONE and (detail > QUEUES or order.max_gap < NEVER):
                unload.opens, unload.held = max(unload.opens, stop.unload_at), True
            if stop.load_at != NONE and detail == ALL_TIMES:
                load.opens, load.held = max(load.opens, stop.load_at), True
            for earlier in range(index if order.turn != NONE else 0):
                if stops[earlier].order == stop.order:
                    unload.follows = 2 * earlier + 1


@inner
def time_alone(problem: Problem, tour: Tour, stops: Table[Stop]) -> tuple[int, int]:
    """Minutes late and minutes out, at the very least."""
    fill_clock(problem, tour, stops, ALONE)
    tasks = problem.tasks[tour.truck]
    clock = Clock(problem.frame, problem.visits, tasks, problem.closed, problem.free)
    late, out, _ = best_start(clock, clock.frame.ready)
    return late, out


@inner
def time_in_queues(
    problem: Problem, free: Array, tour: Tour, stops: Table[Stop], leave: int, detail: int
) -> None:
    """Give an evaluated tour its true times around what others have booked, and book it.

    It leaves at `leave` or later, unless it would then lose time.
    """
    if tour.length > 0:
        rules, truck = problem.rules, problem.trucks[tour.truck]
        fill_clock(problem, tour, stops, detail)
        tasks = problem.tasks[tour.truck]
        clock = Clock(problem.frame, problem.visits, tasks, problem.closed, free)
        late, out = time_tour(clock, max(leave, truck.ready))
        if leave > truck.ready and (late > tour.late or out > tour.minutes):
            fill_clock(problem, tour, stops, detail)
            late, out = time_tour(clock, truck.ready)
        for index in range(tour.length):
            stops[index].load_at = clock.visits[2 * index].at
            stops[index].unload_at = clock.visits[2 * index + 1].at
        longer = 0 if rules.by_round_trips else out - tour.minutes
        tour.fault += late - tour.late
        tour.late, tour.minutes = late, out
        tour.value += truck.per_minute * longer
        tour.tie += 0 if rules.pairs_break_ties else longer
        tour.cost = rules.scale * tour.value + rules.tie_price * tour.tie
    book_bays(problem, free, tour, stops, 1)


@inner
def book_bays(problem: Problem, free: Array, tour: Tour, stops: Table[Stop], sign: int) -> None:
    """Take the bays of the tour's free trips (sign 1), or give them back (sign -1)."""
    truck = problem.trucks[tour.truck]
    for index in range(truck.leading, tour.length if len(free) else 0):
        stop = stops[index]
        order, leg = problem.orders[stop.order], problem.legs[truck.profile][stop.order][stop.depot]
        book(free, problem.depots[stop.depot].bay, stop.load_at, leg.loading, sign)
        book(free, order.bay, stop.unload_at, leg.unloading, sign)
        book(free, order.turn, stop.unload_at, max(1, leg.unloading + order.min_gap), sign)


@inner
def excess_gaps(problem: Problem, free: Array, number: int) -> int:
    """By how many minutes, in all, the order's loads are too far apart."""
    order = problem.orders[number]
    turn, allowed = free[order.turn], order.max_gap - order.min_gap
    excess, idle = 0, NONE
    for minute in range(order.opens, min(order.closes, order.finish_by, len(turn) - 1) + 1):
        if turn[minute] <= 0:
            excess += max(0, idle - allowed)
            idle = 0
        elif idle != NONE:
            idle += 1
    return excess
