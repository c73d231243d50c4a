"""Checking one's own plan, pinning and replanning."""

import datetime

import pytest

from sdvrp_core._domain.build import stops_of
from sdvrp_core._domain.tables import Stock
from sdvrp_core._present.exports.formats import export_bytes
from tests.builders import make_day, make_plan, order, truck
from tests.dashboard.days import both_plans, small_day, workbook

STOCK = Stock(depot="Rail", product="Cement", quantity_kg=1000)


@pytest.fixture
def planned(visitor):
    visitor.upload(workbook(small_day(stock=[STOCK]))).set("time_limit", 3)
    workspace = visitor.workspace
    workspace.plan_list = workspace.plan_list.with_result(both_plans(workspace.day), workspace.day)
    return visitor


def tours(plan):
    return {truck: [stop.order for stop in stops] for truck, stops in stops_of(plan).items()}


def test_an_uploaded_plan_shows_every_broken_rule(planned):
    planned.open("check").upload(("mine.csv", "truck,order\nT2,O2\nT1,O1\n"))
    assert "may not serve B" in planned.said("error")
    assert "Order O1 gets 25 t of 50 t" in planned.said("error")
    assert planned.workspace.plan_list.shown_names[-1] == "Your plan"


def test_an_unknown_truck_in_an_uploaded_plan_is_named(planned):
    planned.open("check").upload(("mine.csv", "truck,order\nT9,O2\n"))
    assert "T9" in planned.said("error")
    assert planned.workspace.own_plan is None


def test_our_own_workbook_asks_which_plan(planned):
    plans = planned.workspace.plans
    planned.open("check").upload(("plans.xlsx", export_bytes(plans, ".xlsx"))).press(
        "Fewest trucks"
    )
    assert planned.workspace.own_plan.plan.trips == plans[1].trips
    assert "keeps every rule" in planned.said("success")


def test_uploaded_times_hold_until_a_trip_is_changed(planned):
    def loads_at():
        return planned.workspace.own_plan.plan.tours["T1"][0].load_at

    rows = "T1,O2,07:00,07:50\nT2,O1,06:00,06:50\nT3,O1,06:00,06:50\n"
    planned.open("check").upload(("mine.csv", f"truck,order,load_at,unload_at\n{rows}"))
    assert loads_at() == 420
    planned.fill("add_truck", "T2").click("add")
    assert loads_at() == 360
    planned.click("undo")
    assert loads_at() == 420


def test_moving_reordering_and_changing_the_depot(planned):
    def own():
        return tours(planned.workspace.own_plan.plan)

    planned.open("check").press("Shortest duration").select("Position", 2)
    assert own() == {"T1": ["O2", "O1"], "T2": ["O1"]}
    assert "Rail" in planned.select("Loads at", "Rail").said("error")  # it has too little
    planned.click("undo").select("Truck", "T3")
    assert own() == {"T1": ["O2"], "T2": ["O1"], "T3": ["O1"]}
    assert "gets 25 t of 50 t" in planned.click("remove_trip").said("error")
    planned.fill("add_truck", "T2").click("add")
    assert own() == {"T1": ["O2"], "T2": ["O1", "O1"]}
    assert not planned.app.error


def test_a_pinned_truck_keeps_its_day(planned):
    before = planned.workspace.plans[0]
    planned.open("replan").set("pinned_trucks", ["T2"]).click("replan_pinned").wait()
    [after] = planned.workspace.plans
    assert (after.label, after.tours["T2"]) == ("With pins", before.tours["T2"])
    assert "What changes" in planned.text


def test_after_a_breakdown_begun_trips_stay_and_a_new_order_is_served(planned):
    before = planned.workspace.plans[0]
    planned.open("replan").set("now", datetime.time(6, 30)).set("broken", ["T1"])
    planned.fill("new_customer", "B").click("add_order").click("replan_now").wait()
    [after] = planned.workspace.plans
    assert after.tours["T1"] == before.tours["T1"][:1]
    assert sorted(tours(after)["T3"]) == ["New 1", "O2"]
    assert min(trip.load_at for trip in after.tours["T3"]) >= 6 * 60 + 30
    assert "New 1" in planned.text
    assert not planned.workspace.stale


@pytest.mark.parametrize(("other_start", "asks"), [(22 * 60, False), (2 * 60, True)])
def test_replanning_after_midnight_keeps_the_past(visitor, other_start, asks):
    day = make_day([order(kg=50_000)], [truck(start=22 * 60), truck("T2", start=other_start)])
    plan = make_plan(day, T1=["O1", "O1"])
    visitor.bring(day, plan).open("replan").set("now", datetime.time(1)).set("broken", ["T1"])
    if asks:
        assert "either day" in visitor.click("replan_now").said("error")
        visitor.app.radio(key="now_day_60").set_value(25 * 60).run()
    after = visitor.click("replan_now").wait().workspace.replanned.after
    assert (after.label, after.trips) == ("Replanned at 25:00", plan.trips)


def test_a_bad_new_order_leaves_the_day_as_it_was(planned):
    day = planned.workspace.day
    planned.open("replan").fill("new_latest", "soon").click("add_order")
    assert "soon" in planned.said("error")
    assert planned.workspace.day is day


def test_a_contradiction_names_both_sides_and_keeps_the_earlier_plan(planned):
    before = planned.workspace.plans
    planned.open("start").set("absent", ["T2"])
    planned.open("replan").set("pinned_trucks", ["T2"]).click("replan_pinned")
    assert "T2 for order O1 is pinned" in planned.said("error")
    assert "no longer has the truck T2" in planned.said("error")
    assert "earlier plan is kept" in planned.said("error")
    assert planned.workspace.plans == before
