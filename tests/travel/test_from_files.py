"""Addresses and the truck's settings, as files give them."""

import pytest

import sdvrp_core as sdvrp
from sdvrp_core._intake.cells.pairs import split_pair
from sdvrp_core._intake.schema.settings import parse_assignments
from sdvrp_core._travel.address import read_address


@pytest.fixture
def read(tmp_path):
    def day_with(orders):
        tables = {
            "Orders": orders,
            "Trucks": "truck,capacity_kg\nT1,27000",
            "Depots": "depot,kind,town,country\nFactory,factory,Luton,UK",
        }
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return sdvrp.read_day(*tmp_path.glob("*.csv"))

    return day_with


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_postcodes_that_differ_only_in_letters_are_two_sites(read):
    day = read("customer,quantity_kg,postcode,country\nA,27000,SE1 1AA,UK\nA,27000,NW1 1AA,UK")
    assert len({customer.lat for customer in day.customers}) == 2


def test_a_doubt_about_a_position_names_the_column_that_gave_it(read):
    with pytest.warns(UserWarning, match=".") as warnings:
        read("customer,quantity_kg,town\nA,27000,Bedford\nB,27000,Watford\nC,27000,Inverness")
    assert any("row 4, column town: C (" in str(warning.message) for warning in warnings)


def test_a_longitude_too_large_for_a_latitude_is_called_swapped(read):
    with pytest.raises(sdvrp.InputError, match="Are lat and lon swapped"):
        read("customer,quantity_kg,lat,lon\nA,27000,151.2,-33.9")


@pytest.mark.parametrize("postcode", ["110001", "1000-001", "00-950", "114 55"])
def test_a_postcode_of_any_length_is_parted_from_its_town(postcode):
    cells = split_pair("postcode_town", f"{postcode} Town")
    assert read_address(*cells, None) == (postcode, "Town", "")


def test_the_truck_may_be_given_in_other_units():
    given = ["truck_height_m=3,8 m", "truck_width_m=250 cm", "truck_weight_kg=26 t"]
    assert list(parse_assignments(given).values()) == [3.8, 2.5, 26_000]
