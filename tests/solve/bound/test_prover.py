"""Proofs that start from the worst whole plan, where a bound has room to be too high."""

from dataclasses import replace
from functools import cache

import pytest

from sdvrp_core._domain.tables import Handling
from sdvrp_core._solve.bound import prover as module
from sdvrp_core._solve.bound.prover import Prover, fits_in_memory
from sdvrp_core._solve.bound.recombine import recombine
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.tuning import PROVING
from tests.builders import depot, make_day, make_plan, order, truck
from tests.solve.bound.days import DAYS
from tests.solve.bound.enumerated import Enumerated, stopping_after


@cache
def worst_plan(name):
    case = Enumerated(*DAYS[name])
    case.tours.tours["value"] *= -1
    outcome = recombine(case.instance, case.features, case.rows, case.tours, 0, Budget())
    return case.instance.plan(outcome.routes)


def holding(plan, truck_limit=None):
    """A prover, its incumbent and its search."""
    instance = Instance(plan.day, plan.objective, Mode(truck_limit=truck_limit))
    search, incumbent = Search(instance, 0), Incumbent(instance, "joint", Budget())
    assert incumbent.offer(plan)
    return Prover(search, incumbent), incumbent, search


def bounded(name):
    plan = worst_plan(name)
    prover, incumbent, _ = holding(plan, plan.truck_limit)
    prover.bound(Budget(effort=1))
    return prover, incumbent, Enumerated(*DAYS[name]).best.value


@pytest.fixture
def tuned(monkeypatch):
    return lambda **changes: monkeypatch.setattr(module, "PROVING", replace(PROVING, **changes))


@pytest.mark.parametrize("name", DAYS)
def test_a_proof_in_steps_reaches_the_best_plan(name, tuned):
    tuned(few_tours=2, first_reach=0.01)
    prover, incumbent, best = bounded(name)
    prover.prove(Budget(effort=1))
    assert (incumbent.plan.value, incumbent.proven) == (pytest.approx(best), True)


@pytest.mark.parametrize(
    ("name", "steps"), [("random 69", 3), ("a part load too light for the order", 2)]
)
def test_a_proof_that_is_stopped_keeps_its_steps_and_can_be_taken_up_again(name, steps, tuned):
    """On these days the relaxation falls short of the best plan. SCIP takes the second."""
    tuned(few_tours=2, first_reach=0.001)
    prover, incumbent, best = bounded(name)
    bounds = [incumbent.plan.bound]
    for checks in range(30):
        prover.prove(stopping_after(checks))
        bounds.append(incumbent.plan.bound)
    assert (incumbent.plan.value, incumbent.proven) == (best, True)
    assert bounds == sorted(bounds)
    assert len(set(bounds)) > steps


def test_too_many_tours_to_list_prove_nothing(tuned):
    tuned(most_listed_tours=2)
    prover, incumbent, best = bounded("random 69")
    prover.prove(Budget(effort=1))
    assert incumbent.plan.bound < best < incumbent.plan.value


def test_without_a_bound_nothing_is_proven():
    prover, incumbent, _ = holding(worst_plan("random 69"))
    prover.bound(stopping_after(0))
    prover.prove(Budget(effort=1))
    assert incumbent.plan.bound is None


def quick_trucks_day(**settings):
    """A trip takes 110 minutes, but 90 with the customer's own truck: 270 for all three."""
    return make_day(
        [order(name, name) for name in "ABC"],
        [truck(f"T{name}") for name in "ABC"],
        handling=[Handling(location=name, truck=f"T{name}", minutes=10) for name in "ABC"],
        settings=settings,
    )


@pytest.mark.parametrize(("max_trucks", "bound"), [("auto", 270), (2, 290)])
@pytest.mark.parametrize("start", [{"TA": "BC", "TB": "A"}, {"TA": "AC", "TB": "B"}])
def test_the_best_within_a_limit_is_found_but_an_estimate_proves_nothing(start, max_trucks, bound):
    day = quick_trucks_day(max_trucks=max_trucks)
    prover, incumbent, _ = holding(make_plan(day, **start), truck_limit=2)
    prover.bound(Budget(effort=1))
    prover.prove(Budget(effort=1))
    assert (incumbent.plan.value, incumbent.plan.bound) == (290, bound)
    assert prover.exhausted == (max_trucks == "auto")


def test_a_search_within_the_estimate_that_is_stopped_is_not_exhausted():
    poor = make_plan(quick_trucks_day(max_trucks="auto"), TA=["B", "C"], TB=["A"])
    for checks in range(14):
        prover, incumbent, _ = holding(poor, truck_limit=2)
        prover.bound(Budget(effort=1))
        prover.prove(stopping_after(checks))
        assert incumbent.plan.value == 290 or not prover.exhausted


@pytest.mark.parametrize("with_a_bound", [False, True])
@pytest.mark.parametrize(("limit", "value"), [(None, 290), (2, 310)])
def test_recombining_joins_the_tours_of_several_plans_but_proves_nothing(
    limit, value, with_a_bound
):
    day = quick_trucks_day(max_trucks="auto" if limit else "none")
    day = replace(day, trucks=(*day.trucks, truck("TD")))
    prover, incumbent, search = holding(make_plan(day, TD=["A", "B", "C"]), limit)
    for tours in ({"TA": ["A"], "TD": ["B", "C"]}, {"TB": ["B"], "TD": ["C"]}):
        search.start(incumbent.instance, incumbent.instance.routes(make_plan(day, **tours)))
    if with_a_bound:
        prover.bound(Budget(effort=1))
    prover.recombine(Budget(effort=1))
    assert (incumbent.plan.value, incumbent.plan.bound) == (value, 270 if with_a_bound else None)


def test_tours_that_would_meet_at_a_bay_are_staggered():
    # TA must load first to reach A in time, although TB is the first in the fleet.
    day = quick_trucks_day()
    orders = (order("A", "A", latest=410), order("B", "B"))
    day = replace(day, orders=orders, trucks=day.trucks[1::-1], depots=(depot(bays=1),))
    prover, incumbent, _ = holding(make_plan(day, TB=["A", "B"]))
    prover.bound(Budget(effort=1))
    prover.prove(Budget(effort=0.05))
    assert (incumbent.plan.value, incumbent.proven) == (180, True)


def test_the_memory_that_is_allowed_for_covers_the_features_and_arcs(tuned):
    # One rail truck has 2 × 2 arcs and the other one; each counts as three features.
    case = Enumerated(*DAYS["a part load that fits the stock"])
    needed = case.features.delivers.size + case.features.loads_at.size + 3 * 5
    tuned(most_features=needed)
    assert fits_in_memory(case.instance)
    tuned(most_features=needed - 1)
    assert not fits_in_memory(case.instance)
