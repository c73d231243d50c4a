"""The rules that tie tours together, and the cuts, against the rule checker and plain counting."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from sdvrp_core._domain.tables import Stock
from sdvrp_core._solve.bound.cuts import violated_cuts
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.hull_cuts import violated_hull_cuts
from sdvrp_core._solve.bound.rows import matrix, shared_rules
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from tests.builders import make_day, order, truck
from tests.solve.bound.days import DAYS
from tests.solve.bound.enumerated import Enumerated, keeps


@pytest.mark.parametrize("name", DAYS)
def test_the_rows_accept_just_the_plans_that_the_checker_accepts(name):
    """The best plan, and those that differ from it in one tour."""
    case = Enumerated(*DAYS[name])
    assert keeps(case.rows, case.activity(case.best))
    best = case.instance.routes(case.best)
    for number in range(0, case.tours.size, 1 + case.tours.size // 20):
        plan = case.instance.plan(best | case.tours.take([number]).routes())
        assert keeps(case.rows, case.activity(plan)) == (not (plan.violations or plan.unserved))


@pytest.mark.parametrize("narrower", [{"product": "Cement"}, {"depot": "Factory"}])
def test_a_limit_on_trucks_that_no_row_can_state_is_left_out_rather_than_widened(narrower):
    day = make_day(None, [truck(), truck("T2")], settings={"max_trucks_per_customer": 1})
    instance = Instance(day, "duration", Mode())
    rows = len(shared_rules(instance, Features(instance)))
    instance.limits = [replace(limit, **narrower) for limit in instance.limits]
    assert len(shared_rules(instance, Features(instance))) == rows - 1


def test_a_customer_that_takes_two_trucks_is_not_served_by_one_and_a_half():
    # Its orders take three trips, and a truck has time for two.
    fleet = [truck(available_min=220), truck("T2", available_min=220)]
    case = Enumerated(make_day([order(kg=50_000), order("O2")], fleet), "trucks")
    activity = case.activity(case.best)
    assert keeps(case.rows, activity)
    activity[case.features.serves[0]] = 0.5
    assert not keeps(case.rows, activity)


class OneOrder:
    """Each truck has time for three trips. Those after the first may load at the rail depot R."""

    def __init__(self, tonnes, capacities, stock_t=0, **settings):
        fleet = [
            truck(f"T{n}", 1000 * each, rail=stock_t > 0, available_min=330)
            for n, each in enumerate(capacities)
        ]
        stock = [Stock(depot="R", product="Cement", quantity_kg=1000 * stock_t)]
        settings = {"max_remainder_kg": 0, "max_trucks_per_customer": 9} | settings
        day = make_day([order(kg=1000 * tonnes)], fleet, rail=["R"], stock=stock, settings=settings)
        self.instance = Instance(day, "duration", Mode())
        self.features = Features(self.instance)
        most = self.instance.problem.fits["most_trips"][:, 0]
        self.ways = np.array(list(product(*(range(trips + 1) for trips in most))))
        self.tonnes = self.ways @ capacities

    def activity(self, trips, by_rail=False):
        activity, trucks = np.zeros(self.features.count), np.arange(len(trips))
        activity[self.features.delivers[trucks, 0, trips]] = np.sign(trips)
        activity[self.features.loads_at[trucks, 0, 1]] = np.multiply(trips, by_rail)
        return activity

    def mix(self, shares):
        return sum(share * self.activity(trips) for trips, share in shares.items())

    def rounding_cuts(self, activity):
        return list(violated_cuts(self.instance.problem, self.features, activity))

    def hull_cuts(self, activity):
        return list(violated_hull_cuts(self.instance, self.features, activity, Budget()))


def assert_cuts_part_mixes_from_valid_ways(case, separate, valid, by_rail=False):
    """Mixes of three ways, of which the first is valid and the others may be anything."""
    rng, found = np.random.default_rng(0), 0
    ways = np.array([case.activity(trips, by_rail) for trips in case.ways])
    for _ in range(20):
        chosen = [rng.choice(np.flatnonzero(valid)), *rng.choice(len(ways), 2)]
        mixed = rng.dirichlet([1, 1, 1]) @ ways[chosen] * rng.choice([0.6, 1])
        for cut in separate(mixed):
            found += 1
            assert not keeps([cut], mixed)
            assert (matrix([cut], case.features) @ ways[valid].T).min() >= cut.least - 1e-9
    assert found


ORDERS = [
    (45, (26, 26, 14), {}),
    (61, (27, 19, 14), {"same_rules": True, "max_surplus_kg": 7000}),
    (52, (27, 19, 14), {"same_rules": True, "max_surplus_kg": 2000, "part_loads": True}),
    (50, (15, 14, 13, 12), {}),
    (50, (15, 14, 13, 12), {"max_trucks_per_customer": 4}),
    (50, (15, 14, 13, 12), {"max_trucks_per_customer": 3}),
]


@pytest.mark.parametrize("kind", ["rounding_cuts", "hull_cuts"])
@pytest.mark.parametrize(("tonnes", "capacities", "settings"), ORDERS)
def test_no_cut_removes_a_way_to_serve_an_order(kind, tonnes, capacities, settings):
    case = OneOrder(tonnes, capacities, **settings)
    trucks = np.count_nonzero(case.ways, axis=1)
    valid = (case.tonnes >= tonnes) & (trucks <= settings.get("max_trucks_per_customer", 9))
    if "max_surplus_kg" in settings:
        spared = (np.sign(case.ways) * capacities).max(axis=1) * ("part_loads" in settings)
        valid &= case.tonnes - spared <= tonnes + settings["max_surplus_kg"] / 1000
    assert_cuts_part_mixes_from_valid_ways(case, getattr(case, kind), valid)


def test_no_cut_removes_a_way_to_draw_on_a_stock():
    case = OneOrder(200, (27, 19, 14), stock_t=60)

    def on_stock(activity):
        activity = activity.copy()
        activity[case.features.delivers] = 0
        return case.rounding_cuts(activity)

    assert_cuts_part_mixes_from_valid_ways(case, on_stock, case.tonnes <= 60, by_rail=True)


@pytest.mark.parametrize("part_loads", [False, True])
def test_a_stock_of_a_load_and_a_half_gives_one_load_unless_the_second_may_be_light(part_loads):
    case = OneOrder(50, (20,), stock_t=30, part_loads=part_loads)
    activity = case.activity([3])
    activity[case.features.loads_at[0, 0, 1]] = 1.5
    assert bool(case.rounding_cuts(activity)) != part_loads


@pytest.mark.parametrize(
    ("tonnes", "shares"),
    [(30, {(1, 0): 0.5, (1, 1): 0.5}), (40, {(1, 1): 0.5, (2, 1): 0.5})],
    ids=["need", "ceiling"],
)
def test_a_half_load_is_rounded_up_for_the_need_and_down_for_the_ceiling(tonnes, shares):
    # Only two loads of 20 t will do. The mixes bring 30 t and 50 t, with 1.5 and 2.5 loads.
    case = OneOrder(tonnes, (20, 20), same_rules=True, max_surplus_kg=10_000)
    mixed = case.mix(shares)
    best = case.rounding_cuts(mixed)[0]
    assert best.least - matrix([best], case.features) @ mixed == pytest.approx([0.5 / 2])


def test_a_hull_cut_parts_a_mix_of_loads_from_every_way_to_serve_the_order():
    # The mix brings 0.5 × 26 + 0.4 × 52 + 0.1 × 66 = 40.4 t, but with 1.6 loads where two are due.
    case = OneOrder(40, (26, 26, 14))
    mixed = case.mix({(1, 0, 0): 0.5, (1, 1, 0): 0.4, (1, 1, 1): 0.1})
    (cut,) = case.hull_cuts(mixed)
    assert matrix([cut], case.features) @ mixed == pytest.approx([1.6 / 2])


@pytest.mark.parametrize(("most_trucks", "cuts"), [(3, 1), (4, 0)])
def test_four_single_loads_are_a_way_only_where_four_trucks_may_come(most_trucks, cuts):
    case = OneOrder(50, (13, 13, 13, 13), max_trucks_per_customer=most_trucks)
    assert len(case.hull_cuts(case.mix({(1, 1, 1, 1): 0.9, (2, 2, 0, 0): 0.1}))) == cuts


@pytest.mark.parametrize(("surplus_t", "cuts"), [(11, 1), (12, 0)])
def test_two_large_loads_are_a_way_only_where_their_surplus_is_allowed(surplus_t, cuts):
    case = OneOrder(40, (26, 26, 14), same_rules=True, max_surplus_kg=1000 * surplus_t)
    assert len(case.hull_cuts(case.mix({(1, 1, 0): 0.9, (1, 0, 1): 0.1}))) == cuts


def test_orders_that_are_left_out_or_served_get_no_hull_cut_and_later_ones_do():
    names = ["left out", "untouched", "served", "short"]
    day = make_day([order(name, kg=40_000) for name in names], [truck(), truck("T2", 28_000)])
    instance = Instance(day, "duration", Mode()).settling_for({}, but=[1, 2, 3])
    features = Features(instance)
    activity = np.zeros(features.count)
    activity[features.delivers[:, :, 1]] = [0.2, 0, 1, 0.2]
    (cut,) = violated_hull_cuts(instance, features, activity, Budget())
    assert set(cut.features) <= set(features.delivers[:, 3].ravel())
    assert list(violated_hull_cuts(instance, features, activity, Budget(effort=0))) == []
