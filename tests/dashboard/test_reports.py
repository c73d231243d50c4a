"""What was reported still holds after whatever the dispatcher does next."""

from dataclasses import replace

import pytest

from sdvrp_core._dashboard.state.workspace import Request
from tests.dashboard.days import both_plans, small_day, workbook
from tests.dashboard.test_dispatching import act, ask, driven, tours


@pytest.fixture
def planned(visitor):
    """T1 loads for O1 at 06:00 and then drives O2. T2 loads the rest of O1 at 06:00."""
    workspace = visitor.upload(workbook(small_day())).workspace
    workspace.request = Request(time_limit=1)
    workspace.plan_list = workspace.plan_list.with_result(both_plans(workspace.day), workspace.day)
    return visitor.open("board")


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
