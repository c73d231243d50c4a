"""Factory is 30 minutes from the customer and East 10. They are 15 apart."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Stock
from tests.builders import make_day, network_day, order, truck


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
