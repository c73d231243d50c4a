"""Plans side by side: a row for each figure, customer or setting, and a column for each plan."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from sdvrp_core._domain.plan import Plan, missing_kg
from sdvrp_core._present.tables.measures import MISSING, Measure, measures
from sdvrp_core._present.tables.table import Column, Kind, Table
from sdvrp_core._present.words.certainty import certainty
from sdvrp_core._present.words.names import plan_keys, plan_names

NO_DIFFERENCE = "–"
_FIRST = (
    *("missing_kg", "mean_trucks_per_customer", "duration_min", "cost", "trucks_rented"),
    *("ordered_kg", "delivered_kg", "remainder_kg", "surplus_kg"),
    *("min_per_t", "cost_per_t", "co2_kg_per_t"),
)


class FigureRow(NamedTuple):
    label: str
    cells: tuple[str, ...]
    best: int | None  # the one plan that is lowest, where lower is better
    help: str
    differences: tuple[str, ...]  # of each later plan from the first


def comparison_rows(plans: Sequence[Plan]) -> list[FigureRow]:
    return [*(_row(measure, plans) for measure in measures(plans)), _how_sure(plans)]


def lead_and_rest(plans: Sequence[Plan]) -> tuple[list[FigureRow], list[FigureRow]]:
    """About six rows that decide the choice, and those that fold away."""
    known = {measure.figure: measure for measure in measures(plans)}
    leading = {
        "missing_kg",
        "mean_trucks_per_customer",
        "duration_min",
        "delivered_kg",
        "min_per_t",
    }
    leading |= {"cost", "cost_per_t"} if "cost" in known else {"remainder_kg", "surplus_kg"}
    if "missing_kg" in known:
        leading.discard("remainder_kg")  # it includes those tonnes, and would read as more
    if any(plan.figures.trucks_rented for plan in plans):
        leading.add("trucks_rented")
    if any(plan.objective == "co2" for plan in plans):
        leading.add("co2_kg_per_t")
    order = [figure for figure in dict.fromkeys([*_FIRST, *known]) if figure in known]
    rows = {figure: _row(known[figure], plans) for figure in order}
    mean = rows["mean_trucks_per_customer"]
    rows["mean_trucks_per_customer"] = mean._replace(label=mean.label.removesuffix(", mean"))
    lead = [row for figure, row in rows.items() if figure in leading]
    return lead, [*(row for figure, row in rows.items() if figure not in leading), _how_sure(plans)]


def difference_table(plans: Sequence[Plan], rows: Sequence[FigureRow]) -> Table:
    """Each later plan is followed by its difference from the first."""
    first, *others = plan_names(plans)
    headings = [first, *(text for name in others for text in (name, "Difference"))]
    cells = [
        (label, first, *(text for both in zip(later, differences, strict=True) for text in both))
        for label, (first, *later), _, _, differences in rows
    ]
    return Table("Figures", (Column("Figure"), *(Column(h, "whole") for h in headings)), cells)


def _row(measure: Measure, plans: Sequence[Plan]) -> FigureRow:
    cells = tuple(measure.text(plan) for plan in plans)
    differences = tuple(_difference(measure, plan, plans[0]) for plan in plans[1:])
    return FigureRow(measure.label, cells, _best(measure, plans), measure.help, differences)


def _how_sure(plans: Sequence[Plan]) -> FigureRow:
    sure = "Whether a better plan for the same objective, under the same limits, may exist."
    return FigureRow("How sure", tuple(map(certainty, plans)), None, sure, ("",) * len(plans[1:]))


def _difference(measure: Measure, plan: Plan, base: Plan) -> str:
    """Of the figures as shown. A plan that leaves more short saves nothing by it."""
    ours, theirs = measure.shown(plan), measure.shown(base)
    is_fair = measure.is_tonnage or sum(missing_kg(plan)) == sum(missing_kg(base))
    if ours is None or theirs is None or not is_fair or not _one_unit(measure, [plan, base]):
        return NO_DIFFERENCE
    more = round(ours - theirs, measure.digits)
    return f"{'+' if more > 0 else '−'}{measure.worded(abs(more), plan)}" if more else "same"


def _one_unit(measure: Measure, plans: Sequence[Plan]) -> bool:
    return not measure.is_money or len({plan.day.settings.currency for plan in plans}) == 1


def _best(measure: Measure, plans: Sequence[Plan]) -> int | None:
    """No plan wins by breaking rules or delivering less, nor by what rounding hides."""
    values = {
        index: value
        for index, plan in enumerate(plans)
        if not plan.violations and (measure is MISSING or not plan.unserved)
        if (value := measure.shown(plan)) is not None
    }
    if len(values) < 2 or not measure.lower_is_better or not _one_unit(measure, plans):
        return None
    best = min(values, key=values.__getitem__)
    return best if list(values.values()).count(values[best]) == 1 else None


def _plan_columns(plans: Sequence[Plan], kind: Kind = "text") -> list[Column]:
    names = zip(plan_keys(plans), plan_names(plans), strict=True)
    return [Column(key, kind, name) for key, name in names]


def comparison_table(plans: Sequence[Plan]) -> Table:
    """In words, with units."""
    rows = [(row.label, *row.cells) for row in comparison_rows(plans)]
    return Table("Comparison", (Column("figure", label="Figure"), *_plan_columns(plans)), rows)


def comparison_numbers(plans: Sequence[Plan]) -> Table:
    """As numbers, with the unit in a column of its own."""
    currency = " or ".join(dict.fromkeys(plan.day.settings.currency for plan in plans))
    rows: list[tuple[Any, ...]] = []
    for measure in measures(plans):
        scale, unit = (100, "%") if measure.unit == "share" else (1, measure.unit.format(currency))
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
