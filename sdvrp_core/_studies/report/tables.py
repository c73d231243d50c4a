"""A study's tables, in the order in which they are shown."""

from collections.abc import Collection
from typing import Any, NamedTuple

from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._studies.report.totals import (
    SIDES,
    Side,
    against_base,
    change,
    currency,
    five_numbers,
    gains,
    total,
)
from sdvrp_core._studies.results import DayResult, PlanResult, Study

PROBLEMS, CUSTOMERS, WARNINGS = "Days without a plan", "Customers who gain most", "Warnings"
_CHANGES = {
    "duration_min": "Duration",
    "pairs": "Different trucks",
    "cost": "Cost",
    "co2_kg": "CO2",
}


class StudyTable(NamedTuple):
    table: Table
    note: str

    @property
    def title(self) -> str:
        return self.table.name

    def frame(self) -> Any:
        """A pandas frame to show: numbers are rounded, and shares are in percent."""
        import pandas as pd

        columns = self.table.columns
        names = [c.name + " (%)" * (c.kind == "percent") for c in columns]
        return pd.DataFrame([map(_shown, columns, row) for row in self.table.rows], columns=names)


def study_tables(study: Study) -> list[StudyTable]:
    days = list(study.whole().values())
    method = (
        f"At most {study.time_limit:g} s for each plan, by the {study.method} method. Gap: it is "
        "proven that no plan is better by more. Different trucks are summed over the customers."
    )
    tables = [
        _problems(study),
        *([_totals(days), _price(days)] if days else []),
        _scenarios(study),
        _customers(days),
        *(StudyTable(objective_table(study, plan), method) for plan in SIDES),
        _warnings(study),
    ]
    return [StudyTable(t.without_empty_columns(), note) for t, note in tables if t.rows]


def _totals(days: Collection[DayResult]) -> StudyTable:
    figures = {
        "duration_min": "Duration (h)",
        "pairs": "Different trucks at customers",
        "deliveries": "Deliveries",
        "trucks_used": "Truck days",
        "trucks_rented": "Rented truck days",
        "km": "Distance (km)",
        "cost": f"Cost ({currency(days)})",
        "co2_kg": "CO2 (kg)",
    }
    rows = []
    for figure, label in figures.items():
        before, after = (total(days, side, figure) for side in SIDES.values())
        if before is not None and after is not None:
            unit = 60 if figure == "duration_min" else 1
            if 0 < abs(after - before) < unit and figure == "duration_min":
                label, unit = "Duration (min)", 1  # whole hours would hide the difference
            amounts = (amount / unit for amount in (before, after, after - before))
            rows.append((label, *amounts, change(before, after)))
    notes = [f"Sums over the {counted(len(days), 'day')} on which both plans serve every order."]
    notes += {figure: why for day in days for figure, why in day.missing.items()}.values()
    if currency(days) is None:
        notes.append("Costs are not summed, since the days use different currencies.")
    numbers = (Column(name, "whole") for name in (*SIDES, "Difference"))
    table = Table("Totals", (Column("Figure"), *numbers, Column("Change", "percent")), rows)
    return StudyTable(table, " ".join(dict.fromkeys(notes)))


def _price(days: Collection[DayResult]) -> StudyTable:
    def changes(figure: str) -> list[float]:
        each = (change(*(total([day], side, figure) for side in SIDES.values())) for day in days)
        return [share for share in each if share is not None]

    rows = [
        (label, *five_numbers(shares))
        for figure, label in _CHANGES.items()
        if len(shares := changes(figure)) == len(days)
    ]
    names = ("Lowest", "Lower quarter", "Middle day", "Upper quarter", "Highest")
    columns = (Column("Change in"), *(Column(name, "percent") for name in names))
    note = "Each day's fewest-trucks plan against its shortest-duration plan."
    if not all(day.same_rules for day in days):
        note += (
            " They ran under different limits: surplus is limited only for fewest trucks, and "
            "trucks at one customer only for shortest duration. The setting same_rules evens that."
        )
    return StudyTable(Table("Price of consistency", columns, rows), note)


def _scenarios(study: Study) -> StudyTable:
    rows = []
    for scenario in study.scenarios if len(study.scenarios) > 1 else ():
        both = against_base(study, scenario)
        for plan, side in SIDES.items():
            short = [kg for day in study.solved(scenario).values() if (kg := side(day).missing_kg)]
            shares = (change(*(total(days, side, f) for days in both)) for f in _CHANGES)
            minutes = total(both[1], side, "duration_min")
            length = None if minutes is None else minutes / 60
            rows.append(
                (scenario.name, plan, len(both[0]), length, *shares, len(short), sum(short) / 1000)
            )
    columns = (
        Column("Scenario"),
        Column("Plan"),
        Column("Days compared", "whole"),
        Column("Duration (h)", "decimal"),
        *(Column(f"{label} against base", "percent") for label in _CHANGES.values()),
        Column("Days short", "whole"),
        Column("Undelivered (t)", "decimal"),
    )
    note = (
        "Compared on the days that both the scenario and the base serve in full. Small "
        "differences may come from the search rather than from the scenario."
    )
    return StudyTable(Table("Scenarios", columns, rows), note)


def _customers(days: Collection[DayResult]) -> StudyTable:
    rows = [
        (g.customer, g.days, g.before / g.days, g.after / g.days, g.before - g.after)
        for g in gains(days)
        if g.before != g.after
    ]
    columns = (
        Column("Customer"),
        Column("Days with an order", "whole"),
        *(Column(f"Trucks a day: {plan.lower()}", "decimal") for plan in SIDES),
        Column("Fewer trucks in all", "whole"),
    )
    note = "How many different trucks a customer sees. Those who see no change are left out."
    return StudyTable(Table(CUSTOMERS, columns, rows), note)


def _problems(study: Study) -> StudyTable:
    rows = [(run.day, run.scenario.name, problem) for run, problem in study.failures()]
    table = Table(PROBLEMS, (Column("Day"), Column("Scenario"), Column("Why")), rows)
    note = "Mend them and start the study again: the other days are not solved anew."
    return StudyTable(table if len(study.scenarios) > 1 else table.without("Scenario"), note)


def _warnings(study: Study) -> StudyTable:
    rows = [(listed(days, 3), text) for text, days in study.warnings.items()]
    table = Table(WARNINGS, (Column("Days"), Column("Warning")), rows)
    return StudyTable(table, "What was noticed in the days, and what the scenarios did to them.")


def _shown(column: Column, value: Any) -> Any:
    if value is None or column.kind == "text":
        return value
    if column.kind == "whole":
        return round(value)
    return round(100 * value if column.kind == "percent" else value, 1)


def objective_table(study: Study, plan: str) -> Table:
    """The columns of Uldry, Widmer and Hertz's tables 2 and 3."""
    side = SIDES[plan]
    rows = [(name, *_cells(day, side)) for name, day in study.solved().items()]
    return Table(f"{plan} by day", (Column("Day"), *_COLUMNS), rows)


def all_runs_table(study: Study) -> Table:
    """Everything in one list, to filter and pivot."""
    rows = [
        (scenario.name, name, plan, *_cells(day, side), *_footprint(side(day)), day.currency)
        for scenario in study.scenarios
        for name, day in study.solved(scenario).items()
        for plan, side in SIDES.items()
    ]
    more = (Column("Distance (km)", "whole"), Column("CO2 (kg)", "whole"), Column("Cost", "whole"))
    keys = (Column("Scenario"), Column("Day"), Column("Plan"))
    return Table("All runs", (*keys, *_COLUMNS, *more, Column("Currency")), rows)


_COLUMNS = (
    Column("Orders", "whole"),
    Column("Customers", "whole"),
    Column("Preloaded", "whole"),
    Column("Solving (s)", "decimal"),
    Column("Gap", "percent"),
    Column("Duration (min)", "whole"),
    Column("Deliveries", "whole"),
    Column("Trucks used", "whole"),
    Column("Different trucks", "whole"),
    Column("Largest surplus (t)", "decimal"),
    Column("Result"),
)


def _cells(day: DayResult, side: Side) -> tuple[Any, ...]:
    plan = side(day)
    verdict = {"optimal": "proven best", "partial": "partial"}.get(plan.status, "valid")
    return (
        day.orders,
        day.customers,
        day.preloaded,
        plan.seconds,
        plan.gap,
        plan.duration_min,
        plan.deliveries,
        plan.trucks_used,
        plan.pairs,
        plan.surplus_kg / 1000,
        f"{tonnes(plan.missing_kg)} short" if plan.missing_kg else verdict,
    )


def _footprint(plan: PlanResult) -> tuple[float | None, ...]:
    return plan.km, plan.co2_kg, plan.cost
