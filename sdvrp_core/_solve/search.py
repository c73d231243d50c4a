"""Drive the annealing kernel: starting points, cooling, and the tours worth keeping."""

import math
import os
import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.instance import Instance, Route
from sdvrp_core._solve.kernels import layout
from sdvrp_core._solve.kernels.anneal import anneal
from sdvrp_core._solve.kernels.layout import NONE, Records

MOVES_PER_EFFORT = 4_000_000
_MOVES_PER_CALL = 20_000
T = lambda k, d: float(os.environ.get(k, d))

Routes = dict[int, Route]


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


def new_pool(instance: Instance, slots: int) -> layout.Pool:
    return layout.Pool(
        size=np.zeros(1, np.int64),
        keys=np.zeros(slots, np.int64),
        merits=np.zeros(slots),
        tours=np.zeros(slots, layout.TOUR),
        stops=np.zeros((slots, instance.longest_tour), layout.STOP),
    )


def route_at(tours: Records, stops: Records, row: int) -> Route:
    return tuple(stop[:2] for stop in stops[row, : tours["length"][row]].tolist())


class Search:
    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance = instance
        self.pool = new_pool(instance, 2**16)
        self.random = np.random.default_rng(seed % 2**63)
        self._everyone = np.flatnonzero(instance.problem.trucks["most_trips"] > 0)
        self.moves = 0
        self.start_from({})

    def start_from(self, routes: Mapping[int, Route], partial: bool = False) -> None:
        """Forget the current state and the best one. Routes that break hard rules are left out."""
        instance, problem = self.instance, self.instance.problem
        trucks, orders = len(problem.trucks), len(problem.orders)

        def accounts(*shape: int) -> Records:
            rows = np.zeros(shape, layout.ACCOUNT)
            rows["weight"] = T("W0", 100)
            return rows

        totals = np.zeros(1, layout.TOTALS)[0]
        totals["random"] = self.random.integers(2**62)
        totals["partial"], totals["short_orders"] = partial, orders
        totals["missing"] = (problem.orders["urgency"] * problem.orders["quantity"]).sum()
        totals["fleet_weight"] = totals["pair_weight"] = 100
        self.state = state = layout.State(
            totals=totals,
            tours=np.zeros(trucks + 2, layout.TOUR),
            stops=np.zeros((trucks + 2, 2 * instance.longest_tour + 2), layout.STOP),
            shifts=accounts(trucks),
            served=accounts(orders),
            drawn=accounts(len(problem.stock)),
            visitors=accounts(len(instance.customers)),
            visits=np.zeros((trucks, len(instance.customers)), np.int32),
            sources=accounts(orders, len(instance.depots)),
        )
        state.tours["truck"][:trucks] = np.arange(trucks)
        self._best = layout.Best(
            np.zeros(1, layout.SCORE)[0], state.tours[:trucks].copy(), state.stops[:trucks].copy()
        )
        for truck in range(trucks):
            # Only the last entry completes a plan.
            self._best.score["missing"] = math.inf
            leading = problem.leading[truck, : problem.trucks["leading"][truck]].tolist()
            for route in (routes.get(truck, ()), tuple(trip[:2] for trip in leading)):
                if self._enter(truck, route):
                    break

    def _enter(self, truck: int, route: Route) -> bool:
        state, draft = self.state, len(self.instance.problem.trucks)
        if not self.instance.problem.trucks["leading"][truck] <= len(route) <= self.instance.longest_tour:
            return False
        state.tours["truck"][draft], state.tours["length"][draft] = truck, len(route)
        for index, (order, depot) in enumerate(route):
            state.stops[draft, index] = (order, depot, route[index - 1][0] if index else NONE)
        anneal(self.instance.problem, state, self._best, self.pool, self._everyone, 0, 1.0, 2, 1.0, 1.0, True)
        return bool(state.tours["length"][truck] == len(route))

    def best(self) -> Found | None:
        """The best valid plan since the last start, whole or partial."""
        score, tours, stops = self._best
        if math.isinf(score["missing"]):
            return None
        routes = {int(k): route_at(tours, stops, k) for k in np.flatnonzero(tours["length"])}
        figures = (score[name].item() for name in Score._fields)
        return Found(Score(*(round(figure, 6) for figure in figures)), routes)

    def cool(self, budget: Budget, hot: float, cold: float, active: Records | None = None) -> None:
        active = self._everyone if active is None else active
        if not len(active):
            return
        problem = self.instance.problem
        began, seconds = time.monotonic(), budget.seconds_left
        calls = math.ceil((budget.effort or 0) * MOVES_PER_EFFORT / _MOVES_PER_CALL)
        done, call = 0.0, 0
        period = int(T("PER", 20) * len(active))
        rise = T("RISE", 0.05)
        fall = rise * T("FALL", 1) / len(active)
        while done < 1 and not budget.stopped():
            temperature = hot * (cold / hot) ** done
            anneal(problem, self.state, self._best, self.pool, active, _MOVES_PER_CALL, temperature, period, 1 + rise, 1 - fall, done > 0.5)
            call += 1
            self.moves += _MOVES_PER_CALL
            if budget.effort is None:
                done = (time.monotonic() - began) / max(seconds, 1e-9)
            else:
                done = call / max(1, calls)
