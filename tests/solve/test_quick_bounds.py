"""What needs no search: the two quick bounds, and the limits on trips that all bounds rest on."""

from collections import Counter
from functools import cache

import pytest

from sdvrp_core._domain.workload import workload
from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from tests.builders import make_day, order, truck
from tests.oracle.brute_force import best_plan
from tests.oracle.days import random_day
from tests.oracle.yard_days import yard_day

OBJECTIVES = ["duration", "trucks", "duration", "trucks", "cost", "co2", "duration"]


@cache
def optima():
    days = [(seed, yard_day(seed, pins=seed % 3 == 2)) for seed in range(10, 31)]
    days += [(s, random_day(s, timed=s % 3 > 0, pins=s % 3 == 2)) for s in range(30, 45)]
    return [best_plan(day, OBJECTIVES[seed % 7]) for seed, day in days]


def test_the_limits_on_trips_leave_room_for_the_best_plan():
    for best in optima():
        instance = Instance(best.day, best.objective, Mode())
        for number, route in instance.routes(best).items():
            assert len(route) <= instance.problem.trucks[number].most_trips, best.day
            for wanted, trips in Counter(stop[0] for stop in route).items():
                assert trips <= instance.problem.fits[number, wanted].most_trips, best.day


def test_the_warning_before_planning_is_never_a_false_alarm():
    for best in optima():
        found = workload(best.day)
        assert {row.order for row in found.out_of_reach} <= {row.order for row in best.unserved}
        if not best.unserved:
            assert found.needed_min <= best.figures.duration_min <= found.available_min, best.day


def test_a_trip_that_no_order_needs_can_bridge_a_gap():
    # T1 and T2 must bring their preloads at 06:30 and 12:00; T3 comes every 110 minutes.
    shifts = {"T1": 360, "T2": 690}.items()
    fleet = [truck(name, start=at, available_min=90, preloaded="Cement") for name, at in shifts]
    day = make_day([order(max_gap_min=80)], [*fleet, truck("T3")])
    assert Instance(day, "duration", Mode()).problem.fits[2, 0].most_trips >= 2


@pytest.mark.parametrize("bound", [simple_bound, lambda instance: flow_bound(instance, Budget())])
def test_no_quick_bound_is_above_the_optimum(bound):
    for best in optima():
        if best.status != "partial":
            assert bound(Instance(best.day, best.objective, Mode())) <= best.value + 1e-6, best.day


@pytest.mark.parametrize(("objective", "value"), [("duration", 220), ("cost", 440 + 3 * 120)])
def test_both_are_exact_for_plain_round_trips(objective, value):
    day = make_day([order(kg=50_000)], [truck(cost_per_hour=120, cost_per_km=3)])
    instance = Instance(day, objective, Mode())
    assert [simple_bound(instance), flow_bound(instance, Budget())] == pytest.approx(
        [value] * 2, 1e-5
    )
