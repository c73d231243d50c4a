"""The report and the map as a browser draws them, with every outside request blocked."""

import base64
import html
import os
from dataclasses import replace
from itertools import pairwise

import pytest
from playwright.sync_api import expect

import sdvrp_core as sdvrp
from sdvrp_core._present.exports.formats import export_bytes
from sdvrp_core._present.maps.routes import map_html
from sdvrp_core._present.theme import DARK, truck_colours
from tests.browser import harness
from tests.builders import make_day, order, truck
from tests.present.days import (
    AWKWARD_NAMES,
    awkward_plans,
    curve,
    eventful_plan,
    invalid_plan,
    main_plans,
    solved,
)

ONE_PIXEL = base64.b64decode("R0lGODlhAQABAAAAACwAAAAAAQABAAACAkQBADs=")
CLIPPED_LABELS = """() => [...document.querySelectorAll(".chart")].flatMap((chart) => {
    const frame = chart.getBoundingClientRect();
    return [...chart.querySelectorAll("svg text")].filter((text) => {
        const box = text.getBoundingClientRect();
        return box.width && (box.left < frame.left - 1 || box.right > frame.right + 1
            || box.top < frame.top - 1 || box.bottom > frame.bottom + 1);
    }).map((text) => text.textContent);
})"""


@pytest.fixture(scope="module")
def browser():
    if harness.chromium_path() is None and os.environ.get("CI", "").lower() != "true":
        pytest.skip("Chromium is not on PATH: install it to run the browser tests.")
    with harness.chromium() as running:
        yield running


@pytest.fixture
def show(browser, tmp_path):
    """Opens a file as a user would; any script error or dialog fails the test."""
    pages, faults = [], []

    def open_file(content, width=1366, before=lambda page: None, **options):
        path = tmp_path / "page.html"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        pages.append(page := harness.new_page(browser, **options))
        page.set_viewport_size({"width": width, "height": 768})
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        before(page)
        page.goto(path.as_uri())
        page.wait_for_selector("body.drawn, body > .legend")
        return page

    yield open_file
    for page in pages:
        page.context.close()
    assert not faults


def test_the_report_draws_charts_and_maps_in_the_dark_with_no_network(show):
    page = show(export_bytes(main_plans(), ".html", tradeoff=curve()), dark=True)
    # The curve, two grids, customers, orders, two timelines and two charts of bays.
    expect(page.locator(".chart .plot-container")).to_have_count(9)
    expect(page.frame_locator("iframe").locator("body.dark path.leg-loaded")).to_have_count(5)
    assert page.evaluate("document.querySelector('.chart').layout.font.color") == DARK.text
    assert page.evaluate(CLIPPED_LABELS) == []
    assert page.blocked == []


def test_on_a_phone_the_maps_stack_and_their_frame_grows(show):
    page = show(export_bytes(main_plans(), ".html"), width=390)
    routes = page.frame_locator("iframe")
    expect(routes.locator("path.leg-loaded")).to_have_count(5)
    titles, maps = (routes.locator(each).all() for each in (".plan-title", ".folium-map"))
    boxes = [each.bounding_box() for pair in zip(titles, maps, strict=True) for each in pair]
    assert all(a["y"] + a["height"] <= b["y"] + 1 for a, b in pairwise(boxes))
    assert all(box["width"] > 330 and box["height"] > 280 for box in boxes[1::2])


def test_no_label_is_clipped_on_half_a_page(show):
    name = "Entreprise Générale de Construction et de Travaux Publics du Nord Vaudois SA, dépôt 2"
    day = make_day([order("2027-03-15/000123-A", name)], [truck("VD 123 456 Scania R450")])
    long = replace(solved(day, **{day.trucks[0].truck: [day.orders[0].order]}), label=name)
    plans = [long, eventful_plan(), invalid_plan()]
    page = show(export_bytes(plans, ".html", tradeoff=curve()), width=640)
    assert page.evaluate(CLIPPED_LABELS) == []


def test_names_stay_as_typed_in_text_charts_and_tooltips(show):
    page = show(export_bytes(awkward_plans(), ".html"))
    for where in ("td", ".ytick text", ".xtick text"):
        assert set(page.locator(where).all_text_contents()) >= set(AWKWARD_NAMES)
    routes = page.frame_locator("iframe")
    expect(routes.locator("button.truck")).to_have_text(list(AWKWARD_NAMES))
    stops = routes.locator(".folium-map").first.locator(".stops")
    for index, name in enumerate(AWKWARD_NAMES):
        stops.nth(index).hover()
        expect(routes.locator(".tip-title").last).to_have_text(name)
    assert page.locator("img").count() == routes.locator("img").count() == 0


def test_without_tiles_the_map_shows_land_lakes_towns_and_numbered_stops(show, monkeypatch):
    monkeypatch.delenv("SDVRP_MAP_TILES", raising=False)
    page = show(map_html([eventful_plan()]))
    expect(page.locator(".stop-number")).to_have_text(["1", "2"])
    expect(page.locator(".town", has_text="Lausanne").first).to_be_visible()
    assert page.locator("path.lake").count() > 0 < page.locator("path.land").count()
    expect(page.locator("path.leg-empty")).to_have_count(2)


def test_openstreetmap_is_linked_and_asked_for_tiles_only_with_a_referer(
    show, monkeypatch, tmp_path
):
    monkeypatch.delenv("SDVRP_MAP_TILES", raising=False)
    sdvrp.route_map(main_plans()[0]).save(tmp_path / "saved.html")
    saved = (tmp_path / "saved.html").read_text(encoding="utf-8")
    page = show(saved)
    link = page.get_by_role("link", name="OpenStreetMap")
    expect(link).to_have_attribute("href", "https://www.openstreetmap.org/copyright")
    expect(page.locator(".leaflet-control-attribution")).to_contain_text("No street map")
    assert page.blocked == []  # a file has no Referer to send

    # Served, alone or in a frame as on the dashboard, and in spite of the server's own policy.
    for body in (saved, f'<iframe width=900 height=600 srcdoc="{html.escape(saved)}"></iframe>'):
        sent = {"body": body, "content_type": "text/html; charset=utf-8"}
        sent["headers"] = {"Referrer-Policy": "no-referrer"}
        page.route("http://127.0.0.1/**", lambda route, _, sent=sent: route.fulfill(**sent))
        with page.expect_request("https://tile.openstreetmap.org/**") as tile:
            page.goto("http://127.0.0.1/plans/monday")
        assert tile.value.headers["referer"] == "http://127.0.0.1/"
    expect(page.frame_locator("iframe").locator(".leaflet-tile:visible")).to_have_count(0)


def test_street_tiles_come_from_the_configured_source(show, monkeypatch):
    monkeypatch.setenv("SDVRP_MAP_TILES", "http://127.0.0.1/tiles/{z}/{x}/{y}.gif Our maps")

    def serve_tiles(page):
        page.route("http://127.0.0.1/tiles/**", lambda route: route.fulfill(body=ONE_PIXEL))

    page = show(map_html(main_plans()[:1]), before=serve_tiles)
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
    expect(page.locator(".leaflet-control-attribution")).to_contain_text("Our maps")
    assert page.blocked == []


def test_the_legend_filters_both_plans_and_their_views_move_together(show):
    plans = main_plans()
    page = show(map_html(plans, tiles=False))
    page.get_by_role("button", name="T2").click()
    expect(page.locator("path.leg-loaded")).to_have_count(2)
    colours = {leg.get_attribute("stroke") for leg in page.locator("path.leg-loaded").all()}
    assert colours == {truck_colours(plans[0].day)["T2"]}

    maps = "[...document.querySelectorAll('.folium-map')].map((node) => window[node.id])"
    zoom = page.evaluate(f"{maps}[0].getZoom()")
    page.locator(".leaflet-control-zoom-in").last.click()
    page.wait_for_function(f"{maps}.every((map) => map.getZoom() === {zoom + 1})")
    page.mouse.move(300, 300)
    page.mouse.down()
    page.mouse.move(380, 340, steps=3)
    page.mouse.up()
    page.wait_for_function(f"{maps}[0].getCenter().distanceTo({maps}[1].getCenter()) < 60")
