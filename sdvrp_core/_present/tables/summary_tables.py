"""Tables with a column for each plan."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.tables.side_by_side import comparison_rows, measures
from sdvrp_core._present.tables.table import Column, Kind, Table
from sdvrp_core._present.words.certainty import certainty
from sdvrp_core._present.words.names import plan_names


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
