from dataclasses import replace

import pytest

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.recommendation import best_value
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._present.words.contrast import Option
from sdvrp_core._present.words.recommendation import reason, recommendation
from tests.builders import make_day, order, truck
from tests.present.days import (
    invalid_plan,
    main_plans,
    partial_plan,
    solved,
    two_customers,
    unequal_tonnes,
    with_between,
)

SHORTEST, FEWEST = "“Shortest duration”", "“Fewest trucks per customer”"


def test_the_plan_in_between_has_most_of_the_gain_for_little():
    # (6 pairs, 742 min), (4, 764) and (3, 824): 33% fewer for 3% more, then 25% fewer for 8%.
    plans = with_between()
    advice = recommendation(plans)
    assert advice.plan is plans[0].between is Comparison(tuple(plans)).recommended
    assert advice.text == (
        "Choose “In between”: 12 h 44 min of truck time for 150 t. "
        f"Against {SHORTEST}, customers see 33% fewer different trucks for 22 min more. That is "
        "67% of the gain; the rest is not worth 8% more time per tonne."
    )


def test_a_plan_in_between_that_is_turned_down_gets_its_reason_too():
    shortest, fewest = with_between()
    day = shortest.day  # 5 pairs for 60 min more
    dear = solved(day, T0=["O1", "O2"], F1=["O1"], F2=["O2"], F3=["O3", "O3"])
    assert recommendation([shortest, fewest, replace(dear, label="In between")]).reason == (
        "Sending customers 50% fewer different trucks is not worth 11% more time per tonne. "
        "Nor is the 17% of “In between” worth 8% more time per tonne."
    )


def test_a_dear_gain_is_not_recommended():
    assert recommendation(main_plans()).text == (
        f"Choose {SHORTEST}: 6 h 30 min of truck time for 75 t. Sending customers 33% fewer "
        "different trucks is not worth 15% more time per tonne."
    )


@pytest.mark.parametrize(("drive", "chosen"), [(32, "trucks"), (33, "duration")])
def test_half_the_trucks_are_worth_up_to_five_percent(drive, chosen):
    # Against 220 minutes, four drives of 32 are 3.6% more, and four of 33 are 5.5% more.
    trucks = [truck("T1"), truck("T2"), truck("T3", drive_factor=drive / 30)]
    day = make_day([order(kg=50_000)], trucks)
    plans = [solved(day, T1=["O1"], T2=["O1"]), solved(day, "trucks", T3=["O1", "O1"])]
    assert recommendation(plans).plan.objective == chosen


def test_a_plan_that_costs_more_in_all_but_less_per_tonne_wins():
    assert recommendation(unequal_tonnes()).text == (
        f"Choose {FEWEST}: 3 h 52 min of truck time and CHF 232 for 50 t. Customers see 50% fewer "
        f"different trucks than with {SHORTEST}, and a tonne costs no more."
    )


def test_surplus_counts_as_delivered_only_within_its_limit():
    # One truck brings 24 t for an order of 20 t, in 7% more time than two bring 10 t each.
    trucks = [truck("S1", 10_000), truck("S2", 10_000), truck("L", 12_000, drive_factor=1.14)]

    def advice(limit):
        day = make_day([order(kg=20_000)], trucks, settings={"max_surplus_kg": limit})
        large = replace(solved(day, L=["O1", "O1"]), label="Large")
        return recommendation([solved(day, S1=["O1"], S2=["O1"]), large])

    assert advice(4000).plan.label == "Large"
    assert advice(0).reason.endswith(
        "is not worth 7% more time per tonne, once surplus above the limit is left out."
    )


def renting(**rates):
    fleet = [truck("T1", **rates), truck("T2", drive_factor=2, **rates)]
    day = two_customers([*fleet, truck("R", rented=True, **rates)])
    return [main_plans(day)[0], solved(day, "trucks", R=["O1", "O1", "O2"])]


def test_without_costs_no_plan_wins_by_renting():
    advice = recommendation(renting())
    assert advice.plan.objective == "duration"
    assert (
        advice.reason == f"With {FEWEST} you would rent 1 more truck, at a cost that is not known."
    )
    assert recommendation(renting(cost_per_hour=60)).plan.objective == "trucks"


def test_no_plan_wins_by_leaving_orders_short_or_breaking_rules():
    whole = main_plans()[1]
    advice = recommendation([partial_plan(), whole])
    assert (advice.plan, advice.reason) == (
        whole,
        "It is the only valid plan that serves every order.",
    )
    broken = invalid_plan()
    valid = main_plans(broken.day)[1]
    assert recommendation([broken, valid]).reason == "It is the only plan that keeps every rule."
    assert recommendation([broken, replace(broken, label="Again")]) is None


def test_plans_that_hardly_differ_leave_the_choice_open():
    day = make_day(trucks=[truck("T1"), truck("T2")])
    plans = [solved(day, T1=["O1"]), solved(day, "trucks", T2=["O1"])]
    assert "between the plans, so any of them will do" in recommendation(plans).reason
    empty = replace(solved(day), method="manual")
    assert f"between {SHORTEST} and {FEWEST}, so" in recommendation([*plans, empty]).reason


def test_renting_is_the_reason_only_against_a_plan_that_rents_more():
    # Held against A, which rents, B is the best; held against B, C is.
    figures = main_plans()[0].figures
    a, b, c = (
        Option(name, replace(figures, pairs=pairs, duration_min=minutes, trucks_rented=rented), "")
        for name, pairs, minutes, rented in (
            ("A", 200, 100, 1),
            ("B", 100, 101, 0),
            ("C", 50, 105, 0),
        )
    )
    assert best_value([a.totals, b.totals, c.totals], avoid_renting=True) == 2
    assert reason(c, [a, b, c]).startswith("Customers see 75% fewer different trucks than with A")


def test_nothing_is_recommended_of_one_plan_or_across_a_breakdown():
    before = main_plans()[0]
    after = solved(replan_day(before, 300, broken=["T1"]), T2=["O1", "O1", "O2"])
    assert recommendation([before]) is None
    assert recommendation([before, after]) is None


def test_a_choice_among_short_plans_says_what_is_not_delivered():
    plans = [partial_plan(), replace(partial_plan(), objective="trucks")]
    assert recommendation(plans).reason == (
        "The trips are the same in every plan. This one still leaves 23 t short."
    )


def options_of(*rows):
    figures = main_plans()[0].figures
    return [
        Option(name, replace(figures, **row), "") for name, row in zip("ABC", rows, strict=False)
    ]


def test_the_price_of_the_plan_in_between_stands_beside_the_tonnes_that_it_adds():
    a, b, c = options_of(
        {"pairs": 6},
        {"pairs": 4, "duration_min": 400, "delivered_kg": 78_000, "surplus_kg": 5000},
        {"pairs": 3, "duration_min": 500},
    )
    assert "33% fewer different trucks, and get 3 t more, for 10 min more." in reason(b, [a, b, c])


@pytest.mark.parametrize(("excess_kg", "chosen"), [(1000, 0), (9000, 1)])
def test_surplus_is_named_only_where_the_table_points_the_other_way(excess_kg, chosen):
    more = {"delivered_kg": 84_000, "surplus_kg": 11_000, "excess_kg": excess_kg}
    among = options_of(more | {"duration_min": 400}, {})
    assert best_value([option.totals for option in among], avoid_renting=True) == chosen
    assert ("surplus" in reason(among[chosen], among)) == bool(chosen)
