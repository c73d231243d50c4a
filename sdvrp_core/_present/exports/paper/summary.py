"""What the summary's two pages say, as plain data for summary.typ."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.paper import charts
from sdvrp_core._present.exports.paper.dates import date_words
from sdvrp_core._present.exports.paper.route_maps import route_maps
from sdvrp_core._present.maps.routes import map_message
from sdvrp_core._present.report import Report
from sdvrp_core._present.tables.plan_tables import short_orders_table
from sdvrp_core._present.tables.side_by_side import FigureRow
from sdvrp_core._present.theme import plan_colours
from sdvrp_core._present.words.dry_run import assumption, outlook_line, outlooks
from sdvrp_core._present.words.method import METHOD_TITLE
from sdvrp_core._present.words.names import day_facts, flagged_names
from sdvrp_core._present.words.tradeoff import tradeoff_summary

_MOST_WITH_DIFFERENCES = 3
# Of the rows that the dashboard folds away, those that paper has room for.
_MORE = ("Left for another day", "Beyond the orders", "Trucks used", "Distance", "CO2 per tonne")


def summary(given: Sequence[Plan], tradeoff: Tradeoff | None, variation: float) -> dict[str, Any]:
    report = Report.of(given)
    plans, advice, day = report.plans, report.recommendation, report.plans[0].day
    chosen = [advice.plan] if advice else plans
    dry_run = [outlook_line(outlook) for outlook in outlooks(chosen, variation)]
    by_label = {row.label: row for row in report.more_rows}
    chart = charts.tradeoff(plans, tradeoff)
    return {
        "name": day.name,
        "date": date_words(day.date),
        "facts": day_facts(day),
        "data_warnings": report.data_warnings,
        "answer": report.opening,
        "advice": advice and (advice.verdict, advice.reason),
        "faults": report.faults,
        "notes": report.notes,
        "plans": list(zip(flagged_names(plans), plan_colours(plans), strict=True)),
        "recommended": advice and next(n for n, plan in enumerate(plans) if plan is advice.plan),
        "lead_rows": _rows(report.lead_rows),
        "more_rows": _rows([by_label[name] for name in _MORE if name in by_label]),
        "maps": route_maps(plans),
        "map_message": map_message(plans),
        "busiest_customers": charts.busiest_customers(plans),
        "tradeoff": chart,
        "tradeoff_words": _tradeoff_words(plans, tradeoff, is_drawn=chart is not None),
        "customers": charts.customers_by_trucks(plans),
        "orders": charts.order_gaps(plans),
        "short_orders": _largest_short_orders_first(plans),
        "dry_run": dry_run,
        "method_title": METHOD_TITLE,
        "method": [*report.method, *([assumption(variation)] if dry_run else [])],
    }


def _rows(rows: Sequence[FigureRow]) -> list[dict[str, Any]]:
    return [
        row._asdict() | ({} if len(row.cells) <= _MOST_WITH_DIFFERENCES else {"differences": ()})
        for row in rows
    ]


def _tradeoff_words(plans: Sequence[Plan], tradeoff: Tradeoff | None, *, is_drawn: bool) -> str:
    if tradeoff is not None:
        return " ".join(tradeoff_summary(tradeoff))
    if is_drawn or len(plans) < 2:
        return ""
    if any(plan.unserved or plan.violations for plan in plans):
        return "None is shown: that takes two different, valid plans that serve every order."
    return "There is none: the plans take as long, and customers see as many different trucks."


def _largest_short_orders_first(plans: Sequence[Plan]) -> list[list[str]]:
    table = short_orders_table(plans)
    kg = [column.name for column in table.columns].index("missing_kg")
    return replace(table, rows=sorted(table.rows, key=lambda row: -row[kg])).texts()
