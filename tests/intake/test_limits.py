import io
import struct
import subprocess
import sys

import pytest
import xlsxwriter

from sdvrp_core._files import DATA
from sdvrp_core._intake import limits
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.read import read
from tests.intake.made_files import (
    ORDERS,
    WANTED,
    amounts,
    ods,
    rezipped,
    said,
    text,
    with_orders,
    xls,
    xlsb,
    xlsx,
)

SHEET = "xl/worksheets/sheet1.xml"


def with_xml_rows(rows):
    source = xlsx({"Orders": ORDERS})
    return rezipped(source, SHEET, lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))


def ods_rows(blank, cells):
    gap = f'<table:table-row table:number-rows-repeated="{blank}">{ODS_GAP}</table:table-row>'
    return ods({"Orders": ORDERS}, f"{gap}<table:table-row>{cells}</table:table-row>")


ODS_GAP = '<table:table-cell table:number-columns-repeated="16383"/>'
ODS_ONE = '<table:table-cell office:value-type="float" office:value="1"/>'


@pytest.mark.parametrize(
    ("make", "corner"),
    [
        (
            lambda: with_xml_rows(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
            "XFD1048576",
        ),
        (lambda: with_xml_rows(b"<row><c s='0' r='XFD1048576'><v>1</v></c></row>"), "XFD1048576"),
        (lambda: xlsb({"Orders": ORDERS}, far=(1048575, 16383)), "XFD1048576"),
        (lambda: ods_rows(1048572, ODS_GAP + ODS_ONE), "XFD1048576"),
        (lambda: xls({"Orders": ORDERS}, far=(65535, 255)), "IV65536"),
    ],
)
def test_a_stray_cell_is_named(make, corner):
    [problem] = with_orders(make()).problems
    assert problem.sheet == "Orders"
    assert corner in problem.message


def test_formatting_that_reaches_far_is_no_fault():
    formatted = with_xml_rows(b'<row r="1048576"><c r="XFD1048576" s="0"/></row>')
    assert amounts(with_orders(formatted)) == WANTED
    assert amounts(with_orders(ods_rows(1048572, ODS_GAP))) == WANTED
    assert amounts(with_orders("customer;kg\nAlpha;27000\n" + ";\n" * 150_000)) == WANTED[:1]


def test_a_large_file_is_refused():
    assert "20 MB" in said(read(Source("big.csv", b"x" * (limits.FILE_BYTES + 1))).problems)


def test_a_file_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MB)
    assert "unpacks" in said(read(with_xml_rows(b" " * 2 * limits.MB)).problems)


def test_a_part_that_understates_its_size_is_refused():
    data = bytearray(with_xml_rows(b" " * limits.MB).data)
    entry = data.rindex(SHEET.encode()) - 46  # its entry in the archive's directory
    struct.pack_into("<I", data, entry + 24, 1000)
    assert "damaged" in said(read(Source("day.xlsx", bytes(data))).problems)


def test_one_long_text_in_many_cells_counts_as_often_as_it_is_shown():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        book.add_worksheet().write(0, 0, "x" * 30_000)
    source = Source("day.xlsx", output.getvalue())
    row = b"<row>" + b'<c t="s"><v>0</v></c>' * 100 + b"</row>"
    source = rezipped(
        source, SHEET, lambda xml: xml.replace(b"</sheetData>", row * 100 + b"</sheetData>")
    )
    assert "unpacks" in said(read(source).problems)


@pytest.mark.parametrize(
    ("line", "count", "why"),
    [
        ("Alpha;9000\n", 2_001, "2,001 orders"),
        ("Alpha;9000\n", 9_000, "9,000 orders"),
        ("Alpha;9000\n", 100_001, "100,000 rows"),
        ("Alpha;9000\n", 101_001, "100,000 rows"),
        (";x", 60_000, "line"),
    ],
)
def test_too_many_rows_are_refused(line, count, why):
    [problem] = with_orders(text("customer;kg\n" + line * count)).problems
    assert why in problem.message


def test_the_limit_on_orders_holds_for_each_day():
    rows = "".join(f"2027-03-{day};Alpha;9000\n" * 2_000 for day in (15, 16))
    assert len(amounts(with_orders("date;customer;kg\n" + rows, date="2027-03-15"))) == 2_000


def test_reading_loads_no_heavy_library():
    code = (
        "import sys; from sdvrp_core import read_day; read_day(sys.argv[1]);"
        "print({'pandas', 'numpy', 'scipy', 'plotly', 'numba', 'cvxpy'} & sys.modules.keys())"
    )
    command = [sys.executable, "-c", code, str(DATA / "days" / "day01.xlsx")]
    assert (
        subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
        == "set()"
    )
