from dataclasses import replace

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._present.words.amounts import percent, percent_at_most
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.names import plan_keys
from tests.builders import make_day, make_plan, order, truck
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


@pytest.mark.parametrize("step", [1, -1])
def test_the_main_plans_in_either_order(step):
    # Pairs fall from 3 to 2; minutes rise from 390 to 450. No costs are given.
    assert headline(main_plans()[::step]) == (
        f"{FEWEST} sends customers 33% fewer different trucks, but takes 1 h 00 min longer. "
        "It delivers the same tonnes, so per tonne it takes 15% longer."
    )


def test_a_plan_read_from_an_export_has_its_name_for_people():
    own = replace(main_plans()[1], method="manual", label="Your plan (Fewest trucks)")
    assert headline([own]).startswith("“Your plan (Fewest trucks per customer)” serves")
    assert plan_keys([own]) == ["Your plan (Fewest trucks)"]


def test_the_longer_plan_may_be_the_quicker_per_tonne():
    # 220 min for 46 t, and 232 min for 50 t: 4.78 and 4.64 min a tonne, at CHF 1 a minute.
    assert headline(unequal_tonnes()) == (
        f"{FEWEST} sends customers 50% fewer different trucks, but takes 12 min longer and costs "
        "CHF 12 more. It delivers 4 t more, so per tonne it is 3% quicker and costs CHF 0.14 less."
    )


def test_the_plan_in_between_leaves_the_opening_to_the_main_plans():
    plans = with_between()
    bare = [replace(plan, between_trips=()) for plan in plans]
    assert headline(plans) == headline([*plans, plans[0].between]) == headline(bare)


def test_the_same_plan_under_both_objectives():
    plans = [solved(make_day(), objective, T1=["O1"]) for objective in ("duration", "trucks")]
    assert headline(plans) == (
        f"{SHORTEST} and {FEWEST} are the same plan. It takes 4.40 min per tonne."
    )


@pytest.mark.parametrize(("slower", "hardly"), [(1, True), (1.1, False)])
def test_plans_that_hardly_differ_say_so(slower, hardly):
    day = make_day(trucks=[truck("T1"), truck("T2", drive_factor=slower)])
    said = headline([solved(day, T1=["O1"]), solved(day, "trucks", T2=["O1"])])
    assert said.startswith("The plans hardly differ") == hardly
    assert ("the same number of different trucks. That is 4.40 min per tonne." in said) == hardly


def test_plans_that_differ_only_in_tonnes_say_just_that():
    day = make_day(trucks=[truck("T1"), truck("T2", 22_000)])
    assert headline([solved(day, T1=["O1"]), solved(day, "trucks", T2=["O1"])]) == (
        f"{SHORTEST} and {FEWEST} take the same time, and send customers the same number of "
        f"different trucks. {FEWEST} delivers 3 t less, so per tonne it takes 14% longer."
    )


def test_a_plan_that_is_better_on_both_has_no_but():
    split = main_plans()[0]
    alone = solved(split.day, "trucks", T1=["O1", "O1", "O2"])  # 330 minutes, 2 pairs
    assert "33% fewer different trucks and takes 1 h 00 min less." in headline([split, alone])


def test_winning_by_renting_says_so():
    day = two_customers([truck("T1"), truck("T2", drive_factor=2), truck("R", rented=True)])
    said = headline([main_plans(day)[0], solved(day, "trucks", R=["O1", "O1", "O2"])])
    assert "takes 1 h 00 min less, but rents 1 more truck." in said


def test_one_plan_and_none():
    assert headline(unequal_tonnes()[:1]) == (
        f"{SHORTEST} serves every order with 2 trucks: 3 h 40 min of truck time and CHF 220 for "
        "46 t. That is 4.78 min and CHF 4.78 per tonne."
    )
    assert headline([]) == "There is no plan yet."


def test_a_partial_plan_gets_no_flattering_percentage():
    said = headline([partial_plan(), main_plans()[1]])
    assert said.startswith(f"{SHORTEST} leaves 1 order short by 23 t. {FEWEST} serves every order")
    assert "%" not in said


def test_plans_that_are_short_alike_are_still_compared():
    slower = declare_shortfalls(solved(two_customers(), "trucks", T2=["O1", "O1"]))
    said = headline([partial_plan(), slower])
    assert said.startswith("Each plan leaves 1 order short by 23 t. ")
    assert "takes 2 h 00 min longer" in said


def test_a_plan_without_trips():
    plan = declare_shortfalls(solved(two_customers()))
    assert headline([plan]) == f"{SHORTEST} leaves 2 orders short by 73 t in all."


def test_your_plan_is_held_against_the_best_for_each_figure():
    own = make_plan(two_customers(), T1=["O1"], T2=["O1", "O2"])  # 450 minutes, 3 pairs
    assert headline([own, *main_plans()]).startswith(
        f"Compared with {SHORTEST}, your plan takes 1 h 00 min longer and sends customers as many "
        f"different trucks; it sends 50% more different trucks than {FEWEST}. It delivers"
    )


def test_an_invalid_plan_says_so_before_it_is_compared():
    said = headline([main_plans()[1], invalid_plan()])
    assert said.startswith("Your plan breaks 1 rule and cannot be driven as it is. Compared with")
    assert "takes 1 h 00 min less" in said


def test_a_plan_that_leaves_orders_out_is_not_compared():
    assert "%" not in headline([main_plans()[0], make_plan(two_customers(), T1=["O2"])])


def test_a_plan_for_co2_names_the_co2():
    rates = [truck("T1", co2_kg_per_km=1), truck("T2", drive_factor=2, co2_kg_per_km=0.5)]
    first, second = main_plans(two_customers(rates))  # 120 + 30 against 60 + 60 kg
    assert "emits 30 kg less CO2" in headline([first, replace(second, objective="co2")])
    assert "CO2" not in headline([first, second])


def test_costs_in_different_currencies_are_not_set_against_each_other():
    plans = [
        solved(
            make_day([order()], [truck(n, cost_per_hour=60)], settings={"currency": n}),
            **{n: ["O1"]},
        )
        for n in ("CHF", "EUR")
    ]
    assert "cost" not in headline(plans)


def test_a_named_plan_is_the_subject():
    first, second = main_plans()
    assert f"{SHORTEST}, “Mine” sends" in headline([first, second, replace(second, label="Mine")])


@pytest.mark.parametrize(
    ("share", "words"),
    [(0, "0%"), (0.0001, "less than 0.1%"), (0.004, "0.4%"), (-0.314, "31%"), (0.997, "99.7%")],
)
def test_rounding_hides_no_difference(share, words):
    assert percent(share) == words


def test_a_guarantee_is_rounded_up():
    assert list(map(percent_at_most, (0.0101, 0.01, 1e-7))) == ["1.1%", "1%", "0.1%"]


def test_plans_for_different_orders_are_not_passed_off_as_rivals():
    day = two_customers()
    later = solved(replace(day, orders=day.orders[:1]), T1=["O1", "O1"])
    said = headline([main_plans(day)[0], replace(later, label="Replanned at 09:00")])
    assert said.startswith("The plans serve different orders, so they are not like for like.")
