"""The pages on a day with bays, two factories and a yard."""

from dataclasses import replace

from sdvrp_core._dashboard.state.own_plan import OwnPlan
from sdvrp_core._dashboard.state.workspace import Request
from tests.builders import make_day, make_plan, order, truck
from tests.dashboard.days import small_day
from tests.present.days import network_plan


def test_the_dry_run_follows_its_control_from_page_to_page(visitor):
    plan = network_plan()
    visitor.bring(plan.day, plan).open("compare")
    assert "most often T2" in visitor.text
    assert "an assumption" in visitor.text
    visitor.set("variation", 0).open("trucks")
    assert "no truck overruns its hours and no delivery is late" in visitor.text


def test_compare_asks_for_bays(visitor):
    names = ["T1", "T2", "T3", "T4"]
    day = make_day([order(n, n) for n in names], list(map(truck, names)))
    visitor.bring(day, make_plan(day, **{n: [n] for n in names})).open("compare")
    assert visitor.said("warning").count("number of bays") == 1


def test_the_three_stage_method_says_why_it_cannot_plan_a_network(visitor):
    visitor.bring(network_plan().day).workspace.request = Request(method="three-stage")
    visitor.open("start").click("plan")
    assert "this day has 2 factories" in visitor.said("error")
    assert visitor.workspace.run is None


def test_a_copy_keeps_its_times_until_it_is_edited():
    queued = network_plan()
    first, second = queued.trips
    plan = replace(queued, trips=(first, replace(second, load_at=second.load_at + 10)))
    own = OwnPlan.copy_of(plan, plan.day)
    assert own.plan.trips == plan.trips
    edited = own.removed("T1", 1)
    assert edited.plan.trips[0].load_at == first.load_at
    assert edited.undone().plan.trips == plan.trips


def test_the_editor_offers_the_depots_that_a_trip_can_use(visitor):
    plan = network_plan()
    visitor.bring(plan.day, plan).open("check").click("copy_0")
    assert next(box for box in visitor.app.selectbox if box.label == "Loads at").options == [
        "Works"
    ]
    assert "first come, first served" in visitor.text


def test_a_note_on_your_own_times_is_shown_once(visitor):
    queued = network_plan()
    first, second = queued.trips
    plan = replace(queued, trips=(first, replace(second, unload_at=second.load_at)))
    visitor.bring(plan.day, queued).workspace.edit(OwnPlan.copy_of(plan, plan.day))
    assert visitor.open("check").text.count("the times that they came with break a rule") == 1


def test_a_trip_that_becomes_the_first_loads_at_a_factory():
    plan = make_plan(small_day(), T1=["O1", ("O2", "Rail")])
    assert OwnPlan.copy_of(plan, plan.day).removed("T1", 1).plan.trips[0].depot == "Factory"


def test_a_network_is_replanned_and_pinned(visitor):
    plan = network_plan()
    visitor.bring(plan.day, plan).open("replan").set("pinned_trucks", ["T1"])
    for button in ("replan_pinned", "replan_now"):
        before = visitor.workspace.replanned
        after = visitor.click(button).wait().workspace.replanned
        assert after is not before
        assert after.after.status in ("feasible", "optimal")
        assert after.after.tours["T1"] == plan.tours["T1"]
