"""What plans, days and their parts are called."""

import re
from collections.abc import Sequence
from dataclasses import fields

from sdvrp_core._domain.clock import NEVER, Span
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective, Settings
from sdvrp_core._domain.tables import Order, Truck
from sdvrp_core._domain.timeline import Kind
from sdvrp_core._domain.words import clock, counted, tonnes

OBJECTIVE_NAMES: dict[Objective, str] = {
    "duration": "Shortest duration",
    "trucks": "Fewest trucks per customer",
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
_FEWEST_FOR_PROGRAMS = "Fewest trucks"
_POINT_OF_THE_CURVE = re.compile(r"Trade-off, [\d,]+ pairs?")
_COLUMNS = [c.name for row in (Settings, Order, Truck) for c in fields(row) if "_" in c.name]
_COLUMN_IN_BRACKETS = re.compile(rf" \(({'|'.join(_COLUMNS)}|closed|exact|preloaded)( = \w+)?\)")


def plan_name(plan: Plan) -> str:
    if _POINT_OF_THE_CURVE.fullmatch(plan.label):
        return f"Trade-off, {trucks_per_customer(plan)} trucks per customer"
    return for_people(_given_name(plan))


def plan_names(plans: Sequence[Plan]) -> list[str]:
    """A different name for each plan: namesakes are told apart by method, or else numbered."""
    return _told_apart(plans, [plan_name(plan) for plan in plans])


def plan_keys(plans: Sequence[Plan]) -> list[str]:
    """The same for programs, which find plans by these in files and frames. They never change."""
    return _told_apart(plans, [for_programs(_given_name(plan)) for plan in plans])


def for_programs(name: str) -> str:
    return name.replace(OBJECTIVE_NAMES["trucks"], _FEWEST_FOR_PROGRAMS)


def for_people(name: str) -> str:
    """A name that comes from a file, or from an earlier release."""
    return for_programs(name).replace(_FEWEST_FOR_PROGRAMS, OBJECTIVE_NAMES["trucks"])


def objective_named(name: str) -> Objective | None:
    """By its name for people or for programs."""
    known = {for_programs(words): objective for objective, words in OBJECTIVE_NAMES.items()}
    return known.get(for_programs(name))


def trucks_per_customer(plan: Plan) -> str:
    """The mean, with enough decimals that one truck more at one customer shows."""
    figures = plan.figures
    return f"{figures.mean_trucks_per_customer:.{2 if len(figures.trucks_at) <= 100 else 3}f}"


def _given_name(plan: Plan) -> str:
    return plan.label or (_MANUAL if plan.method == "manual" else OBJECTIVE_NAMES[plan.objective])


def _told_apart(plans: Sequence[Plan], plain: Sequence[str]) -> list[str]:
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
    return "your plan" if name == _MANUAL else f"“{name}”"


def without_column_names(text: str) -> str:
    """Causes and remedies name their column or setting in brackets, for those who read JSON."""
    return _COLUMN_IN_BRACKETS.sub("", text)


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
