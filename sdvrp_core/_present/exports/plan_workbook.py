"""The workbook of some plans. Its sheet Trips can be read back as a plan."""

from collections.abc import Sequence

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.workbook import workbook_bytes
from sdvrp_core._present.tables import plan_tables
from sdvrp_core._present.tables.plan_tables import trips_table
from sdvrp_core._present.tables.side_by_side import comparison_numbers, settings_table
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.names import day_facts, report_title
from sdvrp_core._present.words.notes import all_notes, all_warnings
from sdvrp_core._present.words.tradeoff import tradeoff_summary, tradeoff_table


def write(plans: Sequence[Plan], tradeoff: Tradeoff | None) -> bytes:
    day = plans[0].day
    lines = [headline(plans), *all_warnings(plans), f"{day_facts(day)}.", *all_notes(plans)]
    if tradeoff is not None:
        lines += tradeoff_summary(tradeoff)
    lines.append("A hidden sheet holds all inputs, so that the planner can open this workbook.")
    short = plan_tables.shortfalls_table(plans)
    tables = [
        Table("Summary", (Column(report_title(day)),), [(line,) for line in lines]),
        comparison_numbers(plans),
        *([] if tradeoff is None else [tradeoff_table(tradeoff)]),
        trips_table(plans),
        plan_tables.orders_table(plans),
        *([short] if short.rows else []),
        plan_tables.customers_table(plans),
        plan_tables.trucks_table(plans),
        plan_tables.stock_table(plans),
        settings_table(plans),
    ]
    return workbook_bytes(tables, enclosing=plans)
