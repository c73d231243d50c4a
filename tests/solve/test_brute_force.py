"""Seeded tiny days with every rule in play, against enumeration."""

import pytest

from sdvrp_core._domain.plan import rank
from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.impossible import proven_impossible
from sdvrp_core._solve.bound.prover import Prover
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from tests.oracle.brute_force import best_plan
from tests.oracle.days import random_day, small_orders_day
from tests.solve.solving import solved

OBJECTIVES = ["duration", "trucks", "duration", "trucks", "cost", "co2", "duration"]
SEEDS = [*range(30, 90), 99, 168, 265, 333, 448]


def case(seed):
    day = random_day(seed, timed=seed % 3 > 0, pins=seed % 3 == 2)
    objective = OBJECTIVES[seed % 7]
    return day, objective, best_plan(day, objective)


def assert_is_the_best(plan, best):
    assert plan.violations == ()
    assert (plan.bound or 0) <= best.value + 1e-6
    estimated = plan.day.settings.max_trucks == "auto"
    if estimated and plan.value > best.value + 1e-6 and best.status != "partial":
        # The estimate may cost something, but then the plan is not called optimal.
        assert plan.status == "feasible"
        within = best_plan(plan.day.with_settings(max_trucks=plan.truck_limit), plan.objective)
        assert rank(plan) == pytest.approx(rank(within))
        return
    assert plan.status == ("partial" if best.status == "partial" else "optimal")
    if estimated and best.figures.trucks_used > plan.truck_limit:
        best = best_plan(plan.day.with_settings(max_trucks=plan.truck_limit), plan.objective)
    assert rank(plan) == pytest.approx(rank(best))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_plan_is_the_optimum_and_the_bound_is_below_it(seed):
    day, objective, best = case(seed)
    assert_is_the_best(solved(day, objective, effort=2), best)
    if not best.unserved:
        assert not proven_impossible(Instance(day, objective, Mode()), Budget(effort=2))


@pytest.mark.parametrize("seed", range(7))
def test_a_bound_holds_for_more_trucks_than_the_estimate(seed):
    day, objective = small_orders_day(seed), OBJECTIVES[seed % 7]
    assert_is_the_best(solved(day, objective, effort=1), best_plan(day, objective))


@pytest.mark.parametrize("seed", range(7))
def test_six_priorities_are_served_from_the_highest_down(seed):
    day, objective = small_orders_day(seed, scarce=True), OBJECTIVES[seed % 7]
    best = best_plan(day, objective)
    assert best.unserved
    assert_is_the_best(solved(day, objective, effort=1), best)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_proof_alone_reaches_the_optimum_from_a_poor_plan(seed):
    """The search finds these optima at once, which would hide a bound that is too high."""
    day, objective, best = case(seed)
    instance = Instance(day, objective, Mode(truck_limit=day.settings.hard_truck_limit))
    search, incumbent = Search(instance, 0), Incumbent(instance, "joint", Budget())
    entered = search.start(instance, instance.routes(best)).best()
    if best.status == "partial":
        assert not entered.whole
        return
    assert entered.value == pytest.approx(best.value)
    assert simple_bound(instance) <= best.value + 1e-6
    assert flow_bound(instance, Budget()) <= best.value + 1e-6

    # The plan that is best under another objective is a poor start, where it is valid.
    for other in ("co2", "trucks", "cost", "duration", objective):
        if not incumbent.whole:
            incumbent.offer(instance.plan(instance.routes(best_plan(day, other))))
    prover = Prover(Search(instance, 0), incumbent)
    prover.bound(Budget(effort=5))
    assert incumbent.plan.bound <= best.value + 1e-6
    if not incumbent.proven:
        prover.prove(Budget(effort=20))
    assert (incumbent.plan.value, incumbent.proven) == (pytest.approx(best.value), True)
