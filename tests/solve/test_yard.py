"""Tiny days with bays, homes, gaps and closed spans together, against enumeration.

The bound leaves out bays, gaps and where breaks fall, so a best plan may be just "feasible".
"""

from dataclasses import replace

import pytest

from sdvrp_core._domain.plan import rank
from sdvrp_core._domain.replan import pin, replan_day
from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.impossible import proven_impossible
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.rebuilding import Rebuilding
from sdvrp_core._solve.tradeoff import trace_tradeoff
from tests.builders import depot, make_day, make_plan, order, site, truck
from tests.oracle.brute_force import best_plan
from tests.oracle.together import TICK
from tests.oracle.yard_days import yard_day
from tests.solve.solving import solved

OBJECTIVES = ["duration", "trucks", "duration", "trucks", "cost", "co2", "duration"]
SEEDS = [*range(10, 31), 45, 47, 113]


def case(seed):
    day, objective = yard_day(seed, pins=seed % 3 == 2), OBJECTIVES[seed % 7]
    return Instance(day, objective, Mode(truck_limit=day.settings.hard_truck_limit))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_plan_is_the_optimum_and_no_bound_is_above_it(seed):
    instance = case(seed)
    best = best_plan(instance.day, instance.objective)
    plan = solved(instance.day, instance.objective, effort=0.2)
    assert plan.violations == ()
    assert rank(plan) == pytest.approx(rank(best))
    if best.status != "partial":
        bounds = plan.bound, simple_bound(instance), flow_bound(instance, Budget())
        assert max(bounds) <= best.value + 1e-6
        assert not proven_impossible(instance, Budget(effort=2))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_searches_report_only_valid_plans_at_their_true_values(seed):
    """The incumbent drops any other in silence."""
    instance = case(seed)
    rebuilding, annealing = Rebuilding(instance, seed), Search(instance, seed).start(instance, {})
    reports = [rebuilding.construct(), rebuilding.cool(Budget(effort=0.005))]
    reports += [annealing.cool(Budget(effort=0.02))]
    assert any(reports)
    for found in filter(None, reports):
        plan = instance.plan(found.routes)
        assert plan.violations == ()
        assert (found.value, found.short) == (pytest.approx(plan.value), bool(plan.unserved))


@pytest.mark.parametrize("seed", range(10, 16))
def test_replanning_keeps_what_has_begun_and_serves_all_that_can_be(seed):
    plan = best_plan(yard_day(seed), "duration")
    day = replan_day(plan, now := 380 + 2 * TICK * (seed % 5), broken=list(plan.tours)[: seed % 2])
    after = solved(day, effort=0.2)
    assert after.violations == replace(after, day=plan.day).violations == ()
    assert {trip for trip in plan.trips if trip.load_at < now} <= set(after.trips)
    assert rank(after)[:-2] == rank(best_plan(day, "duration"))[:-2]


def one_bay_day():
    """Each truck has time for two trips. A takes its loads early, so that both go there first."""
    return make_day(
        [order(kg=50_000, latest=520), order("O2", "B", 50_000)],
        [truck(name, available_min=250) for name in ("T1", "T2")],
        depots=[depot(bays=1)],
        customers=[site(bays=1), site("B")],
    )


def test_a_pinned_truck_keeps_its_bay():
    plan = make_plan(one_bay_day(), T2=["O1", "O2"])
    day = pin(plan, trucks=["T2"])
    after = solved(day, effort=0.2)
    assert (after.tours["T2"], after.violations) == (plan.tours["T2"], ())
    assert after.value == best_plan(day, "duration").value


@pytest.mark.parametrize("whole_orders", [False, True])
def test_the_gaps_between_a_pinned_trucks_loads_are_filled_again(whole_orders):
    pours = [
        order(f"O{n}", f"C{n}", 150_000, max_gap_min=10, earliest=420 + 60 * n, latest=640 + 60 * n)
        for n in range(4)
    ]
    settings = {"max_trucks_per_customer": 9, "whole_orders": whole_orders}
    day = make_day(pours, [truck(f"T{n}") for n in range(9)], settings=settings)
    plan = solved(day, effort=0.1)
    for name in list(plan.tours)[:3]:
        after = solved(pin(plan, trucks=[name]), effort=0.02)
        assert (after.unserved, after.violations) == ((), ())
        assert after.tours[name] == plan.tours[name]
    for now in (450, 540):
        assert solved(replan_day(plan, now), effort=0.02).value <= plan.value


def test_the_trade_off_keeps_the_bays():
    day, plans = one_bay_day().with_settings(same_rules=True), []
    trace_tradeoff(day, [], 0, 1, Budget(effort=0.3, on_plan=plans.append))
    assert {plan.violations for plan in plans} == {()}
    assert min(plan.value for plan in plans) == best_plan(day, "duration").value
    assert min(plan.figures.pairs for plan in plans) == best_plan(day, "trucks").value


def test_no_load_is_added_to_use_up_a_wait_or_to_bring_a_break_forward():
    day = make_day(
        [order("A", "A", latest=480), order("B", "B", earliest=870), order("C", "C")],
        [truck(available_min=660)],
        minutes={("Factory", "A"): 100, ("Factory", "B"): 45, ("Factory", "C"): 10},
        settings={"break_after_driving_min": 270},
    )
    for seed in range(3):
        plan = solved(day, effort=0.2, seed=seed)
        assert (plan.value, len(plan.trips), plan.status) == (585, 3, "optimal")
