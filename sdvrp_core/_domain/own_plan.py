"""Plans that people made themselves."""

from collections.abc import Mapping
from dataclasses import replace

from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._domain.trip import Tours


def own_plans(
    day: Day, named_tours: Mapping[str, Tours], objective: Objective | None = None
) -> tuple[Plan, ...]:
    """Without an objective, each is held to the limits of whichever main one it keeps better."""
    plans = []
    for name, tours in named_tours.items():
        objectives = MAIN_OBJECTIVES if objective is None else (objective,)
        readings = [build_plan(day, each, "manual", tours) for each in objectives]
        plan = min(readings, key=lambda plan: len(plan.violations))
        plans.append(replace(plan, label=f"Your plan ({name})" if len(named_tours) > 1 else ""))
    return tuple(plans)
