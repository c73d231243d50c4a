"""Absence belongs to its day, and a drop knows another day from a correction."""

import datetime
from dataclasses import replace

import pytest

from sdvrp_core._dashboard.state.drops import SITTING
from sdvrp_core._history.store import Store
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from tests.builders import make_day, order, truck
from tests.dashboard.days import both_plans, small_day, workbook
from tests.dashboard.visitor import Visitor

WHOLE_FLEET = ["T1", "T2", "T3"]
HEADER = "customer,product,quantity_kg"


def fleet(visitor):
    return list(visitor.workspace.day.truck_by_name)


def planned_without_t3(visitor):
    workspace = visitor.upload(workbook(small_day())).set("absent", ["T3"]).workspace
    workspace.plan_list = workspace.plan_list.with_result(both_plans(workspace.day), workspace.day)
    return visitor


@pytest.mark.parametrize("save", ["save_day", "save_plans"])
def test_a_reopened_day_knows_its_absent_truck_and_the_company_keeps_it(visitor, save):
    planned_without_t3(visitor).open("history").click(save)
    later = Visitor().open("history").click("open").open("start")
    assert later.app.multiselect(key="absent").value == ["T3"]
    assert fleet(later) == ["T1", "T2"]
    assert not later.workspace.stale
    later.click("remember")
    company = Store().company().day
    assert (list(company.truck_by_name), company.absence) == (WHOLE_FLEET, None)
    assert fleet(later.set("setting_max_surplus_kg", 2.0)) == ["T1", "T2"]
    assert fleet(later.set("absent", [])) == WHOLE_FLEET


def test_the_cleaned_workbook_marks_the_absent_truck(visitor):
    cleaned = cleaned_workbook(planned_without_t3(visitor).workspace.day)
    later = Visitor().upload(("cleaned.xlsx", cleaned))
    assert fleet(later) == ["T1", "T2"]
    assert fleet(later.set("absent", [])) == WHOLE_FLEET


@pytest.mark.parametrize("reopened", [False, True])
def test_another_days_orders_end_the_absence_and_set_the_plans_aside(visitor, reopened):
    workspace = planned_without_t3(visitor).workspace
    if reopened:
        workspace.reopen(workspace.day, workspace.plans)
    before = visitor.run().workspace.work
    visitor.upload(("tue.csv", f"{HEADER}\nB,Cement,9000\n"))
    assert (fleet(visitor), workspace.plans) == (WHOLE_FLEET, ())
    assert "No longer marked absent: T3" in visitor.said("info")
    assert visitor.click("undo_replacing").workspace.work == before


@pytest.mark.parametrize("whole", [False, True])
def test_a_corrected_list_keeps_the_absence_and_the_plans(visitor, whole):
    before = planned_without_t3(visitor).workspace.work
    corrected = replace(small_day(), orders=(order("O1", "A", 50_000), order("O2", "B", 9000)))
    orders = ("mon.csv", f"{HEADER}\nA,Cement,50000\nB,Cement,9000\n")
    visitor.upload(workbook(corrected) if whole else orders)
    assert (fleet(visitor), len(visitor.workspace.plans)) == (["T1", "T2"], 2)
    assert "Still marked absent: T3" in visitor.said("info")
    assert visitor.click("undo_replacing").workspace.work == before


def test_the_same_orders_for_another_date_are_another_day_and_spent_files_go(visitor):
    visitor.upload(workbook(small_day()))
    for name, date in (("mon.csv", "2027-03-15"), ("tue.csv", "2027-03-16")):
        assert (
            fleet(visitor.upload((name, f"{HEADER},date\nA,Cement,9000,{date}\n"))) == WHOLE_FLEET
        )
        visitor.set("absent", ["T3"])
    assert [s.name for s in visitor.workspace.inputs.files.sources] == ["Monday.xlsx", "tue.csv"]


def test_each_date_of_one_file_has_its_own_absent_trucks(visitor):
    week = f"{HEADER},date\nA,Cement,9000,2027-03-15\nB,Cement,9000,2027-03-16\n"
    monday, tuesday = datetime.date(2027, 3, 15), datetime.date(2027, 3, 16)
    visitor.upload(workbook(small_day())).upload(("week.csv", week))
    visitor.set("date", monday).set("absent", ["T3"])
    assert fleet(visitor.set("date", tuesday)) == WHOLE_FLEET
    assert fleet(visitor.set("date", monday)) == ["T1", "T2"]


def test_next_morning_the_orders_go_on_the_remembered_company_not_on_what_was_left_open(visitor):
    workspace = planned_without_t3(visitor).workspace
    workspace.begun_at -= SITTING
    Store().save_company(replace(small_day(), trucks=(truck("New"),)), revision=0)
    assert fleet(visitor.upload(("tue.csv", f"{HEADER}\nB,Cement,9000\n"))) == ["New"]


def test_a_table_that_replaces_nothing_offers_no_undo(visitor):
    visitor.upload(workbook(small_day())).upload(("Tasks.csv", "truck,minutes\nT1,30\n"))
    assert visitor.workspace.day.tasks
    assert not visitor.workspace.set_aside


def test_ticking_off_a_truck_can_bring_the_warning_that_the_fleet_is_too_small(visitor):
    # Five loads of 110 minutes take 550, and a truck has 540.
    visitor.bring(make_day([order(kg=125_000)], [truck("T1"), truck("T2")]))
    assert "too small" not in visitor.said("warning")
    warning = visitor.set("absent", ["T2"]).said("warning")
    assert "at least 9 h 10 min" in warning
    assert "1 truck come to 9 h" in warning
    assert "Every truck is absent" in visitor.set("absent", ["T1", "T2"]).said("warning")
