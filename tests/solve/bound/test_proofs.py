"""The branching kernel against SCIP, and cuts against valid plans, on the sample days."""

import numpy as np
import pytest

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.recombine import recombine
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.bound.rows import fleet_limit, matrix, shared_rules
from sdvrp_core._solve.bound.tree import TourTree
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search, pool_of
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


# SCIP takes half a minute over day19.
@pytest.mark.parametrize(("name", "objective"), [case for case in CASES if case[0] != "day19"])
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


@pytest.mark.parametrize(
    ("name", "objective", "bound"),
    [("day01", "duration", 2879), ("day19", "duration", 3635), ("day26", "trucks", 28.4)],
)
def test_cuts_reach_the_known_bound_and_remove_no_valid_plan(name, objective, bound):
    instance, features, rows, pool, plans = searched(name, objective)
    relaxation = Relaxation(instance, features, rows, plans[0].value)
    relaxation.tighten(pool.best(500), Budget(effort=2), enough=np.inf)
    assert relaxation.cuts
    assert relaxation.bound >= bound
    for plan in plans:
        tours = Columns.of(pool_of(instance, plan.routes), instance.problem)
        activity = matrix(relaxation.cuts, features) @ features.of(tours).sum(axis=0)
        assert (activity >= [cut.least - 1e-9 for cut in relaxation.cuts]).all()


def test_a_small_sample_day_is_proven_below_its_best_known_value():
    plan = solved(sample("day01"), effort=5)
    assert (plan.value, plan.status) == (2892, "optimal")
