"""Nothing overflows or overlaps, on a phone or a laptop."""

import secrets
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect

import sdvrp_core as sdvrp
from sdvrp_core._dashboard.frame import COOKIE
from sdvrp_core._dashboard.navigation import PAGES
from sdvrp_core._dashboard.state.workspace import Curve
from sdvrp_core._dashboard.state.workspaces import Workspaces
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._files import DATA
from tests.browser.harness import environment
from tests.browser.steps import click, download, go, see, settle, visit
from tests.builders import make_plan
from tests.dashboard.days import both_plans, short_plan, small_day
from tests.present.exports.paper.reading import texts

PHONE, LAPTOP = 390, 1366
FAULTS = (Path(__file__).parent / "layout.js").read_text(encoding="utf-8")
# Charts follow a new width a moment after the page.
DRAWN = """() => [...document.querySelectorAll('[data-testid="stPlotlyChart"]')].every((chart) =>
    !chart.checkVisibility()
    || Math.abs(chart.querySelector("svg")?.clientWidth - chart.clientWidth) < 2)"""


@pytest.fixture
def bring(page, server, monkeypatch):
    """The browser finds the day and its plans as it would after a restart."""
    monkeypatch.setenv("SDVRP_DATA_DIR", environment(server.log.parent)["SDVRP_DATA_DIR"])

    def open_with(plans):
        token = secrets.token_hex(16)
        workspace = Workspaces().open("", token)
        workspace.reopen(plans[0].day, plans)
        workspace.curve = Curve(Tradeoff.of(plans), workspace.day)
        page.context.add_cookies([{"name": COOKIE, "value": token, "url": server.url}])

    return open_with


def faults_of(page, server, names):
    """By page and width."""
    first, *_ = names
    visit(page, server, "" if first == "start" else first)
    found = {}
    for name in names:
        if name != first:
            go(page, PAGES[name].title)
        for width in (PHONE, LAPTOP):
            page.set_viewport_size({"width": width, "height": 768})
            settle(page)
            page.wait_for_function(DRAWN)
            with suppress(Error):  # data grids follow later still; a true fault stays
                page.wait_for_function(f"() => !({FAULTS})().length", timeout=10_000, polling=200)
            found[name, width] = page.evaluate(FAULTS)
    return {where: faults for where, faults in found.items() if faults}


def test_every_page_of_a_heavy_day(server, page, bring):
    bring(sdvrp.compare(sdvrp.read_day(DATA / "days" / "day18.xlsx"), effort=0.2).plans)
    assert faults_of(page, server, PAGES) == {}


def test_a_ten_times_day_names_its_customers_and_their_trucks(server, page, bring):
    day = sdvrp.read_day(DATA / "days" / "day05x10.xlsx")
    free = [truck for truck in day.trucks if not day.shifts[truck.truck].must_run]
    plans = []
    for objective, trucks in (("duration", free), ("trucks", free[::-1])):
        pairs = zip(trucks, day.orders, strict=False)
        tours = {truck.truck: [row.order] for truck, row in pairs if day.may_serve(truck, row)}
        plans.append(replace(make_plan(day, objective, **tours), method="joint"))
    bring(plans)
    assert faults_of(page, server, ["customers"]) == {}

    rows = page.locator("table.visits tbody tr")
    expect(rows).to_have_count(40)
    trip = plans[0].trips[-1]
    customer = day.order_by_name[trip.order].customer
    page.get_by_placeholder("Find a customer").fill(customer.upper())
    expect(rows.first.locator("th")).to_have_text(customer)
    expect(rows.first.locator("td").first).to_contain_text(trip.truck)


def test_short_orders_and_their_remedies(server, page, bring):
    bring([short_plan()])
    assert faults_of(page, server, ["compare"]) == {}
    see(page, "Apply and plan again")


def test_each_kind_of_fault_is_noticed(page):
    page.set_content(
        """<div data-testid="stMain" style="overflow: auto">
        <p>under<span style="margin-left: -2em">over</span></p>
        <p style="width: 2em; overflow: hidden">clipped</p>
        <p style="width: 2em; overflow-wrap: anywhere">broken</p>
        <p style="margin-left: 2000px">beyond</p>
        <button>one</button><button style="margin-left: -4px">two</button></div>"""
    )
    assert set(page.evaluate(FAULTS)) == {
        *("The page scrolls sideways", "“under” overlaps “over”", "“clipped” is cut off"),
        *("“broken” is broken across lines", "“beyond” is off the page"),
        "the button “one” overlaps the button “two”",
    }


def test_each_tab_downloads_the_day_that_it_shows(server, page, bring):
    bring(both_plans(small_day()))
    visit(page, server, "download")
    other = page.context.new_page()
    visit(other, server)
    click(other, "Small day")
    expect(other.get_by_role("heading", name="Small day")).to_be_visible()
    see(page, "Delivery plan: Monday")
    assert "Monday" in texts(download(page, "Download the summary"))[0]
