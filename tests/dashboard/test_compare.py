from dataclasses import replace

import pytest

from sdvrp_core._dashboard.state.plan_list import PlanList
from tests.builders import truck
from tests.dashboard.days import short_plan
from tests.present.days import main_plans, two_customers, with_between


def test_one_click_makes_the_plan_in_between_the_one_being_driven(visitor):
    plans = with_between()
    visitor.bring(plans[0].day, *plans).open("compare")
    assert "Choose “In between”: 12 h 44 min" in visitor.text
    assert len(visitor.workspace.plans) == 2

    visitor.press("Choose “In between”")
    assert visitor.workspace.plan_list.driven.plan.trips == plans[0].between_trips
    assert len(visitor.workspace.plans) == 3
    assert visitor.app.button(key="choose_In between").label == "“In between” is chosen"

    visitor.press("Choose “Fewest trucks per customer”")
    assert visitor.workspace.plan_list.driven.plan is plans[1]


def test_plans_that_are_out_of_date_get_no_recommendation(visitor):
    plans = with_between()
    visitor.bring(plans[0].day, *plans).workspace.change(settings={"reserve_min": 5})
    assert "Choose" not in visitor.open("compare").text


def test_a_new_run_does_not_drive_the_plan_in_between_of_the_last():
    plans = with_between()
    day, changed = plans[0].day, plans[0].day.with_settings(reserve_min=5)
    chosen = (
        PlanList().with_result(plans, day).adding([plans[0].between], day).driving("In between")
    )
    again = [replace(plan, day=changed) for plan in plans]
    after = chosen.with_result(again, changed)
    assert after.driven.plan is again[0]
    assert "In between" not in after.by_name


def test_warnings_about_the_users_data_come_before_the_answer(visitor):
    plans = main_plans(two_customers([truck("T1", cost_per_hour=60), truck("T2")]))
    visitor.bring(plans[0].day, *plans).open("compare")
    shown = [
        str(getattr(e, "value", "")) for e in visitor.app.main if e.type in ("warning", "html")
    ]
    warning, opening = (
        next(n for n, text in enumerate(shown) if words in text)
        for words in ("No costs are given for T2", "fewer different trucks")
    )
    assert warning < opening


@pytest.mark.parametrize("choice", ["In between", "Shortest duration"])
def test_run_sheets_for_another_plan_than_the_recommended_say_so_until_one_is_chosen(
    visitor, choice
):
    plans = with_between()
    visitor.bring(plans[0].day, *plans).open("download")
    assert "The summary recommends “In between”" in visitor.text
    if choice != "In between":
        visitor.open("compare")
    visitor.press(f"Choose “{choice}”")
    assert visitor.workspace.plan_list.driven_name == choice
    assert "The summary recommends" not in visitor.open("download").text


def test_the_remedy_comes_before_the_list_of_short_orders(visitor):
    plan = short_plan()
    visitor.bring(plan.day, plan, replace(plan, objective="trucks")).open("compare")
    assert visitor.text.count("50 t short in 2 orders") == 1
    assert visitor.text.count("A lacks 25 t of order O2") == 1
    assert visitor.text.count(plan.unserved[0].reason) == 1
    shown = [
        e.type
        for e in visitor.app.main
        if e.key == "remedy_0" or (e.type == "markdown" and "lacks 25 t" in e.value)
    ]
    assert shown == ["button", "markdown"]
