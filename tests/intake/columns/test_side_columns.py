"""A column beside the needed ones changes the day only where it should."""

import pytest

from sdvrp_core._intake.layout.mapping import ROSTER_DAY, for_another_day, typed, typed_part
from sdvrp_core._intake.read import read
from tests.intake.columns.test_unknown_headers import orders, reading
from tests.intake.made_files import COMPANY, ORDERS, amounts, said, with_sheets, xlsx
from tests.intake.rows.test_times import hours

BOTH = [("Alpha", 56_000), ("Gamma", 28_000)]


def beside(column):
    header, first, second = column.split(";")
    return orders(f"Tonnes;{header}", f"56;{first}", f"28;{second}")


def fleet(headers, first, second):
    return f"Truck;Capacity (t);{headers}\nK1;28;{first}\nK2;27;{second}"


def names(found):
    return [truck.truck for truck in found.require().trucks]


@pytest.mark.parametrize(
    ("column", "kind"),
    [
        ("Status;Open;Closed", "yard"),
        ("Zustand;in Betrieb;stillgelegt", "yard"),
        ("Active;yes;no", "yard"),
        ("Status;Open;Operational", "rail"),
        ("State;TX;OK", "rail"),
        ("Open;Mon-Fri;Mon-Sat", "rail"),
        ("Weighbridge available;yes;no", "rail"),
    ],
)
def test_no_truck_loads_at_a_closed_depot(column, kind):
    header, first, second = column.split(";")
    head, factory = COMPANY["Depots"]
    found = with_sheets(
        Orders=[["customer", "product", "t"], ["Alpha", "Lime", 27]],
        Depots=[[*head, header], [*factory, first], ["South", "rail", 46.3, 6.9, second]],
        Stock=[["depot", "product", "t"], ["South", "Lime", 90]],
    )
    assert [depot.kind for depot in found.require().depots] == ["factory", kind]
    assert ("counts as a yard" in said(found.warnings)) == (kind == "yard")


def test_a_closed_depot_can_be_kept():
    head, factory = COMPANY["Depots"]
    book = xlsx(COMPANY | {"Orders": ORDERS, "Depots": [[*head, "Status"], [*factory, "Closed"]]})
    assert read(book).day is None
    kept = read(book, mapping=typed({}, {"Status Closed": "keep"}))
    assert kept.require().depots[0].kind == "factory"


@pytest.mark.parametrize(
    "column", ["Order type;OR;RE", "SaTy;TA;RE", "Auftragsart;ZOR;ZRE", "Block;;01", "Block;;X"]
)
def test_a_code_for_a_return_or_a_block_is_asked_about(column):
    [asked] = reading(beside(column)).problems
    assert amounts(reading(beside(column), {asked.question: "leave out"})) == BOTH[:1]


@pytest.mark.parametrize(
    "column",
    [
        "Order type;OR;ZOR",
        "Provincia;MO;RE",
        "Block;A;",
        "Cancellation policy;24h;",
        "Cancellation policy;free cancellation;none",
        "Item date code;20270301;20270302",
        "Mass;1;2",
        "Pending;0;0",
        "Packaging;25 kg bag;bulk",
    ],
)
def test_a_harmless_column_raises_no_question(column):
    assert amounts(reading(beside(column))) == BOTH


def test_the_day_of_a_roster_is_asked_for():
    content = fleet("Mon;Tue;Wed", "x;x;", "no;x;x")
    [asked] = reading(content).problems
    assert asked.choices == ("Mon", "Tue", "Wed", "none")
    assert names(reading(content, {asked.question: "Mon"})) == ["K1"]
    assert names(reading(content, {asked.question: "Tue"})) == ["K1", "K2"]
    assert names(reading(content, {asked.question: "Wed", "Wed empty": "leave out"})) == ["K2"]


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        (("Available from", "", "2027-03-20"), [(3,)]),
        (("Available from", "2027-03-01", "2027-03-20"), [(2,), (3,)]),
        (("Date", "2027-03-15", "2027-03-16"), [(2,), (3,)]),
        (("Date", "2019-01-01", "2020-01-01"), []),
        (("Mon;Tue", "x;x", "x;x"), []),
    ],
)
def test_a_trucks_dates_are_asked_about_if_they_may_select_it(columns, rows):
    problems = reading(fleet(*columns)).problems
    assert [problem.rows for problem in problems if problem.question] == rows
    assert len(problems) == len(rows)


def test_a_bare_quantity_may_count_bags():
    content = orders("Quantity;Packaging", "2240;25 kg bag", "700;Sack 40kg")
    [asked] = reading(content).problems
    assert amounts(reading(content, {asked.question: "Quantity times Packaging"})) == BOTH
    assert amounts(reading(content, {asked.question: "Quantity"}))[0] == ("Alpha", 2240)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Quantity;Base Unit;Sales Unit", "28;KG;TO"),
        ("Menge;BME;VME", "28;KG;TO"),
        ("Quantity;Base Unit", "28000;KG"),
    ],
)
def test_the_sales_unit_outranks_the_base_unit(headers, cells):
    assert amounts(reading(orders(headers, cells))) == [("Alpha", 28_000)]


def test_an_amount_in_the_base_unit_keeps_it():
    content = orders("Order qty;Sales Unit;Open qty;Base Unit", "56;TO;28000;KG")
    assert amounts(reading(content, {"column for quantity": "Open qty"})) == [("Alpha", 28_000)]


@pytest.mark.parametrize(
    ("headers", "cells", "wanted", "told"),
    [
        ("From;To", "1;3 pm", "13:00-15:00", "ends with pm"),
        ("From;To", "5;3 pm", "05:00-15:00", ""),
        ("From;To", "05:00;6 pm", "05:00-18:00", ""),
        ("From;To", "4;6", "04:00-06:00", "Add pm"),
        ("Window", "4-6", "04:00-06:00", "Add pm"),
        ("Window", "04:00-06:00", "04:00-06:00", ""),
        ("Window", "5-12", "05:00-12:00", ""),
    ],
)
def test_small_hours_that_may_be_the_afternoon(headers, cells, wanted, told):
    found = reading(orders(f"Tonnes;{headers}", f"28;{cells}"))
    assert hours(found) == wanted
    assert [told in w.message for w in found.warnings if w.column] == [True] * bool(told)


@pytest.mark.parametrize("rows", ["\n;Alpha;56\n;Gamma;28", "\na1;Alpha;56\na2;Gamma;28"])
def test_a_block_pasted_again_in_another_case(rows):
    content = f"order;customer;t{rows}{rows.upper()}.0"
    [asked] = reading(content).problems
    assert amounts(reading(content, {asked.question: "leave out"})) == BOTH


@pytest.mark.parametrize("header", ["Cost per 100 km", "Kosten je 100 km", "CHF/100km"])
def test_a_cost_per_100_km(header):
    found = reading(fleet(f"{header};Fuel (l/100 km)", "149;31", "200;33"))
    assert [truck.cost_per_km for truck in found.require().trucks] == [1.49, 2]


def test_the_day_of_a_roster_is_not_kept_for_another_day():
    mapping = typed({}, {ROSTER_DAY: "Mon", "ton": "short"})
    assert typed_part(for_another_day(mapping), "answers") == {"ton": "short"}
