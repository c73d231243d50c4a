import datetime
from dataclasses import replace

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._present.exports.paper.route_maps import route_maps
from sdvrp_core._present.words.headline import headline
from tests.builders import make_day, make_plan, order, truck
from tests.present.days import (
    awkward_plans,
    curve,
    main_plans,
    network_plan,
    solved,
    two_customers,
    without_coordinates,
)
from tests.present.exports.paper.reading import pages


def thirty_short():
    return [declare_shortfalls(solved(make_day([order(f"O{number}") for number in range(30)])))]


def large():
    names = [str(number) for number in range(100)]
    day = make_day([order(name, f"C{name}") for name in names], list(map(truck, names)))
    return [solved(day, **{name: [name] for name in names})]


def too_much():
    """Nine plans with long names, one of which breaks a rule for each order."""
    day = two_customers(name="A long name " * 40)
    plans = [*main_plans(day) * 4, make_plan(day)]
    return [replace(plan, label=f"Plan {n} " * 12) for n, plan in enumerate(plans)]


def test_the_summary_has_date_answer_figures_maps_orders_and_tradeoff():
    plans = main_plans(two_customers(date=datetime.date(2027, 3, 15)))
    front, back = pages(plans, "summary")
    for wanted in ("Monday, 15 March 2027", headline(plans), "6 h 30 min", "7 h 30 min"):
        assert wanted in front
    assert front.partition("Routes")[2].count("Factory") == 3  # on each map, and in the key
    for wanted in ("The trade-off", "+1 h 00 min", "Surplus (+) and remainder", "O1 O2", "Dry run"):
        assert wanted in back


def test_a_small_day_names_its_customers_on_the_maps_and_under_their_orders():
    day = make_day([order("O1", "Reuss Bau"), order("O2", "Seetal Kies")])
    front, back = pages([solved(day, T1=["O1", "O2"])], "summary")
    for name in ("Reuss Bau", "Seetal Kies"):
        assert name in front.partition("Routes")[2]
        assert name in back.partition("of each order")[2]


def test_a_traced_curve_is_drawn_and_told():
    traced = curve()
    assert "22 min" in pages(traced.highlights(), "summary", tradeoff=traced)[1]


@pytest.mark.parametrize(
    "plans", [thirty_short, large, too_much, awkward_plans, lambda: [network_plan()]]
)
def test_it_is_two_pages_whatever_the_day(plans):
    front, back = pages(plans(), "summary")
    assert "A customer" in front or "Customer with one truck" in front
    assert "How this was worked out" in back


def test_without_coordinates_named_customers_take_the_place_of_the_maps():
    front, _ = pages(without_coordinates(), "summary")
    assert "most different trucks A 2 trucks 1 truck B 1 truck 1 truck" in front
    assert "no customer has coordinates" in front


def test_short_orders_that_find_no_room_are_counted_and_listed_in_the_full_pdf():
    assert "And 25 more. The workbook" in pages(thirty_short(), "summary")[1]
    front, _, *rest = pages(thirty_short())
    assert "750 t" in front
    assert " ".join(rest).count("A 25.00") == 30


def test_the_maps_are_true_to_scale_and_count_each_customers_trucks():
    shortest, fewest = route_maps(main_plans())["plans"]
    assert [[trucks for _, _, trucks, _ in plan["customers"]] for plan in (shortest, fewest)] == [
        [2, 1],
        [1, 1],
    ]
    assert (len(shortest["routes"]), len(fewest["routes"])) == (3, 2)
    # A lies 0.1° east and 0.2° north of the factory, at 46.7° north.
    (x, y, *_), (east, south, *_) = shortest["depots"][0], shortest["customers"][0]
    assert (east - x, south - y) == pytest.approx((7.6, -22.2), abs=0.1)
