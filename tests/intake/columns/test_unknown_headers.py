"""A column that could change the day is understood or asked about, whatever its header."""

import pytest

from sdvrp_core._intake.layout.mapping import typed
from sdvrp_core._intake.read import read
from tests.intake.made_files import amounts, text
from tests.intake.test_decoys import COMPANY


def orders(headers, *rows):
    lines = (f"{name};{row}" for name, row in zip(("Alpha", "Gamma"), rows, strict=False))
    return "\n".join([f"Customer;{headers}", *lines])


def reading(content, answers=None):
    return read(text(content, "list.csv"), base=COMPANY, mapping=typed({}, answers or {}))


@pytest.mark.parametrize(
    ("headers", "cells", "answer"),
    [
        ("Qty (t);Qty due", "140;28", None),
        ("Qty (t);Pending qty", "140;28", None),
        ("Qty (t);Dispatched (t)", "140;112", "Qty (t) less Dispatched (t)"),
        ("Qty;Tonnage (t)", "1;28", None),
        ("Quantité;Poids livrés", "28000;0", None),
        ("WeightLbs", "61729.4", None),
        ("Qty (t);Wydano;Zostało", "140;112;28", "Zostało"),
        ("Qty (t);Compartment 1;Compartment 2", "28;18;10", None),
        ("Weight (#)", "61729.4", None),
        ("Tons (2000 lb)", "30.8647", None),
        ("Quantità ordine (q.li)", "280", None),
        ("Menge (t);davon offen", "140;28", None),
        ("Menge (t);Abruf", "140;28", "Abruf"),
        ("Qty (t);Shipped so far", "140;112", "Qty (t) less Shipped so far"),
        ("Tonnes per load;Loads", "14;2", None),
        ("Qty (t);Silo (t);Price (EUR/t);Min load (t)", "28;20;12;5", None),
        ("Qty (t);Margin per ton;Sent to;Additive (kg)", "28;3;4;30", None),
        ("Qty (t);Today (t)", "140;28", "Today (t)"),
        ("Qty (t);Qty invoiced", "140;112", "Qty (t) less Qty invoiced"),
        ("Qty;Est. tons", "1;28", "Est. tons"),
    ],
)
def test_a_second_amount(headers, cells, answer):
    found = reading(orders(headers, cells))
    if answer:
        assert [problem.question for problem in found.problems] == ["column for quantity"]
        found = reading(orders(headers, cells), {"column for quantity": answer})
    assert amounts(found) == [("Alpha", 28_000)]


@pytest.mark.parametrize(
    "column",
    [
        "Day;Mon;Tue",
        "Termin;Mo 15.03.;Di 16.03.",
        "When;today;tomorrow",
        "Canx?;N;Y",
        "Termín;15.03.;16.03.",
        "Pour date;20270315;20270316",
        "Order due date;2027-03-15;2027-03-16",
        "Call-off date;2027-03-15;2027-03-16",
        "Postponed to;;2027-03-17",
        "Hold code;;CR",
        "Stat;O;X",
        "Opmerking;;geannuleerd",
        "Receiver;Gamma;Gamma",
    ],
)
def test_a_column_that_may_select_orders_is_asked_about(column):
    header, *cells = column.split(";")
    problems = reading(orders(f"t;{header}", *(f"28;{cell}" for cell in cells))).problems
    assert problems
    assert all(problem.question for problem in problems)


@pytest.mark.parametrize(
    "content",
    [
        orders("t;is_cancelled", "28;f", "56;t"),
        "VBELN;KUNNR;NAME1;KWMENG;VRKME\n4100231;100;Alpha;28,000;TO",
        "SO #;Cust Name;Qty Ord;UOM\n1;Alpha;28;MT",
        "OPEN ORDERS\n\nORDER  CUSTOMER   TONNES\n1      Alpha       28.00",
    ],
)
def test_further_exports(content):
    assert amounts(reading(content)) == [("Alpha", 28_000)]


@pytest.mark.parametrize(
    ("content", "answers", "wanted"),
    [
        ("Truck;t\n2 x Artic;28\n6x4 Rigid;18", {}, ["Artic 1", "Artic 2", "6x4 Rigid"]),
        ("Truck;t\nArtic x2;28\n2 rigids;18", {}, ["Artic 1", "Artic 2", "rigid 1", "rigid 2"]),
        ("Truck;t\nLorry x1;28\nLorry x2;18", {}, ["Lorry x1", "Lorry x2"]),
        ("Type;Count;t\nA;1;28\nB;1;18\nTotal;2;", {}, ["A 1", "B 1"]),
        ("Truck;t\nArtic x1;28\nArtic x3;26", {}, ["Artic", "Artic 2", "Artic 3", "Artic 4"]),
        ("Truck;t\nVolvo 8x4;28\n3 axles;18", {}, ["Volvo 8x4", "3 axles"]),
        (
            "Vehicle;Available;t\nA;2;28",
            {"column for number of trucks": "Available"},
            ["A 1", "A 2"],
        ),
        ("Fleet No;Max payload (t)\nK1;28", {}, ["K1"]),
        ("Truck No;Registration;t\nK1;VD 12;28", {}, ["K1"]),
        (
            "Type;Count;Available;Payload (t)\nA;4;2;28",
            {"column for number of trucks": "Available"},
            ["A 1", "A 2"],
        ),
        (
            "Type;Count;In workshop;Payload (t)\nA;3;1;28",
            {"column for number of trucks": "Count less In workshop"},
            ["A 1", "A 2"],
        ),
        (
            "Truck;t;Unavailable from\nK1;28;\nK2;28;2027-03-10",
            {'Unavailable from "2027-03-10"': "leave out"},
            ["K1"],
        ),
    ],
)
def test_further_fleets(content, answers, wanted):
    assert bool(reading(content).problems) == bool(answers)
    assert [t.truck for t in reading(content, answers).require().trucks] == wanted


@pytest.mark.parametrize(
    ("columns", "answers"),
    [
        ("Entrada;Salida\nK1;28;07:00;15:00", {}),
        ("Inicio;Última salida;Fin\nK1;28;07:00;09:00;15:00", {}),
        ("Working hours\nK1;28;7-15", {}),
        ("Out;Shift end\nK1;28;07:00;15:00", {"column for start of the shift": "Out"}),
    ],
)
def test_both_ends_of_a_shift(columns, answers):
    (truck,) = reading(f"Truck;t;{columns}", answers).require().trucks
    assert (truck.start, truck.available_min) == (7 * 60, 480)


def test_one_odd_cell_does_not_hide_a_column_of_windows():
    found = reading(orders("t;Delivery slot", "28;2pm-4pm", "28;any time"))
    assert [order.earliest for order in found.require().orders] == [14 * 60, None]


def test_a_night_shift_in_one_cell():
    (truck,) = reading("Truck;t;Shift\nK1;28;22:00-06:00").require().trucks
    assert (truck.start, truck.available_min) == (22 * 60, 480)
