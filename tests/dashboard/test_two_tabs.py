"""Tabs share the open day. A click in one that still shows an earlier day must do no harm."""

from dataclasses import replace

import pytest

from sdvrp_core._dashboard import fields
from sdvrp_core._dashboard.board.replanning import Report, report
from sdvrp_core._history.store import Store
from tests.builders import make_day, make_plan, order
from tests.dashboard.days import both_plans, small_day

MONDAY = small_day()
TUESDAY = replace(make_day([order("X1", "C")]), name="Tuesday")


@pytest.fixture
def monday(visitor):
    return visitor.bring(MONDAY, *both_plans(MONDAY))


def open_tuesday(visitor):
    """In another tab: this one is not drawn again."""
    visitor.workspace.reopen(TUESDAY, [make_plan(TUESDAY, T1=["X1"])])
    return visitor


@pytest.mark.parametrize("button", ["save_plans", "save_day"])
def test_saving_takes_what_the_tab_shows(monday, button):
    open_tuesday(monday.open("history")).click(button)
    [entry] = [*Store().plans(), *Store().days()]
    assert Store().load_day(entry.id).name == "Monday"


def test_another_days_company_is_not_remembered(monday):
    assert "nothing was remembered" in open_tuesday(monday).click("remember").said("warning")
    assert Store().company() is None


def test_another_days_plan_is_not_chosen(monday):
    open_tuesday(monday.open("compare")).click("choose_Fewest trucks per customer")
    assert monday.workspace.plan_list.driven.plan.day == TUESDAY


def test_a_report_is_not_taken_for_another_days_truck(monday):
    shown = monday.workspace.plan_list.driven.plan
    with pytest.raises(ValueError, match="changed meanwhile"):
        report(open_tuesday(monday).workspace, shown, Report(now=None, stranded=("T1",)))


def test_an_edited_cell_does_not_bring_back_the_whole_earlier_table(monkeypatch):
    rows, state, drawn = [{"order": "O1"}], {}, {}
    monkeypatch.setattr(fields.st, "session_state", state)
    monkeypatch.setattr(fields.st, "data_editor", lambda _, **options: drawn.update(options))
    fields.editor("t", {"order": None}, rows.copy, lambda new: rows.__setitem__(slice(None), new))
    for name in ("O2", "O3"):
        state[drawn["key"]] = {"edited_rows": {0: {"order": name}}}
        drawn["on_change"]()
        assert rows == [{"order": name}]
    rows[0] = {"order": "X1"}
    drawn["on_change"]()
    assert rows == [{"order": "X1"}]
