"""What plans, days and their parts are called."""

from collections.abc import Sequence

from sdvrp_core._domain.clock import NEVER, Span
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.timeline import Kind
from sdvrp_core._domain.words import clock, counted, tonnes

OBJECTIVE_NAMES: dict[Objective, str] = {
    "duration": "Shortest duration",
    "trucks": "Fewest trucks",
    "cost": "Lowest cost",
    "co2": "Lowest CO2",
}
ACTIVITY_NAMES: dict[Kind, str] = {
    "load": "Loading",
    "drive_loaded": "Driving loaded",
    "unload": "Unloading",
    "drive_empty": "Driving empty",
    "wait": "Waiting",
    "break": "Break",
    "task": "Task",
}
_MANUAL = "Your plan"
_PHRASES = {
    "Shortest duration": "the shortest-duration plan",
    "Fewest trucks": "the fewest-trucks plan",
    "Lowest cost": "the lowest-cost plan",
    "Lowest CO2": "the lowest-CO2 plan",
    _MANUAL: "your plan",
}


def plan_name(plan: Plan) -> str:
    return plan.label or (_MANUAL if plan.method == "manual" else OBJECTIVE_NAMES[plan.objective])


def plan_names(plans: Sequence[Plan]) -> list[str]:
    """A different name for each plan: namesakes are told apart by method, or else numbered."""
    plain = [plan_name(plan) for plan in plans]
    names: list[str] = []
    for plan, name in zip(plans, plain, strict=True):
        methods = {p.method for p, other in zip(plans, plain, strict=True) if other == name}
        stem = unique = f"{name} ({plan.method})" if len(methods) > 1 else name
        number = 1
        while unique in names:
            number += 1
            unique = f"{stem} ({number})"
        names.append(unique)
    return names


def flagged_names(plans: Sequence[Plan]) -> list[str]:
    """For pictures, which get passed on without the warnings beside them."""
    flags = {"invalid": " (NOT VALID)", "partial": " (partial)"}
    return [name + flags.get(plan.status, "") for name, plan in named(plans)]


def named(plans: Sequence[Plan]) -> list[tuple[str, Plan]]:
    return list(zip(plan_names(plans), plans, strict=True))


def in_a_sentence(name: str) -> str:
    return _PHRASES.get(name, f"the plan “{name}”")


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def day_title(day: Day) -> str:
    date = day.date.isoformat() if day.date else ""
    return ", ".join(filter(None, [day.name, "" if date in day.name else date]))


def window_words(window: Span) -> str:
    if window.end == NEVER:
        return f"from {clock(window.start)}" if window.start else ""
    return (
        f"{clock(window.start)}–{clock(window.end)}" if window.start else f"by {clock(window.end)}"
    )


def report_title(day: Day) -> str:
    return ": ".join(filter(None, ["Delivery plan", day_title(day)]))


def day_facts(day: Day) -> str:
    customers = counted(len({order.customer for order in day.orders}), "customer")
    ordered = tonnes(sum(order.quantity_kg for order in day.orders))
    return (
        f"{counted(len(day.orders), 'order')}, {ordered} in all, for {customers}; "
        f"{counted(len(day.trucks), 'truck')} and {counted(len(day.depots), 'depot')}"
    )
