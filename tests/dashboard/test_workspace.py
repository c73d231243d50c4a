from dataclasses import replace

from sdvrp_core._dashboard.state.plan_list import MOST_PLANS, PlanList
from sdvrp_core._dashboard.state.queue import Ticket
from sdvrp_core._dashboard.state.workspace import RunningSolve
from sdvrp_core._dashboard.state.workspaces import IDLE_SECONDS, Workspaces
from tests.dashboard.days import both_plans, small_day


def test_a_workspace_belongs_to_one_user_in_one_browser():
    workspaces = Workspaces()
    mine = workspaces.open("a", "browser")
    assert workspaces.open("a", "browser") is mine
    assert workspaces.open("b", "browser") is not mine
    assert workspaces.open("a", "another") is not mine


def test_an_idle_workspace_is_freed_and_its_solve_cancelled():
    now = 0
    workspaces = Workspaces(clock=lambda: now)
    idle, busy = workspaces.open("", "idle"), workspaces.open("", "busy")
    idle.run = RunningSolve("plans", Ticket(start=None), None)
    for _ in range(2):
        now += IDLE_SECONDS * 0.6
        assert workspaces.open("", "busy") is busy
    assert len(workspaces) == 1
    assert idle.run.ticket.cancelled


def test_passing_visitors_push_out_nobodys_work():
    workspaces = Workspaces(most=3)
    working = workspaces.open("", "working")
    working.reopen(small_day())
    for number in range(10):
        workspaces.open("", str(number))
    assert len(workspaces) == 3
    assert workspaces.open("", "working") is working


def test_a_new_result_keeps_earlier_plans_of_that_day_only():
    day = small_day()
    changed, tuesday = day.with_settings(part_loads=True), replace(day, name="Tuesday")
    plan_list = PlanList().with_result(both_plans(day), day)
    # One objective reports before the other.
    plan_list = plan_list.with_result(both_plans(changed)[1:], changed)
    plan_list = plan_list.with_result(both_plans(changed), changed)
    assert plan_list.shown_names == ("Shortest duration", "Fewest trucks per customer")
    assert tuple(plan_list.by_name)[-2:] == plan_list.shown_names
    assert plan_list.by_name["Fewest trucks per customer (earlier)"].made_from is day
    assert len(plan_list.with_result(both_plans(tuesday), tuesday).entries) == 2


def test_the_plan_list_stays_small_and_keeps_what_is_on_show():
    day = small_day()
    plans = both_plans(day)
    plan_list = PlanList().with_result(plans, day)
    for number in range(2 * MOST_PLANS):
        plan_list = plan_list.adding([replace(plans[0], label=str(number))], day)
    assert len(plan_list.entries) == MOST_PLANS
    assert list(plan_list.shown) == plans
