from dataclasses import replace

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._present.words.amounts import percent, percent_at_most
from sdvrp_core._present.words.headline import headline
from tests.builders import make_day, make_plan, truck
from tests.present.days import invalid_plan, main_plans, partial_plan, solved, two_customers


@pytest.mark.parametrize("step", [1, -1])
def test_the_main_plans_in_either_order(step):
    # Pairs fall from 3 to 2; minutes rise from 390 to 450.
    assert headline(main_plans()[::step]) == (
        "The fewest-trucks plan sends customers 33% fewer different trucks, and takes 15% longer."
    )


def test_the_same_plan_under_both_objectives():
    plans = [solved(make_day(), objective, T1=["O1"]) for objective in ("duration", "trucks")]
    assert headline(plans) == (
        "The fewest-trucks plan and the shortest-duration plan are the same plan."
    )


def test_different_plans_with_equal_figures():
    day = make_day(trucks=[truck("T1"), truck("T2")])
    assert headline([solved(day, T1=["O1"]), solved(day, "trucks", T2=["O1"])]) == (
        "Compared with the shortest-duration plan, the fewest-trucks plan sends customers as many "
        "different trucks, and takes as long."
    )


def test_whichever_plan_is_better_on_both_is_the_subject():
    split = main_plans()[0]
    alone = solved(split.day, "trucks", T1=["O1", "O1", "O2"])  # 330 minutes, 2 pairs
    assert headline([split, alone]) == (
        "The fewest-trucks plan is better on both counts: it sends customers 33% fewer different "
        "trucks, and takes 15% less time."
    )
    swapped = [replace(split, objective="trucks"), replace(alone, objective="duration")]
    assert headline(swapped).startswith("The shortest-duration plan is better on both counts")


def test_winning_by_renting_is_not_called_better():
    day = two_customers([truck("T1"), truck("T2", drive_factor=2), truck("R", rented=True)])
    said = headline([main_plans(day)[0], solved(day, "trucks", R=["O1", "O1", "O2"])])
    assert said.endswith("takes 15% less time, and rents 1 more truck.")
    assert "better" not in said


def test_one_plan_and_none():
    assert headline(main_plans()[:1]) == (
        "The shortest-duration plan serves every order with 2 trucks in 6 h 30 min of truck time."
    )
    assert headline([]) == "There is no plan yet."


def test_a_partial_plan_gets_no_flattering_percentage():
    said = headline([partial_plan(), main_plans()[1]])
    assert said.startswith("The shortest-duration plan leaves 1 order short by 23 t; the fewest")
    assert "%" not in said


def test_plans_that_are_short_alike():
    plans = [partial_plan(), replace(partial_plan(), objective="trucks")]
    assert headline(plans) == "Each plan leaves 1 order short by 23 t."


def test_a_plan_without_trips():
    plan = declare_shortfalls(solved(two_customers()))
    assert headline([plan]) == "The shortest-duration plan leaves 2 orders short by 73 t."


def test_your_plan_is_held_against_the_best_for_each_figure():
    own = make_plan(two_customers(), T1=["O1"], T2=["O1", "O2"])  # 450 minutes, 3 pairs
    assert headline([*main_plans(), own]) == (
        "Your plan takes 15% longer than the shortest-duration plan, and sends customers 50% more "
        "different trucks than the fewest-trucks plan."
    )
    assert headline([own, main_plans()[0]]).startswith(
        "Compared with the shortest-duration plan, your plan takes 15% longer"
    )


def test_an_invalid_plan_says_so_before_it_is_compared():
    said = headline([main_plans()[1], invalid_plan()])
    assert said.startswith("Your plan breaks 1 rule and cannot be driven as it is; compared with")
    assert "it takes 13% less time" in said


def test_a_plan_that_leaves_orders_out_is_not_compared():
    assert "%" not in headline([main_plans()[0], make_plan(two_customers(), T1=["O2"])])


def test_a_plan_for_cost_leads_with_cost():
    rates = [truck("T1", cost_per_hour=120), truck("T2", drive_factor=2, cost_per_hour=30)]
    first, second = main_plans(two_customers(rates))  # 440 + 85 against 220 + 170
    assert headline([first, replace(second, objective="cost")]).startswith(
        "Compared with the shortest-duration plan, the lowest-cost plan costs 26% less, takes 15%"
    )


def test_a_named_plan_is_the_subject():
    first, second = main_plans()
    assert "the plan “2 pairs” sends" in headline([first, second, replace(second, label="2 pairs")])


@pytest.mark.parametrize(
    ("share", "words"),
    [(0, "0%"), (0.0001, "less than 0.1%"), (0.004, "0.4%"), (-0.314, "31%"), (0.997, "99.7%")],
)
def test_rounding_hides_no_difference(share, words):
    assert percent(share) == words


def test_a_guarantee_is_rounded_up():
    assert list(map(percent_at_most, (0.0101, 0.01, 1e-7))) == ["1.1%", "1%", "0.1%"]
