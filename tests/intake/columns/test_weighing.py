"""Which of several columns is taken, and when the user is asked."""

import pytest

from sdvrp_core._intake.layout.mapping import typed, with_answer
from sdvrp_core._intake.read import read
from tests.intake.made_files import COMPANY, COMPANY_FILE, amounts, said, text, with_orders, xlsx

DAY = "2027-03-15"
BOTH = [("Alpha", 56_000), ("Gamma", 28_000)]


def table(headers, *columns):
    return "\n".join([headers, *(";".join(map(str, row)) for row in zip(*columns, strict=True))])


def both(headers, *columns):
    return table(f"Customer;{headers}", ["Alpha", "Gamma"], *columns)


@pytest.mark.parametrize(
    "headers",
    [
        "Customer;Ship To",
        "Sold-To Party;Ship-To Party",
        "Sell-to Customer Name;Ship-to Name",
        "Bill-to Name;Consignee",
        "Customer;Delivery Address",
        "Kunde;Baustelle",
        "Auftr.geb.;Warenempf.",
        "Verk. an Name;Lief. an Name",
        "Nom du donneur d'ordre;Nom du destinataire",
        "Client;Adresse de livraison",
        "Committente;Destinatario merci",
        "Vendere a - Nome cliente;Spedire a - Nome",
    ],
)
def test_the_load_goes_to_the_ship_to_party_or_else_the_buyer(headers):
    reading = with_orders(table(f"{headers};t", ["Béton Bex", "Gamma"], ["Alpha", ""], [56, 28]))
    assert amounts(reading) == BOTH
    buyer, site = headers.split(";")
    assert f'read from "{site}", and not from "{buyer}"' in said(reading.warnings)


def test_a_number_or_a_name_whichever_the_customers_are_listed_by():
    content = table("Ship-to;Name 1;t", [7101, 7102], ["Alpha", "Gamma"], [56, 28])
    assert amounts(with_orders(content)) == BOTH
    numbered = text("customer;lat;lon\n7101;46.5;6.6\n7102;46.8;6.6", "customers.csv")
    reading = read(xlsx(COMPANY), text(content), numbered)
    assert amounts(reading) == [("7101", 56_000), ("7102", 28_000)]


def test_the_ship_to_place_wins_and_the_buyers_is_never_a_sites():
    day = with_orders("Customer;Bill-to City;City;Ship-to City;t\nNew;Bern;Sion;Aigle;9").require()
    assert day.customer_by_name["New"].town == "Aigle"
    assert with_orders("Sell-to Name;Ship-to Name;Sell-to City;t\nA;B;Aigle;9").day is None


@pytest.mark.parametrize(
    ("headers", "other", "right"),
    [
        ("Ordered Qty (t);Open Qty (t)", [140, 28], [56, 28]),
        ("Quantity (t);Outstanding Quantity", [140, 28], [56, 28]),
        ("Auftragsmenge (t);Offene Mng", [140, 28], [56, 28]),
        ("Menge;Restauftragsmenge", [140, 28], [56, 28]),
        ("Quantité (t);Reste à livrer", [140, 28], [56, 28]),
        ("Quantità (t);Quantità inevasa", [140, 28], [56, 28]),
        ("Qty;Tonnes", [2, 1], [56, 28]),
        ("Qty;Net weight", [2, 1], [56000, 28000]),
        ("Menge (Säcke);Gewicht (kg)", [2240, 1120], [56000, 28000]),
        ("Quantity;Weight (kg)", [40, 20], [56000, 28000]),
        ("Amount;Qty", [6160, 3080], [56, 28]),
        ("Gross weight (kg);Quantity (t)", [84000, 42000], [56, 28]),
        ("Outstanding Amount;Quantity (t)", [6160, 3080], [56, 28]),
    ],
)
def test_the_right_quantity_wins_on_either_side(headers, other, right):
    lost, won = headers.split(";")
    for content in (both(headers, other, right), both(f"{won};{lost}", right, other)):
        reading = with_orders(content)
        assert amounts(reading) == BOTH
        assert f'read from "{won}", and not from "{lost}"' in said(reading.warnings)


@pytest.mark.parametrize(
    "content",
    [
        both("Quantity;Sales Unit", [56000, 28], ["KG", "TO"]),
        both("Quantity;Jm", [56000, 28], ["kg", "t"]),
        both("Qty;SU;Net weight;WUn", [2240, 1120], ["BAG"] * 2, [56000, 28], ["KG", "TO"]),
        both("Quantity;Unit of Measure Code;Net Weight", [56, 28], ["TO"] * 2, [1000] * 2),
        both("Qty;Unit;Unit weight (kg)", [2240, 700], ["BAG"] * 2, [25, 40]),
        both("Quantity (kg);Price;Price per", [56000, 28000], [110] * 2, ["t"] * 2),
        both("Quantity (t);Unit", [56, 28], ["North region", "South region"]),
        both("Quantity (t);Loads", [56, 28], [2, 1]),
        both("Quantity (t);Delivered (t)", [56, 28], [0, 0]),
        both("Amount", [56, 28]),
        both("t;Comment;Complete", [56, 28], ["Delivered to gate 2 last time", "x"], ["yes", "no"]),
        both("t;Site;Balance", [56, 28], ["Main works"] * 2, [1200, 0]),
        both("t;Status", [56, 28], ["Confirmed - ring first", "En attente"]),
        both("t;Delivery address", [56, 28], ["Rue du Lac 4", "Grand-Rue 12"]),
        both("t;Customer reference;Name", [56, 28], ["PO 1", "PO 2"], ["Ueli", "Anna"]),
        both("t;Order date;Created on", [56, 28], ["1.3.2027", "2.3.2027"], ["1.3.2027"] * 2),
        both("t;State;Invoice status", [56, 28], ["TX", "CA"], ["Invoiced", "To invoice"]),
    ],
)
def test_what_is_clear_raises_no_question(content):
    assert amounts(with_orders(content)) == BOTH


@pytest.mark.parametrize(
    "headers",
    [
        "Date;Ship Date",
        "Order Date;Requested Delivery Date",
        "Date ordered;Date",
        "Shipment Date;Delivery date",
        "Belegdatum;Wunschlieferdatum",
        "Datum;Warenausg.-Datum",
        "Date;Date d'expédition",
        "Data;Data di consegna richiesta",
    ],
)
def test_the_day_of_delivery_wins(headers):
    content = both(f"{headers};t", ["2027-03-10", DAY], [DAY, "2027-03-18"], [56, 28])
    reading = with_orders(content, date=DAY)
    assert amounts(reading) == BOTH[:1]
    assert f'"{headers.split(";")[0]}"' in said(reading.warnings)


DAYS = [DAY, "2027-03-16"]


@pytest.mark.parametrize(
    ("content", "answer", "wanted"),
    [
        (both("Quantity (t);Weight (kg)", [50, 28], [56000, 28000]), "Weight (kg)", BOTH),
        (both("Order qty (t);Confirmed qty", [84, 28], [56, 28]), "Confirmed qty", BOTH),
        (both("Qty (t);Delivered", [84, 28], [28, 0]), "Qty (t) less Delivered", BOTH),
        (both("Tonnes;Open qty", [280, 140], [56, 28]), "Open qty", BOTH),
        (
            both("t;Shipped;Cancelled qty", [84, 40], [28, 0], [0, 12]),
            "t less Shipped less Cancelled qty",
            BOTH,
        ),
        (both("Qty (t);Loads", [28, 28], [2, 1]), "Qty (t) times Loads", BOTH),
        (
            both("Qty;Unit;Net weight", [2240, 1120], ["BAG"] * 2, [25, 25]),
            "Net weight times Qty",
            BOTH,
        ),
        (both("Amount;Currency", [56000, 28000], ["CHF"] * 2), "Amount", BOTH),
        (both("Qty (t);Unit", [56000, 28000], ["KG"] * 2), "Unit", BOTH),
        (both("t;Ship-to", [56, 28], ["School", "Bridge"]), "Customer", BOTH),
        (
            table("Customer;Cel;t", ["Béton Bex"] * 2, ["Alpha", "Gamma"], [56, 28]),
            "Cel",
            BOTH,
        ),
        (both("t;Dostawa", [56, 28], DAYS), "Dostawa", BOTH[:1]),
        (both("t;Dostawa", [56, 28], DAYS), "none", BOTH),
        (both("t;Date;Fällig", [56, 28], DAYS, DAYS[::-1]), "Fällig", BOTH[1:]),
        (
            both("t;Requested date;Promised date", [56, 28], DAYS[::-1], DAYS),
            "Promised date",
            BOTH[:1],
        ),
    ],
)
def test_what_is_close_is_asked_once_for_its_layout(content, answer, wanted):
    reading = with_orders(content, date=DAY)
    [asked] = reading.problems
    assert answer in asked.choices
    for mapping in (
        typed({}, {asked.question: answer}),
        with_answer({}, reading.draft.sheets, asked, answer),
    ):
        assert amounts(with_orders(content, date=DAY, mapping=mapping)) == wanted


@pytest.mark.parametrize(
    ("header", "cell", "hint"),
    [("Tare (kg)", 14500, None), ("Cost per day", 90, None), ("Rentedd", "yes", "rented")],
)
def test_a_hint_needs_a_slip_and_fitting_cells(header, cell, hint):
    fleet = text(f"Truck;Capacity (t);{header}\nK1;28;{cell}", "trucks.csv")
    told = said(read(xlsx(COMPANY), fleet).warnings)
    assert f"If it means {hint}" in told if hint else "If it means" not in told


def test_codes_that_look_like_units_are_never_taken_for_them_in_silence():
    rows = "\nAlpha;27;L\nGamma;28;MT"
    stated = with_orders(f"customer;Quantity (t);Silo{rows}")
    assert amounts(stated) == [("Alpha", 27_000), ("Gamma", 28_000)]
    [asked] = with_orders(f"customer;Quantity;Sales rep{rows.replace('L', 'LB')}").problems
    assert asked.question == "column of units"


@pytest.mark.parametrize(("town", "is_asked"), [("1880 Bex", False), ("Orbe", True)])
def test_a_destination_raises_a_question_unless_it_is_the_customers_town(town, is_asked):
    customers = text("customer;postcode;town\nAlpha;1860;Aigle\nGamma;1880;Bex", "customers.csv")
    orders = text(f"customer;t;Destination\nAlpha;27;Aigle\nGamma;28;{town}")
    problems = read(COMPANY_FILE, customers, orders).problems
    assert [problem.question for problem in problems] == ["Gamma (Orbe)"] * is_asked
