"""The Board in Chromium."""

import io
import re
from dataclasses import replace

import pypdf
import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.board_steps import (
    break_down,
    carry,
    customers,
    drag,
    point,
    ready,
    replanned,
    row,
    trip,
)
from tests.browser.steps import click, download, go, see, upload, visit, wait_for_plans
from tests.builders import make_day, order, truck
from tests.dashboard.days import small_day, workbook

ROWS = b"truck,order\nT1,O1\nT1,O1\nT3,O2\n"
IDLE = "T2"  # it may not serve B


@pytest.fixture(autouse=True)
def _no_script_fails(page):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    yield
    assert not errors


def open_board(page, server, day=None, rows=ROWS):
    visit(page, server)
    upload(page, workbook(day or small_day()))
    see(page, "To deliver")
    go(page, "Board")
    upload(page, ("mine.csv", rows))
    ready(page)


def printed(page):
    pages = pypdf.PdfReader(io.BytesIO(download(page, "Print run sheets"))).pages
    return [" ".join(each.extract_text().split()) for each in pages]


def test_drag_undo_and_the_tray(server, page):
    open_board(page, server, small_day(minutes={("Factory", "B"): 40}))
    assert page.locator(".board").bounding_box()["height"] == 520  # three rows need no more
    drag(page, trip(page, "T1", 2), row(page, "T3"), across=0.15)
    expect(customers(page, "T3")).to_have_text(["A", "B"])
    expect(page.locator(".bubble")).to_have_text("Same total time, one more truck at A")
    expect(trip(page, "T3", 2).locator(".when")).to_have_text("08:50")
    assert sorted(page.locator(".map .name").all_text_contents()) == ["A", "Factory"]

    drag(page, trip(page, "T3", 2), row(page, IDLE))
    expect(page.locator(".bubble")).to_contain_text("may not serve B")
    expect(trip(page, IDLE, 1)).to_contain_class("faulty")
    expect(page.locator(".verdict")).to_have_text("Breaks 1 rule")
    click(page, "Undo")
    expect(customers(page, "T3")).to_have_text(["A", "B"])
    ready(page)
    click(page, "Redo")
    expect(customers(page, IDLE)).to_have_text(["B"])

    drag(page, trip(page, IDLE, 1), page.locator(".tray"))
    expect(page.locator(".answer")).to_contain_text("−2 h 10 min")
    carry(page, page.locator(".tray .card"), row(page, "T3"))
    page.keyboard.press("Escape")
    page.mouse.up()
    drag(page, page.locator(".tray .card"), row(page, "T1"))
    expect(customers(page, "T1")).to_have_text(["A", "B"])
    expect(customers(page, "T3")).to_have_text(["A"])
    assert not page.blocked


def test_every_drag_works_by_keyboard_and_by_menu(server, page):
    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
        ready(page)

    open_board(page, server)
    page.locator(".board .search").focus()
    press("Tab", "ArrowRight", "Space", "ArrowDown", "ArrowDown", "ArrowRight", "Enter")
    expect(customers(page, "T3")).to_have_text(["B", "A"])
    press("Delete")
    expect(page.locator(".tray .card")).to_have_count(1)
    press("Control+z")
    expect(customers(page, "T3")).to_have_text(["B", "A"])

    trip(page, "T3", 1).click()
    page.get_by_label("To truck").select_option("T1")
    page.get_by_label("As its trip").select_option("1")
    click(page, "Move")
    expect(customers(page, "T1")).to_have_text(["B", "A"])


def test_a_whole_morning_survives_a_killed_server(page, tmp_path):
    company, port = small_day(), harness.free_port()
    with harness.serve(tmp_path, port=port) as server:
        visit(page, server)
        upload(page, workbook(company))
        page.get_by_text("Remember the company for tomorrow").click()
        click(page, "Remember this company")
        see(page, "Remembered:")

        # The next morning. Every click is counted, that on the upload button too.
        page.context.clear_cookies()
        visit(page, server)
        page.evaluate("addEventListener('pointerup', () => window.clicks = -~window.clicks, true)")
        with page.expect_file_chooser() as choosing:
            page.get_by_test_id("stFileUploaderDropzone").locator("button").click()
        orders = b"order,customer,product,kg\nO1,A,Cement,50000\nO2,B,Cement,25000\n"
        choosing.value.set_files({"name": "orders.csv", "mimeType": "text/csv", "buffer": orders})
        click(page, "Plan the day")
        wait_for_plans(page)
        go(page, "Board")
        assert "O2" in " ".join(printed(page))
        assert page.evaluate("window.clicks") == 4

        click(page, "Own plan")
        upload(page, ("mine.csv", b"truck,order\nT1,O1\nT1,O1\nT1,O2\n"))
        expect(customers(page, "T1")).to_have_text(["A", "A", "B"])
        page.keyboard.press("Escape")
        drag(page, trip(page, "T1", 3), row(page, "T3"))
        drag(page, trip(page, "T1", 2), row(page, "T3"))
        trip(page, "T3", 2).hover()
        click(page, "Pin T3, trip 2")
        expect(trip(page, "T3", 2)).to_contain_class("pinned")
        ready(page)
        break_down(page, "T1", "06:30")
        see(page, "It has 25 t on board for A")
        page.locator(".st-key-report button").click()
        replanned(page)
        expect(row(page, "T1")).to_contain_text("Broken down at 06:30 · A, 25 t not delivered")
        expect(customers(page, "T1")).to_have_count(0)
        expect(page.locator(".now-text")).to_have_text("Now 06:30")
        expect(page.locator(".trip.pinned")).to_have_count(1)
        sheets = printed(page)
        assert "T1 broke down at 06:30" in " ".join(sheets)
        expect(page.get_by_test_id("stAlertContentWarning")).to_have_count(0)
        before = page.locator(".board .rows").inner_text()
        server.process.kill()

    with harness.serve(tmp_path, port=port) as server:
        visit(page, server, "replan")
        expect(page).to_have_url(re.compile("/board$"))
        expect(page.locator(".board .rows")).to_have_text(before, use_inner_text=True)
        expect(page.get_by_role("dialog")).to_have_count(0)
        expect(row(page, "T3").locator(".trip.pinned")).to_have_count(1)
        drag(page, row(page, "T3").locator(".trip.pinned"), row(page, "T1"))
        expect(page.locator(".answer")).to_have_text("T1 has broken down.")


@pytest.mark.parametrize("address", ["trucks", "check"])
def test_an_old_address_leads_to_the_board(server, page, address):
    page.goto(f"{server.url}/{address}")
    expect(page).to_have_url(re.compile("/board$"))


def test_240_trucks_fit_the_page_and_a_drag_scrolls_to_the_last(server, page):
    fleet = [truck(f"T{number:03d}") for number in range(1, 241)]
    day = replace(make_day([order(kg=25_000)], fleet), name="Large")
    open_board(page, server, day, b"truck,order\nT001,O1\n")
    page.mouse.move(*point(trip(page, "T001", 1)))
    page.mouse.down()
    box = page.locator(".scroller").bounding_box()
    page.mouse.move(box["x"] + 400, box["y"] + box["height"] + 15, steps=3)
    expect(row(page, "T030")).to_be_in_viewport()
    page.mouse.move(box["x"] + 400, box["y"] + 100)
    page.mouse.wheel(0, 10_000)
    expect(row(page, "T240")).to_be_in_viewport(ratio=0.9)
    page.mouse.move(*point(row(page, "T240")))
    page.mouse.up()
    expect(customers(page, "T240")).to_have_text(["A"])

    page.locator(".board .search").fill("T007, T24")
    expect(page.locator(".board .row").filter(visible=True)).to_have_count(2)
    overflow = "main => main.scrollWidth - main.clientWidth"
    for width in (1366, 390):
        page.set_viewport_size({"width": width, "height": 768})
        page.wait_for_function(f"!({overflow})(document.querySelector('[data-testid=stMain]'))")
        assert page.locator(".board").evaluate(overflow) == 0
