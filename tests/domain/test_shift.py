"""A shift is from 06:00 (360) to 15:00 (900), and a round trip takes 110 minutes."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Task
from sdvrp_core._domain.timeline import timeline
from sdvrp_core._domain.trip import Commitments, Delay
from tests.builders import depot, make_day, make_plan, order, truck


def day_with(*tasks, orders=None, **lorry):
    rows = [Task(truck="T1", minutes=minutes, when=when) for minutes, when in tasks]
    return make_day(orders, [truck(**lorry)], tasks=rows)


@pytest.mark.parametrize(
    ("tasks", "spans", "ready", "deadline"),
    [
        ([(10, "start"), (20, "start")], [(360, 370), (370, 390)], 390, 900),
        ([(10, "end"), (20, "end")], [(870, 880), (880, 900)], 360, 870),
        ([(30, 510), (30, 500)], [(500, 530), (530, 560)], 360, 900),
        ([(60, "start"), (60, 360)], [(360, 420), (420, 480)], 480, 900),
        ([(20, "start"), (10, 380)], [(360, 380), (380, 390)], 380, 900),
        ([(20, "start"), (10, 379), (5, 400)], [(379, 389), (400, 405), (405, 425)], 425, 900),
        ([(20, "end"), (10, 870)], [(870, 880), (880, 900)], 360, 880),
        ([(20, "end"), (10, 871), (5, 860)], [(840, 860), (860, 865), (871, 881)], 360, 840),
    ],
)
def test_tasks_never_overlap(tasks, spans, ready, deadline):
    shift = day_with(*tasks).shifts["T1"]
    assert sorted(placed[:2] for placed in shift.tasks) == spans
    assert (shift.ready, shift.deadline, shift.longest) == (ready, deadline, deadline - ready)


@pytest.mark.parametrize(("available", "status"), [(230, "feasible"), (229, "invalid")])
def test_two_tasks_do_not_share_an_hour(available, status):
    day = day_with((60, "start"), (60, 360), available_min=available)
    assert make_plan(day, T1=["O1"]).status == status


@pytest.mark.parametrize(
    ("tasks", "deadline"),
    [
        ([], 900 + 120),
        ([(10, "start"), (20, "end")], 880 + 120),
        ([(10, "start"), (30, 400)], 900 + 30),
        ([(30, 330)], 900 + 120),
        ([(30, 331)], 900),
        ([(20, "end"), (30, 950)], 880 + 50),
        ([(20, "end"), (30, 900)], 880),
        ([(20, "end"), (30, 850)], 880 + 120),
    ],
)
def test_a_shift_begins_only_so_late_that_it_holds_its_tasks(tasks, deadline):
    assert day_with(*tasks, latest_start=480).shifts["T1"].deadline == deadline


@pytest.mark.parametrize(("opens", "morning"), [(420, 360), (500, 440), (700, 480)])
def test_the_tasks_at_both_ends_move_with_a_late_shift(opens, morning):
    day = day_with((10, "start"), (20, "end"), orders=[order(earliest=opens)], latest_start=480)
    steps = timeline(day, "T1", make_plan(day, T1=["O1"]).trips)
    tasks = [(step.start, step.end) for step in steps if step.kind == "task"]
    assert tasks == [(morning, morning + 10), (opens + 60, opens + 80)]


@pytest.mark.parametrize(("kg", "preload"), [(25_000, "Cement"), (25_001, None)])
def test_a_preload_counts_only_if_the_truck_can_carry_the_exact_order_for_it(kg, preload):
    day = day_with(orders=[order(kg=kg, exact=True)], preloaded="Cement")
    assert day.shifts["T1"].preload == preload


@pytest.mark.parametrize(("when", "starts"), [(399, 399), (400, 600), (599, 600), (601, 601)])
def test_a_task_that_a_late_truck_would_miss_waits_for_its_return(when, starts):
    late = Commitments(delays=(Delay(truck="T1", at=400, minutes=130, back_at=600),))
    day = replace(day_with((1, when), (5, "end")), commitments=late)
    assert day.shifts["T1"].timed_tasks == ((starts, starts + 1),)


def test_a_task_of_no_minutes_is_in_nobodys_way():
    shift = day_with((0, "start"), (0, 400), (30, 350)).shifts["T1"]
    assert (shift.ready, shift.timed_tasks) == (360, ((350, 380),))


def test_a_rail_truck_may_load_at_factories_and_rail_depots_but_in_no_yard():
    day = make_day(
        None, [truck(rail=True)], depots=[depot("R", "rail"), depot("Y", "yard"), depot()]
    )
    assert day.shifts["T1"].depots == ("Factory", "R")
