"""Plans as the JSON that `sdvrp plan --json` prints."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.dry_run import VARIATION_PERCENT
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.words.dry_run import replayed
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.recommendation import recommendation

FORMAT = 1
_FIGURES = (
    "duration_min",
    "pairs",
    "deliveries",
    "trucks_used",
    "trucks_rented",
    "delivered_kg",
    "remainder_kg",
    "surplus_kg",
    "min_per_t",
    "cost_per_t",
    "co2_kg_per_t",
    "largest_surplus_kg",
    "largest_remainder_kg",
    "km",
    "empty_km",
    "cost",
    "co2_kg",
    "utilisation",
)


def plans_json(plans: Iterable[Plan], variation: float = VARIATION_PERCENT) -> dict[str, Any]:
    plans = tuple(plans)
    between, advice = Comparison(plans).between, recommendation(plans)
    return {
        "format": FORMAT,
        "plans": [_plan_json(plan, variation) for plan in plans],
        "between": None if between is None else _plan_json(between, variation),
        "opening": headline(plans),
        "recommendation": None
        if advice is None
        else {
            "plan": next((n for n, plan in enumerate(plans) if plan is advice.plan), "between"),
            "text": advice.text,
        },
    }


def _plan_json(plan: Plan, variation: float) -> dict[str, Any]:
    figures = {name: getattr(plan.figures, name) for name in _FIGURES}
    run = replayed(plan, variation)
    return {
        "objective": plan.objective,
        "method": plan.method,
        "status": plan.status,
        "value": plan.value,
        "bound": plan.bound,
        **{name: round(x, 3) if isinstance(x, float) else x for name, x in figures.items()},
        "label": plan.label,
        "truck_limit": plan.truck_limit,
        "three_stage_value": plan.three_stage_value,
        "seconds": round(plan.seconds, 2),
        "trips": [asdict(trip) for trip in plan.trips],
        "unserved": [asdict(short) for short in plan.unserved],
        "idle_trucks": list(plan.idle_trucks),
        "stages": [asdict(stage) for stage in plan.stages],
        "broken_rules": [asdict(violation) for violation in plan.violations],
        "dry_run": None if run is None else asdict(run),
        "notes": list(plan.notes),
    }
