"""Plans side by side: a row for each figure, customer or setting, and a column for each plan."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.rules import short_orders
from sdvrp_core._domain.words import hours, tonnes
from sdvrp_core._present.tables.table import Column, Kind, Table
from sdvrp_core._present.words.amounts import kilograms, kilometres, money
from sdvrp_core._present.words.certainty import certainty
from sdvrp_core._present.words.names import plan_names

NOT_KNOWN = "not known"
_COST = "Cost"
_count = "{:,.0f}".format


class FigureRow(NamedTuple):
    label: str
    cells: tuple[str, ...]
    best: int | None  # the one plan that is lowest, where lower is better
    help: str


@dataclass(frozen=True)
class Measure:
    label: str
    unit: str
    figure: str
    words: Callable[[float], str]
    help: str
    lower_is_better: bool = True

    def of(self, plan: Plan) -> float | None:
        if self.figure == "missing_kg":
            return sum(short_orders(plan.day, plan.figures.kg_by_order).values())
        value: float | None = getattr(plan.figures, self.figure)
        return value

    def text(self, plan: Plan) -> str:
        value = self.of(plan)
        if value is None:
            return NOT_KNOWN if plan.trips else "–"
        return (
            money(value, plan.day.settings.currency) if self.label == _COST else self.words(value)
        )


_MISSING = Measure(
    "Not delivered", "kg", "missing_kg", tonnes, "What is missing from the orders left short."
)
_MEASURES = (
    Measure(
        "Total duration",
        "min",
        "duration_min",
        hours,
        "All trucks' time from leaving home to the return. Waits and breaks count, tasks do not.",
    ),
    Measure(
        "Different trucks per customer, total",
        "pairs",
        "pairs",
        _count,
        "Each truck counts once at each customer that it serves: the customer–truck pairs.",
    ),
    Measure(
        "Different trucks per customer, mean",
        "trucks",
        "mean_trucks_per_customer",
        "{:.2f}".format,
        "How many different trucks a customer sees on average.",
    ),
    Measure(
        "Different trucks per customer, worst",
        "trucks",
        "worst_trucks_per_customer",
        _count,
        "The most different trucks that any one customer sees.",
    ),
    Measure("Deliveries", "trips", "deliveries", _count, "Trips to a customer.", False),
    Measure("Trucks used", "trucks", "trucks_used", _count, "Trucks with at least one trip."),
    Measure("Trucks rented", "trucks", "trucks_rented", _count, "Of those used, the rented ones."),
    Measure(
        "Largest surplus", "kg", "largest_surplus_kg", tonnes, "The most delivered beyond an order."
    ),
    Measure(
        "Largest remainder",
        "kg",
        "largest_remainder_kg",
        tonnes,
        "The most of an order that is left for another day.",
    ),
    Measure("Distance", "km", "km", kilometres, "Loaded and empty, of all trucks."),
    Measure("Distance driven empty", "km", "empty_km", kilometres, "To depots, and back home."),
    Measure(_COST, "", "cost", _count, "By the hourly, per-km and fixed costs of the trucks used."),
    Measure("CO2", "kg", "co2_kg", kilograms, "Each truck's distance times its CO2 per km."),
    Measure(
        "Fleet utilisation",
        "share",
        "utilisation",
        "{:.0%}".format,
        "Total duration as a share of the hours that the trucks used have, less tasks and reserve.",
        False,
    ),
)


def measures(plans: Sequence[Plan]) -> list[Measure]:
    """Those that at least one of the plans has the data for."""
    known = [m for m in _MEASURES if any(m.of(plan) is not None for plan in plans)]
    return [_MISSING, *known] if any(map(_MISSING.of, plans)) else known


def comparison_rows(plans: Sequence[Plan]) -> list[FigureRow]:
    rows = [
        FigureRow(m.label, tuple(m.text(plan) for plan in plans), _best(m, plans), m.help)
        for m in measures(plans)
    ]
    sure = "Whether a better plan for the same objective, under the same limits, may exist."
    return [*rows, FigureRow("How sure", tuple(map(certainty, plans)), None, sure)]


def _best(measure: Measure, plans: Sequence[Plan]) -> int | None:
    """No plan wins by breaking rules or delivering less, nor by what rounding hides."""
    values = {
        index: value
        for index, plan in enumerate(plans)
        if not plan.violations and (measure is _MISSING or not plan.unserved)
        if (value := measure.of(plan)) is not None
    }
    currencies = {plan.day.settings.currency for plan in plans}
    if (
        len(values) < 2
        or not measure.lower_is_better
        or (measure.label == _COST and len(currencies) > 1)
    ):
        return None
    best = min(values, key=values.__getitem__)
    shown = [measure.text(plans[index]) for index in values]
    return best if shown.count(measure.text(plans[best])) == 1 else None


def _plan_columns(plans: Sequence[Plan], kind: Kind = "text") -> list[Column]:
    return [Column(name, kind) for name in plan_names(plans)]


def comparison_table(plans: Sequence[Plan]) -> Table:
    """In words, with units."""
    rows = [(row.label, *row.cells) for row in comparison_rows(plans)]
    return Table("Comparison", (Column("figure", label="Figure"), *_plan_columns(plans)), rows)


def comparison_numbers(plans: Sequence[Plan]) -> Table:
    """As numbers, with the unit in a column of its own."""
    currency = " or ".join(dict.fromkeys(plan.day.settings.currency for plan in plans))
    rows: list[tuple[Any, ...]] = []
    for measure in measures(plans):
        scale, unit = (100, "%") if measure.unit == "share" else (1, measure.unit or currency)
        values = (measure.of(plan) for plan in plans)
        numbers = (None if value is None else round(value * scale, 2) for value in values)
        rows.append((measure.label, unit, *numbers))
    rows.append(("How sure", None, *map(certainty, plans)))
    return Table("Comparison", (Column("figure"), Column("unit"), *_plan_columns(plans)), rows)


def customers_side_by_side(plans: Sequence[Plan]) -> Table:
    """Each customer's different trucks; those who see the most come first."""
    customers = dict.fromkeys(order.customer for plan in plans for order in plan.day.orders)
    counts = {c: [len(plan.figures.trucks_at.get(c, ())) for plan in plans] for c in customers}
    ranked = sorted(counts, key=lambda c: (max(counts[c]), sum(counts[c])), reverse=True)
    columns = (Column("customer", label="Customer"), *_plan_columns(plans, "whole"))
    return Table("Customers", columns, [(customer, *counts[customer]) for customer in ranked])


def settings_table(plans: Sequence[Plan]) -> Table:
    settings = [
        {"objective": plan.objective, "method": plan.method} | asdict(plan.day.settings)
        for plan in plans
    ]
    names = dict.fromkeys(name for each in settings for name in each)
    rows = [(name, *(_plain(each[name]) for each in settings)) for name in names]
    return Table("Settings", (Column("setting", label="Setting"), *_plan_columns(plans)), rows)


def _plain(value: object) -> object:
    return ("yes" if value else "no") if isinstance(value, bool) else value
