"""Find a truck's tours of least reduced cost, or all those below a threshold.

A depth-first walk tries tours trip by trip. It is pruned by a dynamic program over (minutes
left, depot) that ignores how often an order repeats, and so never overstates what is left.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.jit import entry, inlined
from sdvrp_core._solve.kernels.pool import keep
from sdvrp_core._solve.kernels.random import scrambled
from sdvrp_core._solve.kernels.records import NONE, Array, Pool, Problem, Stop, Table, Tour
from sdvrp_core._solve.kernels.tour import evaluate

# While the best tour is sought, others are kept if they are nearly as good.
_NEARLY = 0.8


@dataclass
class Arc:
    """A trip, and the drive on to the next depot."""

    origin: int  # its depot; for a first trip, which comes from home, one past the last depot
    depot: int
    order: int
    onward: int
    minutes: int
    out_minutes: int  # up to the customer's gate
    charge: float  # what the objective charges for it
    reduced_cost: float  # at the very least


@dataclass
class Level:
    """A tour begun: one level of the walk."""

    arc: int  # the next one to try
    end: int
    left: int  # minutes of work
    clock: int
    rail_depots: int
    digest: int  # of its trips, in any sequence
    reduced_cost: float


@dataclass
class Seen:
    key: int
    left: int
    reduced_cost: float


@dataclass(kw_only=True)
class Request:
    truck: int
    threshold: float  # only tours of a lower reduced cost are wanted
    list_all: bool  # all of them, not just the best
    most_steps: int  # arcs to look at; counted down


class Prices(NamedTuple):
    """What the duals add to the value of one truck's tours."""

    orders: Array  # by order and number of trips
    trips: Array  # by order and depot, for each trip
    customers: Array  # once for each customer served


class Walk(NamedTuple):
    """Scratch for pricing one truck."""

    arcs: Table[Arc]  # sorted by origin, then minutes
    first_arc: Array  # by origin, and one past the end
    useful: Array  # numbers of the arcs that no shorter arc beats
    cheapest: Array  # by depot and onward depot
    to_finish: Array  # by minutes left and depot: the least that the rest of a tour costs
    regret: Array  # by order and trips so far: what the arcs' costs are sure to understate
    levels: Table[Level]
    seen: Table[Seen]  # a lossy hash table of the tours begun
    trips: Array  # by order
    depot_uses: Array
    tour: Tour
    stops: Table[Stop]


@entry
def price(
    problem: Problem, request: Request, prices: Prices, walk: Walk, pool: Pool
) -> tuple[float, bool]:
    """Put tours below the threshold into the pool.

    Returns a lower bound on every tour's reduced cost, and whether the walk was completed.
    """
    number, threshold = request.truck, request.threshold
    list_all, most_steps = request.list_all, request.most_steps
    truck, fits, levels = problem.trucks[number], problem.fits[number], walk.levels
    hours = truck.longest
    _fill_to_finish(problem, number, walk, hours)
    tour, stops = walk.tour, walk.stops
    tour.truck = number
    _open(walk, levels[0], len(problem.depots))
    levels[0].left, levels[0].clock = hours, truck.ready
    levels[0].rail_depots, levels[0].reduced_cost = 0, truck.fixed
    # What was done matters to the rest of a tour only through the minutes left, unless the
    # clock, the driving time or pins come into it.
    by_driving = min(problem.rules.break_after, problem.rules.daily_driving) < NEVER
    by_memory = truck.only_depot == NONE and not (truck.timed or truck.pins or by_driving)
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
        request.most_steps -= 1
        order, depot = arc.order, arc.depot
        left = level.left - arc.minutes
        if left < 0:
            level.arc = level.end  # the rest are longer still
            continue
        trips = walk.trips[order] + 1
        if trips > fits[order].most_trips:
            continue
        so_far = level.reduced_cost + arc.reduced_cost
        so_far += walk.regret[order, trips] - walk.regret[order, trips - 1]
        if so_far + walk.to_finish[left, arc.onward] >= threshold:
            continue
        if not _may_follow(problem, number, walk, depth, arc, by_memory):
            continue
        clock = level.clock + arc.out_minutes
        if depth >= truck.leading and clock > problem.orders[order].closes:
            continue
        if depth >= truck.leading:
            clock = max(clock, problem.orders[order].opens)
        clock += arc.minutes - arc.out_minutes
        rail_depots = level.rail_depots + (
            problem.depots[depot].rail > 0 and walk.depot_uses[depot] == 0
        )
        if clock > truck.deadline or rail_depots > problem.rules.rail_depots:
            continue
        # A listing needs every choice of depots, since they draw on different stocks.
        digest = np.uint64(level.digest) + scrambled((order << 16) + (depot if list_all else 0))
        if rail_depots > level.rail_depots:
            digest += scrambled((1 << 50) + depot)
        if by_memory and _beaten(walk, digest + scrambled((1 << 51) + arc.onward), left, so_far):
            continue
        if most_steps <= 0:
            unexplored = min(unexplored, so_far + walk.to_finish[left, arc.onward])
            continue

        stops[depth].order, stops[depth].depot = order, depot
        walk.trips[order] = trips
        walk.depot_uses[depot] += 1
        depth += 1
        if arc.onward == truck.home and so_far < threshold:
            tour.length = depth
            if evaluate(problem, tour, stops) and tour.fault == 0:
                cost = tour.value + _dual_part(problem, prices, walk, depth)
                least = min(least, cost)
                if cost < threshold and not keep(pool, tour, stops, cost):
                    most_steps, unexplored = 0, min(unexplored, cost)
                if not list_all:
                    threshold = min(threshold, ceiling + _NEARLY * (cost - ceiling))
        deeper = levels[depth]
        deeper.digest = int(np.int64(digest))
        _open(walk, deeper, arc.onward)
        if depth == truck.most_trips:
            deeper.arc = deeper.end
        deeper.left, deeper.clock = left, clock
        deeper.rail_depots, deeper.reduced_cost = rail_depots, so_far
    return min(least, unexplored), unexplored == math.inf


@inlined
def _open(walk: Walk, level: Level, depot: int) -> None:
    level.arc, level.end = walk.first_arc[depot], walk.first_arc[depot + 1]


@inlined
def _beaten(walk: Walk, digest: np.uint64, left: int, so_far: float) -> bool:
    """Whether the same trips in another sequence reached this depot no later and no dearer."""
    key = int(np.int64(digest))
    seen = walk.seen[(key >> 20) & (len(walk.seen) - 1)]
    if seen.key == key and seen.left >= left and seen.reduced_cost <= so_far + 1e-10:
        return True
    seen.key, seen.left, seen.reduced_cost = key, left, so_far
    return False


@inlined
def _may_follow(
    problem: Problem, number: int, walk: Walk, depth: int, arc: Arc, by_memory: bool
) -> bool:
    truck, stops = problem.trucks[number], walk.stops
    if depth < truck.leading:
        settled = problem.leading[number][depth]
        return bool(arc.order == settled.order and arc.depot == settled.depot)
    if depth == 0:
        return bool(problem.fits[number][arc.order].may_lead)
    if depth == truck.leading and truck.homebound and arc.depot != truck.home:
        return False
    if _another_depot_is_as_good(problem, number, stops[depth - 1].order, arc):
        return False
    # Off the clock, round trips from one depot can swap places: walk one sequence of them.
    if truck.timed or by_memory:
        return True
    if depth == 1 and not problem.fits[number][arc.order].may_lead:
        return True
    round_trips = stops[depth - 1].depot == arc.depot == arc.onward
    return not (round_trips and arc.order < stops[depth - 1].order)


@inlined
def _another_depot_is_as_good(problem: Problem, number: int, before: int, arc: Arc) -> bool:
    """Then the same tour through that depot is no worse, and takes nothing from other trucks."""
    truck = problem.trucks[number]
    if truck.only_depot != NONE or truck.pins:
        return False
    if arc.depot == truck.home and (truck.tasks or truck.homebound):
        return False
    came, goes = problem.legs[truck.profile][before], problem.legs[truck.profile][arc.order]
    own, access = arc.depot, problem.access[number]
    for other in range(len(problem.depots)):
        # Of two unrestricted depots only the earlier can beat the later, so that one stays.
        if other == own and problem.depots[own].unrestricted:
            break
        if problem.depots[other].unrestricted and goes[other].usable and access[other].may_load:
            driving = came[own].back + goes[own].out - came[other].back - goes[other].out
            km = came[own].km_back + goes[own].km_out - came[other].km_back - goes[other].km_out
            loading = goes[own].loading - goes[other].loading
            if driving >= 0 and driving + loading >= 0 and km * truck.per_km >= 0:
                return True
    return False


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
    depots, home = len(problem.depots), problem.trucks[number].home
    for depot in range(depots):
        for onward in range(depots):
            walk.cheapest[depot, onward] = math.inf
    useful, instant = 0, 0.0
    for index in range(walk.first_arc[depots]):
        arc = walk.arcs[index]
        if arc.minutes == 0:
            instant += min(0.0, arc.reduced_cost) * problem.fits[number][arc.order].most_trips
        if arc.reduced_cost < walk.cheapest[arc.depot, arc.onward]:
            walk.cheapest[arc.depot, arc.onward] = (
                max(arc.reduced_cost, 0.0) if arc.minutes == 0 else arc.reduced_cost
            )
            walk.useful[useful] = index
            useful += 1
    # Trips of no minutes are all credited at the end, and may chain within one minute.
    passes = 1
    for index in range(useful):
        passes = depots if walk.arcs[walk.useful[index]].minutes == 0 else passes
    for left in range(hours + 1):
        for depot in range(depots):
            walk.to_finish[left, depot] = instant if depot == home else math.inf
        for _ in range(passes):
            for index in range(useful):
                arc = walk.arcs[walk.useful[index]]
                if arc.minutes <= left:
                    cost = arc.reduced_cost if arc.minutes else max(arc.reduced_cost, 0.0)
                    cost += walk.to_finish[left - arc.minutes, arc.onward]
                    walk.to_finish[left, arc.depot] = min(walk.to_finish[left, arc.depot], cost)
