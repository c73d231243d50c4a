"""Real workers, which each test starts and ends by their id."""

import json
import os
import signal
import sys
from dataclasses import replace

import pytest

from sdvrp_core import _api
from sdvrp_core._cli import main, plan, tradeoff, verify
from sdvrp_core._domain.build import NOT_FOUND_YET, declare_shortfalls
from sdvrp_core._files import DATA
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._solve.jobs import failures, workers
from sdvrp_core._solve.jobs.job import Job, start_plans, start_tradeoff
from sdvrp_core._solve.jobs.messages import Assignment
from tests.builders import make_day, make_plan, order
from tests.solve.solving import sample

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
DAY18 = DATA / "days" / "day18.xlsx"


@pytest.fixture(autouse=True)
def log(tmp_path, monkeypatch):
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path / "data"))
    return tmp_path / "data" / "solver.log"


def kill(job, lane, name="SIGKILL", *, after_plans=0):
    while len(job.wait(0.01 * after_plans).plans) < after_plans:
        assert not job.progress().done
    os.kill(job._lanes[lane].worker._process.pid, getattr(signal, name))
    return job


def stopped_once_dead(job, lane):
    while not job._lanes[lane].finished:
        job.wait(0.01)
    assert not job.progress().done
    job.stop()
    return job


def test_a_crash_keeps_the_best_plan_and_the_stack_while_the_other_goes_on(log):
    job = kill(start_plans(sample("day18"), time_limit=3600), 1, "SIGSEGV", after_plans=2)
    with pytest.warns(RuntimeWarning, match="“trucks” ended early.*SIGSEGV") as warned:
        duration, trucks = _api._await(stopped_once_dead(job, 1))
    assert any(str(log) in str(warning.message) for warning in warned)
    assert (duration.violations, trucks.violations) == ((), ())
    assert "best found until then" in trucks.notes[-1]
    assert not any("ended early" in note for note in duration.notes)
    assert "Fatal Python error: Segmentation fault" in log.read_text()


def test_an_exception_is_named_and_its_traceback_logged(log):
    task = Assignment(day=make_day(), objective="duration", time_limit=5, seed=0)
    ended = Job([replace(task, day=replace(task.day, settings=None))]).wait(120)
    with pytest.raises(RuntimeError, match=r"AttributeError.*no plan yet"):
        ended.result()
    assert "Traceback" in log.read_text()


@pytest.fixture
def command(log, monkeypatch, capsys):
    """Runs it with `befall` applied to its job. Whatever that does, the message names the log."""

    def run(module, befall, *arguments):
        start = start_tradeoff if module is tradeoff else start_plans
        monkeypatch.setattr(module, start.__name__, lambda *a, **k: befall(start(*a, **k)))
        status = main.main([module.__name__.rpartition(".")[2], *map(str, arguments)])
        out, err = capsys.readouterr()
        assert "ended early: its process was killed by signal 9" in err
        assert str(log) in err
        assert "Traceback" not in err
        return status, out

    return run


def one_dies(job):
    return kill(job, 0)


def both_die(job):
    return kill(kill(job, 0), 1)


@pytest.mark.parametrize(("befall", "left"), [(one_dies, ["trucks"]), (both_die, [])])
def test_the_command_gives_the_other_plans(befall, left, command):
    status, out = command(plan, befall, DAY18, "--json", "--effort", 0.2)
    assert status == 3
    assert [entry["objective"] for entry in json.loads(out or "{}").get("plans", [])] == left


def test_the_tradeoff_keeps_the_points_found_before_its_workers_died(command, tmp_path):
    def befall(job):
        return kill(kill(job, 0, after_plans=1), 1)

    saved = tmp_path / "plans.json"
    status, out = command(tradeoff, befall, DAY18, "--time-limit", 4, "--out", saved)
    first = json.loads(saved.read_text())["plans"][0]
    assert (status, first["broken_rules"]) == (0, [])
    assert "may lack points" in first["notes"][-1]
    assert "Chosen:" in out


def test_a_tradeoff_with_no_point_gives_only_the_message(command):
    assert command(tradeoff, both_die, DAY18) == (3, "")


def test_a_tradeoff_that_lost_a_worker_does_not_blame_the_limits():
    workers._close_spares()  # a warm one could refuse this day before it is killed
    ended = one_dies(start_tradeoff(make_day([order(kg=12_000)]), effort=0.1)).wait(120)
    assert not ended.refused
    assert "ended early" in ended.error
    assert "none was found" not in ended.error


@pytest.mark.parametrize(("befall", "rivals"), [(one_dies, ["joint"]), (both_die, [])])
def test_verify_still_checks_your_plan(befall, rivals, command, tmp_path):
    day, own, saved = (tmp_path / name for name in ("day.xlsx", "own.csv", "plans.json"))
    day.write_bytes(cleaned_workbook(make_day()))
    own.write_text("truck,order\nT1,O1\n")
    workers._close_spares()  # a warm one could solve this day before it is killed
    status, out = command(verify, befall, day, own, "--out", saved)
    methods = [entry["method"] for entry in json.loads(saved.read_text())["plans"]]
    assert (status, methods) == (0, ["manual", *rivals])
    assert "Your plan" in out


def test_a_crash_on_windows_is_named():
    assert failures.ending(3221225477).endswith("an access violation (0xC0000005)")


def test_a_partial_plan_that_was_cut_off_states_no_cause():
    partial = declare_shortfalls(make_plan(make_day([order(kg=50_000)]), T1=["O1"]))
    assert partial.unserved[0].reason == NOT_FOUND_YET
    assert failures.without_placeholders(partial).unserved[0].reason.startswith("Not known")


def test_the_log_is_bounded_and_keeps_the_latest(log):
    for text in ("x" * failures.LOG_BYTES, "latest"):
        failures.record("duration", "a cause", text)
    assert log.stat().st_size == failures.LOG_BYTES
    assert log.read_text().endswith("latest\n")


def test_a_log_that_cannot_be_written_is_said(log):
    log.parent.write_text("a file in the folder's place")
    assert "could not be written" in failures.record("duration", "a cause", "").log
