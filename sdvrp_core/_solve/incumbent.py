"""The best plan so far. Nothing gets in without passing the rule checker."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from sdvrp_core._domain.build import build_plan, declare_shortfalls, stops_of
from sdvrp_core._domain.plan import Method, Plan, rank
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.annealing import Found, Routes

_ROUNDING = 1e-4


class Incumbent:
    def __init__(self, instance: Instance, method: Method, budget: Budget) -> None:
        self._instance, self._method, self._report = instance, method, budget.on_plan
        self.plan: Plan | None = None
        self._rank: tuple[float, ...] = (math.inf,)
        self._bound: float | None = None
        rates = instance.problem.trucks[["per_minute", "per_pair", "fixed"]].tolist()
        self._whole_values = not (instance.problem.trucks["per_km"].any() or np.mod(rates, 1).any())

    @property
    def whole(self) -> bool:
        return self.plan is not None and self.plan.status != "partial"

    @property
    def proven(self) -> bool:
        return self.plan is not None and self.plan.status == "optimal"

    @property
    def routes(self) -> Routes:
        return {} if self.plan is None else self._instance.routes(stops_of(self.plan))

    @property
    def cutoff(self) -> float:
        """A better plan has a value below this."""
        assert self.plan is not None
        step = 1 - 2 * _ROUNDING if self._whole_values else 1e-7 * max(1, self.plan.value)
        return self.plan.value - step

    def offer_found(self, found: Found | None) -> bool:
        return found is not None and self.offer_routes(found.routes)

    def offer_routes(self, routes: Routes) -> bool:
        instance = self._instance
        plan = build_plan(instance.day, instance.objective, self._method, instance.tours(routes))
        return self.offer(declare_shortfalls(plan))

    def offer(self, plan: Plan) -> bool:
        if plan.violations or (standing := self._standing(plan)) >= self._rank:
            return False
        self._rank = standing
        self._publish(plan)
        return True

    def forget(self) -> None:
        """The limits changed, so the next valid plan is taken whatever its value."""
        self._rank = (math.inf,)

    def raise_bound(self, bound: float) -> None:
        if self.plan is None or not self.whole or math.isinf(bound):
            return
        if bound >= self.cutoff:
            bound = self.plan.value
        elif self._whole_values:
            bound = math.ceil(bound - _ROUNDING)
        if bound > (self._bound or 0) or self._bound is None:
            self._bound = max(0, bound)
            self._publish(self.plan)

    def _publish(self, plan: Plan) -> None:
        limit, bound = self._instance.truck_limit, self._bound
        if bound is not None and 0 < bound - plan.value < _ROUNDING:
            bound = plan.value
        self.plan = replace(plan, method=self._method, bound=bound, truck_limit=limit)
        self._report(self.plan)

    def _standing(self, plan: Plan) -> tuple[float, ...]:
        *shortfalls, value, tie = rank(plan)
        price = float(self._instance.problem.rules["change_price"])
        return (*shortfalls, value + price * _changes(plan), tie)


def _changes(plan: Plan) -> int:
    """As the search counts them: 2 for a trip that left its truck, 1 for another depot."""
    settled = plan.day.commitments
    if not settled.preferred:
        return 0
    free = [trip for trip in plan.trips if trip not in settled.leading]
    moved = Counter((p.truck, p.order) for p in settled.preferred)
    moved -= Counter((t.truck, t.order) for t in free)
    reloaded = Counter((p.truck, p.order, p.depot) for p in settled.preferred if p.depot)
    reloaded -= Counter((t.truck, t.order, t.depot) for t in free)
    return moved.total() + reloaded.total()
