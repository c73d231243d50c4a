"""Drive the annealing kernel: starting points, cooling, and the tours worth keeping."""

import math
import time
from typing import NamedTuple

import numpy as np

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels import records
from sdvrp_core._solve.kernels.anneal import anneal
from sdvrp_core._solve.kernels.records import NONE, Account, Pace, Stop, Table, Tour, packed, zeros
from sdvrp_core._solve.model.instance import Instance, Route, Routes
from sdvrp_core._solve.tuning import ANNEALING, Cooling


class Found(NamedTuple):
    routes: Routes
    value: float
    short: bool  # of an order's need, in the instance's mode
    idle: int

    @property
    def whole(self) -> bool:
        return not (self.short or self.idle)


def new_pool(instance: Instance, slots: int) -> records.Pool:
    return records.Pool(
        size=np.zeros(1, np.int64),
        keys=np.zeros(slots, np.int64),
        merits=np.zeros(slots),
        tours=zeros(Tour, slots),
        stops=zeros(Stop, slots, instance.longest_tour),
    )


def route_at(tours: Table[Tour], stops: Table[Table[Stop]], row: int) -> Route:
    return tuple(stop[:2] for stop in stops[row, : tours["length"][row]].tolist())


class Search:
    """What outlasts a cooling: the random numbers, and the pool of good tours."""

    def __init__(self, instance: Instance, seed: int, pool_slots: int = 2**15) -> None:
        self.pool = new_pool(instance, pool_slots)
        self._random = np.random.default_rng(seed % 2**63)

    def start(self, instance: Instance, routes: Routes, cooling: Cooling | None = None) -> "Run":
        cooling = cooling or ANNEALING.afresh(instance.objective)
        return Run(instance, routes, cooling, self.pool, int(self._random.integers(2**62)))


def pool_of(instance: Instance, routes: Routes) -> records.Pool:
    """A pool of just these routes."""
    search = Search(instance, 0, pool_slots=4 * 2 ** len(routes).bit_length())
    search.start(instance, routes)
    return search.pool


class Run:
    """Annealing from one starting plan. A route that breaks a hard rule is left out of it."""

    def __init__(
        self, instance: Instance, routes: Routes, cooling: Cooling, pool: records.Pool, seed: int
    ) -> None:
        self._instance, self._cooling, self._pool = instance, cooling, pool
        self._state = _empty_state(instance, cooling, seed)
        problem, trucks = instance.problem, len(instance.problem.trucks)
        score = zeros(records.Score, 1)[0]
        self._best = records.Best(score, zeros(Tour, trucks), self._state.stops[:trucks].copy())
        for truck in range(trucks):
            score.missing = math.inf  # only the last entry completes the plan
            leading = problem.leading[truck, : problem.trucks[truck].leading].tolist()
            if not self._enter(truck, routes.get(truck, ())):
                self._enter(truck, tuple(trip[:2] for trip in leading))

    def best(self) -> Found | None:
        """The best valid plan so far, whole or partial."""
        score, tours, stops = self._best
        if math.isinf(score.missing):
            return None
        routes = {k: route_at(tours, stops, k) for k in np.flatnonzero(tours["length"]).tolist()}
        return Found(routes, float(score.value), bool(score.missing > 1e-6), int(score.idle))

    def cool(self, budget: Budget, until_whole: bool = False) -> Found | None:
        hot, cold, trucks = self._cooling.hot, self._cooling.cold, len(self._state.active)
        began, seconds = time.monotonic(), max(budget.seconds_left, 1e-9)
        moves = ANNEALING.moves_per_call
        calls = max(1, math.ceil((budget.effort or 0) * ANNEALING.moves_per_effort / moves))
        rise = ANNEALING.usual_rise / math.sqrt(budget.allowance / self._instance.size + 1e-9)
        rise = min(ANNEALING.steep_rise, max(ANNEALING.gentle_rise, rise))
        pace = Pace(
            moves=moves,
            period=min(ANNEALING.moves_per_truck * trucks, moves),
            rise=1 + rise,
            fall=1 - ANNEALING.fall_per_rise * rise / max(1, trucks),
        )
        score, done, call = self._best.score, 0.0, 0
        while done < 1 and trucks and not budget.stopped():
            pace.temperature = hot * (cold / hot) ** done
            pace.collect = done > ANNEALING.collect_from
            self._anneal(pace)
            if until_whole and not score.missing and score.idle <= self._instance.mode.idle_allowed:
                break
            call += 1
            done = (time.monotonic() - began) / seconds if budget.effort is None else call / calls
        return self.best()

    def _anneal(self, pace: Pace) -> None:
        record = packed(Pace, [pace])[0]
        anneal(self._instance.problem, self._state, self._best, self._pool, record)

    def _enter(self, truck: int, route: Route) -> bool:
        state, trucks = self._state, self._instance.problem.trucks
        draft = len(trucks)
        if not trucks[truck].leading <= len(route) <= trucks[truck].most_trips:
            return False
        state.tours[draft].truck, state.tours[draft].length = truck, len(route)
        before = NONE - 1 - trucks[truck].home  # as `drafts.came_from` has it
        for index, (order, depot) in enumerate(route):
            state.stops[draft, index], before = (order, depot, before), order
        self._anneal(Pace(moves=0))
        return state.tours[truck].length == len(route)


def _empty_state(instance: Instance, cooling: Cooling, seed: int) -> records.State:
    problem = instance.problem
    trucks, orders = len(problem.trucks), problem.orders

    def accounts(*shape: int) -> records.Array:
        rows: records.Array = zeros(Account, *shape)
        rows["penalty"] = cooling.penalty
        return rows

    wanted = orders[orders["need"] > 0]
    totals = zeros(records.Totals, 1)[0]
    totals.random, totals.pair_penalty = seed, cooling.penalty
    totals.short_orders = len(wanted)
    totals.missing = (wanted["urgency"] * wanted["quantity"]).sum()
    tours, usage = zeros(Tour, trucks + 2), accounts(len(instance.limits))
    tours["truck"][:trucks] = np.arange(trucks)
    if cooling.firm_fleet:
        fleet = [limit.rule == "max_trucks" for limit in instance.limits]
        usage["penalty"][fleet] = ANNEALING.prohibitive_penalty
    return records.State(
        totals=totals,
        tours=tours,
        stops=zeros(Stop, trucks + 2, 2 * instance.longest_tour + 2),
        active=np.flatnonzero(problem.trucks["most_trips"] > 0),
        shifts=accounts(trucks),
        served=accounts(len(orders)),
        sources=accounts(len(orders), len(problem.depots)),
        usage=usage,
        visits=np.zeros((trucks, len(instance.limits)), np.int32),
    )
