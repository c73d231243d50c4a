"""The branching kernel against SCIP, and cuts against valid plans, on the sample days."""

import numpy as np
import pytest

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.hull_cuts import violated_hull_cuts
from sdvrp_core._solve.bound.recombine import recombine
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.bound.rows import fleet_limit, matrix, shared_rules
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.bound.tree import TourTree
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search, pool_of
from tests.builders import make_day, order, truck
from tests.solve.solving import sample, solved

CASES = [("day01", "duration"), ("day19", "duration"), ("day22", "trucks"), ("day07", "cost")]


def searched(name, objective):
    day = sample(name).with_settings(max_trucks="none")
    instance = Instance(day, objective, Mode())
    search, features = Search(instance, 0), Features(instance)
    found = [search.start(instance, {}).cool(Budget(effort=0.08)) for _ in range(6)]
    rows = shared_rules(instance, features) + fleet_limit(instance, features)
    plans = [each for each in found if each and each.whole]
    assert len(plans) >= 3
    return instance, features, rows, Columns.of(search.pool, instance.problem), plans


@pytest.mark.parametrize(("name", "objective"), CASES)
def test_the_tree_finds_the_optimum_that_scip_finds(name, objective):
    instance, features, rows, pool, plans = searched(name, objective)
    worst = max(plans, key=lambda plan: plan.value)
    own = Columns.of(pool_of(instance, worst.routes), instance.problem)
    columns = Columns.joined([own, pool.take(np.arange(0, pool.size, 1 + pool.size // 250))])
    cutoff = worst.value + 50
    by_scip = recombine(instance, features, rows, columns, cutoff, Budget())
    tree = TourTree(instance.problem, features, rows, columns)
    ours = tree.search(cutoff, 1e-4, Budget())
    assert (ours.finished, by_scip.finished) == (True, True)
    assert ours.bound == pytest.approx(by_scip.bound) == instance.plan(ours.routes).value
    assert tree.search(ours.bound - 0.01, 1e-4, Budget()) == (None, ours.bound - 0.01, True)


@pytest.mark.parametrize(("name", "objective"), [*CASES[:2], ("day26", "trucks")])
def test_no_cut_removes_a_valid_plan(name, objective):
    instance, features, rows, pool, plans = searched(name, objective)
    relaxation = Relaxation(instance, features, rows, plans[0].value)
    relaxation.tighten(pool.best(500), Budget(effort=2), enough=np.inf)
    assert relaxation.cuts
    for plan in plans:
        tours = Columns.of(pool_of(instance, plan.routes), instance.problem)
        activity = matrix(relaxation.cuts, features) @ features.of(tours.tours, tours.stops).sum(
            axis=0
        )
        assert (activity >= [cut.least - 1e-9 for cut in relaxation.cuts]).all()


def test_a_hull_cut_parts_a_mix_of_loads_from_every_way_to_serve_the_order():
    # 40 t are needed. One and a half loads of 26 t and a tenth of one of 14 t make 40.4 t, but
    # every way takes two loads.
    day = make_day([order(kg=45_000)], [truck(kg=26_000), truck("T2", 26_000), truck("T3", 14_000)])
    instance = Instance(day, "duration", Mode())
    features = Features(instance)

    def bringing(*trips):
        activity = np.zeros(features.count)
        activity[features.delivers[np.arange(3), 0, trips]] = 1
        return activity

    mixed = 0.5 * bringing(1, 0, 0) + 0.4 * bringing(1, 1, 0) + 0.1 * bringing(1, 1, 1)
    (cut,) = violated_hull_cuts(instance, features, mixed, Budget())
    weights = matrix([cut], features)
    assert weights @ mixed < 0.9
    for way in [(2, 0, 0), (1, 1, 0), (0, 1, 1), (0, 0, 3)]:
        assert weights @ bringing(*way) >= 1 - 1e-9


def test_an_order_that_is_left_out_gets_no_cut():
    day = make_day([order(kg=40_000)], [truck(kg=27_000, first_order="O1"), truck("T2", 28_000)])
    instance = Instance(day, "trucks", Mode()).settling_for({})
    features = Features(instance)
    activity = np.zeros(features.count)
    activity[features.delivers[:, 0, 1]] = 0.2
    assert list(violated_hull_cuts(instance, features, activity, Budget())) == []


@pytest.mark.parametrize(("capacities", "pairs"), [((25, 25), 1), ((25, 15), 1), ((27, 17), 2)])
def test_a_surplus_limit_can_take_a_second_truck(capacities, pairs):
    # From 40 to 50 t: two loads of 25 t or three of 15 t do, or one of 27 t with one of 17 t.
    fleet = [truck(f"T{n}", 1000 * tonnes) for n, tonnes in enumerate(capacities)]
    assert simple_bound(Instance(make_day([order(kg=45_000)], fleet), "trucks", Mode())) == pairs


def test_a_small_sample_day_is_proven_below_its_best_known_value():
    plan = solved(sample("day01"), effort=5)
    assert (plan.value, plan.status) == (2892, "optimal")
