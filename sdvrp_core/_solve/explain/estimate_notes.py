"""What a plan says about the limit that `max_trucks = auto` estimated."""

from sdvrp_core._domain.plan import TOLERANCE, Plan
from sdvrp_core._domain.words import counted, hours

_COSTS = "The estimated limit of "


def estimate_notes(estimate: int | None, plan: Plan, unlimited: Plan | None) -> tuple[str, ...]:
    notes = []
    if estimate is not None and len(plan.tours) > estimate and plan.status != "partial":
        renting = " that rents no more than this one" * any(t.rented for t in plan.day.trucks)
        notes.append(
            f"No whole plan{renting} was found with the estimated {counted(estimate, 'truck')}, "
            f"so the limit was raised to {plan.truck_limit}."
        )
    if unlimited is not None and unlimited.value < plan.value - TOLERANCE:
        notes.append(
            f"{_COSTS}{counted(plan.truck_limit or 0, 'truck')} costs at least "
            f"{_saving(plan, unlimited)}: a plan with {counted(len(unlimited.tours), 'truck')} "
            "saves that. To get it, set “Most trucks in use” to none (max_trucks)."
        )
    return tuple(notes)


def without_estimate_cost(notes: tuple[str, ...]) -> tuple[str, ...]:
    """For a plan that takes the place of the one whose cost was worked out."""
    return tuple(note for note in notes if not note.startswith(_COSTS))


def _saving(plan: Plan, better: Plan) -> str:
    saved, ours, theirs = plan.value - better.value, plan.figures, better.figures
    if plan.objective == "cost":
        return f"{saved:,.2f} {plan.day.settings.currency}"
    if plan.objective == "co2":
        return f"{saved:,.1f} kg of CO2"
    if plan.objective == "duration" and saved == ours.duration_min - theirs.duration_min:
        return hours(saved)
    if plan.objective == "trucks" and saved == ours.pairs - theirs.pairs:
        return f"{counted(int(saved), 'more truck')} at a customer"
    return f"{saved / plan.value:.1%} of the weighted total"
