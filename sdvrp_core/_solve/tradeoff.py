"""The plans between the two objectives: the shortest duration for each number of pairs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sdvrp_core._domain.build import build_plan, stops_of
from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.errors import PlanningError
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.fleet import truck_limit
from sdvrp_core._solve.model.instance import NO_LIMIT, Instance
from sdvrp_core._solve.search.annealing import Routes, Search
from sdvrp_core._solve.search.first_plan import find_first_plan, seek_whole

_MOST_POINTS = 24
_COOLING = 2.0  # seconds for one point of a usual day, at most


def trace_tradeoff(day: Day, start: Sequence[Plan], lane: int, lanes: int, budget: Budget) -> None:
    """Report plans through the budget. Each of several lanes takes every so-manyth point."""
    budget = replace(budget, seed=budget.seed * lanes + lane)
    budget.on_step("Finding the plan with the fewest trucks")
    fewest = _fewest_pairs(day, budget.share(0.15).quiet())
    curve = _Curve(Instance(day, "duration", fewest.truck_limit), budget)
    for plan in (fewest, *start):
        curve.offer(plan)
    budget.on_step("Finding the shortest plan")
    curve.seek(NO_LIMIT, budget.share(0.12))
    most = min(curve.plans.values(), key=lambda plan: plan.value).figures.pairs
    limits = np.linspace(min(curve.plans), most, _MOST_POINTS).round().astype(int)
    own = sorted(set(limits.tolist()))[lane::lanes]
    # Down and up again: each point starts from the best plan that already fits it.
    turns = [*reversed(own), *own]
    for done, limit in enumerate(turns):
        if budget.spent:
            return
        budget.on_step(f"Finding the shortest plan with {counted(limit, 'pair')}")
        curve.seek(limit, budget.share(1 / (len(turns) - (done if budget.effort is None else 0))))


def _fewest_pairs(day: Day, budget: Budget) -> Plan:
    search = Search(Instance(day, "trucks", truck_limit(day, "trucks")), budget.seed)
    incumbent = Incumbent(search.instance, "joint", budget)
    find_first_plan(search, incumbent, budget)
    if not incumbent.whole:
        seek_whole(search, incumbent, budget, tries=3, first_try=0.5)
    if incumbent.plan is None or not incumbent.whole:
        raise PlanningError(
            "The trade-off compares whole plans that keep both the surplus limit and the limit "
            "on trucks for each customer, and none was found. Plan the day with the same rules "
            "for both objectives to see what is short, or raise one of those limits."
        )
    search.start_from(incumbent.routes)
    search.cool(budget.share(1, at_most=_COOLING * search.instance.size))
    incumbent.offer_found(search.best())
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
            self._offer_routes(self._instance.routes(stops_of(plan)))

    def seek(self, pair_limit: int, budget: Budget) -> None:
        instance, search = self._instance, self._search
        fitting = [plan for pairs, plan in self.plans.items() if pairs <= pair_limit]
        start = min(fitting, key=lambda plan: plan.value)
        instance.problem.rules["pair_limit"] = pair_limit
        search.start_from(instance.routes(stops_of(start)))
        search.cool(budget.share(1, at_most=_COOLING * instance.size))
        if found := search.best():
            self._offer_routes(found.routes)

    def _offer_routes(self, routes: Routes) -> None:
        instance = self._instance
        plan = build_plan(instance.day, "duration", "joint", instance.tours(routes))
        if plan.violations or len(plan.tours) > (instance.truck_limit or NO_LIMIT):
            return
        pairs = plan.figures.pairs
        if pairs not in self.plans or plan.value < self.plans[pairs].value:
            label = f"Trade-off, {counted(pairs, 'pair')}"
            plan = replace(plan, label=label, notes=self._notes, truck_limit=instance.truck_limit)
            self.plans[pairs] = plan
            self._report(plan)
