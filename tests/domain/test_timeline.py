from sdvrp_core._domain.tables import Task
from sdvrp_core._domain.timeline import timeline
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
