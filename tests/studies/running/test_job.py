import sys
import time
from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Travel
from sdvrp_core._studies.inputs import StudyDay
from sdvrp_core._studies.results import Run
from sdvrp_core._studies.running import local
from sdvrp_core._studies.running.finished import Finished
from sdvrp_core._studies.running.job import Pace, start_study
from sdvrp_core._studies.scenarios import BASE, Scenario
from tests.builders import make_day
from tests.studies.studies import (
    PATIENCE,
    busy_day,
    drive_days,
    drive_durations,
    durations,
    network_day,
)


def finished(*args, **more):
    job = start_study(*args, **{"time_limit": 2, "workers": 1} | more)
    assert job.wait(PATIENCE).finished
    return job


def test_days_and_scenarios_are_solved_and_broken_days_stop_nothing():
    roadless = replace(make_day(), travel=(Travel(origin="Factory", destination="Z", minutes=1),))
    days = [
        StudyDay("Unreadable", "No orders."),
        StudyDay.of(roadless, "Faulty"),
        StudyDay.of(busy_day(), "Busy"),
        StudyDay.of(make_day(), "Busy"),
    ]
    fewer, unchanged = Scenario(trucks=-1), Scenario(no_rented=True)
    job = finished(days, [fewer, unchanged, fewer], workers=2)
    study, progress = job.result(), job.progress()
    assert (progress.done, progress.total, progress.error) == (12, 12, None)
    assert durations(study) == {"Busy": 220, "Busy (2)": 110}
    assert study.solved(fewer)["Busy"].shortest.missing_kg > 0
    assert study.solved(unchanged)["Busy"] is study.solved()["Busy"]
    failures = dict(study.failures())
    assert failures[Run("Unreadable", BASE)] == "No orders."
    assert "no travel time" in failures[Run("Faulty", BASE)]
    assert failures[Run("Busy (2)", fewer)] == "No truck is left."


def test_factories_are_closed_and_what_follows_is_said():
    south, north, both = (Scenario(closed=c) for c in (("South",), ("North",), ("South", "North")))
    study = finished([StudyDay.of(network_day(), "Monday")], [south, north, both]).result()
    assert durations(study) == {"Monday": 220}
    assert study.solved(south)["Monday"].shortest.duration_min == 40 + 220
    assert study.solved(north)["Monday"].shortest.missing_kg == 25_000
    assert "No factory is left" in dict(study.failures())[Run("Monday", both)]
    home, product = study.warnings
    assert home.startswith("South closed: Nothing is loaded at South, but it stays the home of T1.")
    assert product.startswith("North closed: No open factory makes Lime.")


def test_a_stopped_study_resumes_without_solving_finished_days_again():
    days = drive_days(12)
    first = start_study(days, time_limit=2, workers=1)
    while first.progress().done < 2 and not first.wait(0.01).finished:
        pass
    first.stop()
    stopped = first.wait(PATIENCE)
    assert stopped.stopped
    assert first.result().unfinished == 12 - stopped.done > 0
    second = finished(days)
    assert second.progress().reused == stopped.done
    assert durations(second.result()) == drive_durations(12)
    # Equal even in their solving times.
    assert all(second.result().outcomes[run] == o for run, o in first.result().outcomes.items())


def test_only_the_same_work_is_reused(monkeypatch):
    days = drive_days(2)
    finished(days)
    monkeypatch.setattr(local, "COMMAND", [sys.executable, "-c", ""])  # any new solve now fails
    assert finished([replace(days[0], name="Renamed")]).progress().reused == 1
    assert finished(days, time_limit=3).progress().reused == 0
    assert finished(days, method="three-stage").progress().reused == 0
    next(Finished().folder.iterdir()).write_text("{")
    job = finished(days)
    assert job.progress().reused == 1
    assert [problem for _, problem in job.result().failures()] == [local.DIED]


def test_a_worker_that_dies_is_replaced(monkeypatch, tmp_path):
    script = (
        "import pathlib, sys\n"
        "if not (mark := pathlib.Path(sys.argv[1])).exists():\n"
        "    mark.touch(); sys.stdin.readline(); print('{\"half', end=''); sys.exit(1)\n"
        "from sdvrp_core._studies.running.local import main; main()"
    )
    monkeypatch.setattr(local, "COMMAND", [sys.executable, "-c", script, str(tmp_path / "died")])
    assert durations(finished(drive_days(2)).result()) == drive_durations(2)
    assert (tmp_path / "died").exists()


def test_without_a_writable_folder_it_runs_and_says_that_it_cannot_resume(tmp_path):
    (tmp_path / "data").touch()
    job = finished(drive_days(1))
    assert durations(job.result()) == drive_durations(1)
    assert "cannot be resumed" in job.progress().note


def test_closing_a_depot_that_no_day_has_is_refused():
    day = StudyDay.of(make_day(rail=["Sion"]), "Day")
    progress = finished([day], [Scenario(closed=("Sino",))]).progress()
    assert progress.error == (
        "No day has a rail depot or factory called 'Sino'. Choose from Factory and Sion."
    )


def test_the_time_left_follows_the_tasks_so_far(monkeypatch):
    monkeypatch.setattr(time, "monotonic", lambda: 100)
    pace = Pace(20)
    assert pace.due(tasks=9, slots=2) == 100 + 5 * 20
    for _ in range(3):
        pace.add(4)
    assert pace.due(tasks=6, slots=2) == pytest.approx(100 + 3 * 8)
    monkeypatch.setattr(time, "monotonic", lambda: 150)
    assert pace.due(tasks=6, slots=2) == pytest.approx(150 + 2 * 8)
    assert pace.due(tasks=6, slots=0) is None
