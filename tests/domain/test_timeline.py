import pytest

from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.tables import Task
from sdvrp_core._domain.timeline import timeline
from sdvrp_core._domain.trip import Stop, Times
from tests.builders import make_day, make_plan, order, truck

MORNING, EVENING = Task(truck="T1", minutes=1), Task(truck="T1", minutes=20, when="end")


def tasks_shown(tasks, orders=None, **columns):
    day = make_day(orders, [truck(**columns)], tasks=tasks)
    trips = make_plan(day, T1=["O1"] if orders else []).trips
    pieces = timeline(day, "T1", trips)
    assert all(piece.minutes for piece in pieces)
    return [(piece.start, piece.end) for piece in pieces if piece.kind == "task"]


def test_the_evening_task_follows_the_return():
    assert tasks_shown([MORNING, EVENING], [order()]) == [(360, 361), (471, 491)]


def test_an_idle_truck_keeps_its_tasks_at_the_ends_of_its_day():
    assert tasks_shown([MORNING, EVENING]) == [(360, 361), (880, 900)]


def test_a_late_start_moves_every_task_but_one_at_a_clock_time():
    tasks = [MORNING, Task(truck="T1", minutes=10, when=800), EVENING]
    shown = tasks_shown(tasks, [order(earliest=600)], latest_start=420)
    assert shown == [(420, 421), (800, 810), (940, 960)]


def steps_of(day, *times):
    """T1's trips for O1 at these (load_at, unload_at)."""
    stops, timed = [Stop("O1", "Factory")] * len(times), [Times(*each) for each in times]
    plan = build_plan(day, "duration", "manual", {"T1": stops}, {"T1": timed})
    return timeline(day, "T1", plan.trips)


@pytest.mark.parametrize(("break_after", "breaks"), [(120, []), (119, [410]), (89, [410, 560])])
def test_a_wait_is_a_break_only_if_one_would_fall_due_later(break_after, breaks):
    # It drives four times 30 minutes, and waits at the site from 410 and from 560.
    day = make_day(settings={"break_after_driving_min": break_after, "break_min": 15})
    steps = steps_of(day, (360, 450), (510, 600))
    assert [step.start for step in steps if step.kind == "break"] == breaks


def test_a_task_cannot_be_done_while_waiting_at_a_site():
    day = make_day(tasks=[Task(truck="T1", minutes=10, when=420)])
    waits = [(step.start, step.end) for step in steps_of(day, (360, 450)) if step.kind == "wait"]
    assert waits == [(410, 450)]


def test_a_fresh_driver_takes_no_break():
    # It waits before a task at home and after it, and has driven nothing in between.
    tasks = [Task(truck="T1", minutes=10, when=500)]
    day = make_day(tasks=tasks, settings={"break_after_driving_min": 70, "break_min": 15})
    steps = steps_of(day, (360, 410), (540, 590), (650, 715))
    assert [step.start for step in steps if step.kind == "break"] == [470, 680]
