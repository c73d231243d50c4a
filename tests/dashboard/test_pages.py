"""Every page, in each state that a visitor can find it in."""

from dataclasses import replace

import pytest

from sdvrp_core._dashboard.navigation import MOVED, PAGES
from sdvrp_core._dashboard.state.workspace import Curve
from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._files import APP_ROOT
from tests.builders import make_plan
from tests.dashboard.days import HOSTILE, both_plans, hostile_day, small_day
from tests.dashboard.visitor import Visitor

PLAN_PAGES = ["compare", "map", "customers", "orders", "board", "download"]


def test_the_menu_knows_every_page():
    assert {path.stem for path in (APP_ROOT / "pages").glob("*.py")} == {*PAGES, *MOVED}


@pytest.mark.parametrize("page", [*PLAN_PAGES, "tradeoff", "tables"])
def test_an_empty_page_leads_to_start(visitor, page):
    visitor.open(page)
    assert "Bring" in visitor.said("info")
    assert [link.value for link in visitor.app.page_link] == ["Go to Start"]


@pytest.mark.parametrize("page", PLAN_PAGES)
def test_with_a_day_but_no_plan_a_page_offers_to_plan(visitor, page):
    visitor.bring(small_day()).open(page)
    assert visitor.app.button(key="plan").label == "Plan the day"


@pytest.mark.parametrize(
    ("page", "element", "count"),
    [
        ("start", "metric", 6),
        ("compare", "plotly_chart", 1),
        ("map", "iframe", 1),
        ("customers", "plotly_chart", 2),
        ("orders", "plotly_chart", 1),
        ("board", "bidi_component", 1),
        ("download", "download_button", 7),
        ("tables", "dataframe", 1),
    ],
)
def test_a_page_with_plans(visitor, page, element, count):
    day = small_day()
    visitor.bring(day, *both_plans(day)).open(page)
    assert len(visitor.app.get(element)) == count
    assert not visitor.app.error
    assert "Out of date" not in visitor.text


def test_compare_leads_with_a_sentence_and_opens_no_box(visitor):
    day = small_day()
    visitor.bring(day, *both_plans(day)).open("compare")
    assert "33% fewer different trucks" in visitor.text
    assert "5 h 30 min" in visitor.text
    assert "different limits" in visitor.text
    assert not visitor.app.info


def test_a_page_run_without_the_app_frames_itself():
    assert "There is no plan yet" in Visitor(script="pages/map.py").text


@pytest.mark.parametrize("page", PLAN_PAGES)
def test_no_page_shows_a_flawed_plan_as_sound(visitor, page):
    day = small_day()
    barred = make_plan(day, T1=["O1", "O1"], T2=["O2"])
    assert "breaks 1 rule" in visitor.bring(day, barred).open(page).text
    short = declare_shortfalls(make_plan(day, T1=["O1", "O1"]))
    assert "leaves 1 order short" in visitor.bring(day, short).open(page).text


def test_a_plan_with_no_trips_breaks_no_page(visitor):
    day = small_day()
    visitor.bring(day, replace(declare_shortfalls(make_plan(day)), method="joint"))
    for page in PLAN_PAGES:
        assert "leaves 2 orders short" in visitor.open(page).text


def test_without_coordinates_only_the_map_has_nothing_to_draw(visitor):
    day = small_day()
    day = replace(
        day,
        customers=tuple(replace(row, lat=None, lon=None) for row in day.customers),
        depots=tuple(replace(row, lat=None, lon=None) for row in day.depots),
    )
    visitor.bring(day, *both_plans(day)).open("map")
    assert "coordinates" in visitor.said("info")
    assert not visitor.app.get("iframe")


def test_the_truck_filter_holds_across_pages(visitor):
    day = small_day()
    visitor.bring(day, *both_plans(day)).open("map").set("truck_filter", ["T2"])
    assert visitor.open("compare").open("map").app.multiselect(key="truck_filter").value == ["T2"]


@pytest.mark.parametrize(
    ("tab", "element"),
    [("Trips", "dataframe"), ("Each truck's day", "dataframe"), ("Bays", "plotly_chart")],
)
def test_the_board_has_its_tables_and_bays_in_tabs(visitor, tab, element):
    day = small_day()
    assert len(visitor.bring(day, *both_plans(day)).open_tab(tab).app.get(element)) == 1
    assert "Fewest trucks" in visitor.open_tab("Beside the best").text


def test_hostile_names_reach_no_page_as_markup(visitor):
    day = hostile_day()
    plan = replace(make_plan(day, **{HOSTILE[0]: [HOSTILE[0]]}), label=HOSTILE[1])
    visitor.bring(day, declare_shortfalls(plan), replace(plan, label=HOSTILE[4]))
    workspace = visitor.workspace
    workspace.curve = Curve(Tradeoff((declare_shortfalls(plan),)), workspace.day)
    workspace.store.save_plans(workspace.plans, HOSTILE[1])
    seen = ""
    for page in PAGES:
        app = visitor.open(page).app
        seen += visitor.text
        kinds = ("title", "subheader", "markdown", "caption", "error", "warning", "info", "success")
        markdown = [e.value for kind in kinds for e in app.get(kind)] + [
            b.label for b in app.button
        ]
        assert not [text for text in markdown if any(name in text for name in HOSTILE)]
        assert not [element for element in app.html if "<img" in element.value]
    assert all(name in seen for name in HOSTILE)
