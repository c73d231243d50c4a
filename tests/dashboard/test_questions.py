"""Questions about a file, and what is remembered of their answers."""

import datetime

from sdvrp_core._files import user_folder
from sdvrp_core._history.layouts import FILE_NAME
from tests.dashboard.test_start import orders, with_orders

POLISH = "Nr zamówienia;Klient;Ilość (t);Status\n1;A;{};nowe\n2;B;28;wstrzymane\n"


def test_guesses_and_answers_are_remembered_for_their_layout(visitor):
    with_orders(visitor, POLISH.format(56))
    assert visitor.workspace.day is None
    assert '"Klient"' in visitor.said("error")
    assert list(visitor.app.dataframe[0].value["Klient"]) == ["A", "B"]
    visitor.click("take_guesses").click("answer_0_0").press("leave out")
    assert orders(visitor) == [("A", 56_000)]
    assert "Read 1 order, 56 t; 1 excluded row left out" in visitor.text

    with_orders(visitor.click("afresh"), POLISH.format(27))
    assert orders(visitor) == [("A", 27_000)]
    assert "wstrzymane" in visitor.said("warning")


def test_an_answer_keeps_the_date_even_if_it_cannot_be_remembered(visitor):
    user_folder().mkdir(exist_ok=True)
    (user_folder() / FILE_NAME).write_text('{"format": 2}')
    rows = "2027-03-15;A;27;open\n2027-03-16;B;26;C"
    with_orders(visitor, f"date;customer;t;status\n{rows}").set("date", datetime.date(2027, 3, 16))
    assert orders(visitor.press("keep")) == [("B", 26_000)]
    assert "cannot be remembered" in visitor.said("warning")
    assert (user_folder() / FILE_NAME).read_text() == '{"format": 2}'


def test_an_answer_loses_no_edit(visitor):
    with_orders(visitor, "customer;t;status\nA;27;open\nB;26;C\nB;25;open")
    inputs = visitor.workspace.inputs
    first, second, _ = inputs.draft.rows("Orders")
    rows = [first | {"quantity_kg": "20 t"}, second, {"customer": "B", "quantity_kg": "9 t"}]
    visitor.workspace.inputs = inputs.with_rows("Orders", rows)
    assert orders(visitor.run().press("leave out")) == [("A", 20_000), ("B", 9000)]


def test_correcting_one_guess_keeps_the_others(visitor):
    with_orders(visitor, "Klient;Ilość;Cena\nA;27;110\nB;26;98").select(
        "Read Ilość as", "quantity_kg"
    )
    assert orders(visitor) == [("A", 27_000), ("B", 26_000)]


def test_a_known_customers_new_place_is_one_click(visitor):
    company = [
        ("depots.csv", "depot;kind;postcode\nF;factory;1312"),
        ("trucks.csv", "truck;t\nK;28"),
    ]
    visitor.upload(*company, ("customers.csv", "customer;postcode;country\nAlder;1400;CH"))
    visitor.upload(("orders.csv", "customer;postcode;country;t\nAlder;1860;CH;9\nAlder;1860;CH;8"))
    assert orders(visitor.press("new site")) == [("Alder (1860)", 9000), ("Alder (1860)", 8000)]
