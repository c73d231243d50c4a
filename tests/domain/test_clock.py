"""The clock around bays that others have booked, against a search over every minute."""

from random import Random

import numpy as np
import pytest

from sdvrp_core._domain.clock import book, breaks_due, run_tour, time_tour
from sdvrp_core._domain.schedule import schedule, times_of, tour_clock
from sdvrp_core._domain.tables import Customer, Task
from sdvrp_core._domain.trip import Stop
from tests.builders import depot, make_day, order, truck
from tests.oracle.timing import shortest_timing, tour_steps
from tests.oracle.vehicle import Vehicle

HORIZON = 200
TRIP = Stop("O1", "Factory")


def spans(rng, most):
    starts = [rng.randint(5, 70) for _ in range(rng.randint(0, most))]
    return tuple((start, start + rng.randint(1, 9)) for start in starts)


def short_day(rng):
    orders = [
        order(
            f"O{n}",
            f"C{n}",
            earliest=rng.choice([None, opens := 14 * n + rng.randint(10, 40)]),
            latest=rng.choice([None, opens + rng.randint(0, 30)]),
            closed=spans(rng, 2),
        )
        for n in range(rng.randint(1, 3))
    ]
    return make_day(
        orders,
        [truck(start=10, available_min=rng.randint(40, 90), latest_start=rng.choice([None, 25]))],
        minutes={("Factory", row.customer): rng.randint(1, 6) for row in orders},
        depots=[depot(load_min=rng.randint(0, 4), closed=spans(rng, 1))],
        customers=[Customer(customer=o.customer, unload_min=rng.randint(0, 4)) for o in orders],
        tasks=[Task(truck="T1", minutes=end - at, when=at) for at, end in spans(rng, 1)],
    )


@pytest.mark.parametrize("batch", range(4))
def test_a_tour_takes_the_shortest_way_through_the_free_bays(batch):
    for seed in range(100 * batch, 100 * batch + 100):
        day = short_day(rng := Random(seed))
        stops, vehicle = [Stop(row.order, "Factory") for row in day.orders], Vehicle(day, "T1")
        clock, steps = tour_clock(day, "T1", stops), []
        for row, step in enumerate(tour_steps(vehicle, stops)):
            clock.visits[row].bay = row
            clock.free.append([1] * HORIZON)
            minutes, may_start = np.arange(len(step.may_start)), step.may_start.copy()
            for start, end in spans(rng, 3):
                book(clock.free, row, start, end - start, 1)
                may_start &= np.minimum(minutes + step.handling_min, end) <= minutes.clip(start)
            steps.append(step._replace(may_start=may_start))
        late, out = time_tour(clock, clock.frame.ready)
        expected = shortest_timing(vehicle, steps)
        assert (late > 0) == (expected is None), seed
        if expected:
            assert (out, clock.visits[0].at) == (expected.duration_min, expected.starts[0]), seed
            starts = [minute for trip in times_of(clock) for minute in trip]
            assert all(step.may_start[at] for step, at in zip(steps, starts, strict=True)), seed


@pytest.mark.parametrize(("opens", "minutes"), [(600, 300), (535, 235), (530, 235), (520, 235)])
def test_a_break_is_taken_where_the_truck_waits_anyway(opens, minutes):
    # Without a break the second unloading could start at 520, after 90 minutes of driving.
    day = make_day(
        [order(latest=410), order("O2", earliest=opens)],
        settings={"break_after_driving_min": 100, "break_min": 15},
    )
    found = schedule(day, "T1", [Stop("O1", "Factory"), Stop("O2", "Factory")])
    assert (found.duration_min, found.late_min) == (minutes, 0)


def test_a_trucks_own_loads_keep_their_least_gap():
    """No later start saves that wait, and one would make the truck late."""
    day = make_day([order(min_gap_min=100)], [truck(available_min=240)])
    found = schedule(day, "T1", [TRIP] * 2)
    assert ([trip.unload_at for trip in found.times], found.late_min) == ([410, 540], 0)


def test_no_break_falls_due_on_the_last_minute_of_driving():
    assert [breaks_due(driven, 30) for driven in (0, 30, 31, 60, 61)] == [0, 0, 1, 1, 2]


def test_no_task_between_two_trips_counts_as_time_out():
    # A trip of 110 minutes fits before 540 and after 730, but not in the 100 between the tasks.
    tasks = [Task(truck="T1", minutes=60, when=540), Task(truck="T1", minutes=30, when=700)]
    found = schedule(make_day(tasks=tasks), "T1", [TRIP] * 2)
    assert (found.times, found.duration_min) == (((430, 480), (730, 780)), 110 + 100 + 110)


@pytest.mark.parametrize("available", [280, 294])
def test_a_truck_leaves_earlier_if_a_break_on_the_way_back_would_make_it_late(available):
    # It unloads at 580, and is back at 640 without that break, or at 655 with it.
    day = make_day(
        [order(earliest=580)],
        [truck(available_min=available)],
        settings={"break_after_driving_min": 50, "break_min": 15},
    )
    found = schedule(day, "T1", [TRIP])
    assert (found.times, found.late_min) == (((580 - 15 - 50, 580),), 0)


def test_a_break_is_not_taken_early_if_that_costs_another():
    # 120 minutes of driving need two breaks, and no more.
    day = make_day(
        tasks=[Task(truck="T1", minutes=30, when=600)],
        settings={"break_after_driving_min": 50, "break_min": 15},
    )
    assert schedule(day, "T1", [TRIP] * 2).duration_min == 2 * 110 + 2 * 15


def test_a_visit_that_others_count_on_is_not_put_off_to_save_waiting():
    clock = tour_clock(make_day([order(earliest=480)]), "T1", [TRIP])
    clock.visits[0].held = True
    assert (time_tour(clock, 360), times_of(clock)) == ((0, 110 + 70), ((360, 480),))


def test_the_meter_of_effort_counts_every_visit_timed():
    clock = tour_clock(make_day(), "T1", [TRIP] * 2)
    for leave in (360, 400):
        run_tour(clock, leave)
    assert clock.frame.work == 2 * 4
