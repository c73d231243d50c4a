import datetime
import io
import re
from functools import partial
from pathlib import Path

import pytest
import xlsxwriter

from sdvrp_core._files import DATA
from sdvrp_core._intake.drafts.day_tables import day_json
from sdvrp_core._intake.files.sources import Source, pasted
from sdvrp_core._intake.read import read, read_draft
from tests.intake.made_files import (
    COMPANY,
    ORDERS,
    WANTED,
    amounts,
    ods,
    read_day,
    rezipped,
    said,
    text,
    with_orders,
    xls,
    xlsb,
    xlsx,
    xml_2003,
    zipped,
)

MESSY, DAY01 = Path(__file__).parent / "messy", DATA / "days" / "day01.xlsx"
WRITERS = [xlsx, xls, xlsb, partial(xlsb, short=True), ods, xml_2003]
SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize(
    "name",
    ["same_french.csv", "same_german.xlsx", "same_typed.txt", "same_with_date_2027-03-15.csv"],
)
def test_office_files_give_the_orders_of_the_clean_day(name):
    day = read_day(DAY01, MESSY / name, date="2027-03-15")
    assert day_json(day)["orders"] == day_json(read_day(DAY01))["orders"]


def test_four_faults_are_listed_with_their_rows():
    problems = read(DAY01, MESSY / "refuse_four_faults.xlsx").problems
    assert [problem.rows for problem in problems] == [(4,), (6,), (8,), (10,)]
    causes = ['Did you mean "Chantier Crissier 3"', "#REF!", "negative", "already in row 9"]
    assert all(cause in p.message for cause, p in zip(causes, problems, strict=True))


@pytest.mark.parametrize("write", WRITERS)
def test_every_workbook_format_gives_the_same_day(write):
    sheets = {"Orders": ORDERS} | COMPANY
    assert read_day(write(sheets)) == read_day(xlsx(sheets))


@pytest.mark.parametrize("write", WRITERS)
def test_an_error_in_an_optional_cell_is_not_read_as_empty(write):
    orders = [
        ["customer", "quantity_kg", "exact"],
        ["Alpha", 27000, "no"],
        ["Gamma", 9000, "#REF!"],
    ]
    [problem] = with_orders(write({"Orders": orders})).problems
    assert (problem.rows, problem.column) == ((3,), "exact")
    assert "#REF!" in problem.message


def by_xlsxwriter(value):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["customer", "quantity_kg", "priority"])
        sheet.write_row(1, 0, ["Alpha", 27000])
        sheet.write_formula(1, 2, "=1+2", value=value)
    return Source("orders.xlsx", output.getvalue())


@pytest.mark.parametrize(
    "make",
    [
        lambda rows: xlsx({"Orders": [rows[0], [*rows[1], "=1+2"]]}),
        lambda rows: ods(
            {"Orders": [rows[0], [*rows[1], '<table:table-cell table:formula="of:=1+2"/>']]}
        ),
        lambda _: by_xlsxwriter(0),  # its stand-in for a result
    ],
)
def test_a_formula_with_no_saved_value_is_named(make):
    [problem] = with_orders(
        make([["customer", "quantity_kg", "priority"], ["Alpha", 27000]])
    ).problems
    assert problem.rows == (2,)
    assert "=1+2 has no saved value" in problem.message


def test_a_formula_with_a_saved_value_is_that_value():
    assert with_orders(by_xlsxwriter(3)).require().orders[0].priority == 3


def test_cells_need_no_address():
    source = xlsx({"Orders": [*ORDERS, ["O3", "Gamma", "#N/A"]]})
    bare = rezipped(source, SHEET, lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml))
    assert [problem.rows for problem in with_orders(bare).problems] == [(4,)]


def test_time_and_date_cells():
    header = ["customer", "quantity_kg", "date", "earliest", "latest"]
    row = ["Alpha", 9000, datetime.date(2027, 3, 15), datetime.time(7, 30), 1]

    def midnight(book):
        book.active["E2"].number_format = "hh:mm"

    day = with_orders(xlsx({"Orders": [header, row]}, change=midnight)).require()
    assert (day.date, day.orders[0].earliest, day.orders[0].latest) == (row[2], 450, 1440)


@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1252",
        "mac_roman",
        "cp850",
    ],
)
@pytest.mark.parametrize(
    ("separator", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")]
)
def test_encodings_separators_and_line_ends(encoding, separator, end):
    content = end.join(separator.join(map(str, row)) for row in ORDERS)
    assert amounts(with_orders(text(content, encoding=encoding))) == WANTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Łódź Żwir", "cp1250"),
        ("Müller Zürich", "cp850"),
        ("Müller Zürich", "mac_roman"),
        ("Peña à Nîmes", "cp1252"),
        ("Бетон", "cp1251"),
        ("Стройка", "koi8-r"),
        ("Завод ЖБИ", "cp866"),
        ("Σκυρόδεμα", "cp1253"),
        ("山田建設", "cp932"),
        ("华新水泥", "gbk"),
        ("台灣水泥", "big5"),
        ("한국건설", "cp949"),
    ],
)
def test_a_code_page_is_worked_out_and_the_user_is_told(name, encoding):
    draft = read_draft(text(f"customer;quantity_kg\n{name};9000", encoding=encoding))
    assert draft.rows("Orders")[0]["customer"] == name
    assert "does not state its encoding" in said(draft.warnings)


def test_the_content_decides_the_format():
    assert amounts(with_orders(Source("export.csv", xlsx({"Sheet1": ORDERS}).data))) == WANTED
    assert amounts(with_orders(text("customer\tkg\nAlpha\t27000", "export.xls"))) == WANTED[:1]


def test_pasted_rows():
    assert (
        amounts(with_orders(pasted("Kunde\tMenge (t)\r\nAlpha\t27\r\nBéton Bex\t12,5\r\n")))
        == WANTED
    )


@pytest.mark.parametrize("row", ["Béton Bex,12,5,", "Béton Bex,12,5,urgent"])
def test_an_unquoted_decimal_comma_is_not_cut_off(row):
    [problem] = with_orders(f"customer,quantity (t),note\nAlpha,27,\n{row}").problems
    assert problem.rows == (3,)
    assert "more cells than the header" in problem.message


def test_stray_quotation_marks_swallow_no_order():
    content = 'customer;kg;note\nAlpha;27000;"pipe 4\nGamma;9000;\nBéton Bex;12500;pipe 6"\n'
    assert len(amounts(with_orders(content))) == 3


def test_quoted_cells_may_hold_separators_and_line_breaks():
    content = 'customer,note,kg\nAlpha,"ring,\nthen wait","27,000"\nBéton Bex,,12500'
    assert amounts(with_orders(content)) == WANTED


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (b"", "empty"),
        (b"%PDF-1.7 and so on", "no spreadsheet"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "no spreadsheet"),
        (b"Dear colleague,\nhere are the orders.", "no spreadsheet"),
        (b"<html><table></table></html>", "web page"),
        (zipped("", {"word/document.xml": ""}).data, "no spreadsheet"),
        (xlsx({"Orders": ORDERS}).data[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=range(9),
)
def test_a_file_that_is_no_spreadsheet_gets_one_clear_message(data, why):
    [problem] = read(Source("day.xlsx", data)).problems
    assert problem.file == "day.xlsx"
    assert why in problem.message


def test_a_missing_file_and_a_folder_are_both_named(tmp_path):
    problems = read(tmp_path / "absent.xlsx", tmp_path).problems
    assert "There is no file" in problems[0].message
    assert "folder" in problems[1].message
