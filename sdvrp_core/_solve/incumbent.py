"""The best plan so far. Nothing gets in without passing the rule checker."""

import math
from dataclasses import replace

import numpy as np

from sdvrp_core._domain.build import without_needless_trips
from sdvrp_core._domain.plan import Method, Plan, rank
from sdvrp_core._solve.bound.soundness import ROUNDING, sound_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Routes
from sdvrp_core._solve.search.state import Found
from sdvrp_core._solve.steadiness import Steadiness


class Incumbent:
    def __init__(self, instance: Instance, method: Method, budget: Budget) -> None:
        self.instance, self._method, self._report = instance, method, budget.on_plan
        self.plan: Plan | None = None
        self.unlimited: Plan | None = None  # the best one with more trucks than an estimate allows
        self.steadiness = Steadiness(instance.day, instance.objective)
        self._rank: tuple[float, ...] = (math.inf,)
        trucks = instance.problem.trucks
        rates = [trucks[rate] for rate in ("per_minute", "per_pair", "fixed")]
        self._whole_values = not (trucks["per_km"].any() or np.mod(rates, 1).any())

    @property
    def whole(self) -> bool:
        return self.plan is not None and self.plan.status != "partial"

    @property
    def proven(self) -> bool:
        return self.plan is not None and self.plan.status == "optimal"

    @property
    def routes(self) -> Routes:
        return self.instance.routes(self.plan)

    @property
    def trucks_rented(self) -> int:
        return self.plan.figures.trucks_rented if self.plan else 0

    @property
    def step(self) -> float:
        """By how much a plan must be lower to count as better."""
        assert self.plan is not None
        return 1 - 2 * ROUNDING if self._whole_values else 1e-7 * max(1, self.plan.value)

    @property
    def cutoff(self) -> float:
        """A better plan has a value below this."""
        assert self.plan is not None
        return self.plan.value - self.step

    def next_target(self, value: float) -> float:
        """The cutoff that just lets in the first value from this one that a plan can have."""
        return math.ceil(value) + 1 - self.step if self._whole_values else value

    def limit_trucks(self, limit: int) -> None:
        """A plan with more trucks then yields to the next valid one, whatever its value."""
        self.instance = self.instance.in_mode(truck_limit=limit)
        if self.plan and len(self.plan.tours) > limit:
            self._rank = (math.inf,)
        elif self.plan:
            self.plan = replace(self.plan, truck_limit=limit)

    def offer_found(self, found: Found | None) -> bool:
        return found is not None and self.offer(self.instance.plan(found.routes))

    def offer(self, plan: Plan) -> bool:
        if plan.violations:
            return False
        versions = (each for each in self.steadiness.versions(plan) if not each.violations)
        plan = min(versions, key=self._standing)
        if self._standing(plan) >= self._rank:
            return False
        plan = without_needless_trips(plan)
        self._rank = self._standing(plan)
        self._publish(plan, sound_bound(self.plan.bound if self.plan else None, plan))
        if self.unlimited:  # this plan may rent a truck that the one before did not
            self.offer_unlimited(self.unlimited)
        return True

    def offer_unlimited(self, plan: Plan) -> None:
        """Take a whole plan that may have been sought without the estimated limit on trucks."""
        assert self.plan is not None
        if plan.violations or self._standing(plan) >= self._rank:
            return
        fits = len(plan.tours) <= (self.plan.truck_limit or len(plan.tours))
        if not fits and plan.figures.trucks_rented < self.trucks_rented:
            self.limit_trucks(len(plan.tours))
            fits = True
        if fits:
            self.offer(plan)
        elif self.unlimited is None or plan.value < self.unlimited.value:
            self.unlimited = plan

    def raise_bound(self, bound: float) -> None:
        """Take a bound that holds for every valid plan."""
        plan = self.plan
        if plan is None or not self.whole or bound == -math.inf or sound_bound(bound, plan) is None:
            return
        if bound >= self.cutoff:
            bound = plan.value
        elif self._whole_values:
            bound = math.ceil(bound - ROUNDING)
        if plan.bound is None or bound > plan.bound:
            self._publish(plan, max(0, bound))

    def _publish(self, plan: Plan, bound: float | None) -> None:
        limit = self.instance.mode.truck_limit
        self.plan = replace(plan, method=self._method, bound=bound, truck_limit=limit)
        self._report(self.plan)

    def _standing(self, plan: Plan) -> tuple[float, ...]:
        *shortfalls, value, tie = rank(plan)
        price = self.instance.problem.rules.change_price
        steady = self.steadiness
        return (*shortfalls, value + price * steady.changes(plan), tie, steady.differs(plan))
