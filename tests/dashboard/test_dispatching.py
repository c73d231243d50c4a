"""The Board's Python side: actions, undo, one's own plan, and reports. See also tests/browser."""

import json
from dataclasses import replace

import msgspec
import pytest

from sdvrp_core._dashboard import frame
from sdvrp_core._dashboard.board import actions
from sdvrp_core._dashboard.state.workspace import Request
from sdvrp_core._dashboard.state.workspaces import Workspaces
from sdvrp_core._domain.tables import Stock
from sdvrp_core._present.exports.formats import export_bytes
from tests.builders import make_day, make_plan, order, truck
from tests.dashboard.days import both_plans, small_day, workbook

STOCK = Stock(depot="Rail", product="Cement", quantity_kg=1000)
FEWEST = "Fewest trucks per customer"


@pytest.fixture
def planned(visitor):
    """T1 drives O1 and O2, and T2 the rest of O1."""
    workspace = visitor.upload(workbook(small_day(stock=[STOCK]))).workspace
    workspace.request = Request(time_limit=1)
    workspace.plan_list = workspace.plan_list.with_result(both_plans(workspace.day), workspace.day)
    return visitor.open("board")


def driven(visitor):
    return visitor.workspace.plan_list.driven.plan


def tours(visitor):
    return {name: [t.order for t in trips] for name, trips in driven(visitor).tours.items()}


def shown(visitor):
    """What the component was given."""
    return json.loads(visitor.app.get("bidi_component")[0].proto.json)


def act(visitor, kind, source=(), target=None, **more):
    """Places are (truck, position), as the component would send them."""
    action = {"kind": kind, "revision": shown(visitor)["revision"]} | more
    for key, place in (("source", source), ("target", target)):
        if isinstance(place, str):
            action[key] = {"order": place}
        elif place:
            action[key] = dict(zip(("truck", "position"), place, strict=False))
    actions.apply(visitor.workspace, msgspec.convert(action, actions.Action))
    return shown(visitor.run())


def ask(visitor, title, now):
    visitor.app.menu_button(key="what").click(title)
    return visitor.run().set("incident_now", now)


def test_a_drag_says_its_cost_and_makes_a_plan_of_ones_own(planned):
    board = act(planned, "move", ("T1", 2), ("T3", 1))
    assert board["answer"]["text"] == "Same total time, one more truck in use"
    board = act(planned, "move", ("T3", 1), ("T2", 1))
    assert "may not serve B" in board["trucks"][1]["trips"][0]["faults"][0]
    assert board["answer"]["faults"] == board["trucks"][1]["trips"][0]["faults"]
    assert board["trucks"][1]["trips"][1]["faults"] == []
    plan_list = planned.workspace.plan_list
    assert list(plan_list.by_name) == ["Shortest duration", FEWEST, "Your plan"]
    assert "Being driven: Your plan" in planned.open("orders").text


def test_a_shared_limit_is_shown_on_the_trips_that_break_it(planned):
    board = act(planned, "depot", ("T1", 2), text="Rail")
    assert [len(trip["faults"]) for row in board["trucks"] for trip in row["trips"]] == [0, 1, 0]
    assert "Rail has 1 t of Cement" in planned.said("error")


def test_undo_and_redo_go_through_edits_and_back_to_the_optimised_plan(planned):
    first = planned.workspace.plan_list
    assert [load["load"] for load in act(planned, "move", ("T2", 1))["tray"]] == ["25 t"]
    assert act(planned, "move", "O1", ("T3", 1))["tray"] == []
    act(planned, "undo")
    assert not act(planned, "undo")["canUndo"]
    assert planned.workspace.plan_list.entries == first.entries
    assert driven(planned) is first.driven.plan
    act(planned, "redo")
    assert not act(planned, "redo")["canRedo"]
    assert tours(planned) == {"T1": ["O1", "O2"], "T3": ["O1"]}


def test_editing_another_plan_overwrites_none(planned):
    act(planned, "move", ("T1", 2), ("T3", 1))
    mine = driven(planned)
    act(planned.set("driven", FEWEST), "move", ("T1", 1), ("T3", 1))
    plan_list = planned.workspace.plan_list
    assert (plan_list.driven_name, plan_list.by_name["Your plan"].plan) == ("Your plan (2)", mine)


def test_a_drag_on_a_plan_that_has_changed_meanwhile_is_refused(planned):
    old = shown(planned)["revision"]
    act(planned, "move", ("T1", 1), ("T3", 1))
    assert act(planned, "move", ("T1", 1), revision=old)["answer"]["kind"] == "refused"
    assert tours(planned)["T1"] == ["O2"]


def test_an_uploaded_plan_is_driven_and_shows_every_broken_rule(planned):
    planned.upload(("mine.csv", "truck,order\nT9,O2\n"))
    assert "T9" in planned.said("error")
    assert planned.workspace.plan_list.driven_name == "Shortest duration"
    planned.upload(("mine.csv", "truck,order\nT2,O2\nT1,O1\n"))
    assert "may not serve B" in planned.said("error")
    assert "Order O1 gets 25 t of 50 t" in planned.said("error")
    assert [load["order"] for load in shown(planned)["tray"]] == ["O1"]


def test_our_own_workbook_asks_which_plan(planned):
    plans = planned.workspace.plans
    planned.upload(("plans.xlsx", export_bytes(plans, ".xlsx"))).press("Fewest trucks per customer")
    assert (driven(planned).trips, driven(planned).objective) == (plans[1].trips, "trucks")


def test_a_day_can_be_planned_by_hand_from_the_tray(visitor):
    visitor.bring(make_day()).open("board").click("no_trips")
    assert act(visitor, "move", "O1", ("T1", 1))["status"]["verdict"] == "Keeps every rule"


def test_planning_the_rest_starts_from_the_edit_and_keeps_pins(planned):
    assert "Nothing was changed" in shown(planned.click("plan_rest").wait())["answer"]["text"]
    act(planned, "move", ("T2", 1), ("T3", 1))
    act(planned, "move", ("T1", 2))
    act(planned, "pin", ("T1",), on=True)
    board = shown(planned.click("plan_rest").wait())
    assert (tours(planned)["T1"], sorted(tours(planned)["T3"])) == (["O1"], ["O1", "O2"])
    assert [row["pinned"] for row in board["trucks"]] == [True, False, False]


def test_a_breakdown_asks_about_the_load_and_is_undone_in_one_step(planned):
    ask(planned, "A breakdown", "06:30").set("incident_truck", "T1")
    assert "25 t on board for A" in planned.app.radio(key="incident_load").label
    board = shown(planned.click("report").wait())
    assert "T1" not in tours(planned)
    assert (board["now"], board["tray"], board["trucks"][0]["breakdown"]["at"]) == (390, [], 390)
    assert driven(planned).label == "Replanned at 06:30"
    restarted = Workspaces().open("", planned.app.session_state[frame.COOKIE])
    assert (restarted.plan_list, restarted.notices) == (planned.workspace.plan_list, [])
    act(planned, "undo")
    assert list(planned.workspace.plan_list.by_name) == ["Shortest duration", FEWEST]

    ask(planned, "A breakdown", "06:30").set("incident_truck", "T1")
    planned.set("incident_load", "Yes, it still arrives").click("report").wait()
    assert tours(planned)["T1"] == ["O1"]


def test_a_late_truck_is_marked(planned):
    ask(planned, "A late truck", "06:30").set("incident_truck", "T2").set("incident_minutes", 40)
    row = shown(planned.click("report").wait())["trucks"][1]
    assert (row["late"], row["trips"][0]["unloadAt"]) == ("40 min late", 450)


def test_a_new_order_joins_the_day_until_it_is_undone(planned):
    day = planned.workspace.day
    ask(planned, "A new order", "06:30").set("incident_customer", "B")
    assert "soon" in planned.set("incident_latest", "soon").click("report").said("error")
    assert planned.workspace.day is day
    planned.set("incident_latest", "").click("report").wait()
    assert driven(planned).figures.kg_by_order["New 1"] == 25_000
    assert "New 1" in planned.workspace.day.order_by_name
    assert "Out of date" not in planned.text
    act(planned, "undo")
    assert planned.workspace.day is day


def test_cancelling_an_order_renumbers_no_other(visitor):
    rows = "customer,product,kg\nA,Cement,25000\nB,Cement,25000\n"
    workspace = visitor.upload(workbook(small_day()), ("orders.csv", rows)).workspace
    plan = make_plan(workspace.day, T1=["O001", "O002"])
    workspace.plan_list = workspace.plan_list.with_result([plan], workspace.day)
    workspace.request = Request(time_limit=1)
    ask(visitor.open("board"), "A cancelled order", "").set("incident_order", "O001")
    visitor.click("report").wait()
    assert (tours(visitor), list(workspace.day.order_by_name)) == ({"T1": ["O002"]}, ["O002"])


@pytest.mark.parametrize(("other_start", "asks"), [(22 * 60, False), (2 * 60, True)])
def test_replanning_after_midnight_keeps_the_past(visitor, other_start, asks):
    day = make_day([order(kg=50_000)], [truck(start=22 * 60), truck("T2", start=other_start)])
    plan = make_plan(day, T1=["O1", "O1"])
    ask(visitor.bring(day, plan).open("board"), "A breakdown", "01:10").set("incident_truck", "T1")
    if asks:
        assert "either day" in visitor.click("report").said("error")
        visitor.set("incident_day_70", 25 * 60 + 10)
    after = driven(visitor.click("report").wait())
    assert (after.label, after.trips) == ("Replanned at 25:10", plan.trips)


def test_a_plan_is_carried_over_to_a_changed_day_unless_a_pin_contradicts_it(planned):
    act(planned, "pin", ("T2",), on=True)
    before = driven(planned)
    planned.open("start").set("absent", ["T2"]).open("board").click("plan_rest")
    assert "T2 for order O1 is pinned" in planned.said("error")
    assert "no longer has the truck T2" in planned.said("error")
    assert "Unpin it" in planned.said("error")
    assert driven(planned) is before
    act(planned, "pin", ("T2",), on=False)
    board = shown(planned.click("carry_over"))
    assert (tours(planned), board["tray"][0]["order"]) == ({"T1": ["O1", "O2"]}, "O1")
    assert "Out of date" not in planned.text


def test_the_board_shows_queues_windows_and_idle_trucks(visitor):
    day = make_day([order(kg=50_000, latest=600)], [truck(n) for n in ("T1", "T2", "T3")])
    day = day.with_settings(site_bays=1)
    plan = replace(make_plan(day, T1=["O1"], T2=["O1"]), method="joint")
    first, second, idle = shown(visitor.bring(day, plan).open("board"))["trucks"]
    assert first["trips"][0]["window"] == [0, 600]
    assert ["bay", 410, 440, "A"] in second["steps"]
    assert (idle["name"], idle["trips"]) == ("T3", [])


def test_loads_for_a_cancelled_order_outlast_pins_and_the_clock_but_not_a_breakdown(planned):
    ask(planned, "A cancelled order", "06:30").set("incident_order", "O1").click("report").wait()
    assert act(planned, "now", text="")["answer"]["kind"] == "refused"
    assert act(planned, "pin", ("T2",), on=True)["trucks"][1]["pinned"]
    ask(planned, "A breakdown", "06:30").set("incident_truck", "T2").click("report").wait()
    assert planned.workspace.day.order_by_name["O1"].quantity_kg == 25_000
    assert tours(planned) == {"T1": ["O1", "O2"]}


def test_choosing_a_plan_from_before_a_breakdown_warns_of_it(planned):
    ask(planned, "A breakdown", "").set("incident_truck", "T1")
    planned.set("incident_load", "Yes, it still arrives")
    assert "Give the time" in planned.click("report").said("error")
    planned.set("incident_now", "06:30").click("report").wait()
    assert "T1 broke down at 06:30" in planned.set("driven", "Shortest duration").said("warning")


def test_saved_plans_from_before_a_new_order_open_as_out_of_date(planned):
    ask(planned, "A new order", "06:30").set("incident_customer", "B").click("report").wait()
    stale = planned.workspace.stale_names
    planned.open("history").click("save_plans").click("open")
    assert planned.workspace.stale_names == stale != []
    assert "New 1" in planned.workspace.day.order_by_name


def test_planning_another_date_sets_ones_own_plans_aside(planned):
    act(planned, "move", ("T1", 2), ("T3", 1))
    mine, workspace = driven(planned), planned.workspace
    workspace.inputs = workspace.inputs.reopened(replace(small_day(), name="Tuesday"))
    assert driven(planned.plan()) is not mine
    assert driven(planned.open("start").click("bring_back_0")) is mine
