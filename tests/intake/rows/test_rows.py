"""Which rows count, and for how many orders or trucks."""

import pytest

from sdvrp_core._intake.checks.build import build_day
from sdvrp_core._intake.checks.calendar import split_by_date
from sdvrp_core._intake.layout.mapping import typed
from sdvrp_core._intake.read import read
from tests.intake.made_files import COMPANY_FILE, amounts, said, text, with_orders

ALPHA, GAMMA = ("Alpha", 56_000), ("Gamma", 28_000)


def two(header, first, second):
    return f"customer;t;{header}\nAlpha;56;{first}\nGamma;28;{second}"


def answered(content, answer):
    [asked] = with_orders(content).problems
    return asked, with_orders(content, mapping=typed({}, {asked.question: answer}))


@pytest.mark.parametrize(
    "column",
    [
        "Status;Open;Cancelled",
        "Order status;;cancelled by customer",
        "Delivery Status;Not Delivered;Fully Delivered",
        "Status;To be delivered;On hold",
        "Lieferstatus;noch nicht geliefert;vollständig geliefert",
        "État;Confirmée;Annulée",
        "Stato;Da evadere;Evaso",
        "Cancelled;no;yes",
        "Storniert;;x",
        "Delivered;FALSE;TRUE",
        "Closed;no;yes",
        "Open;1;0",
        "Delivered on;;12.03.2027",
        "Reason for rejection;;Too expensive",
        "Liefersperre;;01",
    ],
)
def test_an_order_that_is_off_is_left_out_and_named(column):
    reading = with_orders(two(*column.split(";")))
    assert amounts(reading) == [ALPHA]
    assert f"row 3, column {column.split(';')[0]}: " in said(reading.warnings)


@pytest.mark.parametrize(
    "column",
    [
        "Status;Open;C",
        "Status;Open;Credit check completed",
        "Status;Open;Partially delivered",
        "Remark;Ring first;cancelled by phone on Friday",
        "Stan;nowe;anulowane",
        "Incoterms;DAP;EXW",
        "Picking status;Open;Completed",
        "OvrlGdsMvmtStatus;;C",
        "Confirmed;yes;no",
        "Cancel requested;no;yes",
    ],
)
@pytest.mark.parametrize(("answer", "wanted"), [("keep", [ALPHA, GAMMA]), ("leave out", [ALPHA])])
def test_an_unclear_state_is_asked_about(column, answer, wanted):
    asked, reading = answered(two(*column.split(";")), answer)
    assert (asked.rows, amounts(reading)) == ((3,), wanted)


def test_an_edit_answers_no_question():
    draft = with_orders(two("Status", "Open", "C")).draft
    edited = draft.with_rows("Orders", [row | {"exact": "no"} for row in draft.rows("Orders")])
    assert build_day(edited).day is None


def test_delivered_orders_can_be_kept_for_a_look_back():
    content = two("Status", "Delivered", "Delivered")
    assert "2 delivered rows left out" in said(with_orders(content).problems)
    kept = with_orders(content, mapping=typed({}, {"Status Delivered": "keep"}))
    assert amounts(kept) == [ALPHA, GAMMA]
    assert '"Delivered" is kept, as was answered' in said(kept.warnings)


MONTH = """date;customer;t;status
15.03.2027;Alpha;56;open
15.03.2027;Gamma;9;cancelled
15.03.2027;Gamma;0;open
16.03.2027;Gamma;9;cancelled
16.03.2027;Gamma;8;what?
12.03.2027;Gamma;7;delivered"""


def test_only_the_chosen_date_is_counted_named_and_asked_about():
    reading = with_orders(MONTH, date="2027-03-15")
    assert reading.summary == "1 order, 56 t, for 15 March; 1 cancelled row and 1 zero row left out"
    assert {row for warning in reading.warnings for row in warning.rows} == {3, 4}
    assert [problem.kind for problem in with_orders(MONTH).problems] == ["date"]
    days = {str(date): build_day(part) for date, part in split_by_date(reading.draft).items()}
    assert [problem.rows for problem in days["2027-03-16"].problems] == [(6,)]
    assert "1 delivered row left out" in said(days["2027-03-12"].problems)


def test_a_huge_day_elsewhere_in_the_file_is_no_fault():
    rows = "".join(f"\n2027-03-16;{n};Gamma;9" for n in range(4_100))
    content = f"date;order;customer;t\n2027-03-15;1;Alpha;56{rows}"
    assert amounts(with_orders(content, date="2027-03-15")) == [ALPHA]
    assert "4,100 orders" in said(with_orders(content, date="2027-03-16").problems)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("order;line;customer;t\n7;10;Alpha;9\n7;20;Alpha;9\n8;10;Gamma;9", "7/10 7/20 8/10"),
        ("order;item;customer;t\n7;000010;Alpha;9\n7;000020;Alpha;9", "7/10 7/20"),
        ("order;item;customer;t\n7;10.0;Alpha;9\n7;20.0;Alpha;9", "7/10 7/20"),
        ("order;line;customer;t\n7;10;Alpha;9\n8;10;Gamma;9", "7 8"),
        ("order;customer;product;t\n7;Alpha;A;9\n7;Alpha;B;9\n8;Gamma;A;9", "7/1 7/2 8"),
        ("order;customer;product;t\n7;Alpha;A;9\n;;A;5\n8;Gamma;A;9\n;;A;5", "7/1 7/2 8/1 8/2"),
        ("order;customer;product;t\n7;Alpha;;\n;;A;9\n;;B;5", "7/1 7/2"),
    ],
)
def test_order_lines(content, names):
    assert [order.order for order in with_orders(content).require().orders] == names.split()


def test_a_line_takes_its_parents_cells():
    content = "order;customer;date;latest;product;t\n7;Alpha;15.3.2027;11:00;A;9\n;;;;B;5"
    reading = with_orders(f"{content}\n8;Gamma;16.3.2027;;A;9\n;;;;B;5", date="2027-03-15")
    assert [(o.customer, o.product, o.latest) for o in reading.require().orders] == [
        ("Alpha", "A", 660),
        ("Alpha", "B", 660),
    ]
    assert "row 3: With no customer" in said(reading.warnings)


def test_without_order_numbers_an_empty_customer_is_asked_about():
    _, reading = answered("customer;product;t\nAlpha;A;56\n;B;9", "as above")
    assert amounts(reading) == [ALPHA, ("Alpha", 9000)]


def test_an_empty_date_can_be_as_above():
    content = "date;customer;t\n15.3.27;Gamma;0\n;Alpha;56\n16.3.27;Gamma;9\n;Alpha;8"
    assert with_orders(content, date="2027-03-16").problems[0].rows == (3, 5)
    mapping = typed({}, {"empty date": "as above"})
    assert amounts(with_orders(content, date="2027-03-15", mapping=mapping)) == [ALPHA]


def test_one_number_for_two_customers_is_asked_about():
    _, reading = answered("order;customer;t\n7;Alpha;56\n7;Gamma;28", "separate orders")
    assert amounts(reading) == [ALPHA, GAMMA]


@pytest.mark.parametrize(
    ("header", "rows"),
    [("customer;t", "\nAlpha;56\nGamma;28"), ("no;customer;t", "\n1;Alpha;56\n2;Gamma;28")],
)
@pytest.mark.parametrize(("answer", "times"), [("leave out", 1), ("keep", 2)])
def test_rows_pasted_twice(header, rows, answer, times):
    asked, reading = answered(header + rows * 2, answer)
    assert (asked.rows, "rows 2-3" in asked.message) == ((4, 5), True)
    assert amounts(reading) == [ALPHA, GAMMA] * times


def test_two_like_loads_are_only_named():
    reading = with_orders("customer;t\nAlpha;56\nGamma;28\nGamma;28")
    assert amounts(reading) == [ALPHA, GAMMA, GAMMA]
    assert "row 4: The same as an earlier row" in said(reading.warnings)


def fleet(content, answers=None):
    files = COMPANY_FILE, text("customer;t\nAlpha;9"), text(content, "export.csv")
    return read(*files, mapping=typed({}, answers or {}))


def trucks(reading, field="capacity_kg"):
    return {truck.truck: getattr(truck, field) for truck in reading.require().trucks}


@pytest.mark.parametrize(
    "column",
    [
        "Status;Active;In workshop",
        "Zustand;einsatzbereit;defekt",
        "Available;yes;no",
        "Available;1;0",
        "is_available;TRUE;FALSE",
        "Disponible;oui;en panne",
        "Status;OK;not available",
        "Out of service;;x",
    ],
)
def test_a_truck_that_is_off_the_road(column):
    header, first, second = column.split(";")
    reading = fleet(f"Truck;Capacity (t);{header}\nK1;28;{first}\nK2;28;{second}")
    assert trucks(reading, "available_min") == {"K1": 540}
    assert reading.summary.endswith("1 absent truck left out")


@pytest.mark.parametrize(
    ("header", "cells", "minutes"),
    [
        ("Start;End", "07:00;18:00", 660),
        ("Beginn;Schichtende", "22:00;05:00", 420),
        ("From;To", "07:00;12:00", 300),
        ("Available until", "11:00", 300),
        ("Shift", "07:00-15:30", 510),
        ("Working hours", "07:00-15:30", 510),
        ("Start;End;Available (h)", "06:00;18:00;9", 540),
        ("Start;Latest start;End", "06:00;08:00;16:00", 480),
    ],
)
def test_the_end_of_a_shift(header, cells, minutes):
    reading = fleet(f"Truck;Capacity (t);{header}\nK1;28;{cells}")
    assert trucks(reading, "available_min") == {"K1": minutes}


@pytest.mark.parametrize("column", ["Workshop;Meier AG", "Inspection;2027-05-01", "End;2029"])
def test_a_trucks_papers_change_nothing(column):
    header, cell = column.split(";")
    assert trucks(fleet(f"Truck;t;{header}\nK1;28;{cell}"), "available_min") == {"K1": 540}


def test_an_unknown_time_may_be_the_end_of_a_shift():
    content = "Truck;Capacity (t);Koniec\nK1;28;11:00"
    [asked] = fleet(content).problems
    assert trucks(fleet(content, {asked.question: "Koniec"}), "available_min") == {"K1": 300}


COUNTED = {"Artic 1": 28_000, "Artic 2": 28_000, "Artic 3": 28_000, "Rigid 1": 18_000}


@pytest.mark.parametrize("header", ["Type;Count;Capacity (t)", "Typ;Anzahl;Nutzlast (t)"])
def test_a_fleet_counted_by_type(header):
    assert trucks(fleet(f"{header}\nArtic;3;28\nRigid;1;18\nTipper;0;12")) == COUNTED


def test_a_number_may_count_trucks_or_name_them():
    content = "Type;Number;Capacity (t)\nArtic;3;28\nRigid;1;18"
    [asked] = fleet(content).problems
    assert trucks(fleet(content, {asked.question: "Number"})) == COUNTED
    assert list(trucks(fleet(content, {asked.question: "none"}))) == ["3", "1"]
    assert list(trucks(fleet(f"{content}\nArtic;7;28"))) == ["3", "1", "7"]


def test_rows_that_name_no_truck_may_count_them():
    content = "Type;Capacity (t);Available\nArtic;28;3\nRigid;18;1"
    [asked] = fleet(content).problems
    assert trucks(fleet(content, {asked.question: "Available"})) == COUNTED


def test_a_count_keeps_to_the_limit():
    rows = "\nArtic;1500;28" * 2
    assert "3,000 trucks" in said(fleet(f"Type;Count;Capacity (t){rows}").problems)


def test_a_unit_may_be_a_truck():
    assert trucks(fleet("Unit;Payload (t)\n101;28\n102;26")) == {"101": 28_000, "102": 26_000}


@pytest.mark.parametrize(
    "column",
    [
        "Status;Open;Cancelled - not delivered",
        "Status;Open;On hold awaiting payment",
        "Status;Open;To be cancelled",
        "Status;Open;Geliefert, nicht fakturiert",
        "Remark;;no, cancelled",
        "Remark;;cancelled, no stock",
        "Delivered;no;partly",
        "Cancelled;no;#REF!",
    ],
)
def test_a_state_that_is_not_plain_is_asked_about(column):
    asked, reading = answered(two(*column.split(";")), "leave out")
    assert asked.rows == (3,)
    assert amounts(reading) == [ALPHA]


@pytest.mark.parametrize(
    ("remark", "is_asked"),
    [
        ("workshop, no brakes", True),
        ("driver sick", True),
        ("back from workshop at 14:00", True),
        ("back from workshop", False),
        ("not in the workshop", False),
    ],
)
def test_a_remark_on_a_truck(remark, is_asked):
    trucks = text(f"truck;capacity (t);Remark\nK1;28;\nK2;28;{remark}", "trucks.csv")
    reading = read(COMPANY_FILE, text("customer;t\nAlpha;28"), trucks)
    assert [problem.rows for problem in reading.problems] == [(3,)] * is_asked


@pytest.mark.parametrize("states", [["Draft"] * 2, [f"Z{n}" for n in range(14)]])
def test_unknown_states_that_raise_no_question_are_named_once(states):
    rows = "".join(f"\nAlpha;{5 + n};{state}" for n, state in enumerate(states))
    reading = with_orders(f"customer;t;Status{rows}")
    [told] = [warning for warning in reading.warnings if warning.column == "Status"]
    assert len(told.rows) == len(reading.day.orders) == len(states)
    assert f'"{states[0]}" is no known state, and was kept' in told.message
