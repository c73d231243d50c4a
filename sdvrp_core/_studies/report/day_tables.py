"""The tables with a row for each day."""

from typing import Any

from sdvrp_core._domain.words import tonnes
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._studies.report.totals import SIDES, Side
from sdvrp_core._studies.results import DayResult, PlanResult, Study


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
