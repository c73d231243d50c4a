"""Drive the annealing kernel: starting points, cooling, and the tours worth keeping."""

import math

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels import records
from sdvrp_core._solve.kernels.anneal import anneal
from sdvrp_core._solve.kernels.records import NONE, Pace, packed
from sdvrp_core._solve.model.instance import Instance, Route, Routes
from sdvrp_core._solve.model.problem import NO_CEILING
from sdvrp_core._solve.search.state import (
    Found,
    charge_work,
    empty_state,
    found_in,
    new_pool,
    no_best,
)
from sdvrp_core._solve.tuning import ANNEALING, WORK, Cooling


class Search:
    """What outlasts a cooling: the random numbers, and the pool of good tours."""

    def __init__(self, instance: Instance, seed: int, pool_slots: int = 2**15) -> None:
        self.pool = new_pool(instance, pool_slots)
        self._random = np.random.default_rng(seed % 2**63)

    def start(self, instance: Instance, routes: Routes, cooling: Cooling | None = None) -> "Run":
        cooling = cooling or ANNEALING.afresh(instance.objective)
        return Run(instance, routes, cooling, self.pool, self.new_seed())

    def new_seed(self) -> int:
        return int(self._random.integers(2**62))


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
        self._state = empty_state(instance, cooling, seed)
        problem, trucks = instance.problem, len(instance.problem.trucks)
        self._best = no_best(self._state)
        for truck in range(trucks):
            self._best.missing[0] = NO_CEILING  # only the last entry completes the plan
            leading = problem.leading[truck, : problem.trucks[truck].leading].tolist()
            if not self._enter(truck, routes.get(truck, ())):
                self._enter(truck, tuple(leading))

    def best(self) -> Found | None:
        """The best valid plan so far, whole or partial."""
        return found_in(self._best)

    def cool(self, budget: Budget, until_whole: bool = False) -> Found | None:
        trucks = len(self._state.active)
        whole, moves = max(budget.allowance, 1e-9), ANNEALING.moves_per_call
        budget.charge(WORK.start_per_truck * len(self._state.shifts))
        rise = ANNEALING.usual_rise / math.sqrt(budget.allowance / self._instance.size + 1e-9)
        rise = min(ANNEALING.steep_rise, max(ANNEALING.gentle_rise, rise))
        pace = Pace(
            moves=moves,
            period=min(ANNEALING.moves_per_truck * trucks, moves),
            rise=1 + rise,
            fall=1 - ANNEALING.fall_per_rise * rise / max(1, trucks),
        )
        (missing, score, *_), done = self._best, 0.0
        while done < 1 and trucks and not budget.stopped():
            pace.temperature = self._cooling.at(done)
            pace.collect = done > ANNEALING.collect_from
            self._anneal(pace)
            charge_work(self._instance.problem, self._state, budget)
            if until_whole and not missing.any() and score.idle <= self._instance.mode.idle_allowed:
                break
            done = 1 - budget.allowance / whole
        found = self.best()
        return (
            self._as_early_as_can_be(found)
            if found and self._instance.problem.rules.queues
            else found
        )

    def _as_early_as_can_be(self, found: Found) -> Found:
        """The search packs tours towards their deadlines. On the road, time in hand is better."""
        run = Run(self._instance, found.routes, self._cooling, self._pool, 0)
        held = self._instance.problem.orders["max_gap"] < NEVER
        for truck, route in sorted(found.routes.items(), key=lambda item: item[1][0][2]):
            run._best.missing[0] = NO_CEILING
            run._enter(truck, tuple((o, d, NONE, at if held[o] else NONE) for o, d, _, at in route))
        earlier = run.best()
        return earlier if earlier and earlier.value <= found.value + TOLERANCE else found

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
        for index, trip in enumerate(route):
            state.stops[draft, index], before = (*trip, before, 0), trip[0]
        self._anneal(Pace(moves=0))
        return state.tours[truck].length == len(route)
