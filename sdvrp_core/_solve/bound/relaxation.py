"""A lower bound by column generation, and the tours that a better plan could still use."""

import math
from typing import NamedTuple

import numpy as np

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.cuts import violated_cuts
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.hull_cuts import violated_hull_cuts
from sdvrp_core._solve.bound.master import Duals, Master
from sdvrp_core._solve.bound.pricer import Pricer
from sdvrp_core._solve.bound.rows import Constraint, must_be_used
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.proving.pricing import Request
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.state import new_pool
from sdvrp_core._solve.tuning import PROVING


class Certificate(NamedTuple):
    """Any plan's value is at least `bound` plus the surcharges of its tours."""

    bound: float
    prices: Array  # by feature
    floors: Array  # by truck: the reduced cost that carries no surcharge


class Relaxation:
    def __init__(
        self, instance: Instance, features: Features, rows: list[Constraint], slack_price: float
    ) -> None:
        self._instance, self._features = instance, features
        self._master = Master(instance, features, slack_price)
        self._master.add_rows(rows)
        self._pricer = Pricer(instance, features)
        self._tolerance = 1e-7 * slack_price
        self.certificate: Certificate | None = None
        self.cuts: list[Constraint] = []  # those that mattered in the last relaxed plan
        self._rules = len(rows)
        self._cut_at = -math.inf  # the value when last cut
        self._stalls = 0  # rounds of cuts without gain

    @property
    def bound(self) -> float:
        return self.certificate.bound if self.certificate else -math.inf

    def tighten(self, start: Columns, budget: Budget, enough: float) -> None:
        """Add tours and cuts until none helps, or the bound is above `enough`."""
        master = self._master
        master.add_columns(start)
        steps, new_rows = PROVING.few_steps, True
        while not budget.spent and self.bound <= enough:
            duals = master.solve(new_rows, budget)
            columns, complete = self._price(duals, steps, budget)
            near = duals.value - self.bound < PROVING.settled_gap * abs(duals.value)
            cuts = []
            if near or not columns.size:
                cuts = self._separate(duals.value, not columns.size, budget)
            self.cuts = [master.rows[n] for n in np.flatnonzero(duals.rows) if n >= self._rules]
            master.add_columns(columns)
            new_rows = bool(cuts)
            if cuts:
                master.add_rows(cuts)
            elif not columns.size:
                if complete or steps >= PROVING.many_steps:
                    return
                steps *= PROVING.step_growth

    def _separate(self, value: float, solved: bool, budget: Budget) -> list[Constraint]:
        """Rounding cuts while they help; then also the dearer ones from each order's hull."""
        risen = value > self._cut_at + PROVING.least_gain * abs(value)
        if not (risen or (solved and self._stalls < PROVING.most_stalls)):
            return []
        self._cut_at, self._stalls = value, 0 if risen else self._stalls + 1
        activity = self._master.activity()
        cuts = list(violated_cuts(self._instance.problem, self._features, activity))
        if not (cuts and risen):
            cuts += violated_hull_cuts(self._instance, self._features, activity, budget)
        return cuts

    def _price(self, duals: Duals, steps: int, budget: Budget) -> tuple[Columns, bool]:
        """Tours that would improve the relaxed plan. Also draws the bound that the duals prove."""
        master, pricer, problem = self._master, self._pricer, self._instance.problem
        prices = -(master.weights.T @ duals.rows)
        for_use = prices[self._features.used]
        floors = np.full(len(problem.trucks), np.inf)
        pool = new_pool(self._instance, PROVING.pricing_slots)
        found, complete = [Columns.of(pool, problem)], True
        for truck in pricer.trucks:
            if budget.spent:
                return found[0], True
            threshold = duals.trucks[truck] - for_use[truck] - self._tolerance
            request = Request(truck=truck, threshold=threshold, list_all=False, most_steps=steps)
            least, finished = pricer.run(request, prices, pool, budget)
            floors[truck] = least + for_use[truck]
            complete &= finished
            if pool.size[0]:
                found.append(Columns.of(pool, problem).best(PROVING.tours_per_truck))
                pool.keys[:], pool.size[:] = 0, 0
        floors = np.where(must_be_used(problem), floors, np.minimum(floors, 0))
        # Lagrange: this holds for any duals, whether or not the relaxation is solved.
        bound = duals.rows @ [row.least for row in master.rows] + floors.sum()
        bound += np.minimum(0, prices[master.spared_features]).sum() * master.most_spared
        if bound > self.bound:
            self.certificate = Certificate(float(bound), prices, floors)
        return Columns.joined(found), complete

    def surcharges(self, columns: Columns) -> Array:
        assert self.certificate is not None
        _, prices, floors = self.certificate
        features = self._features.of(columns)
        return columns.tours["value"] + features @ prices - floors[columns.tours["truck"]]

    def tours_within(self, surcharge: float, most: int, budget: Budget) -> Columns | None:
        """Every tour with at most this surcharge, or None if they are too many to list."""
        assert self.certificate is not None
        _, prices, floors = self.certificate
        pool = new_pool(self._instance, 2 ** math.ceil(math.log2(most * 4 / 3)))
        thresholds = floors - prices[self._features.used] + surcharge + self._tolerance
        for truck in self._pricer.trucks:
            request = Request(
                truck=truck,
                threshold=thresholds[truck],
                list_all=True,
                most_steps=PROVING.many_steps,
            )
            _, finished = self._pricer.run(request, prices, pool, budget)
            if not finished or pool.size[0] > most or budget.spent:
                return None
        return Columns.of(pool, self._instance.problem)
