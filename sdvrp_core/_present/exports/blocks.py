"""The HTML summaries that the report and notebooks share."""

from collections.abc import Iterator, Sequence

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports import page
from sdvrp_core._present.report import Report
from sdvrp_core._present.tables.plan_tables import short_orders_table
from sdvrp_core._present.tables.side_by_side import difference_table
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.words.method import METHOD_TITLE
from sdvrp_core._present.words.tradeoff import tradeoff_rows, tradeoff_summary

_MOST_WARNINGS = 6


def summary_blocks(plans: Sequence[Plan], *more_method: str) -> Iterator[str]:
    """`more_method` are further blocks for the part on how this was worked out."""
    report = Report.of(plans)
    yield from _warnings([f"Check your data: {line}" for line in report.data_warnings])
    yield page.paragraph(report.opening, "lead")
    if report.recommendation:
        yield page.paragraph(report.recommendation.text, "advice")
    yield from _warnings(report.faults)
    if (short := short_orders_table(plans)).rows:
        yield page.table(short)
    yield page.table(difference_table(report.plans, report.lead_rows))
    yield from (page.paragraph(text, "note") for text in report.notes)
    yield page.folded("More figures", page.table(difference_table(report.plans, report.more_rows)))
    yield page.folded(METHOD_TITLE, page.bullets(report.method), *more_method)


def tradeoff_blocks(tradeoff: Tradeoff) -> Iterator[str]:
    yield page.paragraph(" ".join(tradeoff_summary(tradeoff)))
    headers, rows = tradeoff_rows(tradeoff)
    if rows:
        yield page.table(Table("Trade-off", tuple(map(Column, headers)), rows))


def _warnings(lines: Sequence[str]) -> Iterator[str]:
    yield from (page.paragraph(text, "warning") for text in lines[:_MOST_WARNINGS])
    if rest := lines[_MOST_WARNINGS:]:
        yield page.folded(f"{len(rest):,} more", page.bullets(rest))
