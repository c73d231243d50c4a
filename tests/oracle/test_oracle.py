import math
from itertools import product

import pytest

from sdvrp_core._domain.build import build_plan, declare_shortfalls
from sdvrp_core._domain.plan import rank
from sdvrp_core._domain.tables import Depot, Stock
from tests.builders import make_day, order, truck
from tests.oracle.brute_force import best_plan, plan_of
from tests.oracle.days import random_day
from tests.oracle.timing import every_timing, tour_steps
from tests.oracle.together import TICK
from tests.oracle.tours import sequences, valid_tours
from tests.oracle.vehicle import Vehicle
from tests.oracle.yard_days import yard_day


def test_finds_the_reload_at_a_rail_depot():
    day = make_day(
        [order(kg=50_000)],
        [truck(rail=True)],
        rail=["Rail"],
        minutes={("Rail", "A"): 5},
        stock=[Stock(depot="Rail", product="Cement", quantity_kg=25_000)],
    )
    # 20 + 30 + 30 for the first trip, 5 + 20 + 5 + 30 for the second, and 30 home.
    assert best_plan(day, "duration").value == 170


def test_serves_the_priority_order_where_only_one_fits():
    day = make_day([order(), order("O2", "B", 21_000, priority=1)], [truck(available_min=120)])
    plan = best_plan(day, "duration")
    assert plan.status == "partial"
    assert [trip.order for trip in plan.trips] == ["O2"]


def test_auto_is_no_limit_on_trucks():
    # Each truck has time for one trip. The estimate, 1.1 × 3 t / 25 t and one to spare, is two.
    orders = [order(f"O{n}", kg=1000, exact=True) for n in range(3)]
    fleet = [truck(f"T{n}", available_min=110) for n in range(3)]
    days = (make_day(orders, fleet, settings={"max_trucks": limit}) for limit in ("auto", 2))
    assert [len(best_plan(day, "duration").trips) for day in days] == [3, 2]


@pytest.mark.parametrize("seed", range(24))
def test_the_product_agrees_on_every_tour(seed):
    """On which sequences can be run and how fast, and on the figures at the oracle's times."""
    day = random_day(seed, timed=seed % 4 > 0, pins=seed % 2).with_settings(part_loads=False)
    vehicle = Vehicle(day, "T1")
    tours = {tour.stops: tour for tour in valid_tours(day, "T1")}
    for stops, _ in list(sequences(vehicle))[1:60]:
        built = build_plan(day, "cost", "manual", {"T1": stops})
        assert (stops in tours) == all(broken.truck != "T1" for broken in built.violations)
        if tour := tours.get(stops):
            own, minutes = plan_of(day, "cost", [tour]), tour.timing.duration_min
            assert all(broken.truck != "T1" for broken in own.violations)
            cost, co2 = (vehicle.value(o, minutes, tour.pairs, tour.km) for o in ("cost", "co2"))
            for found in (built.figures, own.figures):
                figures = found.duration_min, found.km, found.cost, found.co2_kg
                assert figures == pytest.approx((minutes, tour.km, cost, co2))


@pytest.mark.parametrize("seed", range(12))
def test_the_checker_accepts_each_timing_and_none_is_shorter_between_the_ticks(seed):
    day = yard_day(seed).with_settings(part_loads=False)
    vehicle = Vehicle(day, "T2")
    for tour in valid_tours(day, "T2")[1:8]:
        timings = sorted(every_timing(vehicle, tour_steps(vehicle, tour.stops), TICK))
        assert timings[0].duration_min == tour.timing.duration_min
        for timing in timings[:: len(timings) // 5 + 1]:
            plan = plan_of(day, "duration", [tour._replace(timing=timing)])
            assert all(broken.truck != "T2" for broken in plan.violations)
            assert plan.figures.duration_min == timing.duration_min


@pytest.mark.parametrize(("bays", "minutes"), [(2, 220), (1, 240)])
def test_a_truck_gives_way_at_a_bay(bays, minutes):
    # Both unload at 06:50. With one bay, one of them loads at 05:40 and waits at its customer.
    orders = [order(f"O{name}", name, earliest=410, latest=410) for name in "AB"]
    fleet = [truck(name, start=300, available_min=200) for name in ("T1", "T2")]
    day = make_day(orders, fleet, depots=[Depot(depot="Factory", kind="factory", bays=bays)])
    assert best_plan(day, "duration").value == minutes


def test_a_longest_gap_takes_a_second_truck():
    # One truck is back at the customer 80 minutes after it has unloaded.
    fleet = [truck(available_min=220), truck("T2", available_min=220, rented=True)]
    days = (make_day([order(kg=50_000, max_gap_min=gap)], fleet) for gap in (80, 70))
    assert [best_plan(day, "duration").value for day in days] == [220, 110 + 1100]


def test_a_seed_gives_one_day():
    assert random_day(7, timed=True, pins=True) == random_day(7, timed=True, pins=True)
    assert random_day(7) != random_day(8)


@pytest.mark.parametrize("objective", ["duration", "trucks"])
def test_its_short_cuts_lose_no_plan(objective):
    compared = 0
    for seed in range(25):
        day = random_day(seed, timed=seed % 2, pins=seed % 3 == 0)
        every = [[tour.stops for tour in valid_tours(day, name)] for name in day.truck_by_name]
        if math.prod(map(len, every)) > 300:
            continue
        tours = (dict(zip(day.truck_by_name, stops, strict=True)) for stops in product(*every))
        plans = [declare_shortfalls(build_plan(day, objective, "manual", t)) for t in tours]
        assert rank(best_plan(day, objective)) == min(rank(p) for p in plans if not p.violations)
        compared += 1
    assert compared >= 5
