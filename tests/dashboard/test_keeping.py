"""Open work survives a restart, and nothing replaces it for good."""

import os
import stat
import time
from dataclasses import replace

import pytest
from msgspec import msgpack

from sdvrp_core._dashboard import frame
from sdvrp_core._dashboard.state import solving
from sdvrp_core._dashboard.state.inputs import Files, Inputs
from sdvrp_core._dashboard.state.queue import Ticket
from sdvrp_core._dashboard.state.workspace import (
    MOST_SET_ASIDE,
    Curve,
    Request,
    RunningSolve,
    Work,
    _Kept,
)
from sdvrp_core._dashboard.state.workspaces import Workspaces
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._history.open_work import KEPT_DAYS, WorkFile
from sdvrp_core._history.store import Store
from sdvrp_core._intake.files.sources import Source
from tests.dashboard.days import both_plans, small_day, workbook
from tests.history.samples import rich_plans


def after_restart(user="a", browser="b"):
    return Workspaces().open(user, browser)


def at_work(user="a", browser="b"):
    workspace, day = after_restart(user, browser), small_day()
    workspace.reopen(day, both_plans(day))
    return workspace


def told(workspace):
    return " ".join(line for notice in workspace.notices for line in notice.lines)


def with_own_work(visitor):
    """Files, a setting, an absent truck and plans."""
    visitor.upload(workbook(small_day())).set("setting_max_surplus_kg", 2.0).set("absent", ["T3"])
    workspace = visitor.workspace
    workspace.plan_list = workspace.plan_list.with_result(both_plans(workspace.day), workspace.day)
    return workspace.work


def test_the_page_is_as_it_was_after_a_restart(visitor, monkeypatch):
    before = with_own_work(visitor)
    visitor.set("time_limit", 7)
    monkeypatch.setattr(frame, "WORKSPACES", Workspaces())
    assert visitor.run().workspace.work == before
    assert visitor.workspace.inputs is not before.inputs
    assert visitor.app.multiselect(key="absent").value == ["T3"]
    assert visitor.app.number_input(key="time_limit").value == 7
    assert not visitor.workspace.stale


def test_faulty_files_edits_pins_and_the_curve_are_kept():
    workspace, plans = after_restart(), rich_plans()
    orders = Source("orders.csv", b"customer,quantity_kg\nA,many\nB,9000\n")
    inputs = Inputs(files=Files(sources=(orders,), company=small_day()))
    inputs = inputs.with_rows("Orders", inputs.draft.rows("Orders")[:1])
    assert inputs.edits["Orders"].faults
    workspace.reopen(plans[0].day, plans)
    workspace.inputs, workspace.curve = inputs, Curve(Tradeoff(plans), plans[0].day)
    again = after_restart()
    assert again.work == workspace.work
    assert again.inputs.reading.problems == inputs.reading.problems != ()
    assert again.curve.made_from is again.plans[0].day  # a day is stored once


def test_kept_work_is_its_owners_alone():
    path = at_work("a", "secret-token").file.path
    assert after_restart("someone else", "secret-token").is_empty
    assert after_restart("a", "another browser").is_empty
    assert b"secret-token" not in path.name.encode() + path.read_bytes()
    assert list(path.parent.iterdir()) == [path]
    if os.name == "posix":
        assert [stat.S_IMODE(each.stat().st_mode) for each in (path, path.parent)] == [0o600, 0o700]


def _of_a_later_version(data):
    return msgpack.encode(msgpack.decode(data) | {"format": [99, 99]})


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:-20] + bytes([data[-20] ^ 1]) + data[-19:],
        lambda data: msgpack.encode([1, 2]),
        _of_a_later_version,
    ],
)
def test_a_file_that_cannot_be_read_is_reported_once_and_put_aside(damage):
    path = at_work().file.path
    damaged = damage(path.read_bytes())
    path.write_bytes(damaged)
    workspace = after_restart()
    assert workspace.is_empty
    assert "could not be read" in told(workspace)
    assert path.with_suffix(".unread").read_bytes() == damaged
    workspace.reopen(small_day())
    assert (after_restart().day, told(after_restart())) == (small_day(), "")


def test_work_that_no_page_could_show_does_not_lock_its_owner_out():
    workspace = at_work()
    workspace.plan_list = replace(workspace.plan_list, shown_names=("No such plan",))
    assert "could not be read" in told(after_restart())


def test_a_failed_write_is_named_on_every_page_until_it_is_made_good(visitor, monkeypatch):
    before, workspace = with_own_work(visitor), visitor.workspace

    def disk_is_full(_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", disk_is_full)
        workspace.change(settings={"same_rules": True})
        for page in ("start", "board"):
            assert visitor.open(page).said("warning").count("No space left") == 1
    assert workspace.day.settings.same_rules
    assert workspace.file.read(_Kept).work == before
    assert list(workspace.file.path.parent.iterdir()) == [workspace.file.path]

    assert "No space left" not in visitor.run().said("warning")
    assert workspace.file.read(_Kept).work == workspace.work != before


def test_no_page_can_show_a_change_before_it_is_on_disk(monkeypatch):
    workspace, seen = at_work(), []
    before = workspace.plan_list
    monkeypatch.setattr(os, "fsync", lambda _: seen.append(workspace.plan_list))
    workspace.plan_list = before.driving(before.shown_names[1])
    assert seen == [before]
    assert after_restart().plan_list == workspace.plan_list != before


def test_work_that_nobody_has_opened_for_long_is_deleted():
    for browser in ("old", "recent"):
        at_work(browser=browser)
    for browser, days in (("old", KEPT_DAYS + 1), ("recent", KEPT_DAYS - 1)):
        os.utime(WorkFile("a", browser).path, (time.time() - days * 86_400,) * 2)
    after_restart(browser="a third")
    assert not WorkFile("a", "old").path.exists()
    assert after_restart(browser="recent").plans
    assert WorkFile("a", "recent").path.stat().st_mtime > time.time() - 3600


def test_a_solve_that_a_restart_cut_short_is_reported_once():
    at_work().run = RunningSolve("plans", Ticket(start=None), None)
    assert "cut short" in told(after_restart())
    assert told(after_restart()) == ""


def test_plans_found_with_the_browser_closed_are_kept(monkeypatch):
    monkeypatch.setattr(solving, "UNWATCHED_SECONDS", 0)
    workspace = after_restart()
    workspace.reopen(small_day())
    workspace.request = Request(objectives=("duration",), time_limit=1)
    solving.plan_day(workspace)
    deadline = time.monotonic() + 120
    while workspace.run is not None:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    with workspace.lock:
        assert after_restart().plans == workspace.plans != ()


REPLACEMENTS = {
    "sample": lambda visitor: visitor.click("sample_small"),
    "afresh": lambda visitor: visitor.click("afresh"),
    "history": lambda visitor: visitor.open("history").click("open"),
    "file taken out": lambda visitor: visitor.click("remove_0"),
}


@pytest.mark.parametrize("how", REPLACEMENTS)
def test_whatever_replaces_the_day_is_undone_by_one_click(visitor, how):
    other = replace(small_day(), name="Last week")
    Store().save_plans(both_plans(other), "Last week")
    before = with_own_work(visitor)
    assert REPLACEMENTS[how](visitor).workspace.work != before
    assert "“Monday” with 2 plans" in visitor.text
    assert visitor.click("undo_replacing").workspace.work == before


def test_earlier_work_outlasts_a_restart_and_swaps_with_the_open_day(visitor, monkeypatch):
    before = with_own_work(visitor)
    sample = visitor.click("sample_small").workspace.work
    monkeypatch.setattr(frame, "WORKSPACES", Workspaces())
    assert visitor.run().click("bring_back_0").workspace.work == before
    assert visitor.click("bring_back_0").workspace.work == sample
    assert not visitor.click("afresh").click("forget_earlier").workspace.file.path.exists()


def test_looking_through_the_history_pushes_out_no_work_of_ones_own():
    workspace = after_restart()
    own = Work(inputs=Inputs(files=Files(sources=(Source(*workbook(small_day())),))))
    workspace.begin(own)
    for number in range(2 * MOST_SET_ASIDE):
        workspace.reopen(replace(small_day(), name=str(number)))
    assert len(workspace.set_aside) == MOST_SET_ASIDE
    assert workspace.set_aside[-1].work == own
