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
from sdvrp_core._domain.trip import Commitments, Pin
from sdvrp_core._domain.workload import workload
from sdvrp_core._solve.bound import flow_bound as flows
from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.scip import optimise
from sdvrp_core._solve.tuning import LARGE_DAY
from tests.builders import depot, make_day, make_plan, network_day, order, truck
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


def both_bounds(day):
    instance = Instance(day, "duration", Mode())
    return [simple_bound(instance), flow_bound(instance, Budget())]


@pytest.mark.parametrize(
    ("day", "simple", "by_flows"),
    [
        pytest.param(make_day(None, [truck(preloaded="Cement")]), 90, 90, id="nothing to load"),
        # 25 from the yard, 20 + 30 + 30, and 40 back; or 10 to East, as the simple bound has it.
        pytest.param(
            network_day(None, [truck(home="Yard", available_min=145)], makes=("Lime",)),
            90,
            145,
            id="yard",
        ),
        pytest.param(
            make_day(None, [truck(), truck("T2", drive_factor=0.5, barred_customers=("A",))]),
            110,
            110,
            id="a quicker truck that is barred",
        ),
    ],
)
def test_both_know_where_a_truck_may_load_and_go(day, simple, by_flows):
    assert both_bounds(day) == pytest.approx([simple, by_flows], 1e-5)


def test_flows_that_are_not_solved_bound_nothing(monkeypatch):
    instance = Instance(make_day([order(kg=50_000)]), "duration", Mode())
    with monkeypatch.context() as patch:
        # The best solution so far is no bound.
        patch.setattr(flows, "optimise", lambda *given: optimise(*given) and "timelimit")
        assert flow_bound(instance, Budget()) == 0
    monkeypatch.setattr(flows, "LARGE_DAY", replace(LARGE_DAY, most_flows=1))
    assert flow_bound(instance, Budget()) == 0


def test_flows_that_presolving_settles_print_nothing(capfd):
    assert flow_bound(Instance(make_day(), "duration", Mode()), Budget()) > 0
    assert capfd.readouterr() == ("", "")


def rate(day, vehicle):
    return day.settings.rented_penalty if vehicle.rented else 1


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
            values.append((sum(rate(day, t) for t in used), len(used)))
    return min(values, default=None)


def test_one_truck_or_two_are_counted_exactly():
    rng, seen = Random(0), Counter()
    for _ in range(250):
        fleet = [
            truck(f"T{n}", 5000 * rng.randint(3, 6), available_min=rng.choice([110, 219, 220, 330]))
            for n in range(3)
        ]
        fleet = [replace(vehicle, rented=rng.random() < 0.4) for vehicle in fleet]
        orders = [order(f"O{n}", kg=5000 * rng.randint(3, 14)) for n in range(rng.randint(1, 2))]
        day = make_day(orders, fleet, settings={"rented_penalty": rng.choice([2, 10])})
        if best := fewest_by_counting(day):
            value, trucks = best
            bound = simple_bound(Instance(day, "trucks", Mode()))
            assert min(value, 3 * min(rate(day, t) for t in fleet)) <= bound <= value, day
            seen[trucks] += 1
    assert min(seen[1], seen[2], seen[3]) > 10


@pytest.mark.parametrize(("capacities", "pairs"), [((25, 25), 1), ((25, 15), 1), ((27, 17), 2)])
def test_a_surplus_limit_can_take_a_second_truck(capacities, pairs):
    # From 40 to 50 t: two loads of 25 t or three of 15 t do, or one of 27 t with one of 17 t.
    fleet = [truck(f"T{n}", 1000 * tonnes) for n, tonnes in enumerate(capacities)]
    assert simple_bound(Instance(make_day([order(kg=45_000)], fleet), "trucks", Mode())) == pairs


def test_many_trucks_are_counted_by_capacity_and_the_least_order_takes_one():
    # A truck makes one trip. B's 4 t lie within the remainder, and are still owed a trip.
    fleet = [truck(f"T{n}", available_min=110) for n in range(6)]
    day = make_day(
        [order(kg=100_000), order("O2", "B", 4000)], fleet, settings={"part_loads": True}
    )
    assert simple_bound(Instance(day, "trucks", Mode())) == 4 + 1


def test_two_own_trucks_are_found_after_an_own_and_a_rented_one():
    # Four loads: two and two, or one and the rented truck's three.
    fleet = [truck(name, available_min=220) for name in ("T1", "T2")]
    fleet += [truck("Hired", rented=True, available_min=330)]
    day = make_day([order(kg=100_000)], fleet, settings={"rented_penalty": 2})
    assert simple_bound(Instance(day, "trucks", Mode())) == 2


def test_each_of_two_trucks_may_bring_an_order_its_whole_surplus():
    fleet = [truck(name, available_min=110) for name in ("T1", "T2")]
    day = make_day([order(kg=20_000), order("O2", kg=20_000)], fleet)
    assert simple_bound(Instance(day, "trucks", Mode())) == 2


def test_a_customer_can_be_within_one_trucks_reach_only_by_way_of_other_deliveries():
    # To B, from R to A, and from R to B again take 70 minutes each.
    day = make_day(
        [order(), order("O2", "B", 50_000)],
        [truck(rail=True, available_min=210)],
        rail=["R"],
        minutes={("Factory", "A"): 200, ("Factory", "B"): 10, ("R", "A"): 10, ("R", "B"): 10},
        stock=[Stock(depot="R", product="Cement", quantity_kg=50_000)],
    )
    assert simple_bound(Instance(day, "trucks", Mode())) == 2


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


def test_a_begun_trip_leaves_room_for_the_rest_of_its_order():
    plan = make_plan(make_day([order(kg=75_000)]), T1=["O1"] * 3)
    assert most_trips(replan_day(plan, 6 * 60 + 10)) >= 3


def test_a_trip_is_shorter_with_a_preload_or_a_yard_near_the_customer():
    assert most_trips(make_day(None, [truck(preloaded="Cement", available_min=90)])) == 1
    # 10 from the yard, 20 + 30 + 30, and 5 back to it.
    minutes = {("Yard", "Factory"): 10, ("Yard", "A"): 5}
    fleet, depots = [truck(home="Yard", available_min=95)], [depot(), depot("Yard", "yard")]
    assert most_trips(make_day(None, fleet, depots=depots, minutes=minutes)) == 1


def test_pinned_trips_count_even_where_the_order_needs_fewer():
    assert most_trips(make_day(commitments=Commitments(pins=(Pin("T1", "O1", None),) * 3))) >= 3


@pytest.mark.parametrize(
    ("day", "trips"),
    [
        pytest.param(make_day([order(kg=500_000)], [truck(available_min=329)]), 2, id="hours"),
        pytest.param(make_day([order(kg=40_000)], settings={"same_rules": True}), 1, id="surplus"),
        pytest.param(make_day(None, [truck(barred_customers=("A",))]), 0, id="barred"),
        pytest.param(make_day(commitments=Commitments(closed=("T1",))), 0, id="closed"),
    ],
)
def test_no_more_trips_are_allowed_for_than_a_truck_may_make(day, trips):
    assert Instance(day, "duration", Mode()).problem.trucks[0].most_trips == trips
