"""How good a plan is known to be, in plain words."""

from sdvrp_core._domain.objective import truck_weights
from sdvrp_core._domain.plan import TOLERANCE, Plan
from sdvrp_core._domain.words import counted, hours
from sdvrp_core._present.words.amounts import kilograms, money, percent, percent_at_most

_GOALS = {
    "duration": "duration",
    "trucks": "number of different trucks",
    "cost": "cost",
    "co2": "CO2",
}


def certainty(plan: Plan) -> str:
    if plan.status == "invalid":
        return f"Not valid: breaks {counted(len(plan.violations), 'rule')}"
    if plan.status == "partial":
        if any(entry.proven for entry in plan.unserved):
            return "These limits cannot serve everything"
        return "No complete plan was found in time"
    if plan.status == "optimal":
        return "Proven best"
    if plan.method == "manual":
        return "Keeps every rule; not optimised"
    if plan.gap is None:
        return "Keeps every rule; not proven best"
    return f"No plan is more than {percent_at_most(plan.gap)} better"


def status_words(plan: Plan) -> str:
    """One or two words for a table's status column."""
    return {"invalid": "NOT VALID", "partial": "partial"}.get(plan.status, "valid")


def joint_saving(plan: Plan) -> str | None:
    before = plan.three_stage_value
    if plan.method != "joint" or not before or plan.status in ("partial", "invalid"):
        return None
    saved = before - plan.value
    if saved <= TOLERANCE:
        return f"The three-stage plan already reached the same {_GOALS[plan.objective]}."
    return (
        f"Planning depots, trucks and sequence together saved {percent(saved / before)} over the "
        f"three-stage plan: {_in_units(plan, saved)}."
    )


def _in_units(plan: Plan, value: float) -> str:
    settings = plan.day.settings
    if plan.objective == "cost":
        return money(value, settings.currency)
    if plan.objective == "co2":
        return f"{kilograms(value)} of CO2"
    trucks = f"{round(value, 1):,g} truck{'' if round(value, 1) == 1 else 's'} over all customers"
    amount = hours(value) if plan.objective == "duration" else trucks
    if settings.weight_by_emissions:
        return f"{amount}, with trucks weighted by their emissions"
    if any(weight != 1 for weight in truck_weights(plan.day).values()):
        return f"{amount}, counting any rented truck {settings.rented_penalty:g} times"
    return amount
