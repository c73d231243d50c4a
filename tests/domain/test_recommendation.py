from dataclasses import replace

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.recommendation import best_value, contenders, price
from sdvrp_core._domain.replan import replan_day
from tests.builders import make_day, make_plan, order, truck

DAY = make_day([order(kg=50_000)], [truck(), truck("T2")])
ALONE, SHARED = make_plan(DAY, T1=["O1", "O1"]), make_plan(DAY, T1=["O1"], T2=["O1"])


def option(duration_min=1000, pairs=10, **more):
    return replace(ALONE.figures, duration_min=duration_min, pairs=pairs, **more)


def test_only_valid_plans_that_leave_the_least_undone_contend():
    invalid = make_plan(DAY, T1=["O1"] * 5)  # 550 minutes
    short, empty = (declare_shortfalls(make_plan(DAY, T1=["O1"] * n)) for n in (1, 0))
    assert contenders([invalid, short, ALONE, SHARED]) == [ALONE, SHARED]
    assert contenders([invalid, short]) == [short]
    assert contenders([invalid, empty]) == []


def test_a_choice_needs_two_plans_of_one_day_though_under_either_set_of_limits():
    same_rules = replace(SHARED, day=DAY.with_settings(same_rules=True))
    assert contenders([ALONE, same_rules]) == [ALONE, same_rules]
    assert contenders([ALONE]) == []
    assert contenders([ALONE, replace(SHARED, day=replan_day(SHARED, 400))]) == []


def test_the_price_is_for_what_is_delivered_within_the_surplus_limit():
    generous = option(cost=200, excess_kg=10_000)  # of 50 t
    assert price(generous, in_money=True) == 200 / 40_000
    assert price(generous, in_money=False) == 1000 / 40_000


@pytest.mark.parametrize(("minutes", "chosen"), [(1019, 1), (1020, 0), (1021, 0)])
def test_a_fifth_fewer_pairs_are_worth_less_than_two_percent(minutes, chosen):
    assert best_value([option(), option(minutes, 8)], avoid_renting=True) == chosen


def test_the_gain_is_a_share_of_the_cheapest_plans_pairs():
    # Half the pairs of the cheapest are worth 5%. Of the first plan's they would be a tenth.
    options = [option(2000, 10), option(1000, 2), option(1040, 1)]
    assert best_value(options, avoid_renting=True) == 2
    assert best_value([option(1000, 1), option(1001, 1)], avoid_renting=True) == 0


def test_money_decides_only_if_every_plan_has_a_cost():
    quick = option(900, cost=200)
    assert best_value([quick, option(cost=100)], avoid_renting=True) == 1
    assert best_value([quick, option()], avoid_renting=True) == 0


@pytest.mark.parametrize(
    ("avoid", "costs", "chosen"), [(True, None, 1), (False, None, 0), (True, (50, 100), 0)]
)
def test_only_known_costs_outweigh_a_rented_truck(avoid, costs, chosen):
    renting, own = costs or (None, None)
    options = [option(500, trucks_rented=1, cost=renting), option(cost=own)]
    assert best_value(options, avoid_renting=avoid) == chosen


def test_days_without_deliveries_can_be_weighed():
    nothing = make_plan(DAY).figures
    assert best_value([nothing, nothing], avoid_renting=True) == 0
