"""Factory is 30 minutes from the customer and East 10. They are 15 apart."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Driver, Stock, Travel
from tests.builders import make_day, make_plan, network_day, order, truck


def test_a_round_trip_is_loading_both_drives_and_unloading():
    day = network_day()
    assert day.round_trip_min(day.trucks[0], day.orders[0], "East") == 20 + 10 + 30 + 10


@pytest.mark.parametrize(
    ("makes", "east_load_min", "first", "later"),
    [
        ((), 20, "East", "East"),
        (("Lime",), 20, "Factory", "Factory"),
        ((), 26, "Factory", "East"),  # from home 15 + 26 + 10 against 20 + 30
        ((), 24, "East", "East"),
        ((), 61, "Factory", "Factory"),
    ],
)
def test_the_usual_depot_is_the_quickest_that_has_the_product(makes, east_load_min, first, later):
    day = network_day([order()], [truck()], makes=makes)
    factory, east, yard = day.depots
    day = replace(day, depots=(factory, replace(east, load_min=east_load_min), yard))
    assert (day.usual_depot("T1", "O1", first=True), day.usual_depot("T1", "O1")) == (first, later)


def test_a_preload_comes_from_home_and_later_loads_from_a_factory():
    day = network_day(None, [truck(home="Yard", preloaded="Cement")])
    assert [day.usual_depot("T1", "O1", first=first) for first in (True, False)] == ["Yard", "East"]


def test_rows_of_stock_add_up_and_a_rail_depot_supplies_its_last_kg():
    rows = [("Cement", 2), ("Cement", 3), ("Lime", 1), ("Sand", 0)]
    stock = [Stock(depot="R", product=product, quantity_kg=kg) for product, kg in rows]
    day = make_day(rail="R", stock=stock)
    assert day.stock_kg["R", "Cement"] == 5
    assert [day.supplies("R", name) for name in ("Lime", "Sand", "Salt")] == [True, False, False]


def test_a_place_is_no_way_from_itself():
    day = make_day()
    way = (day.trucks[0], "Factory", "Factory")
    assert (day.drive_min(*way), day.drive_km(*way)) == (0, 0)


@pytest.mark.parametrize(
    ("lorry", "exact", "may"),
    [
        ({}, True, True),
        ({"kg": 24_999}, False, True),
        ({"kg": 24_999}, True, False),
        ({"barred_customers": ("A",)}, False, False),
        ({"barred_products": ("Cement",)}, False, False),
        ({"driver": "D"}, False, False),
    ],
)
def test_a_truck_may_serve_what_it_can_carry_and_is_not_barred_from(lorry, exact, may):
    drivers = [Driver(driver="D", trucks=("T9",))]
    day = make_day([order(exact=exact)], [truck(**lorry)], drivers=drivers)
    assert day.may_serve(day.trucks[0], day.orders[0]) == may


def test_a_type_of_truck_takes_the_general_road_only_where_it_has_none_of_its_own():
    travel = [
        Travel(origin="Factory", destination="A", minutes=30),
        Travel(origin="Factory", destination="B", minutes=40, type="silo"),
    ]
    day, silo = make_day(travel=travel), truck(type="silo", drive_factor=2)
    assert [day.drive_min(silo, "Factory", place) for place in "AB"] == [2 * 30, 40]
    assert day.drive_km(silo, "Factory", "B") is None


def test_a_day_does_not_know_a_trip_for_another_days_order():
    (trip,) = make_plan(make_day(), T1=["O1"]).trips
    assert [make_day([order(name)]).knows(trip) for name in ("O1", "O2")] == [True, False]
