"""The workbook of some plans. Its sheet Trips can be read back as a plan."""

from collections.abc import Sequence

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.workbook import workbook_bytes
from sdvrp_core._present.report import Report
from sdvrp_core._present.tables import plan_tables
from sdvrp_core._present.tables.plan_tables import trips_table
from sdvrp_core._present.tables.side_by_side import (
    comparison_numbers,
    difference_table,
    settings_table,
)
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.words.method import METHOD_TITLE
from sdvrp_core._present.words.names import day_facts, plan_keys, plan_names, report_title
from sdvrp_core._present.words.tradeoff import tradeoff_summary, tradeoff_table


def write(plans: Sequence[Plan], tradeoff: Tradeoff | None) -> bytes:
    day, report = plans[0].day, Report.of(plans)
    lines = [
        *(f"Check your data: {line}" for line in report.data_warnings),
        report.opening,
        *([report.recommendation.text] if report.recommendation else []),
        *report.faults,
        f"{day_facts(day)}.",
        *report.notes,
        *([] if tradeoff is None else tradeoff_summary(tradeoff)),
        "A hidden sheet holds all inputs, so that the planner can open this workbook.",
    ]
    shortened = [
        f"The sheets from Comparison on are also read by programs, and call “{name}” “{key}”."
        for name, key in zip(plan_names(plans), plan_keys(plans), strict=True)
        if name != key
    ]
    short = plan_tables.shortfalls_table(plans)
    tables = [
        _lines("Summary", report_title(day), [*lines, *shortened]),
        difference_table(report.plans, [*report.lead_rows, *report.more_rows]),
        comparison_numbers(plans),
        *([] if tradeoff is None else [tradeoff_table(tradeoff)]),
        trips_table(plans),
        plan_tables.orders_table(plans),
        *([short] if short.rows else []),
        plan_tables.customers_table(plans),
        plan_tables.trucks_table(plans),
        plan_tables.stock_table(plans),
        settings_table(plans),
        _lines(METHOD_TITLE, METHOD_TITLE, report.method),
    ]
    return workbook_bytes(tables, enclosing=plans)


def _lines(sheet: str, heading: str, lines: Sequence[str]) -> Table:
    return Table(sheet, (Column(heading),), [(line,) for line in lines])
