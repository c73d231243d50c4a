"""One trip takes 110 minutes; T2 drives slowly, and takes 220."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.trip import Commitments, Pin
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.jobs.sharing import share_plans
from sdvrp_core._solve.model.instance import Instance, Mode
from tests.builders import make_day, make_plan, order, truck

DAY = make_day(None, [truck(), truck("T2", drive_factor=85 / 30)])
SHORT, LONG = make_plan(DAY, T1=["O1"]), make_plan(DAY, T2=["O1"])


def holding(plan):
    incumbent = Incumbent(Instance(DAY, "duration", Mode()), "joint", Budget())
    assert incumbent.offer(plan)
    return incumbent


def dropped(caplog):
    """Takes the record away, since one that is left fails any test."""
    messages = caplog.messages
    caplog.clear()
    return [message for message in messages if "was dropped" in message]


@pytest.mark.parametrize(
    ("bound", "stated", "status"),
    [(108.2, 109, "feasible"), (109.01, 110, "optimal"), (110.00001, 110, "optimal")],
)
def test_a_bound_on_whole_minutes_is_rounded_up(bound, stated, status):
    incumbent = holding(SHORT)
    incumbent.raise_bound(bound)
    incumbent.raise_bound(100)
    assert (incumbent.plan.bound, incumbent.plan.status) == (stated, status)


@pytest.mark.parametrize("bound", [110.01, float("inf")])
def test_a_bound_above_a_checked_plan_is_logged_and_proves_nothing(bound, caplog):
    incumbent = holding(SHORT)
    incumbent.raise_bound(100)
    incumbent.raise_bound(bound)
    assert (incumbent.plan.bound, incumbent.plan.status) == (100, "feasible")
    assert len(dropped(caplog)) == 1


def test_a_bound_that_a_later_plan_undercuts_is_dropped(caplog):
    incumbent = holding(LONG)
    incumbent.raise_bound(150)
    assert incumbent.offer(SHORT)
    assert (incumbent.plan.bound, incumbent.plan.status) == (None, "feasible")
    assert len(dropped(caplog)) == 1


def test_so_is_one_that_another_objectives_plan_undercuts(caplog):
    own = replace(LONG, method="joint", bound=150)
    shared, _ = share_plans([own, replace(SHORT, objective="trucks")])
    assert (shared.value, shared.bound) == (110, None)
    assert len(dropped(caplog)) == 1


def test_a_worse_or_invalid_plan_is_refused():
    incumbent = holding(SHORT)
    assert not incumbent.offer(LONG)
    assert not incumbent.offer(SHORT)
    assert not incumbent.offer(make_plan(DAY))
    assert incumbent.plan.value == 110


@pytest.mark.parametrize("rates", [{"cost_per_km": 1}, {"cost_per_hour": 90}])
def test_a_bound_is_not_rounded_where_a_value_can_have_a_fraction(rates):
    day = make_day(None, [truck(**rates)])
    incumbent = Incumbent(Instance(day, "cost", Mode()), "joint", Budget())
    incumbent.offer(plan := make_plan(day, "cost", T1=["O1"]))
    incumbent.raise_bound(plan.value - 0.5)
    assert (incumbent.plan.bound, incumbent.plan.status) == (plan.value - 0.5, "feasible")


def test_a_partial_plan_gets_no_bound():
    incumbent = holding(declare_shortfalls(make_plan(DAY)))
    incumbent.raise_bound(0)
    assert incumbent.plan.bound is None


def test_a_bound_below_nothing_is_stated_as_nothing():
    incumbent = holding(SHORT)
    incumbent.raise_bound(-5)
    assert incumbent.plan.bound == 0


def test_a_target_lets_in_the_next_whole_value_and_no_more():
    assert 101 < holding(SHORT).next_target(100.5) < 101.01


@pytest.mark.parametrize(("limit", "yields"), [(1, True), (2, False)])
def test_only_a_plan_beyond_a_new_limit_on_trucks_yields_to_a_worse_one(limit, yields):
    day = replace(DAY, orders=(order(kg=50_000),))
    incumbent = Incumbent(Instance(day, "duration", Mode()), "joint", Budget())
    incumbent.offer(make_plan(day, T1=["O1"], T2=["O1"]))
    incumbent.limit_trucks(limit)
    assert incumbent.offer(make_plan(day, T2=["O1", "O1"])) == yields


def test_an_invalid_plan_does_not_count_as_what_more_trucks_could_do():
    # T1's hours are 10 minutes too few for its trip.
    fleet = [truck(available_min=100), DAY.trucks[1]]
    day = make_day([order(kg=50_000)], fleet)
    incumbent = Incumbent(Instance(day, "duration", Mode(truck_limit=1)), "joint", Budget())
    assert incumbent.offer(make_plan(day, T2=["O1", "O1"]))
    incumbent.offer_unlimited(make_plan(day, T1=["O1"], T2=["O1"]))
    assert incumbent.unlimited is None


def test_a_replan_keeps_a_trip_on_its_truck_rather_than_save_two_minutes():
    fleet, earlier = [truck(), truck("T2", drive_factor=31 / 30)], (Pin("T2", "O1", None),)
    day = make_day(None, fleet, commitments=Commitments(preferred=earlier))
    incumbent = Incumbent(Instance(day, "duration", Mode()), "joint", Budget())
    assert incumbent.offer(make_plan(day, T2=["O1"]))
    assert not incumbent.offer(make_plan(day, T1=["O1"]))
