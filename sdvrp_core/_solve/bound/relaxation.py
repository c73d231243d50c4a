"""A lower bound by column generation, and the tours that a better plan could still use."""

import math
from typing import NamedTuple

import numpy as np

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.cuts import violated_cuts
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.master import Duals, Master
from sdvrp_core._solve.bound.pricer import Pricer
from sdvrp_core._solve.bound.rows import Row, must_be_used
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.records import Records
from sdvrp_core._solve.model.instance import Instance

_ROUNDS_PER_EFFORT = 25
_FEW_STEPS, _MANY_STEPS = 300_000, 30_000_000  # arcs looked at, for one truck
_TOURS_PER_TRUCK = 6


class Certificate(NamedTuple):
    """Any plan's value is at least `bound` plus the surcharges of its tours."""

    bound: float
    prices: Records  # by feature
    floors: Records  # by truck: the reduced cost that carries no surcharge


class Relaxation:
    def __init__(
        self, instance: Instance, features: Features, rows: list[Row], slack_price: float
    ) -> None:
        self._instance, self._features = instance, features
        self._master = Master(instance, features, slack_price)
        self._master.add_rows(rows)
        self._pricer = Pricer(instance, features)
        self._tolerance = 1e-7 * slack_price
        self.certificate: Certificate | None = None
        self.cuts: list[Row] = []  # those that mattered in the last relaxed plan
        self._rules = len(rows)

    @property
    def bound(self) -> float:
        return self.certificate.bound if self.certificate else -math.inf

    def tighten(self, start: Columns, budget: Budget, enough: float) -> None:
        """Add tours and cuts until none helps, or the bound is above `enough`."""
        master, problem = self._master, self._instance.problem
        master.add_columns(start)
        rounds = math.inf if budget.effort is None else budget.effort * _ROUNDS_PER_EFFORT
        steps, new_rows, last_cut_at = _FEW_STEPS, True, -math.inf
        while rounds > 0 and not budget.spent and self.bound <= enough:
            rounds -= math.sqrt(steps / _FEW_STEPS)
            duals = master.solve(new_rows)
            columns, complete = self._price(duals, steps, budget)
            settled = not columns.size or duals.value - self.bound < 2e-4 * abs(duals.value)
            cuts = []
            if settled and duals.value > last_cut_at + 3e-5 * abs(duals.value):
                last_cut_at = duals.value
                cuts = list(violated_cuts(problem, self._features, master.activity()))
            self.cuts = [master.rows[n] for n in np.flatnonzero(duals.rows) if n >= self._rules]
            master.add_columns(columns)
            new_rows = bool(cuts)
            if cuts:
                master.add_rows(cuts)
            elif not columns.size:
                if complete or steps >= _MANY_STEPS:
                    return
                steps *= 10

    def _price(self, duals: Duals, steps: int, budget: Budget) -> tuple[Columns, bool]:
        """Tours that would improve the relaxed plan. Also draws the bound that the duals prove."""
        master, pricer, problem = self._master, self._pricer, self._instance.problem
        prices = -(master.weights.T @ duals.rows)
        for_use = prices[self._features.used]
        floors = np.full(len(problem.trucks), np.inf)
        pool = pricer.new_pool(256)
        found, complete = [pricer.columns(pool)], True
        for truck in pricer.trucks:
            if budget.spent:
                return found[0], True
            threshold = duals.trucks[truck] - for_use[truck] - self._tolerance
            least, finished = pricer.run(truck, prices, pool, threshold, False, steps)
            floors[truck] = least + for_use[truck]
            complete &= finished
            if pool.size[0]:
                found.append(pricer.columns(pool).best(_TOURS_PER_TRUCK))
                pool.keys[:], pool.size[:] = 0, 0
        floors = np.where(must_be_used(problem), floors, np.minimum(floors, 0))
        # Lagrange: this holds for any duals, whether or not the relaxation is solved.
        bound = duals.rows @ [row.least for row in master.rows] + floors.sum()
        bound += np.minimum(0, prices[master.cut_features]).sum() * master.largest_cut
        if bound > self.bound:
            self.certificate = Certificate(float(bound), prices, floors)
        return Columns.joined(found), complete

    def surcharges(self, columns: Columns) -> Records:
        assert self.certificate is not None
        _, prices, floors = self.certificate
        features = self._features.of(columns.tours, columns.stops)
        return columns.tours["value"] + features @ prices - floors[columns.tours["truck"]]

    def tours_within(self, surcharge: float, most: int, budget: Budget) -> Columns | None:
        """Every tour with at most this surcharge, or None if they are too many to list."""
        assert self.certificate is not None
        _, prices, floors = self.certificate
        pool = self._pricer.new_pool(2 ** math.ceil(math.log2(most * 4 / 3)))
        thresholds = floors - prices[self._features.used] + surcharge + self._tolerance
        for truck in self._pricer.trucks:
            _, finished = self._pricer.run(
                truck, prices, pool, thresholds[truck], True, _MANY_STEPS
            )
            if not finished or pool.size[0] > most or budget.spent:
                return None
        return self._pricer.columns(pool)
