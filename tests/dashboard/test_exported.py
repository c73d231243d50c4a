"""The planner's own workbook of plans, brought back as input."""

import io
import json

import openpyxl
import pytest

from sdvrp_core._cli.main import main
from sdvrp_core._domain.absence import with_absent
from sdvrp_core._domain.enclosure import SHEET
from sdvrp_core._domain.tables import Task
from sdvrp_core._history.store import Store
from sdvrp_core._intake.drafts.day_tables import day_json
from sdvrp_core._present.exports.formats import export_bytes
from tests.dashboard.days import both_plans, small_day, workbook

DAY = with_absent(small_day(), ["T3"])
PLANS = tuple(both_plans(DAY))


def exported(change=None):
    """With a `change`, it is saved again by another program."""
    data = export_bytes(PLANS, ".xlsx")
    if change is not None:
        book, output = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
        change(book)
        book.save(output)
        data = output.getvalue()
    return "plan.xlsx", data


def first_truck_is(name):
    def change(book):
        column = [cell.value for cell in book["Trips"][1]].index("truck") + 1
        book["Trips"].cell(2, column, name)

    return change


def without_the_day(book):
    del book[SHEET]


def test_it_opens_with_its_day_and_plans_and_can_be_undone(visitor):
    before = visitor.click("sample_small").workspace.work
    workspace = visitor.upload(exported()).workspace
    assert (workspace.day, workspace.plans, workspace.stale) == (DAY, PLANS, False)
    assert visitor.app.multiselect(key="absent").value == ["T3"]
    assert not visitor.app.error
    assert visitor.click("undo_replacing").workspace.work == before


def test_with_new_orders_it_is_the_company(visitor):
    Store().save_company(small_day(tasks=[Task(truck="T1", minutes=30)]), revision=0)
    day = visitor.upload(exported(), ("tue.csv", "customer,quantity_kg\nB,9000\n")).workspace.day
    assert (len(day.orders), day.depots, day.tasks) == (1, DAY.depots, ())


def test_a_changed_trip_becomes_a_plan_of_ones_own(visitor):
    def drop_first_trip(book):
        book["Trips"].delete_rows(2)

    *as_exported, own = visitor.upload(exported(drop_first_trip)).workspace.plans
    assert tuple(as_exported) == PLANS
    assert (own.method, len(own.trips), own.status) == ("manual", 2, "invalid")


def test_a_change_that_cannot_be_read_is_named(visitor):
    assert visitor.upload(exported(first_truck_is("T9"))).workspace.plans == PLANS
    assert "T9" in visitor.said("warning")


@pytest.mark.parametrize("is_csv", [False, True])
def test_one_without_its_day_says_so_once_and_its_trips_join_the_open_day(visitor, is_csv):
    file = ("plan.csv", export_bytes(PLANS, ".csv")) if is_csv else exported(without_the_day)
    assert "inputs are not in it" in visitor.upload(file).said("error")
    plans = visitor.upload(workbook(DAY)).upload(file).workspace.plans
    assert [set(plan.trips) for plan in plans] == [set(plan.trips) for plan in PLANS]


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        (None, 0, "as it was planned then"),
        (without_the_day, 2, "inputs are not in it"),
        (lambda book: book[SHEET].cell(2, 1, "AAAA"), 2, "has been changed"),
        (lambda book: book[SHEET].cell(2, 1, "é"), 2, "has been changed"),
    ],
)
def test_the_command_reads_its_day_or_says_in_one_line_why_not(
    change, status, words, tmp_path, capsys
):
    (tmp_path / "plan.xlsx").write_bytes(exported(change)[1])
    assert main(["check", str(tmp_path / "plan.xlsx"), "--json"]) == status
    out, err = capsys.readouterr()
    assert [words in line for line in err.splitlines() if "plan.xlsx" in line] == [True]
    assert status or json.loads(out) == json.loads(json.dumps(day_json(DAY)))


def test_it_is_all_that_verify_needs(tmp_path, capsys):
    (tmp_path / "plan.xlsx").write_bytes(exported()[1])
    assert main(["verify", str(tmp_path / "plan.xlsx"), "--no-compare", "--json"]) == 0
    assert [plan["pairs"] for plan in json.loads(capsys.readouterr().out)["plans"]] == [3, 2]
