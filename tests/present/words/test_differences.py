from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._present.words.differences import differences
from tests.builders import make_day, make_plan, order
from tests.present.days import eventful_plan, main_plans, two_customers


def test_a_moved_trip_and_the_trip_that_it_brings_forward():
    assert differences(*main_plans()) == [
        "Order O1 for A: by T2 instead of T1.",
        "T1 unloads O2 at 06:50 instead of 08:40.",
    ]


def test_a_truck_that_drops_out():
    before = main_plans()[0]
    assert differences(before, make_plan(before.day, T1=["O1", "O2"])) == [
        "No longer used: T2.",
        "Order O1 for A: loses a trip by T2; gets 25 t instead of 50 t.",
    ]


def test_another_depot():
    before = eventful_plan()
    after = make_plan(before.day, T1=["O1", "O2"])
    assert differences(before, after) == [
        "Order O2 for B: by T1 from Factory instead of T1 from Rail."
    ]


def test_a_new_order_and_a_cancelled_one():
    day = make_day([order("O1"), order("O2")])
    before = make_plan(replace(day, orders=day.orders[:1]), T1=["O1"])
    after = make_plan(day, T1=["O1", "O2"])
    assert differences(before, after) == ["New order O2 for A: gains a trip by T1; gets 25 t."]
    assert differences(after, before) == [
        "Order O2 for A: loses a trip by T1; is no longer ordered."
    ]


tour = st.lists(st.sampled_from(["O1", "O2"]), max_size=3)
tours = st.fixed_dictionaries({"T1": tour, "T2": tour})


@settings(derandomize=True, deadline=None, max_examples=150)
@given(tours, tours)
def test_the_list_is_empty_only_for_the_same_trips(one, other):
    day = two_customers()
    assert bool(differences(make_plan(day, **one), make_plan(day, **other))) == (one != other)
