"""What `max_trucks = auto` costs. It is an estimate, so it yields where it would rent a truck."""

from sdvrp_core._domain.plan import TOLERANCE, Plan
from sdvrp_core._domain.words import counted, hours
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.tuning import ANNEALING, LARGE_DAY

_COSTS = "The estimated limit of "


def weigh_estimate(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    """Search once with the whole fleet."""
    day, limit = incumbent.instance.day, incumbent.instance.mode.truck_limit
    if day.settings.max_trucks != "auto" or limit in (None, len(day.trucks)) or incumbent.proven:
        return
    unlimited = incumbent.instance.in_mode(truck_limit=None)
    # Where there is no time to find a good plan afresh, the one at hand is refined.
    afresh = unlimited.size <= LARGE_DAY.size and not day.commitments.preferred
    cooling = (ANNEALING.afresh if afresh else ANNEALING.refining)(unlimited.objective)
    if (found := search.start(unlimited, incumbent.routes, cooling).cool(budget)) and found.whole:
        incumbent.offer_unlimited(unlimited.plan(found.routes))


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
            "saves that. To get it, set max_trucks to none."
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
