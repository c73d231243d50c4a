"""The HTML report: the comparison with live charts and maps, in one file."""

from collections.abc import Iterator, Sequence

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._present.charts.bays import bays_chart
from sdvrp_core._present.charts.customers import customers_chart
from sdvrp_core._present.charts.grid import grid_chart
from sdvrp_core._present.charts.orders import orders_chart
from sdvrp_core._present.charts.stock import stock_chart
from sdvrp_core._present.charts.timeline import timeline_chart
from sdvrp_core._present.charts.tradeoff import tradeoff_chart
from sdvrp_core._present.exports import page
from sdvrp_core._present.exports.blocks import summary_blocks, tradeoff_blocks
from sdvrp_core._present.maps.routes import map_html, map_message
from sdvrp_core._present.tables import plan_tables
from sdvrp_core._present.tables.plan_tables import trips_table
from sdvrp_core._present.tables.side_by_side import customers_side_by_side, settings_table
from sdvrp_core._present.tables.table import Table
from sdvrp_core._present.theme import plan_colours
from sdvrp_core._present.words.differences import differences
from sdvrp_core._present.words.dry_run import assumption, outlook_line, outlooks, risks_table
from sdvrp_core._present.words.names import day_facts, flagged_names, plan_names, report_title


def write(plans: Sequence[Plan], tradeoff: Tradeoff | None, variation: float) -> bytes:
    summary = summary_blocks(plans, *_method(plans, variation))
    blocks = [*summary, *_differences(plans), *_dry_run(plans, variation)]
    if tradeoff is not None:
        blocks += [page.heading("What fewer different trucks cost")]
        blocks += [page.chart(tradeoff_chart(tradeoff)), *tradeoff_blocks(tradeoff)]
    for section in (_customers, _routes, _orders, _trucks, _bays, _stock):
        blocks += section(plans)
    day = plans[0].day
    return page.page(report_title(day), blocks, subtitle=day_facts(day)).encode()


def _folded(summary: str, table: Table) -> str:
    return page.folded(summary, page.table(table.without_empty_columns()))


def _differences(plans: Sequence[Plan]) -> Iterator[str]:
    first, *others = plan_names(plans)
    for name, plan in zip(others, plans[1:], strict=True):
        if lines := differences(plans[0], plan):
            summary = f"From “{first}” to “{name}”: {counted(len(lines), 'difference')}"
            yield page.folded(summary, page.bullets(lines))


def _dry_run(plans: Sequence[Plan], variation: float) -> Iterator[str]:
    if found := outlooks(plans, variation):
        yield page.heading(f"Dry run: if times vary by up to {variation:g}%")
        yield from (page.paragraph(outlook_line(outlook)) for outlook in found)
        if (risks := risks_table(found)).rows:
            yield _folded(risks.name, risks)


def _customers(plans: Sequence[Plan]) -> Iterator[str]:
    yield page.heading("Which trucks each customer sees")
    yield page.side_by_side(
        page.heading(name, 3) + page.chart(grid_chart(plan))
        for name, plan in zip(flagged_names(plans), plans, strict=True)
    )
    if len(plans) > 1:
        yield page.chart(customers_chart(plans))
    yield _folded("Different trucks for each customer", customers_side_by_side(plans))


def _routes(plans: Sequence[Plan]) -> Iterator[str]:
    yield page.heading("Routes")
    if message := map_message(plans):
        yield page.paragraph(message, "note")
    # No street tiles: the file must not call out when it is opened.
    if document := map_html(plans, tiles=False):
        yield page.frame(document, "Map of the routes", height=640)


def _orders(plans: Sequence[Plan]) -> Iterator[str]:
    yield page.heading("Surplus and remainder of each order")
    yield page.chart(orders_chart(plans))
    yield _folded("All orders", plan_tables.orders_table(plans))


def _trucks(plans: Sequence[Plan]) -> Iterator[str]:
    yield page.heading("Each truck’s day")
    for name, plan, colour in zip(flagged_names(plans), plans, plan_colours(plans), strict=True):
        yield page.heading(name, 3)
        yield page.chart(timeline_chart(plan, colour=colour))
        yield _folded("Trucks", plan_tables.trucks_table([plan]).without("plan"))
        yield _folded("Trips", trips_table([plan]).without("plan", "status"))


def _bays(plans: Sequence[Plan]) -> Iterator[str]:
    panels = [
        page.heading(name, 3) + page.chart(figure)
        for name, plan, colour in zip(flagged_names(plans), plans, plan_colours(plans), strict=True)
        if (figure := bays_chart(plan, colour=colour)) is not None
    ]
    if panels:
        yield page.heading("Bays at the depots")
        yield from panels


def _stock(plans: Sequence[Plan]) -> Iterator[str]:
    if (figure := stock_chart(plans)) is not None:
        yield page.heading("Stock at the rail depots")
        yield page.chart(figure)


def _method(plans: Sequence[Plan], variation: float) -> Iterator[str]:
    yield page.bullets([assumption(variation)])
    if (stages := plan_tables.stages_table(plans)).rows:
        yield page.heading("The three stages", 3) + page.table(stages.without_empty_columns())
    yield _folded("Settings", settings_table(plans))
