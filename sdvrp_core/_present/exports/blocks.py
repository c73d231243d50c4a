"""The HTML summaries that the report and notebooks share."""

from collections.abc import Iterator, Sequence

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports import page
from sdvrp_core._present.tables.plan_tables import short_orders_table
from sdvrp_core._present.tables.side_by_side import comparison_table
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.notes import all_notes, all_warnings
from sdvrp_core._present.words.tradeoff import tradeoff_rows, tradeoff_summary

_MOST_WARNINGS = 6


def summary_blocks(plans: Sequence[Plan]) -> Iterator[str]:
    yield page.paragraph(headline(plans), "lead")
    warnings = all_warnings(plans)
    yield from (page.paragraph(text, "warning") for text in warnings[:_MOST_WARNINGS])
    if rest := warnings[_MOST_WARNINGS:]:
        yield page.folded(f"{len(rest):,} more", page.bullets(rest))
    if (short := short_orders_table(plans)).rows:
        yield page.table(short)
    yield page.table(comparison_table(plans))
    yield from (page.paragraph(text, "note") for text in all_notes(plans))


def tradeoff_blocks(tradeoff: Tradeoff) -> Iterator[str]:
    yield page.paragraph(" ".join(tradeoff_summary(tradeoff)))
    headers, rows = tradeoff_rows(tradeoff)
    if rows:
        yield page.table(Table("Trade-off", tuple(map(Column, headers)), rows))
