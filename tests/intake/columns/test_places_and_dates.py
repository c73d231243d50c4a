"""Where a load goes, and on which day, when other places and dates stand beside them."""

import pytest

from sdvrp_core._intake.layout.mapping import typed
from sdvrp_core._intake.read import read
from tests.intake.columns.test_unknown_headers import orders
from tests.intake.made_files import text
from tests.intake.test_decoys import COMPANY, DAY


def sites(header, first, second):
    rows = f"Ash;28;1400;Yverdon;{first}\nElm;28;1880;Bex;{second}"
    day = read(text(f"Customer;t;Postcode;Town;{header}\n{rows}"), base=COMPANY).require()
    return [(order.customer, day.customer_by_name[order.customer].postcode) for order in day.orders]


@pytest.mark.parametrize(
    "column",
    [
        "Loading postcode;1312;1860",
        "Delivery address;1200 route de Lausanne;4710 Baustelle Nord",
        "Ship-to Code;MAIN;WEST",
        "Deliver to;Silo 1;Silo 1",
    ],
)
def test_an_order_keeps_its_own_name_and_place(column):
    assert sites(*column.split(";")) == [("Ash", "1400"), ("Elm", "1880")]


@pytest.mark.parametrize(
    "column",
    ["Shipping postcode;1860;1350", "Shipping postcode;1860;1860", "CAP dest.;1860;1350"],
)
def test_the_ship_to_postcode_wins(column):
    header, *cells = column.split(";")
    content = "Customer;t;Postcode;Country;{}\nAsh;28;1400;CH;{}\nElm;28;1880;CH;{}"
    day = read(text(content.format(header, *cells)), base=COMPANY).require()
    assert [day.customer_by_name[name].postcode for name in ("Ash", "Elm")] == cells


def test_a_delivery_address_wins_where_it_is_filled():
    assert sites("Delivery address", "Rue du Lac 4, 1860 Aigle", "") == [
        ("Ash", "1860"),
        ("Elm", "1880"),
    ]


def test_a_place_of_dispatch_that_all_share_is_asked_about():
    content = "Customer;t;PLZ;Versand PLZ\nAsh;28;1400;1312\nElm;28;1880;1312"
    [asked] = read(text(content), base=COMPANY).problems
    assert asked.choices[:2] == ("Versand PLZ", "PLZ")


def test_a_postcode_that_was_mapped_is_not_overruled():
    content = "Customer;t;Postcode;Town;Delivery address\nAsh;28;1400;Yverdon;Rue 4, 1860 Aigle"
    mapping = typed({"Postcode": "postcode", "Town": "town"}, {})
    day = read(text(content), base=COMPANY, mapping=mapping).require()
    assert day.customer_by_name["Ash"].postcode == "1400"


def on_the_day(headers, first, second):
    return read(text(orders(f"t;{headers}", f"28;{first}", f"28;{second}")), base=COMPANY, date=DAY)


@pytest.mark.parametrize(
    ("header", "cells", "wanted"),
    [
        ("Rescheduled to", ("", "2027-03-18"), ["Alpha"]),
        ("Rescheduled to", ("-", "2027-03-18"), ["Alpha"]),
        ("Verschoben auf", ("2027-03-18", ""), ["Gamma"]),
        ("À livrer le", (DAY, "2027-03-18"), ["Alpha"]),
        ("Xq", ("2027-03-01", "2027-03-05"), ["Alpha", "Gamma"]),  # no delivery comes before entry
        ("Requested on", ("2027-03-01", DAY), ["Alpha", "Gamma"]),
        ("Date de réception", ("2027-03-01", DAY), ["Alpha", "Gamma"]),
        ("Week", ("11/27", "12/27"), ["Alpha", "Gamma"]),
        ("Xq", ("2027-12-31", "2028-06-30"), ["Alpha", "Gamma"]),
    ],
)
def test_a_second_date_that_needs_no_question(header, cells, wanted):
    found = on_the_day(f"Date;{header}", *(f"{DAY};{cell}" for cell in cells))
    assert [order.customer for order in found.require().orders] == wanted


@pytest.mark.parametrize(("header", "date"), [("Loading date", "2027-03-14"), ("Xq", "2027-03-18")])
def test_either_of_two_dates_may_be_that_of_delivery(header, date):
    [asked] = on_the_day(f"Date;{header}", f"{DAY};{date}", f"{DAY};{DAY}").problems
    assert {"Date", header} == set(asked.choices)


@pytest.mark.parametrize(
    ("header", "form", "earliest"),
    [
        ("Date et heure de livraison", "{}/03/2027 à 13h30", 810),
        ("Delivery", "{}/03/2027 PM", 720),
    ],
)
def test_a_date_with_a_time_under_a_header_of_its_own(header, form, earliest):
    [order] = on_the_day(header, form.format(15), form.format(16)).require().orders
    assert (order.customer, order.earliest) == ("Alpha", earliest)
