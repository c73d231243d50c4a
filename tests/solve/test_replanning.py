from dataclasses import replace
from functools import cache

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from sdvrp_core._domain.replan import pin, replan_day
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Commitments, Pin
from sdvrp_core._solve.errors import PlanningError
from tests.builders import make_day, make_plan, order, truck
from tests.oracle.days import random_day
from tests.solve.solving import sample, solved

HALF_PAST_TEN = 630


@cache
def morning():
    return solved(sample("day05").with_settings(max_trucks="none"))


def assignments(plan):
    return sorted((trip.truck, trip.order) for trip in plan.trips)


def test_pinned_trips_and_trucks_stay():
    plan = morning()
    whole, other = list(plan.tours)[:2]
    again = solved(pin(plan, trucks=[whole], trips=[plan.tours[other][-1]]), seed=3)
    assert again.tours[whole] == plan.tours[whole]
    assert plan.tours[other][-1].stop in [trip.stop for trip in again.tours[other]]


def test_nothing_changes_if_nothing_happened():
    plan = morning()
    assert assignments(solved(replan_day(plan, HALF_PAST_TEN))) == assignments(plan)


def test_after_a_breakdown_begun_trips_stay_and_few_others_move():
    plan = morning()
    broken = max(plan.tours, key=lambda name: plan.tours[name][-1].load_at)
    after = solved(replan_day(plan, HALF_PAST_TEN, broken=[broken]))
    begun = {trip for trip in plan.trips if trip.load_at < HALF_PAST_TEN}
    assert after.status == "feasible"
    assert {trip for trip in after.trips if trip.load_at < HALF_PAST_TEN} == begun
    assert set(after.tours[broken]) <= begun
    lost = len(set(plan.tours[broken]) - begun)
    assert len(set(assignments(plan)) - set(assignments(after))) <= lost + 2


def test_a_new_order_loads_after_the_time_of_replanning():
    plan = make_plan(make_day(), T1=["O1"])
    busier = make_day([order(), order("O2", "B")])
    after = solved(replan_day(plan, HALF_PAST_TEN, day=busier))
    assert [(trip.order, trip.load_at) for trip in after.trips] == [("O1", 360), ("O2", 630)]


def test_a_truck_on_the_road_is_not_sent_elsewhere():
    day = make_day(
        [order(kg=50_000)],
        [truck(rail=True)],
        rail=["R"],
        minutes={("R", "A"): 1},
        stock=[Stock(depot="R", product="Cement", quantity_kg=25_000)],
    )
    plan = make_plan(day, T1=["O1", "O1"])  # leaves the customer at 07:20
    assert [solved(replan_day(plan, now)).trips[1].depot for now in (440, 441)] == ["R", "Factory"]


@pytest.mark.parametrize(
    ("orders", "pins", "sides"),
    [
        ([order(exact=True)], [Pin("T1", "O1"), Pin("T2", "O1")], ["exact", "T1 and T2"]),
        ([order(product="Lime")], [Pin("T2", "O1")], ["O1 is pinned to T2", "may not"]),
        (
            [order(latest=420), order("O2", latest=430)],
            [Pin("T1", "O1"), Pin("T1", "O2")],
            ["O1 (unloading by 07:00)", "O2 (unloading by 07:10)"],
        ),
        ([order(kg=125_000)], [Pin("T1", "O1")] * 5, ["keeps all pinned trips", "10 min after"]),
        ([order(earliest=600, latest=500)], [], ["opens at 10:00", "closes at 08:20"]),
        ([order()], [Pin("T1", "O9")], ["no longer has the order O9"]),
    ],
)
def test_contradictions_name_both_sides(orders, pins, sides):
    fleet = [truck(), truck("T2", barred_products=("Lime",))]
    with pytest.raises(PlanningError) as refusal:
        solved(make_day(orders, fleet, commitments=Commitments(pins=tuple(pins))))
    assert all(side in str(refusal.value) for side in sides)


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(seed=st.integers(0, 10_000), now=st.integers(360, 800), breakdown=st.booleans())
@example(seed=350, now=360, breakdown=True)
def test_replanning_keeps_windows_breaks_tasks_and_begun_trips(seed, now, breakdown):
    plan = solved(random_day(seed, timed=True), effort=0.5)
    broken = tuple(plan.tours)[:breakdown]
    after = solved(replan_day(plan, now, broken=broken), effort=0.5)
    # A preloaded truck that breaks down at home cannot run.
    assert replace(after, day=plan.day, idle_trucks=(*after.idle_trucks, *broken)).violations == ()
    begun = [{t for t in each.trips if t.load_at < now} for each in (plan, after)]
    assert begun[0] == begun[1]
    if not breakdown and not plan.unserved:
        assert after.unserved == ()
