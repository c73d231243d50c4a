"""From upload to comparison to every page and download, in Chromium."""

import io
import json
import re
from contextlib import suppress

import openpyxl
import pypdf
from playwright.sync_api import expect

from sdvrp_core._files import DATA
from sdvrp_core._intake.files.sources import Source
from tests.browser.steps import (
    click,
    download,
    go,
    map_frame,
    plan,
    see,
    set_time_limit,
    settle,
    upload,
    visit,
    wait_for_plans,
)
from tests.builders import make_day, order, truck
from tests.dashboard.days import HOSTILE, hostile_day, small_day, workbook
from tests.intake.made_files import read_day

DAY = DATA / "days" / "day01.xlsx"


def menu(page):
    return page.get_by_test_id("stHeader").get_by_role("link")


def test_upload_compare_look_and_take_away(server, page, new_page):
    visit(page, server)
    expect(menu(page)).to_have_text(["Start", "Compare", "Download"])
    assert read_day(Source("t.xlsx", download(page, "Download the template"))).orders
    upload(page, DAY)
    plan(page, seconds=2)
    expect(page.locator(".headline")).to_contain_text("different trucks")
    figures = page.locator("table.figures").first.inner_text()

    page.reload()
    expect(page.locator("table.figures").first).to_have_text(figures, use_inner_text=True)
    stranger = new_page()
    stranger.goto(page.url)
    see(stranger, "There is no plan yet")
    assert not page.blocked

    go(page, "Map")
    lines = map_frame(page).locator("path.leg-loaded")
    expect(lines.first).to_be_attached()
    expect(map_frame(page).locator("path.leg-empty").first).to_be_attached()
    assert lines.evaluate_all("paths => Math.max(...paths.map(p => p.getTotalLength()))") > 50
    drawn = lines.count()
    page.locator(".st-key-truck_filter input").click()
    page.get_by_role("option").first.click()
    page.keyboard.press("Escape")
    expect(lines.nth(drawn // 2)).not_to_be_attached()
    expect(lines.first).to_be_attached()

    for title in ("Customers", "Orders"):
        go(page, title)
        expect(page.locator(".js-plotly-plot .point").first).to_be_attached()
    go(page, "Start")
    expect(page.locator(".st-key-time_limit input")).to_have_value("2")

    go(page, "Download")
    assert len(pypdf.PdfReader(io.BytesIO(download(page, "Download .pdf"))).pages) > 2
    book = openpyxl.load_workbook(io.BytesIO(download(page, "Download .xlsx")))
    assert len(download(page, "Download .csv").splitlines()) == book["Trips"].max_row
    assert json.loads(download(page, "Download .geojson"))["features"]
    assert b"Fewest trucks" in download(page, "Download .html")
    assert all("tile.openstreetmap.org" in url for url in page.blocked)


def test_a_solve_outlives_a_refresh_and_stop_keeps_its_best_plan(server, page):
    visit(page, server)
    click(page, "Heavy day")
    set_time_limit(page, 600)
    click(page, "Plan the day")
    expect(page.locator("table.figures").first).to_be_visible()
    page.reload()
    see(page, re.compile(r"Planning, about \d+ s left"))
    click(page, "Stop")
    see(page, "The best found so far is kept")
    wait_for_plans(page)


def test_mending_a_table_without_uploading_again(server, page):
    visit(page, server)
    upload(
        page,
        workbook(small_day()),
        ("orders.csv", b"order,customer,product,tonnes\nX,A,Cement,-5\n"),
    )
    see(page, "1 problem to settle")
    go(page, "Edit the tables")
    type_into_cell(page, "quantity (t)", "26")
    expect(page.get_by_text("problem to settle")).to_have_count(0)
    go(page, "Start")
    page.get_by_text("Today: preloads").click()
    type_into_cell(page, "In stock (t)", "40")
    go(page, "Edit the tables")
    page.reload()
    cleaned = read_day(Source("cleaned.xlsx", download(page, "Download the cleaned workbook")))
    assert [(row.order, row.quantity_kg) for row in cleaned.orders] == [("X", 26_000)]
    assert cleaned.stock_kg == {("Rail", "Cement"): 40_000}


def type_into_cell(page, column, text):
    """In the first row. The grid is a canvas, with a copy of its cells for screen readers."""
    grid = page.get_by_test_id("stDataFrame").filter(has=page.locator("th", has_text=column))
    grid.scroll_into_view_if_needed()
    selected = grid.locator("td[aria-selected=true]")
    for _ in range(5):  # a grid that is still being drawn misses the click
        grid.locator(".dvn-scroller").click(position={"x": 60, "y": 52})
        with suppress(AssertionError):
            expect(selected).to_be_attached(timeout=5000)
            break
    for _ in range(grid.locator("th").all_text_contents().index(column)):
        before = selected.get_attribute("id")
        page.keyboard.press("ArrowRight")
        expect(selected).not_to_have_id(before)
    page.keyboard.press("Enter")
    box = page.locator("#portal textarea, #portal input")
    box.fill(text)
    box.press("Enter")
    expect(grid.locator("td", has_text=text.split()[0]).first).to_be_attached()
    settle(page)


def test_a_clicked_point_of_the_tradeoff_is_on_every_page(server, page):
    trucks = [truck("Fast", drive_factor=0.5, available_min=90), truck("Slow")]
    visit(page, server)
    upload(page, workbook(make_day([order(kg=50_000)], trucks)))
    plan(page, seconds=1)
    go(page, "Trade-off")
    click(page, "Trace the trade-off")
    see(page, "Trace it again")
    point = page.locator(".js-plotly-plot .scatterlayer .point").first
    point.hover(force=True)
    expect(page.locator(".hovertext")).to_be_visible()
    point.click(force=True)
    said = page.get_by_text("is now on show")
    name = re.search("“(.+)”", said.inner_text())[1]
    go(page, "Map")
    expect(map_frame(page).get_by_text(name)).to_be_visible()
    expect(page.locator(".st-key-shown")).to_contain_text(name)
    go(page, "Download")
    expect(page.locator(".st-key-shown")).to_contain_text(name)
    # Programs read the plan column, so it keeps its own names.
    assert '"Trade-off, 2 pairs"' in download(page, "Download .csv").decode()


def test_a_study_and_its_downloads(server, page):
    visit(page, server, "studies")
    upload(page, workbook(small_day()), workbook(make_day(), "Tuesday.xlsx"))
    see(page, "2 days")
    click(page, "Run the study")
    expect(page.locator(".headline")).to_contain_text("2 days")
    assert openpyxl.load_workbook(io.BytesIO(download(page, "Download .xlsx"))).sheetnames
    assert b"Tuesday" in download(page, "Download .html")


def test_hostile_names_appear_exactly_as_typed(server, page):
    dialogs = []
    page.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.dismiss()))
    visit(page, server)
    upload(page, workbook(hostile_day(), "![a](b).xlsx"))
    see(page, "![a](b).xlsx")
    plan(page, seconds=1)
    for title in ("Compare", "Customers"):
        go(page, title)
        for name in HOSTILE[:-1]:  # the last is long enough to be wrapped
            expect(page.locator(".js-plotly-plot").first).to_contain_text(name)

    go(page, "Board")
    expect(page.locator(".board .row .customer-name")).to_have_count(len(HOSTILE))
    for names in (".truck-name b", ".row .customer-name"):
        assert sorted(page.locator(names).all_text_contents()) == sorted(HOSTILE)
    page.locator(".trip", has_text=HOSTILE[1]).click()
    expect(page.locator(".board .menu h3")).to_have_text(HOSTILE[1])
    click(page, "Own plan")
    upload(page, ("mine.csv", f"truck,order\n{HOSTILE[5]},{HOSTILE[2]}\n".encode()))
    see(page, "gets no trip")
    shown = page.get_by_test_id("stAlertContentError").inner_text().replace("\N{WORD JOINER}", "")
    assert [name for name in HOSTILE if f"Order {name} gets no trip" not in shown] == [HOSTILE[2]]
    assert page.get_by_test_id("stMain").locator("img").count() == 0
    assert not dialogs
