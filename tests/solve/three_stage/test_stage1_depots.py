from collections import Counter
from itertools import product
from random import Random

import pytest

from sdvrp_core._domain.trip import Commitments, Pin
from sdvrp_core._solve.budget import Budget
from tests.builders import make_day, order, truck
from tests.solve.three_stage.helpers import allocate, stock

NEAR_RAIL = {"rail": ["Rail"], "minutes": {("Rail", "A"): 10}, "stock": stock(100_000)}


@pytest.mark.parametrize("seed", range(15))
def test_equals_brute_force(seed):
    rng, depots = Random(seed), ["Factory", "East", "West"]
    orders = [order(f"O{n}", f"C{n}", rng.randint(10, 60) * 1000) for n in range(6)]
    day = make_day(
        orders,
        [truck(rail=True, drive_factor=1.1)],
        rail=depots[1:],
        minutes={(depot, o.customer): rng.randint(5, 90) for depot in depots for o in orders},
        stock=stock(rng.randint(30, 90) * 1000, "East") + stock(60_000, "West"),
    )

    def minutes(choice):
        ordered = Counter()
        for row, depot in zip(orders, choice, strict=True):
            ordered[depot, "Cement"] += row.quantity_kg
        if any(ordered[key] > kg for key, kg in day.stock_kg.items()):
            return float("inf")
        return sum(map(day.round_trip_min, [day.trucks[0]] * 6, orders, choice))

    allocation = allocate(day)
    best = min(map(minutes, product(depots, repeat=6)))
    assert minutes([allocation.depot_of[row.order] for row in orders]) == best
    assert (allocation.result.status, allocation.result.value) == ("optimal", best)


def knapsack_day():
    # O1 saves the most for each kg (50 min for 30 t), but leaves no room for O2 and O3 (40 each).
    return make_day(
        [order("O1", "A", 30_000), order("O2", "B"), order("O3", "C")],
        [truck(rail=True)],
        rail=["Rail"],
        minutes={("Rail", "A"): 5, ("Rail", "B"): 10, ("Rail", "C"): 10},
        stock=stock(50_000),
    )


def test_the_program_beats_the_quick_rule():
    assert allocate(knapsack_day()).depot_of == {"O1": "Factory", "O2": "Rail", "O3": "Rail"}


def test_without_time_it_says_that_it_used_the_quick_rule():
    result = allocate(knapsack_day(), budget=Budget.of(0)).result
    assert result == ("heuristic", 3 * 110 - 50, 3 * 110 - 130)


def test_an_order_goes_to_the_nearer_rail_depot():
    assert allocate(make_day(trucks=[truck(rail=True)], **NEAR_RAIL)).depot_of == {"O1": "Rail"}


@pytest.mark.parametrize(
    ("trucks", "more"),
    [
        ([truck()], {}),
        ([truck(rail=True, barred_customers=("A",)), truck("T2")], {}),
        ([truck(rail=True, available_min=80), truck("T2")], {}),  # 0.8 x 80 < 70
        ([truck(rail=True, first_order="O1")], {}),
        ([truck(rail=True)], {"settings": {"max_rail_depots_per_truck": 0}}),
        ([truck(rail=True, kg=31_000), truck("T2")], {"settings": {"same_rules": True}}),
        ([truck(rail=True), truck("T2")], {"commitments": Commitments(pins=(Pin("T2", "O1"),))}),
    ],
    ids=["no rail truck", "barred", "hours", "first order", "no rail depots", "surplus", "pin"],
)
def test_an_order_stays_at_the_factory(trucks, more):
    assert allocate(make_day(trucks=trucks, **NEAR_RAIL, **more)).depot_of == {"O1": "Factory"}
