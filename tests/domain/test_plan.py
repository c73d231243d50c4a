"""A round trip takes 110 minutes."""

import pickle
from dataclasses import replace

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.plan import rank
from tests.builders import make_day, make_plan, order, truck


def test_the_rank_lists_missing_kg_by_falling_priority_then_idle_trucks_value_and_tie():
    orders = [
        order(priority=0.5),
        order("O2", kg=40_000, priority=900),
        order("O3", kg=7000, priority=0.5),
        order("O4", kg=30_000, priority=-1),  # served: it may lack 5 t
    ]
    day = make_day(orders, [truck(), truck("T2", preloaded="Cement")])
    plans = [make_plan(day, each, T1=["O2", "O4"]) for each in ("duration", "trucks")]
    ranks = [rank(declare_shortfalls(plan)) for plan in plans]
    two = 2 / 1024  # trips
    assert ranks == [(15_000, 32_000, 0, 1, 220, 1 + two), (15_000, 32_000, 0, 1, 1, 220 + two)]


def test_the_rank_keeps_a_millionth_of_the_value_and_no_less():
    day = make_day(None, [truck(fixed_cost=1 / 3)])
    assert rank(make_plan(day, "cost", T1=["O1"]))[-2] == 0.333333


def test_the_gap_is_a_share_of_the_value_of_a_whole_plan():
    plan = make_plan(make_day(), T1=["O1"])
    assert [replace(plan, bound=bound).gap for bound in (None, 99, 110)] == [None, 0.1, 0]
    assert replace(declare_shortfalls(make_plan(make_day())), bound=0).gap is None


def test_tours_follow_the_trucks_table_and_the_positions():
    day = make_day([order(kg=75_000)], [truck("Z"), truck("Idle"), truck("A")])
    plan = make_plan(day, A=["O1"], Z=["O1", "O1"])
    tours = replace(plan, trips=plan.trips[::-1]).tours
    assert list(tours.items()) == [("Z", plan.trips[:2]), ("A", plan.trips[2:])]


def test_a_plan_comes_back_whole_from_another_process():
    plan = replace(make_plan(make_day(), T1=["O1"]), bound=100, notes=("A note.",))
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_the_last_tie_goes_to_fewer_trips():
    # While the truck waits for the last order, it has time for a needless load.
    day = make_day([order(latest=410), order("O2"), order("O3", earliest=800)])
    lean, needless = (make_plan(day, T1=["O1", *["O2"] * n, "O3"]) for n in (1, 2))
    assert (lean.value, lean.figures.pairs) == (needless.value, needless.figures.pairs)
    assert rank(lean) < rank(needless)


def test_a_whole_value_is_free_of_rounding_noise():
    # In floats, 110 minutes at 66 an hour are 121.00000000000001.
    assert make_plan(make_day(None, [truck(cost_per_hour=66)]), "cost", T1=["O1"]).value == 121


def test_a_plan_that_costs_nothing_has_no_gap():
    plan = make_plan(make_day(None, [truck(co2_kg_per_km=0)]), "co2", T1=["O1"])
    assert replace(plan, bound=0).gap == 0
