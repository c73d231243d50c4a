"""The pricing walk against every tour of a tiny day, at prices drawn at random."""

import numpy as np
import pytest

from sdvrp_core._domain.tables import Stock, Travel
from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.pricer import Pricer
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.proving.pricing import Request
from sdvrp_core._solve.search.state import new_pool
from tests.builders import depot, make_day, order, truck
from tests.solve.bound.days import DAYS
from tests.solve.bound.enumerated import Enumerated, trips_of

ENOUGH = 10**7


def priced(case, draws=4):
    """(truck, prices, its tours, their reduced costs). Only a limit gives a depot a price."""
    rng, features, tours = np.random.default_rng(0), case.features, case.tours
    scale, of_tours = tours.tours["value"].mean(), features.of(tours)
    for draw in range(draws):
        prices = rng.uniform(-1, 0.3, features.count) * scale
        prices[features.serves] = rng.uniform(-0.5, 0.5, features.serves.shape) * scale
        limited = case.problem.depots["unrestricted"] == 0
        prices[features.loads_at] = np.abs(prices[features.loads_at]) * limited * (draw % 2) / 4
        prices[features.used] = 0
        costs = tours.tours["value"] + of_tours @ prices
        for number in np.unique(tours.tours["truck"]).tolist():
            own = tours.tours["truck"] == number
            yield number, prices, tours.take(own), costs[own]


def walk(case, pricer, prices, slots=1024, **request):
    pool = new_pool(case.instance, slots)
    least, finished = pricer.run(Request(**request), prices, pool, Budget())
    return least, finished, Columns.of(pool, case.problem)


@pytest.mark.parametrize("name", DAYS)
def test_the_least_reduced_cost_is_found_and_a_walk_cut_short_stays_below_it(name):
    case = Enumerated(*DAYS[name])
    pricer = Pricer(case.instance, case.features)
    for number, prices, _, costs in priced(case):
        # The nearer the threshold, the less may be overstated before the best tour is pruned.
        asked = {"truck": number, "threshold": costs.min() + 1e-4, "list_all": False}
        least, finished, found = walk(case, pricer, prices, most_steps=ENOUGH, **asked)
        assert (least, finished) == (pytest.approx(costs.min()), True)
        assert found.best(1).merits == pytest.approx([costs.min()])
        asked["threshold"] = costs.max() + 1
        for steps in (1, 4, ENOUGH):
            assert walk(case, pricer, prices, most_steps=steps, **asked)[0] <= costs.min() + 1e-6


@pytest.mark.parametrize("name", DAYS)
def test_a_listing_leaves_out_only_tours_that_a_free_depot_matches(name):
    case = Enumerated(*DAYS[name])
    pricer, free = Pricer(case.instance, case.features), case.problem.depots["unrestricted"]

    def stands_in(listed, wanted):
        limited = [trip for trip in listed[1:] if not free[trip[1]]]
        same_orders = [order for order, _ in listed[1:]] == [order for order, _ in wanted[1:]]
        return same_orders and all(limited.count(t) <= wanted.count(t) for t in limited)

    for number, prices, tours, costs in priced(case, draws=2):
        threshold = np.median(costs) + 1e-4
        asked = {"truck": number, "threshold": threshold, "list_all": True, "most_steps": ENOUGH}
        _, finished, found = walk(case, pricer, prices, **asked)
        listed = dict(zip(trips_of(found), found.merits, strict=True))
        wanted = {t: c for t, c in zip(trips_of(tours), costs, strict=True) if c < threshold}
        assert finished
        assert listed.keys() <= wanted.keys()
        for trips, cost in wanted.items():
            assert any(own < cost + 1e-6 and stands_in(t, trips) for t, own in listed.items())


def two_factories(available_min, east_min, east_load_min, east_km, load_min=20):
    """Three loads for A, 20 minutes and km from Factory. East is too far for a first load."""
    roads = [
        ("Factory", "A", 20, 20),
        ("East", "A", east_min, east_km),
        ("Factory", "East", 300, 9),
    ]
    return make_day(
        [order(kg=75_000)],
        [truck(available_min=available_min, cost_per_km=1)],
        depots=[depot(load_min=load_min), depot("East", load_min=east_load_min)],
        travel=[Travel(origin=a, destination=b, minutes=m, km=km) for a, b, m, km in roads],
    )


def one_rail_depot_each():
    """R is the quickest for the second load for A, but B's lime, near home, takes S."""
    minutes = {("R", "A"): 5, ("Yard", "Factory"): 10, ("Yard", "A"): 100, ("Yard", "B"): 10}
    stock = {"R": "Cement", "S": "Lime"}
    return make_day(
        [order(kg=50_000), order("O2", "B", product="Lime")],
        [truck(rail=True, home="Yard", available_min=320)],
        depots=[depot(products=("Cement",)), depot("Yard", "yard")]
        + [depot(name, "rail") for name in stock],
        minutes=minutes | {("S", "A"): 30, ("S", "B"): 30, ("R", "B"): 100},
        stock=[Stock(depot=name, product=stock[name], quantity_kg=25_000) for name in stock],
        settings={"max_rail_depots_per_truck": 1},
    )


SHORT_CUTS = {
    "a cheaper way that leaves too little time": (two_factories(270, 5, 60, 5), "cost"),
    "a depot further off that loads sooner": (two_factories(400, 21, 20, 21, 60), "duration"),
    "a depot further off in minutes only": (two_factories(300, 25, 20, 5), "cost"),
    "a quicker way that uses up the rail depots": (one_rail_depot_each(), "duration"),
    "a window's last minute": (make_day([order(latest=410)]), "duration"),
}


@pytest.mark.parametrize("name", SHORT_CUTS)
def test_no_short_cut_of_the_walk_loses_the_best_tour(name):
    case, earned = Enumerated(*SHORT_CUTS[name]), 1000
    prices, tours = np.zeros(case.features.count), case.tours.tours
    prices[case.features.delivers] = -earned * np.arange(case.features.delivers.shape[2])
    asked = {"truck": 0, "threshold": 0, "list_all": False, "most_steps": ENOUGH}
    least, *_ = walk(case, Pricer(case.instance, case.features), prices, **asked)
    assert least == min(tours["value"] - earned * tours["length"])


def test_a_credit_for_one_trip_alone_is_taken_back_just_once():
    case = Enumerated(make_day([order(kg=75_000)]))
    prices = np.zeros(case.features.count)
    prices[case.features.delivers[0, 0, 1]] = -100
    asked = {"truck": 0, "threshold": 331, "list_all": True, "most_steps": ENOUGH}
    *_, found = walk(case, Pricer(case.instance, case.features), prices, **asked)
    assert sorted(found.merits) == [110 - 100, 220, 330]


def two_orders(objective="duration"):
    """The truck has time for three trips, and each order could use two."""
    orders = [order(kg=50_000), order("O2", "B", 50_000)]
    return Enumerated(make_day(orders, [truck(available_min=330, cost_per_km=2)]), objective)


@pytest.mark.parametrize(("objective", "trip"), [("duration", 110), ("cost", 120), ("trucks", 0.5)])
def test_a_walk_of_one_step_already_knows_what_three_trips_can_earn(objective, trip):
    case = two_orders(objective)
    prices = np.zeros(case.features.count)
    prices[case.features.delivers] = -150 * np.arange(3)
    asked = {"truck": 0, "threshold": 0, "list_all": False, "most_steps": 1}
    least, finished, _ = walk(case, Pricer(case.instance, case.features), prices, **asked)
    assert (least, finished) == (3 * (trip - 150), False)


def test_a_listing_that_overflows_its_pool_is_not_finished():
    case = two_orders()
    pricer, prices = Pricer(case.instance, case.features), np.zeros(case.features.count)
    asked = {"truck": 0, "threshold": 1000, "list_all": True, "most_steps": ENOUGH}
    assert case.tours.size == 7
    assert [walk(case, pricer, prices, slots, **asked)[1] for slots in (8, 16)] == [False, True]
