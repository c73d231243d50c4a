"""A good plan in a moment, by annealing alone."""

from collections.abc import Mapping

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode, StageTwo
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
    stage_two = None if allocation is None else StageTwo(allocation, time_share)
    instance = Instance(day, objective, Mode(truck_limit=truck_limit, stage_two=stage_two))
    search = Search(instance, budget.seed, pool_slots=4)
    found = search.start(instance, instance.routes(start)).cool(budget)
    plan = instance.plan(found.routes, "three-stage") if found and found.whole else None
    return plan if plan and plan.status == "feasible" else None
