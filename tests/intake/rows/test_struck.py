import pytest

from sdvrp_core._intake.layout.mapping import typed
from tests.intake.made_files import WANTED, amounts, html_table, said, with_orders

HEADER = ["order", "customer", "kg", "latest", "note"]
FIRST = ["1", "Alpha", 27000, "", ""]
SECOND = ["2", "Béton Bex", 12500, "10:00", "ring"]


def struck(row, *places):
    return [f"<s>{cell}</s>" if place in places else cell for place, cell in enumerate(row)]


@pytest.mark.parametrize("places", [(0, 1, 2, 3, 4), (0,), (1,), (2,)])
def test_a_row_whose_substance_is_struck_out_is_left_out_and_named(places):
    content = html_table([HEADER, FIRST, struck(SECOND, *places)])
    reading = with_orders(content)
    assert amounts(reading) == WANTED[:1]
    assert "row 3: Left out, since it is struck out" in said(reading.warnings)
    assert reading.left_out == ("1 struck-out row",)
    assert amounts(with_orders(content, mapping=typed({}, {"struck-out rows": "keep"}))) == WANTED


def test_other_struck_text_is_left_out_of_its_cell():
    second = ["2", "<s>Gamma</s> Béton Bex", "<s>9000</s> 12500", "<s>10:00</s>", "<s>ring</s>"]
    reading = with_orders(html_table([HEADER, FIRST, second]))
    assert amounts(reading) == WANTED
    assert reading.day.orders[1].latest is None
    assert [w.column for w in reading.warnings if "struck" in w.message] == HEADER[1:4]


@pytest.mark.parametrize(
    "rows",
    [
        [struck(HEADER, 3), FIRST],
        [["from \\ to", "Alpha", "Gamma"], ["Factory", 20, "<s>30</s>"]],
    ],
)
def test_a_struck_header_or_matrix_entry_is_named(rows):
    assert "Struck out, and read" in said(with_orders(html_table(rows)).warnings)
