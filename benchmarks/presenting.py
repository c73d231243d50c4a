"""How long exports and pictures take, on the largest usual day and on ten times that day.

python -m benchmarks.presenting takes about a minute, and needs Chromium and the extra `test`.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from playwright.sync_api import Page
from plotly.offline import get_plotlyjs

from sdvrp_core import read_day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._files import DATA
from sdvrp_core._present.charts.customers import customers_chart
from sdvrp_core._present.charts.grid import grid_chart
from sdvrp_core._present.charts.orders import orders_chart
from sdvrp_core._present.charts.stock import stock_chart
from sdvrp_core._present.charts.timeline import timeline_chart
from sdvrp_core._present.exports.formats import FORMATS, export_bytes
from sdvrp_core._present.maps.routes import map_html
from sdvrp_core._solve.jobs.job import start_plans
from tests.browser import harness

SOLVING_SECONDS = {"day01": 1, "day18": 2, "day18x10": 20}
CHARTS = {
    "Orders": orders_chart,
    "Customers": customers_chart,
    "Stock": stock_chart,
    "Grid, one plan": lambda plans: grid_chart(plans[0]),
    "Timeline, one plan": lambda plans: timeline_chart(plans[0]),
}
PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def both_plans(name: str) -> list[Plan]:
    day = read_day(DATA / "days" / f"{name}.xlsx")
    progress = start_plans(day, time_limit=SOLVING_SECONDS[name]).wait()
    if sum(plan.status in ("optimal", "feasible") for plan in progress.plans) < 2:
        raise SystemExit(progress.error or f"No complete plans were found for {name}.")
    return list(progress.plans)


def draw_chart(page: Page, chart: Callable, plans: Sequence[Plan]) -> None:
    draw = f"(json) => Plotly.newPlot('chart', JSON.parse(json)).then(() => {PAINTED})"
    page.evaluate(draw, chart(plans).to_json())


def draw_map(page: Page, plans: Sequence[Plan]) -> None:
    page.goto("about:blank")
    page.set_content(map_html(plans, tiles=False))
    page.wait_for_selector("path.leg-loaded", state="attached")
    page.evaluate(PAINTED)


def jobs(chart_page: Page, map_page: Page) -> Iterator[tuple[str, Callable]]:
    for extension in FORMATS:
        yield f"Export {extension}", partial(export_bytes, extension=extension)
    for name, chart in CHARTS.items():
        yield name, partial(draw_chart, chart_page, chart)
    yield "Map", partial(draw_map, map_page)


def seconds(job: Callable, plans: Sequence[Plan]) -> float:
    fresh = [replace(plan) for plan in plans]  # without their cached figures
    began = time.perf_counter()
    job(fresh)
    return time.perf_counter() - began


def main() -> None:
    days = list(map(both_plans, SOLVING_SECONDS))
    print(
        "| | small day, with imports | usual day | ten-times day | ratio |\n|---|---|---|---|---|"
    )
    with harness.chromium() as browser:
        chart_page, map_page = harness.new_page(browser), harness.new_page(browser)
        chart_page.set_content('<div id="chart"></div>')
        chart_page.add_script_tag(content=get_plotlyjs())
        for name, job in jobs(chart_page, map_page):
            # Once for each day, as a user meets it: a repeat would be flattered by caches.
            first, small, big = (seconds(job, plans) for plans in days)
            print(f"| {name} | {first:.2f} s | {small:.2f} s | {big:.2f} s | {big / small:.1f} |")


if __name__ == "__main__":
    main()
