"""Trucks carry 25 t, and an order may lack 5 t."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Stock, Travel
from sdvrp_core._domain.trip import Commitments
from tests.builders import make_day, make_plan, order, truck

FLEET = [truck(rail=True), truck("Small", 20_000, rail=True)]


def cutting_day(*orders, **stock):
    rows = [Stock(depot=depot, product="Cement", quantity_kg=kg) for depot, kg in stock.items()]
    return make_day(orders, FLEET, rail=list(stock), stock=rows, settings={"part_loads": True})


def loads(day, **tours):
    return [trip.load_kg for trip in make_plan(day, **tours).trips]


def after_first_trip(day, load_kg):
    first = replace(make_plan(day, T1=["O1"]).trips[0], load_kg=load_kg)
    return replace(day, commitments=Commitments(leading=(first,)))


def test_loads_are_full_unless_part_loads_are_allowed():
    day = make_day([order(kg=40_000), order("O2", kg=7000, exact=True)])
    assert loads(day, T1=["O1", "O1", "O2"]) == [25_000, 25_000, 7000]


def test_the_last_of_the_largest_loads_is_cut():
    # 25 + 25 + 20 t are 8 t too many.
    day = cutting_day(order(kg=62_000))
    assert loads(day, T1=["O1", "O1"], Small=["O1"]) == [25_000, 17_000, 20_000]


def test_a_cut_never_empties_a_truck_nor_touches_an_exact_order():
    day = cutting_day(order(kg=10_000), order("O2", kg=7000, exact=True))
    assert loads(day, T1=["O1", "O1"], Small=["O2", "O2"]) == [25_000, 1, 7000, 7000]


@pytest.mark.parametrize(("stock", "at_rail"), [(25_000, 15_000), (12_000, 12_000), (9000, 10_000)])
def test_the_cut_is_made_at_the_rail_depot_and_fits_its_stock_if_the_order_allows(stock, at_rail):
    # Of 65 t, two loads at the factory leave 15 t, and 10 t at the least.
    day = cutting_day(order(kg=65_000), R=stock)
    assert loads(day, T1=["O1", ("O1", "R"), "O1"]) == [25_000, at_rail, 25_000]


@pytest.mark.parametrize(
    ("at_r", "at_s", "expected"),
    [
        (15_000, 25_000, [15_000, 25_000]),
        (25_000, 15_000, [25_000, 15_000]),
        (25_000, 25_000, [15_000, 25_000]),
        (24_999, 15_000, [25_000, 15_000]),  # overdraws by 1 kg, not by 10 t
        (20_000, 20_000, [15_000, 25_000]),  # either overdraws by 5 t
    ],
)
def test_stock_decides_at_which_of_two_rail_depots_the_cut_is_made(at_r, at_s, expected):
    day = cutting_day(order(kg=65_000), R=at_r, S=at_s)
    assert loads(day, T1=["O1", ("O1", "R"), ("O1", "S")])[1:] == expected


def test_two_orders_share_the_cut_that_a_stock_needs():
    # They want 20 t each, of 32 t: the first goes down to its least, 15 t, and leaves 17 t.
    day = cutting_day(order(), order("O2", kg=20_000), order("O3", kg=20_000), R=32_000)
    assert loads(day, T1=["O1", ("O2", "R"), ("O3", "R")]) == [25_000, 15_000, 17_000]


def test_a_begun_trip_keeps_its_load_and_its_order_gets_no_second_cut():
    day = cutting_day(order(kg=30_000), order("O2"))
    assert loads(after_first_trip(day, 18_000), T1=["O1", "O1"]) == [18_000, 25_000]
    assert loads(after_first_trip(day, 25_000), T1=["O1"], Small=["O1"]) == [25_000, 5000]
    # Another trip in its place, or none, takes nothing over from it.
    assert loads(after_first_trip(day, 18_000), T1=["O2"]) == [25_000]
    assert loads(after_first_trip(day, 18_000), Small=["O2"]) == [20_000]


def test_a_preload_from_a_rail_depot_draws_on_none_of_its_stock():
    day = cutting_day(order(kg=50_000), R=22_000)
    day = replace(day, trucks=(truck(rail=True, home="R", preloaded="Cement"),))
    day = replace(day, travel=(*day.travel, Travel(origin="R", destination="Factory", minutes=9)))
    assert loads(day, T1=[("O1", "R"), ("O1", "R")]) == [25_000, 22_000]


def test_one_kg_too_much_moves_the_cut_to_the_other_rail_depot():
    day = cutting_day(order(kg=65_000), R=25_000, S=24_999)
    assert loads(day, T1=["O1", ("O1", "R"), ("O1", "S")])[1:] == [25_000, 15_000]
