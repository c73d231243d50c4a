"""A study's tables, in the order in which they are shown."""

from collections.abc import Collection
from typing import Any, NamedTuple

from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.tables.table import Column, Kind, Table
from sdvrp_core._present.words.amounts import tonnage
from sdvrp_core._present.words.names import for_programs
from sdvrp_core._present.words.recommendation import RULE
from sdvrp_core._studies.report.totals import (
    PER_TONNE,
    SIDES,
    Side,
    against_base,
    change,
    currency,
    daily_changes,
    five_numbers,
    gains,
    has_tonnes,
    sides_of,
    summed,
    total,
)
from sdvrp_core._studies.results import DayResult, Study

PROBLEMS, CUSTOMERS, WARNINGS = "Days without a plan", "Customers who gain most", "Warnings"
_CHANGES = {
    "duration_min": "Duration",
    "pairs": "Different trucks",
    "cost": "Cost",
    "co2_kg": "CO2",
    "min_per_t": "Time per tonne",
}
_PLAN = Column("Plan", words={for_programs(name): name for name in SIDES})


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
        names = [c.heading + " (%)" * (c.kind == "percent") for c in columns]
        return pd.DataFrame([map(_shown, columns, row) for row in self.table.rows], columns=names)


def study_tables(study: Study) -> list[StudyTable]:
    days = list(study.whole().values())
    legend = "Gap: no plan is better by more. Different trucks are summed over the customers."
    tables = [
        _problems(study),
        *([_totals(days), _per_tonne(days), _price(days)] if days else []),
        _scenarios(study),
        _customers(days),
        *(StudyTable(objective_table(study, plan), legend) for plan in SIDES),
        _warnings(study),
    ]
    return [StudyTable(t.without_empty_columns(), note) for t, note in tables if t.rows]


def study_method(study: Study) -> list[str]:
    """How this was worked out."""
    days = study.whole().values()
    how = "together" if study.method == "joint" else "in three stages"
    lines = [
        f"Depots, trucks and sequence were planned {how}, in at most {study.time_limit:g} s for "
        "each plan."
    ]
    if not all(day.same_rules for day in days):
        lines.append(
            "The plans ran under different limits: surplus is limited only for the fewest trucks "
            "per customer, and trucks at one customer only for the shortest duration. The setting "
            "“Same limits for all plans” evens that."
        )
    if found := sum(day.between is not None for day in days):
        others = " The other days count with their shortest plan." * (found < len(days))
        lines.append(f"A plan in between was found on {counted(found, 'day')}.{others}")
    return [*lines, RULE] if days and has_tonnes(days) else lines


def _totals(days: Collection[DayResult]) -> StudyTable:
    sides = sides_of(days).values()

    def sums(figure: str, unit: int = 1) -> list[float | None]:
        amounts = (total(days, side, figure) for side in sides)
        return [None if amount is None else amount / unit for amount in amounts]

    hours = sums("duration_min", 60)
    is_close = 0 < abs((hours[1] or 0) - (hours[0] or 0)) < 1  # whole hours would hide that
    figures = {"Duration (min)": sums("duration_min")} if is_close else {"Duration (h)": hours}
    figures["Different trucks at customers"] = sums("pairs")
    if has_tonnes(days):
        labels = ("Ordered", "Delivered", "Left for another day", "Beyond the orders")
        weights = zip(*(tonnage(summed(days, side), step_kg=1000) for side in sides), strict=True)
        for label, each in zip(labels, weights, strict=True):
            figures[f"{label} (t)"] = [kg / 1000 for kg in each]
    figures |= {
        "Deliveries": sums("deliveries"),
        "Truck days": sums("trucks_used"),
        "Rented truck days": sums("trucks_rented"),
        "Distance (km)": sums("km"),
        f"Cost ({currency(days)})": sums("cost"),
        "CO2 (kg)": sums("co2_kg"),
    }
    notes = [f"Sums over the {counted(len(days), 'day')} on which both plans serve every order."]
    notes += {figure: why for day in days for figure, why in day.missing.items()}.values()
    if currency(days) is None:
        notes.append("Costs are not summed, since the days use different currencies.")
    return StudyTable(_side_by_side("Totals", days, figures, 0), " ".join(dict.fromkeys(notes)))


def _per_tonne(days: Collection[DayResult]) -> StudyTable:
    labels = ("Time (min)", f"Cost ({currency(days)})", "CO2 (kg)")
    figures = {
        label: [total(days, side, figure) for side in sides_of(days).values()]
        for label, figure in zip(labels, PER_TONNE, strict=True)
    }
    note = "The plans deliver different tonnes, so these are the figures to compare."
    return StudyTable(_side_by_side("Per tonne", days, figures, 2), note)


def _side_by_side(
    title: str, days: Collection[DayResult], figures: dict[str, list[float | None]], digits: int
) -> Table:
    """The difference is that of the rounded figures."""
    rows = []
    for label, exact in figures.items():
        if exact[0] is not None and exact[1] is not None:
            before, after = round(exact[0], digits), round(exact[1], digits)
            between = (None if amount is None else round(amount, digits) for amount in exact[2:])
            difference = round(after - before, digits), change(exact[0], exact[1])
            rows.append((label, before, after, *difference, *between))
    kind: Kind = "fine" if digits else "whole"
    plans = [Column(for_programs(name), kind, name) for name in sides_of(days)]
    moved = Column("Difference", kind), Column("Change", "percent")
    return Table(title, (Column("Figure"), *plans[:2], *moved, *plans[2:]), rows)


def _price(days: Collection[DayResult]) -> StudyTable:
    rows = [
        (label, *five_numbers(shares))
        for figure, label in (_CHANGES | {"cost_per_t": "Cost per tonne"}).items()
        if (shares := daily_changes(days, figure))
    ]
    names = ("Lowest", "Lower quarter", "Middle day", "Upper quarter", "Highest")
    columns = (Column("Change in"), *(Column(name, "percent") for name in names))
    note = "Each day's plan with the fewest trucks per customer against its shortest plan."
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
                (
                    scenario.name,
                    for_programs(plan),
                    len(both[0]),
                    length,
                    *shares,
                    len(short),
                    sum(short) / 1000,
                )
            )
    columns = (
        Column("Scenario"),
        _PLAN,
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
        *(
            Column(
                f"Trucks a day: {for_programs(plan).lower()}",
                "decimal",
                f"Trucks a day: {plan.lower()}",
            )
            for plan in SIDES
        ),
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
    if value is None:
        return None
    if column.kind == "text":
        return column.text(value)
    if column.kind == "whole":
        return round(value)
    return round(
        100 * value if column.kind == "percent" else value, 2 if column.kind == "fine" else 1
    )


def objective_table(study: Study, plan: str) -> Table:
    """The columns of Uldry, Widmer and Hertz's tables 2 and 3."""
    side = SIDES[plan]
    rows = [(name, *_cells(day, side)) for name, day in study.solved().items()]
    return Table(f"{plan} by day", (Column("Day"), *_COLUMNS), rows)


def all_runs_table(study: Study) -> Table:
    """Everything in one list, to filter and pivot."""
    rows = [
        (scenario.name, name, for_programs(plan), *_cells(day, side), *_footprint(day, side))
        for scenario in study.scenarios
        for name, day in study.solved(scenario).items()
        for plan, side in SIDES.items()
    ]
    more = (
        *(Column(name, "whole") for name in ("Distance (km)", "CO2 (kg)", "Cost")),
        Column("Currency"),
        *(
            Column(name, "decimal")
            for name in ("Left for another day (t)", "Beyond the orders (t)")
        ),
        *(Column(name, "fine") for name in ("Cost per tonne", "CO2 per tonne (kg)")),
    )
    return Table("All runs", (Column("Scenario"), Column("Day"), _PLAN, *_COLUMNS, *more), rows)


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
    Column("Delivered (t)", "decimal"),
    Column("Time per tonne (min)", "fine"),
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
        _in_tonnes(plan.delivered_kg),
        total([day], side, "min_per_t"),
    )


def _footprint(day: DayResult, side: Side) -> tuple[Any, ...]:
    plan = side(day)
    return (
        *(plan.km, plan.co2_kg, plan.cost, day.currency),
        *map(_in_tonnes, (plan.remainder_kg, plan.beyond_kg)),
        *(total([day], side, figure) for figure in ("cost_per_t", "co2_kg_per_t")),
    )


def _in_tonnes(kg: int | None) -> float | None:
    return None if kg is None else kg / 1000
