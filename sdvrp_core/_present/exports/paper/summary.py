"""What the summary's two pages say, as plain data for summary.typ."""

from collections.abc import Sequence
from typing import Any

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.paper import charts
from sdvrp_core._present.exports.paper.dates import date_words
from sdvrp_core._present.exports.paper.route_maps import route_maps
from sdvrp_core._present.maps.routes import map_message
from sdvrp_core._present.tables.plan_tables import short_orders_table
from sdvrp_core._present.tables.side_by_side import comparison_rows
from sdvrp_core._present.theme import plan_colours
from sdvrp_core._present.words.dry_run import assumption, outlook_line, outlooks
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.names import day_facts, flagged_names
from sdvrp_core._present.words.notes import all_notes, all_warnings
from sdvrp_core._present.words.tradeoff import tradeoff_summary


def summary(plans: Sequence[Plan], tradeoff: Tradeoff | None, variation: float) -> dict[str, Any]:
    day = plans[0].day
    dry_run = [outlook_line(outlook) for outlook in outlooks(plans, variation)]
    return {
        "name": day.name,
        "date": date_words(day.date),
        "facts": day_facts(day),
        "answer": headline(plans),
        "advice": None,
        "warnings": all_warnings(plans),
        "short_orders": short_orders_table(plans).texts(),
        "plans": list(zip(flagged_names(plans), plan_colours(plans), strict=True)),
        "rows": [(row.label, row.cells, row.best) for row in comparison_rows(plans)],
        "maps": route_maps(plans),
        "map_message": map_message(plans),
        "key_figures": charts.key_figures(plans),
        "customers": charts.customers_by_trucks(plans),
        "orders": charts.order_gaps(plans),
        "tradeoff": charts.tradeoff(plans, tradeoff),
        "tradeoff_words": " ".join(tradeoff_summary(tradeoff)) if tradeoff else "",
        "dry_run": dry_run,
        "method": [*all_notes(plans), *([assumption(variation)] if dry_run else [])],
    }
