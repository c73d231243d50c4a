"""A good plan in a moment, by annealing alone."""

from collections.abc import Mapping
from dataclasses import replace

from sdvrp_core._domain.build import build_plan, stops_of
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.annealing import Search


def quick_plan(
    day: Day,
    objective: Objective,
    budget: Budget,
    *,
    truck_limit: int | None,
    allocation: Mapping[str, str] | None = None,
    time_share: float = 1.0,
    start: Plan | None = None,
) -> Plan | None:
    """A whole valid plan, or None. With an `allocation` of orders to depots, one for stage 2."""
    instance = Instance(day, objective, truck_limit)
    if allocation is not None:
        instance.fix_depots(allocation, time_share)
    search = Search(instance, budget.seed)
    if start is not None:
        search.start_from(instance.routes(stops_of(start)))
    search.cool(budget)
    found = search.best()
    if found is None or not found.score.whole:
        return None
    plan = build_plan(day, objective, "three-stage", instance.tours(found.routes))
    return None if plan.violations else replace(plan, truck_limit=truck_limit)
