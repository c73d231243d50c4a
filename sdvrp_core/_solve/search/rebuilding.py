"""Drive the kernel that rebuilds plans by whole orders."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.rebuilding.network import Load, Marks, Network
from sdvrp_core._solve.kernels.rebuilding.rebuild import rebuild
from sdvrp_core._solve.kernels.rebuilding.style import Style
from sdvrp_core._solve.kernels.records import NONE, State, Stop, Tour, packed, zeros
from sdvrp_core._solve.model.instance import Instance, Routes
from sdvrp_core._solve.search.state import Found, charge_work, empty_state, found_in, no_best
from sdvrp_core._solve.tuning import REBUILDING, Cooling


class Rebuilding:
    """Every state of it can be driven.

    It starts from a valid plan's routes, or from the settled trips if it cannot time those anew.
    """

    def __init__(self, instance: Instance, seed: int, routes: Routes | None = None) -> None:
        problem, self._instance = instance.problem, instance
        # Whether the network alone often takes a plan for drivable that is not.
        self._wary = bool(
            (problem.depots["bay"] != NONE).any()
            or (problem.orders["bay"] != NONE).any()
            or (problem.depots["closes"] < NEVER).any()
            or problem.trucks["tasks"].any()
            or len(problem.closed)
            or problem.rules.break_after < NEVER
        )
        if not (routes and self._start(routes, seed)):
            self._start({}, seed)

    def _start(self, routes: Routes, seed: int) -> bool:
        self._state = empty_state(self._instance, Cooling(1, 1), seed)
        self._network = _network(self._instance, self._state, routes)
        self._best = no_best(self._state)
        self._drivable = self._run(moves=0)
        return found_in(self._best) is not None

    def construct(self) -> Found | None:
        """One pass over the short orders, which never looks at the clock.

        Large ones come first: they need empty trucks, and small ones fit in what is left.
        """
        if self._drivable:
            tries = REBUILDING.first_tries
            self._run(moves=1, most_removed=0, large_first=True, tries=tries, minutes_per_kg=1e9)
        return found_in(self._best)

    def cool(
        self, budget: Budget, until_served: bool = False, excused: Sequence[int] = ()
    ) -> Found | None:
        """`until_served` stops once no order is short but those `excused`."""
        whole, done, moves = max(budget.allowance, 1e-9), 0.0, 1
        while done < 1 and self._drivable and not budget.stopped():
            lacking = self._state.served["used"] < self._instance.problem.orders["need"]
            lacking[list(excused)] = False
            short = lacking.any() or self._state.totals.idle or self._state.totals.faults
            if until_served and not short:
                break
            cooling = REBUILDING.while_short if short else REBUILDING.once_whole
            self._run(moves=moves, temperature=cooling.at(done))
            per_move = (self._state.totals.work + 1) / moves
            moves = max(1, min(2 * moves, int(REBUILDING.ns_per_call / per_move)))
            charge_work(self._instance.problem, self._state, budget)
            done = 1 - budget.allowance / whole
        return found_in(self._best)

    def _run(self, **changes: Any) -> bool:
        style = packed(Style, [replace(REBUILDING.style, wary=self._wary, **changes)])
        return rebuild(self._instance.problem, self._state, self._network, self._best, style[0])


def _network(instance: Instance, state: State, routes: Routes) -> Network:
    """Also puts the routes, or else a truck's settled trips, into the state's tours."""
    problem = instance.problem
    trucks, orders, loads = len(problem.trucks), len(problem.orders), problem.fits["load"]
    ranks: Counter[int] = Counter()
    trips = []
    for truck in range(trucks):
        vehicle, route = problem.trucks[truck], routes.get(truck, ())
        if not vehicle.leading <= len(route) <= vehicle.most_trips:
            route = problem.leading[truck, : vehicle.leading].tolist()
        state.tours[truck].length = len(route)
        trips += [(trip[3], truck, index, trip) for index, trip in enumerate(route)]
    for _, truck, index, trip in sorted(trips):
        state.stops[truck, index] = (*trip, NONE, ranks[trip[0]])
        ranks[trip[0]] += 1
    smallest = np.where(loads > 0, loads, loads.max(initial=1)).min(axis=0)
    most_loads = np.minimum(
        problem.orders["need"] // np.maximum(1, smallest), problem.trucks["most_trips"].sum()
    )
    return Network(
        loads=zeros(Load, orders, int(most_loads.max()) + 1 + max(ranks.values(), default=0)),
        marks=zeros(Marks, trucks),
        saved=np.zeros((2, trucks), np.int64),
        saved_booked=np.zeros((2, trucks), np.int64),
        saved_tours=zeros(Tour, 2, trucks),
        saved_stops=zeros(Stop, 2, trucks, instance.longest_tour + 1),
        queue=np.zeros(orders + 1, np.int64),
        keys=np.zeros(orders + len(state.missing)),
    )
