"""Find a truck's tours of least reduced cost, or all those below a threshold.

A depth-first walk tries tours trip by trip. It is pruned by a dynamic program over (minutes
left, depot) that ignores how often an order repeats, and so never overstates what is left.
"""

import math

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.jit import entry, inlined
from sdvrp_core._solve.kernels.pool import keep
from sdvrp_core._solve.kernels.random import scrambled
from sdvrp_core._solve.kernels.records import FACTORY, Pool, Prices, Problem, Record, Records, Walk
from sdvrp_core._solve.kernels.tour import evaluate

# While the best tour is sought, others are kept if they are nearly as good.
_NEARLY = 0.8


@entry
def price(
    problem: Problem,
    number: int,
    prices: Prices,
    walk: Walk,
    pool: Pool,
    threshold: float,
    list_all: bool,
    most_steps: int,
) -> tuple[float, bool]:
    """Put tours below the threshold into the pool.

    Returns a lower bound on every tour's reduced cost, and whether the walk was completed.
    """
    truck, fits, levels = problem.trucks[number], problem.fits[number], walk.levels
    hours = truck.deadline - truck.ready
    _fill_to_finish(problem, number, walk, hours)
    tour, stops = walk.tour[0], walk.stops
    tour.truck = number
    _open(walk, levels[0], FACTORY)
    levels[0].left, levels[0].clock = hours, truck.ready
    levels[0].rail_depots, levels[0].hope = 0, truck.fixed
    # What was done matters to the rest of a tour only through the minutes left, unless the
    # clock, the driving time or pins come into it.
    by_driving = min(problem.rules.break_after, problem.rules.daily_driving) < NEVER
    by_memory = truck.rail > 0 and not (truck.timed or truck.wishes or by_driving)
    levels[0].digest += 1  # makes what earlier walks remember useless
    least, ceiling = threshold, threshold
    unexplored = math.inf
    depth = 0
    while depth >= 0:
        level = levels[depth]
        if level.arc == level.end:
            depth -= 1
            if depth >= 0:
                walk.trips[stops[depth].order] -= 1
                walk.depot_uses[stops[depth].depot] -= 1
            continue
        arc = walk.arcs[level.arc]
        level.arc += 1
        most_steps -= 1
        order, depot = arc.order, arc.depot
        saved = 0
        if depth == 0 and truck.preloaded:
            saved = problem.legs[truck.profile, order, FACTORY].loading
        left = level.left - arc.minutes + saved
        if left < 0:
            level.arc = level.arc if depth == 0 else level.end  # the rest are longer still
            continue
        trips = walk.trips[order] + 1
        if trips > fits[order].most_trips:
            continue
        hope = level.hope + arc.cost - truck.per_minute * saved
        hope += walk.regret[order, trips] - walk.regret[order, trips - 1]
        if hope + walk.to_finish[left, arc.onward] >= threshold:
            continue
        if not _may_follow(problem, number, walk, depth, arc, by_memory):
            continue
        clock = level.clock + arc.out_minutes - saved
        if depth >= truck.leading and clock > problem.orders[order].closes:
            continue
        if depth >= truck.leading:
            clock = max(clock, problem.orders[order].opens)
        clock += arc.minutes - arc.out_minutes
        rail_depots = level.rail_depots + (depot != FACTORY and walk.depot_uses[depot] == 0)
        if clock > truck.deadline or rail_depots > problem.rules.rail_depots:
            continue
        # A listing needs every choice of depots, since they draw on different stocks.
        digest = np.uint64(level.digest) + scrambled((order << 16) + (depot if list_all else 0))
        if rail_depots > level.rail_depots:
            digest += scrambled((1 << 50) + depot)
        if by_memory and _beaten(walk, digest + scrambled((1 << 51) + arc.onward), left, hope):
            continue
        if most_steps <= 0:
            unexplored = min(unexplored, hope + walk.to_finish[left, arc.onward])
            continue

        stops[depth].order, stops[depth].depot = order, depot
        walk.trips[order] = trips
        walk.depot_uses[depot] += 1
        depth += 1
        if arc.onward == FACTORY and hope < threshold:
            tour.length = depth
            if evaluate(problem, tour, stops) and tour.fault == 0:
                cost = tour.value + _dual_part(problem, prices, walk, depth)
                least = min(least, cost)
                if cost < threshold and not keep(pool, tour, stops, cost):
                    most_steps, unexplored = 0, min(unexplored, cost)
                if not list_all:
                    threshold = min(threshold, ceiling + _NEARLY * (cost - ceiling))
        deeper = levels[depth]
        deeper.digest = np.int64(digest)
        _open(walk, deeper, arc.onward)
        if depth == truck.most_trips:
            deeper.arc = deeper.end
        deeper.left, deeper.clock, deeper.rail_depots, deeper.hope = left, clock, rail_depots, hope
    return min(least, unexplored), unexplored == math.inf


@inlined
def _open(walk: Walk, level: Record, depot: int) -> None:
    level.arc, level.end = walk.first_arc[depot], walk.first_arc[depot + 1]


@inlined
def _beaten(walk: Walk, digest: np.uint64, left: int, hope: float) -> bool:
    """Whether the same trips in another sequence reached this depot no later and no dearer."""
    key = np.int64(digest)
    seen = walk.seen[(key >> 20) & (len(walk.seen) - 1)]
    if seen.key == key and seen.left >= left and seen.hope <= hope + 1e-10:
        return True
    seen.key, seen.left, seen.hope = key, left, hope
    return False


@inlined
def _may_follow(
    problem: Problem, number: int, walk: Walk, depth: int, arc: Record, by_memory: bool
) -> bool:
    truck, stops = problem.trucks[number], walk.stops
    if depth < truck.leading:
        settled = problem.leading[number, depth]
        return bool(arc.order == settled.order and arc.depot == settled.depot)
    if depth == 0:
        return bool(problem.fits[number, arc.order].may_lead)
    if depth == truck.leading and truck.homebound and arc.depot != FACTORY:
        return False
    if arc.depot != FACTORY and not truck.wishes:
        legs = problem.legs[truck.profile]
        if _factory_is_as_near(legs[stops[depth - 1].order], legs[arc.order], arc.depot, truck):
            return False
    # Off the clock, round trips from one depot can swap places: walk one sequence of them.
    if truck.timed or by_memory:
        return True
    if depth == 1 and (truck.preloaded or not problem.fits[number, arc.order].may_lead):
        return True
    round_trips = stops[depth - 1].depot == arc.depot == arc.onward
    return not (round_trips and arc.order < stops[depth - 1].order)


@inlined
def _factory_is_as_near(before: Records, order: Records, depot: int, truck: Record) -> bool:
    """Then the same tour through the factory is no worse, and draws no stock."""
    driving = before[depot].back + order[depot].out - before[FACTORY].back - order[FACTORY].out
    km = before[depot].km_back + order[depot].km_out
    km -= before[FACTORY].km_back + order[FACTORY].km_out
    loading = order[depot].loading - order[FACTORY].loading
    return bool(driving >= 0 and driving + loading >= 0 and km * truck.per_km >= 0)


@inlined
def _dual_part(problem: Problem, prices: Prices, walk: Walk, length: int) -> float:
    total = 0.0
    for index in range(length):
        order = walk.stops[index].order
        customer = problem.orders[order].customer
        new_order = new_customer = True
        for earlier in range(index):
            new_order &= walk.stops[earlier].order != order
            new_customer &= problem.orders[walk.stops[earlier].order].customer != customer
        total += prices.trips[order, walk.stops[index].depot]
        total += prices.orders[order, walk.trips[order]] if new_order else 0.0
        total += prices.customers[customer] if new_customer else 0.0
    return total


@inlined
def _fill_to_finish(problem: Problem, number: int, walk: Walk, hours: int) -> None:
    depots = len(walk.depot_uses)
    for depot in range(depots):
        for onward in range(depots):
            walk.cheapest[depot, onward] = math.inf
    useful, instant = 0, 0.0
    for index in range(len(walk.arcs)):
        arc = walk.arcs[index]
        if arc.minutes == 0:
            instant += min(0.0, arc.cost) * problem.fits[number, arc.order].most_trips
        if arc.cost < walk.cheapest[arc.depot, arc.onward]:
            walk.cheapest[arc.depot, arc.onward] = (
                max(arc.cost, 0.0) if arc.minutes == 0 else arc.cost
            )
            walk.useful[useful] = index
            useful += 1
    # Trips of no minutes are all credited at the end, and may chain within one minute.
    passes = 1
    for index in range(useful):
        passes = depots if walk.arcs[walk.useful[index]].minutes == 0 else passes
    for left in range(hours + 1):
        for depot in range(depots):
            walk.to_finish[left, depot] = instant if depot == FACTORY else math.inf
        for _ in range(passes):
            for index in range(useful):
                arc = walk.arcs[walk.useful[index]]
                if arc.minutes <= left:
                    cost = arc.cost if arc.minutes else max(arc.cost, 0.0)
                    cost += walk.to_finish[left - arc.minutes, arc.onward]
                    walk.to_finish[left, arc.depot] = min(walk.to_finish[left, arc.depot], cost)
