import pytest

import sdvrp_core as sdvrp
from sdvrp_core._intake.layout.mapping import typed
from sdvrp_core._intake.read import read
from tests.intake.made_files import COMPANY_FILE, amounts, said, text, with_orders, xlsx

ROWS = "\n1;Alpha;Lime;56;15.03.2027\n2;Gamma;Lime;28;15.03.2027"
BOTH = [("Alpha", 56_000), ("Gamma", 28_000)]


@pytest.mark.parametrize(
    "headers",
    [
        "Nr zamówienia;Klient;Towar;Ilość (t);Dostawa",
        "Sipariş;Müşteri;Ürün;Miktar;Teslim",
        "Заказ;Клиент;Товар;Количество;Дата",
        "订单;客户;产品;数量;日期",
        "Order;Klant;Product;Hoeveelheid;Datum",
    ],
)
def test_unknown_headers_are_listed_in_one_message_whose_guesses_read_the_file(headers):
    [problem] = with_orders(headers + ROWS).problems
    assert all(f'"{header}"' in problem.message for header in headers.split(";")[1::2])
    day = sdvrp.read_day(COMPANY_FILE, text(headers + ROWS), mapping=dict(problem.guesses))
    assert [(o.order, o.customer, o.product, o.quantity_kg) for o in day.orders] == [
        ("1", "Alpha", "Lime", 56_000),
        ("2", "Gamma", "Lime", 28_000),
    ]
    assert str(day.date) == "2027-03-15"


@pytest.mark.parametrize(
    ("content", "mapping"),
    [
        ("Alpha;56\nGamma;28", {"[A]": "customer", "[B]": "quantity"}),
        (
            "Lista;;\n\nK;Ilość (t);X\nAlpha;56;1\nGamma;28;1",
            {"k": "Kunde", "ilosc": "quantity_kg"},
        ),
        ("customer;t;Z\nAlpha;1;56\nGamma;1;28", {"Z": "quantity (t)"}),
        ("customer;t;Status\nAlpha;56;Done\nGamma;28;Open", {"Status": ""}),
        ("customer;t;Q\nAlpha;56;\nGamma;28;\nGamma;9;tak", {"Q": "cancelled"}),
    ],
)
def test_a_typed_mapping(content, mapping):
    assert amounts(with_orders(content, mapping=typed(mapping, {}))) == BOTH


def test_a_column_of_states_is_not_guessed_to_be_the_product():
    [problem] = with_orders("Klient;Ilość;Stan\nAlpha;56;nowe\nGamma;28;anulowane").problems
    assert dict(problem.guesses) == {"Klient": "customer", "Ilość": "quantity_kg"}


def test_a_mapping_names_sheets_and_leaves_known_ones_alone():
    book = xlsx(
        {
            "Zlecenia": [["Nazwa", "Ilość"], ["Alpha", 56], ["Gamma", 28]],
            "Auta": [["Name", "Ładowność"], ["K1", 28]],
            "Stare": [["customer", "t"], ["Alpha", 9]],
        }
    )
    mapping = {"Nazwa": "customer", "Ilość": "t", "Auta": "Trucks", "Ładowność": "capacity"}
    reading = read(COMPANY_FILE, book, mapping=typed(mapping | {"Stare": ""}, {}))
    assert amounts(reading) == BOTH
    assert [(truck.truck, truck.capacity_kg) for truck in reading.day.trucks] == [("K1", 28_000)]


@pytest.mark.parametrize(
    ("mapping", "message"),
    [({"Ilosz": "quantity"}, "which no file has"), ({"t": "heaviness"}, "which is no column")],
)
def test_a_mapping_that_cannot_take_effect_is_an_error(mapping, message):
    assert message in said(with_orders("customer;t\nAlpha;9", mapping=typed(mapping, {})).problems)
