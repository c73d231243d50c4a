"""Units in number formats, and text that is struck out, in every format that has them."""

import io
import struct

import pytest
import xlsxwriter
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from sdvrp_core._intake.cells.grid import Measured
from sdvrp_core._intake.files.looks import format_unit
from sdvrp_core._intake.files.sources import Source, open_grids
from tests.intake.made_files import (
    ods,
    record,
    rezipped,
    said,
    text,
    wide,
    with_orders,
    xlsb,
    xlsx,
    xml_2003,
    zipped_with,
)

# Each writes one row: a name that is struck out, one that is half so, and 28 shown as "28.0 t".
TONNES = '0.0 "t"'


def by_xlsxwriter(formula=False, rich=True):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        sheet.write(0, 0, "Alpha", struck)
        if rich:
            sheet.write_rich_string(0, 1, struck, "Old", " New")
        sheet.write(0, 2, 28, book.add_format({"num_format": TONNES}))
        sheet.write_blank(0, 3, None, struck)
        if formula:
            sheet.write_formula(1, 0, "=1+2", value=3)
    return Source("a.xlsx", output.getvalue())


def by_openpyxl():
    def change(book):
        book.active["A1"].font = book.active["B1"].font = Font(strike=True)
        book.active["B1"] = CellRichText("Old", TextBlock(InlineFont(strike=False), " New"))
        book.active["C1"].number_format = TONNES

    return xlsx({"Sheet": [["Alpha", "", 28]]}, change=change)


def by_xlwt():
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet")
    sheet.write(0, 0, "Alpha", xlwt.easyxf("font: struck_out on"))
    runs = [("Old", xlwt.easyfont("struck_out on")), (" New", xlwt.easyfont(""))]
    sheet.write_rich_text(0, 1, runs)
    sheet.write(0, 2, 28, xlwt.easyxf(num_format_str=TONNES))
    book.save(output)
    return Source("a.xls", output.getvalue())


def as_xlsb():
    def style(code, font):
        return record(47, struct.pack("<3H", 0, code, font) + bytes(10))

    styles = [
        record(615, struct.pack("<I", 1)),
        record(44, struct.pack("<H", 164) + wide(TONNES)),
        record(616),
        *(record(43, struct.pack("<2H", 220, flags) + bytes(17) + wide("A")) for flags in (0, 8)),
        style(0, 1),  # a named style, which no cell counts
        record(617, struct.pack("<I", 3)),
        *(style(0, 0), style(0, 1), style(164, 0), record(618)),
    ]
    rich = record(19, b"\x01" + wide("Old New") + struct.pack("<I4H", 2, 0, 1, 3, 0))
    cells = [
        record(6, struct.pack("<II", 0, 1) + wide("Alpha")),
        record(7, struct.pack("<III", 1, 0, 0)),
        record(5, struct.pack("<IId", 2, 2, 28)),
    ]
    source = rezipped(
        xlsb({"Sheet": [[]]}),
        "xl/worksheets/sheet1.bin",
        lambda data: data.replace(record(146), b"".join(cells) + record(146)),
    )
    strings = record(159, struct.pack("<II", 1, 1)) + rich + record(160)
    return zipped_with(source, {"xl/styles.bin": b"".join(styles), "xl/sharedStrings.bin": strings})


def as_ods():
    line = '<style:text-properties style:text-line-through-style="solid"/>'
    styles = (
        '<number:number-style style:name="N"><number:number/><number:text> t</number:text>'
        f'</number:number-style><style:style style:name="Gone">{line}</style:style>'
        '<style:style style:name="ce1" style:parent-style-name="Gone"/>'
        '<style:style style:name="ce2" style:data-style-name="N"/>'
    )
    cell = '<table:table-cell office:value-type="{}" {}><text:p>{}</text:p></table:table-cell>'
    row = [
        cell.format("string", 'table:style-name="ce1"', "Alpha"),
        cell.format("string", "", '<text:span text:style-name="Gone">Old</text:span> New'),
        cell.format("float", 'office:value="28"', "28 t"),
    ]
    columns = (
        b'<table:table-column table:number-columns-repeated="2"/>'
        b'<table:table-column table:default-cell-style-name="ce2"/><table:table-row>'
    )
    source = rezipped(
        ods({"Sheet": [row]}), "content.xml", lambda xml: xml.replace(b"<table:table-row>", columns)
    )
    return zipped_with(source, {"styles.xml": f"<office:styles>{styles}</office:styles>"})


def as_xml():
    styles = (
        '<Style ss:ID="x"><Font ss:StrikeThrough="1"/></Style><Style ss:ID="a" ss:Parent="x"/>'
        f"<Style ss:ID='t'><NumberFormat ss:Format='{TONNES}'/></Style>"
    )
    row = [
        '<Cell ss:StyleID="a"><Data ss:Type="String">Alpha</Data></Cell>',
        '<Cell><ss:Data ss:Type="String"><S>Old</S><Font> New</Font></ss:Data></Cell>',
        '<Cell ss:StyleID="t"><Data ss:Type="Number">28</Data></Cell>',
    ]
    return xml_2003({"Sheet": [row]}, styles)


def as_html(first):
    style = "<style><!-- td {color: red} .xl65\n{text-line-through:single;} --></style>"
    return text(f'{style}<table><tr>{first}<td><del>Old</del> New<td x:num="28">28,0 t</table>')


@pytest.mark.parametrize(
    "make",
    [
        by_xlsxwriter,
        lambda: by_xlsxwriter(formula=True),
        by_openpyxl,
        by_xlwt,
        as_xlsb,
        as_ods,
        as_xml,
        lambda: as_html("<td class=xl65>Alpha"),
        lambda: as_html('<td style="TEXT-DECORATION: line-through"><b>Alpha</b></td>'),
        lambda: as_html("<td><s>Alpha"),
    ],
)
def test_every_format_tells_how_its_cells_look(make):
    [grid] = open_grids(make().data)
    assert grid.struck == {1: {0: "", 1: "New"}}
    assert grid.rows[0].at(2) == Measured(28, "t")


def test_a_sheet_that_needs_no_parsing_has_its_looks_too():
    [grid] = open_grids(by_xlsxwriter(rich=False).data)
    assert (grid.struck, grid.rows[0].at(2)) == ({1: {0: ""}}, Measured(28, "t"))


def test_plain_text_is_struck_out_by_strokes():
    [grid] = open_grids("O\u0336l\u0336d\u0336 New;9\u0336".encode())
    assert (grid.rows[0].cells, grid.struck) == (["Old New", "9"], {1: {0: "New", 1: ""}})


def test_a_rule_that_strikes_cells_out_is_named():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["customer", "kg"])
        sheet.write_row(1, 0, ["Alpha", 9000])
        struck = book.add_format({"font_strikeout": True})
        sheet.conditional_format("A2:B9", {"type": "formula", "criteria": "=$C2", "format": struck})
    assert "conditional format" in said(with_orders(Source("a.xlsx", output.getvalue())).warnings)


@pytest.mark.parametrize(
    ("code", "unit"),
    [
        ('#,##0.000\\ "TO";[Red]\\-#,##0.000\\ "TO"', "TO"),
        ("0\\ \\k\\g", "kg"),
        ('General" lbs"', "lbs"),
        ("#,##0 [$m³-407]", "m³"),
        ('_(* #,##0_)" short tons"', "short tons"),
        ('#,##0.0, "t"', "kg"),  # 27500 is shown as 27.5 t
        ('0.00 "$/mi"', "/mi"),
        *(
            (code, "")
            for code in ("General", "0.00E+00", "0%", '0.00 "CHF"', "h:mm", "mm:ss.0", "@")
        ),
    ],
)
def test_the_unit_of_a_number_format(code, unit):
    assert format_unit(code) == unit
