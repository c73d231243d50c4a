"""What needs no search: the two quick bounds, and the limits on trips that all bounds rest on."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product
from operator import mul
from random import Random

import pytest

from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.tables import Stock, Task
from sdvrp_core._domain.workload import workload
from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from tests.builders import depot, make_day, make_plan, order, truck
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


def fewest_by_counting(day):
    """One customer and one factory, so each trip takes 110 minutes. Three trucks at most."""

    def tours(vehicle):
        trips = product(range(vehicle.available_min // 110 + 1), repeat=len(day.orders))
        return [each for each in trips if 110 * sum(each) <= vehicle.available_min]

    values = []
    for plan in product(*map(tours, day.trucks)):
        loads = [vehicle.capacity_kg for vehicle in day.trucks]
        brought = [sum(map(mul, trips, loads)) for trips in zip(*plan, strict=True)]
        if all(abs(kg - o.quantity_kg) <= 5000 for kg, o in zip(brought, day.orders, strict=True)):
            used = [t for t, trips in zip(day.trucks, plan, strict=True) if any(trips)]
            values.append((sum(10 if t.rented else 1 for t in used), len(used)))
    return min(values, default=None)


def test_one_truck_or_two_are_counted_exactly():
    rng, seen = Random(0), Counter()
    for _ in range(250):
        fleet = [
            truck(f"T{n}", 5000 * rng.randint(3, 6), available_min=rng.choice([110, 219, 220, 330]))
            for n in range(3)
        ]
        fleet[0] = replace(fleet[0], rented=rng.random() < 0.3)
        orders = [order(f"O{n}", kg=5000 * rng.randint(3, 14)) for n in range(rng.randint(1, 2))]
        if best := fewest_by_counting(day := make_day(orders, fleet)):
            value, trucks = best
            bound = simple_bound(Instance(day, "trucks", Mode()))
            assert min(value, 3) <= bound <= value, day
            seen[trucks] += 1
    assert min(seen[1], seen[2], seen[3]) > 10


def test_two_trucks_are_assumed_where_the_ways_to_share_are_too_many():
    # 24 loads, and a truck makes four.
    orders, fleet = [order(f"O{n}", kg=50_000) for n in range(12)], map(truck, "TUVWXYZ")
    assert simple_bound(Instance(make_day(orders, list(fleet)), "trucks", Mode())) == 2


@pytest.mark.parametrize("stock_kg", [25_000, 50_000])
def test_flows_draw_on_a_rail_depots_stock(stock_kg):
    # Four loads. Each one from Rail saves 40 minutes, and the first comes from Factory.
    stock = [Stock(depot="Rail", product="Cement", quantity_kg=stock_kg)]
    day = make_day(
        [order(kg=100_000)],
        [truck(rail=True)],
        rail=["Rail"],
        minutes={("Rail", "A"): 10},
        stock=stock,
    )
    bound = flow_bound(Instance(day, "duration", Mode()), Budget())
    assert bound == pytest.approx(440 - 40 * stock_kg / 25_000, 1e-5)


def most_trips(day):
    return Instance(day, "duration", Mode()).problem.fits[0, 0].most_trips


def test_a_needless_trip_is_allowed_for_only_where_it_can_pay():
    minutes = {("Factory", "East"): 15, ("East", "A"): 30}
    two = {"depots": [depot(), depot("East")], "minutes": minutes}
    assert most_trips(make_day(**two)) == 1
    # A task at a clock time calls the truck home, so a trip cannot simply be dropped.
    tasks = [Task(truck="T1", minutes=10, when=600)]
    assert most_trips(make_day(**two, tasks=tasks)) > 1
    assert most_trips(make_day(tasks=tasks)) == 1


@pytest.mark.parametrize("limit", ["break_after_driving_min", "max_daily_driving_min"])
def test_a_detour_that_saves_only_driving_counts_where_driving_is_limited(limit):
    # From A to East directly: 100 minutes. By way of Factory and B: 70 of driving, 120 in all.
    minutes = {("East", "A"): 100, ("East", "B"): 10, ("Factory", "East"): 40}
    tables = {"depots": [depot(), depot("East")], "minutes": minutes}
    orders = [order(), order("O2", "B")]
    assert most_trips(make_day(orders, **tables)) == 1
    assert most_trips(make_day(orders, **tables, settings={limit: 270})) > 1


def test_begun_trips_count_even_where_the_order_needs_fewer():
    plan = make_plan(make_day(), T1=["O1"] * 3)
    assert most_trips(replan_day(plan, 14 * 60)) >= 3
