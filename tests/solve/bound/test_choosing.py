"""The two ways to choose among listed tours, the branching kernel and SCIP, against brute force."""

import math
from dataclasses import replace

import numpy as np
import pytest

from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Commitments, Pin
from sdvrp_core._solve.bound import tree
from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.recombine import recombine, suits_tree
from sdvrp_core._solve.bound.tree import TourTree
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.search.annealing import pool_of
from sdvrp_core._solve.tuning import BRANCHING
from tests.builders import make_day, make_plan, order, truck
from tests.solve.bound.days import DAYS, rail_day
from tests.solve.bound.enumerated import Enumerated, stopping_after, trips_of


def by_scip(case, cutoff, budget):
    return recombine(case.instance, case.features, case.rows, case.tours, cutoff, budget)


def by_tree(case, cutoff, budget):
    return TourTree(case.problem, case.features, case.rows, case.tours).search(cutoff, 1e-4, budget)


def assert_finds_the_best(case, choose):
    best = case.best.value
    outcome = choose(case, 2 * best, Budget(effort=1))
    plan = case.instance.plan(outcome.routes)
    assert (plan.violations, plan.status, outcome.finished) == ((), "feasible", True)
    assert [outcome.bound, plan.value] == pytest.approx([best, best])
    assert choose(case, best - 0.01, Budget(effort=1)) == (None, best - 0.01, True)


@pytest.mark.parametrize("name", DAYS)
def test_the_best_plan_is_found_and_none_below_it(name):
    case = Enumerated(*DAYS[name])
    assert_finds_the_best(case, by_scip)
    if suits_tree(case.problem, case.rows):
        assert_finds_the_best(case, by_tree)


@pytest.mark.parametrize("choose", [by_scip, by_tree])
def test_a_choice_that_is_stopped_proves_no_more_than_it_has_seen(choose, monkeypatch):
    monkeypatch.setattr(tree, "BRANCHING", replace(BRANCHING, ns_per_call=1))
    case = Enumerated(*DAYS["random 69"])
    outcome = choose(case, 2 * case.best.value, stopping_after(0))
    assert not outcome.finished
    assert outcome.bound <= case.best.value


@pytest.mark.parametrize("name", DAYS)
def test_some_branch_tells_any_two_tours_of_a_truck_apart(name):
    """Or the tree would take a mix of the two for a plan."""
    case = Enumerated(*DAYS[name])
    has, trucks = tree._traits(case.problem, case.tours)
    tour, trait = has.nonzero()
    assert list(trucks[trait]) == list(case.tours.tours["truck"][tour])
    assert len(np.unique(has.toarray(), axis=0)) == case.tours.size


def test_a_tree_that_grows_too_deep_proves_nothing(monkeypatch):
    monkeypatch.setattr(tree, "BRANCHING", replace(BRANCHING, most_depth=3))
    case = Enumerated(*DAYS["random 69"])
    assert by_tree(case, 2 * case.best.value, Budget())[1:] == (-math.inf, False)


@pytest.mark.parametrize(
    ("day", "suits"),
    [
        (make_day(settings={"part_loads": True}), True),
        (make_day(settings={"part_loads": True, "same_rules": True}), False),
        (rail_day(45_000, 15_000), True),
        (rail_day(45_000, 15_000, part_loads=True), False),
    ],
)
def test_the_tree_takes_part_loads_only_where_they_meet_no_limit(day, suits):
    case = Enumerated(day)
    assert suits_tree(case.problem, case.rows) == suits
    assert not suits_tree(case.problem, case.rows * BRANCHING.most_rows)


def two_stocks(kg, stock_kg):
    """After a first load of 25 t, only the rail depots are near enough."""
    return make_day(
        [order(kg=kg)],
        [truck(rail=True, available_min=230)],
        rail=["R", "S"],
        minutes={("Factory", "A"): 30, ("R", "A"): 5, ("S", "A"): 5},
        stock=[Stock(depot=name, product="Cement", quantity_kg=stock_kg) for name in "RS"],
        settings={"part_loads": True, "max_rail_depots_per_truck": 2, "max_remainder_kg": 0},
    )


def two_pinned_loads(kg):
    settings = {"part_loads": True, "same_rules": True, "max_surplus_kg": 0}
    pins = Commitments(pins=(Pin("T1", "O1", None),) * 2)
    return make_day([order(kg=kg)], commitments=pins, settings=settings)


@pytest.mark.parametrize(
    ("day", "possible"),
    [
        pytest.param(two_stocks(55_000, 15_000), False, id="two light loads"),
        pytest.param(two_pinned_loads(25_001), True, id="a load of one kg"),
        pytest.param(two_pinned_loads(25_000), False, id="an empty load"),
        pytest.param(
            make_day(
                [order(kg=10_000)],
                [truck(preloaded="Cement")],
                settings={"part_loads": True, "same_rules": True},
            ),
            False,
            id="a light preload",
        ),
    ],
)
def test_one_load_of_an_order_may_be_light_but_no_preload(day, possible):
    outcome = by_scip(Enumerated(day), math.inf, Budget())
    assert (outcome.routes is not None, outcome.finished) == (possible, True)


def test_searched_tours_with_needless_trips_are_no_columns():
    """They have no feature, and no best plan needs them."""
    day = make_day([order(), order("O2", "B", 50_000)], [truck(), truck("T2")])
    case, plan = Enumerated(day), make_plan(day, T1=["O1", "O1", "O2"], T2=["O2", "O2"])
    columns = Columns.of(pool_of(case.instance, case.instance.routes(plan)), case.problem)
    assert trips_of(columns) == [(1, (1, 0), (1, 0))]


def test_of_two_columns_with_the_same_trips_the_cheaper_stays():
    tours = Enumerated(*DAYS["random 31"]).tours
    dearer = tours.take(np.arange(tours.size))
    dearer.tours["value"] += 1
    assert list(Columns.joined([dearer, tours]).tours["value"]) == list(tours.tours["value"])
