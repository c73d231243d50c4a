"""Drive the annealing kernel: starting points, cooling, and the tours worth keeping."""

import math
import time
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels import records
from sdvrp_core._solve.kernels.anneal import anneal
from sdvrp_core._solve.kernels.records import NONE, Records
from sdvrp_core._solve.model.instance import Instance, Route

_MOVES_PER_EFFORT = 2_000_000
_MOVES_PER_CALL = 5_000
# The weights of the rules adapt once in so many moves for each truck. They rise by a share while
# a rule is broken; a slow cooling can afford a gentle share, which gives better plans.
_MOVES_PER_TRUCK = 20
_GENTLE_RISE, _USUAL_RISE, _STEEP_RISE = 0.007, 0.01, 0.05
_FALL_PER_RISE = 0.25  # spread over the trucks, so that most states keep every rule
_PROHIBITIVE = 1e9

Routes = dict[int, Route]


class Heat(NamedTuple):
    """Temperatures at the start and the end of a cooling, in minutes."""

    hot: float
    cold: float


class Score(NamedTuple):
    missing: float
    idle: int
    value: float
    tie: float

    @property
    def whole(self) -> bool:
        return self.missing == 0 and self.idle == 0


class Found(NamedTuple):
    score: Score
    routes: Routes


def new_pool(instance: Instance, slots: int) -> records.Pool:
    return records.Pool(
        size=np.zeros(1, np.int64),
        keys=np.zeros(slots, np.int64),
        merits=np.zeros(slots),
        tours=np.zeros(slots, records.TOUR),
        stops=np.zeros((slots, instance.longest_tour), records.STOP),
    )


def route_at(tours: Records, stops: Records, row: int) -> Route:
    return tuple(stop[:2] for stop in stops[row, : tours["length"][row]].tolist())


class Search:
    def __init__(self, instance: Instance, seed: int, pool_slots: int = 2**15) -> None:
        self.instance = instance
        self.pool = new_pool(instance, pool_slots)
        self.heat = Heat(100, 2) if instance.objective == "trucks" else Heat(20, 1)
        self._random = np.random.default_rng(seed % 2**63)
        self._active = np.flatnonzero(instance.problem.trucks["most_trips"] > 0)
        self.start_from({})

    def start_from(
        self,
        routes: Mapping[int, Route],
        *,
        weight: float = 100,
        idle_allowed: int = 0,
        firm_fleet: bool = False,
    ) -> None:
        """Forget the state and the best plan. A route that breaks a hard rule is left out.

        `weight` is what a broken rule costs at first. A search that cannot place a truck's
        trips elsewhere never gets back under the limit on trucks; `firm_fleet` keeps it there.
        """
        problem = self.instance.problem
        trucks = len(problem.trucks)
        self._state = state = self._empty_state(weight)
        state.totals["idle_allowed"] = idle_allowed
        state.totals["idle_size"] = 5 if idle_allowed < trucks else 0.002
        if firm_fleet:
            state.totals["fleet_weight"] = _PROHIBITIVE
        score = np.zeros(1, records.SCORE)[0]
        self._best = records.Best(score, state.tours[:trucks].copy(), state.stops[:trucks].copy())
        for truck in range(trucks):
            score["missing"] = math.inf  # only the last entry completes the plan
            leading = problem.leading[truck, : problem.trucks["leading"][truck]].tolist()
            if not self._enter(truck, routes.get(truck, ())):
                self._enter(truck, tuple(trip[:2] for trip in leading))

    def best(self) -> Found | None:
        """The best valid plan since the last start, whole or partial."""
        score, tours, stops = self._best
        if math.isinf(score["missing"]):
            return None
        routes = {k: route_at(tours, stops, k) for k in np.flatnonzero(tours["length"]).tolist()}
        return Found(Score(*(round(score[name].item(), 6) for name in Score._fields)), routes)

    def cool(self, budget: Budget, heat: Heat | None = None, until_whole: bool = False) -> None:
        hot, cold = heat or self.heat
        began, seconds = time.monotonic(), max(budget.seconds_left, 1e-9)
        calls = max(1, math.ceil((budget.effort or 0) * _MOVES_PER_EFFORT / _MOVES_PER_CALL))
        score, done, call = self._best.score, 0.0, 0
        slowness = budget.allowance / self.instance.size
        rise = min(_STEEP_RISE, max(_GENTLE_RISE, _USUAL_RISE / math.sqrt(slowness + 1e-9)))
        while done < 1 and len(self._active) and not budget.stopped():
            self._anneal(_MOVES_PER_CALL, hot * (cold / hot) ** done, rise, collect=done > 0.5)
            if until_whole and score["missing"] == 0 and score["idle"] <= self._idle_allowed:
                return
            call += 1
            done = (time.monotonic() - began) / seconds if budget.effort is None else call / calls

    def pool_of(self, routes: Mapping[int, Route]) -> records.Pool:
        """A pool of just these routes. It restarts the search from them."""
        searched, self.pool = self.pool, new_pool(self.instance, 4 * 2 ** len(routes).bit_length())
        self.start_from(routes)
        alone, self.pool = self.pool, searched
        return alone

    @property
    def _idle_allowed(self) -> int:
        return int(self._state.totals["idle_allowed"])

    def _anneal(self, moves: int, temperature: float, rise: float, collect: bool) -> None:
        trucks = max(1, len(self._active))
        anneal(
            self.instance.problem,
            self._state,
            self._best,
            self.pool,
            self._active,
            moves,
            float(temperature),
            min(_MOVES_PER_TRUCK * trucks, _MOVES_PER_CALL),
            1 + rise,
            1 - _FALL_PER_RISE * rise / trucks,
            collect,
        )

    def _enter(self, truck: int, route: Route) -> bool:
        state, trucks = self._state, self.instance.problem.trucks
        draft = len(trucks)
        if not trucks["leading"][truck] <= len(route) <= trucks["most_trips"][truck]:
            return False
        state.tours["truck"][draft], state.tours["length"][draft] = truck, len(route)
        for index, (order, depot) in enumerate(route):
            state.stops[draft, index] = (order, depot, route[index - 1][0] if index else NONE)
        self._anneal(0, 1, 0.0, collect=True)
        return bool(state.tours["length"][truck] == len(route))

    def _empty_state(self, weight: float) -> records.State:
        instance, problem = self.instance, self.instance.problem
        trucks, orders = len(problem.trucks), problem.orders

        def accounts(*shape: int) -> Records:
            rows = np.zeros(shape, records.ACCOUNT)
            rows["weight"] = weight
            return rows

        wanted = orders[orders["need"] > 0]
        totals = np.zeros(1, records.TOTALS)[0]
        totals["random"] = self._random.integers(2**62)
        totals["short_orders"] = len(wanted)
        totals["missing"] = (wanted["urgency"] * wanted["quantity"]).sum()
        totals["fleet_weight"] = totals["pair_weight"] = weight
        tours = np.zeros(trucks + 2, records.TOUR)
        tours["truck"][:trucks] = np.arange(trucks)
        return records.State(
            totals=totals,
            tours=tours,
            stops=np.zeros((trucks + 2, 2 * instance.longest_tour + 2), records.STOP),
            shifts=accounts(trucks),
            served=accounts(len(orders)),
            drawn=accounts(len(problem.stock)),
            visitors=accounts(len(instance.customers)),
            visits=np.zeros((trucks, len(instance.customers)), np.int32),
            sources=accounts(len(orders), len(instance.depots)),
        )
