"""The plans between the two objectives: the shortest duration for each number of pairs."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sdvrp_core._domain.build import without_needless_trips
from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.errors import PlanningError
from sdvrp_core._solve.estimate import weigh_estimate
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.fleet import truck_limit
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.first_plan import find_first_plan, seek_whole
from sdvrp_core._solve.tuning import CURVE, FIRST_PLAN


def trace_tradeoff(day: Day, start: Sequence[Plan], lane: int, lanes: int, budget: Budget) -> None:
    """Report plans through the budget. Each of several lanes takes every so-manyth point."""
    budget = replace(budget, seed=budget.seed * lanes + lane)
    budget.on_step("Finding the plan with the fewest trucks per customer")
    fewest = _fewest_pairs(day, CURVE.fewest_pairs.of(budget).quiet())
    curve = _Curve(Instance(day, "duration", Mode(truck_limit=fewest.truck_limit)), budget)
    for plan in (fewest, *start):
        curve.offer(plan)
    budget.on_step("Finding the shortest plan")
    curve.seek(math.inf, CURVE.shortest.of(budget))
    most = min(curve.plans.values(), key=lambda plan: plan.value).figures.pairs
    limits = np.linspace(min(curve.plans), most, CURVE.most_points).round().astype(int)
    own = sorted(set(limits.tolist()))[lane::lanes]
    # Down and up again: each point starts from the best plan that already fits it.
    turns = [*reversed(own), *own]
    for done, limit in enumerate(turns):
        if budget.spent:
            return
        budget.on_step("Finding the plans in between")
        curve.seek(limit, budget.share(1 / (len(turns) - done)))


def _fewest_pairs(day: Day, budget: Budget) -> Plan:
    instance = Instance(day, "trucks", Mode(truck_limit=truck_limit(day, "trucks")))
    search, incumbent = Search(instance, budget.seed), Incumbent(instance, "joint", budget)
    find_first_plan(search, incumbent, budget)
    if not incumbent.whole:
        seek_whole(search, incumbent, budget, FIRST_PLAN.patient_seconds)
    if incumbent.plan is None or not incumbent.whole:
        raise PlanningError(
            "The trade-off compares whole plans that keep both the surplus limit and the limit "
            "on trucks for each customer, and none was found. Plan the day with the same rules "
            "for both objectives to see what is short, or raise one of those limits."
        )
    run = search.start(incumbent.instance, incumbent.routes)
    incumbent.offer_found(run.cool(CURVE.pairs_cooling.of(budget, instance.size)))
    weigh_estimate(search, incumbent, CURVE.estimate.of(budget, instance.size))
    return incumbent.plan


class _Curve:
    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._instance, self._report = instance, budget.on_plan
        self._search = Search(instance, budget.seed, pool_slots=4)
        self._notes = tuple(day_cautions(instance.day))
        self.plans: dict[int, Plan] = {}  # by pairs

    def offer(self, plan: Plan) -> None:
        day = self._instance.day
        known = all(
            t.truck in day.truck_by_name
            and t.order in day.order_by_name
            and t.depot in day.depot_by_name
            for t in plan.trips
        )
        if known:
            self._keep(self._instance.plan(self._instance.routes(plan)))

    def seek(self, pair_limit: float, budget: Budget) -> None:
        instance = self._instance.in_mode(pair_limit=pair_limit)
        fitting = [plan for pairs, plan in self.plans.items() if pairs <= pair_limit]
        start = instance.routes(min(fitting, key=lambda plan: plan.value))
        if found := self._search.start(instance, start).cool(CURVE.point.of(budget, instance.size)):
            self._keep(instance.plan(found.routes))

    def _keep(self, plan: Plan) -> None:
        if plan.status != "feasible" or len(plan.tours) > (plan.truck_limit or math.inf):
            return
        plan = without_needless_trips(plan)
        pairs = plan.figures.pairs
        if pairs not in self.plans or plan.value < self.plans[pairs].value:
            label = f"Trade-off, {counted(pairs, 'pair')}"
            plan = replace(plan, label=label, notes=self._notes)
            self.plans[pairs] = plan
            self._report(plan)
