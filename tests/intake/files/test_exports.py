"""Printed lists, web pages and XML, in the shapes that order systems write. All are synthetic."""

import base64
import datetime
import quopri

import pytest

from sdvrp_core._intake import limits
from sdvrp_core._intake.files.sources import Source, open_grids
from sdvrp_core._intake.read import read, read_draft
from tests.intake.made_files import (
    COMPANY,
    COMPANY_FILE,
    ORDERS,
    WANTED,
    amounts,
    html_table,
    read_day,
    said,
    text,
    with_orders,
    xlsx,
    xml_2003,
)

RULE = "-" * 46
HEAD = "|Order  |Customer |  Quantity|UoM|Date      |"
ALPHA = "|4100231|Alpha    |    27,000|TO |15.03.2027|"
BEX = "|4100232|Béton Bex|    12,500|TO |15.03.2027|"
TABLE = html_table(ORDERS)


def page(number, *rows):
    title = f"14.03.2027        Open sales orders        {number}"
    return "\r\n".join(
        [f"\f{title}", RULE, HEAD, f"|{RULE[2:]}|", *rows, RULE, f"Page {number}", ""]
    )


PRINTED = {
    "one page": page(1, ALPHA, BEX),
    "two pages": page(1, ALPHA) + page(2, BEX),
    "a box of statistics": "-----\n|Data statistics|Count|\n|Records passed |    2|\n-----\n"
    + page(1, ALPHA, BEX),
    "a framed title": f"{RULE}\n|Open sales orders{' ' * 27}|\n" + page(1, ALPHA, BEX),
    "totals with stars": page(
        1,
        ALPHA,
        "|*      |Alpha    |    27,000|TO |          |",
        BEX,
        "|*      |Béton Bex|    12,500|TO |          |",
        "|** Total         |    39,500|TO |          |",
    ),
    "ruled rows": "\n+----+----+\n".join(["", HEAD, ALPHA, BEX, ""]),
    "drawn": "┌──┬──┐\n│Customer│kg│\n├──┼──┤\n│Alpha│27000│\n│Béton Bex│12500│\n└──┴──┘",
    "markdown": "| customer | kg |\n|:--|--:|\n| Alpha | 27000 |\n| Béton Bex | 12500 |",
    "no outer frame": " customer  |  kg\n-----------+------\n Alpha     | 27000\n"
    " Béton Bex | 12500\n(2 rows)",
    "a bar in a value": "---------\n|Note |Customer |   kg|\n---------\n|a|b  |Alpha    |27000|\n"
    "|     |Béton Bex|12500|\n|     |Total    |39500|",
    "underlined": "Order  Customer    Quantity (t)\n-----  ---------   ------------\n"
    "1      Alpha                 27\n2      Béton Bex           12,5\n\n2 orders selected",
    "only an outer frame": "-----------\n|Order No  Customer   Net weight Unit|\n|---------|\n"
    "|1         Alpha          27,000 TO  |\n|2         Béton Bex      12,500 TO  |\n---------",
}


@pytest.mark.parametrize("name", PRINTED)
def test_printed_lists(name):
    assert amounts(with_orders(text(PRINTED[name], "list.txt"))) == WANTED


def test_the_heads_and_feet_of_pages_are_no_column():
    assert "column" not in said(with_orders(page(1, ALPHA) + page(2, BEX)).warnings).replace(
        "of the columns", ""
    )


def test_a_fault_on_a_later_page_has_its_line_in_the_file():
    content = page(1, ALPHA) + page(2, BEX.replace(" 12,500", "12,500-"))
    [problem] = with_orders(content).problems
    assert problem.rows == (12,)
    assert "negative" in problem.message


def test_a_line_that_does_not_fit_the_frame_is_refused():
    [problem] = with_orders(page(1, ALPHA, "|1|2|Gamma|9,000|TO|15.03.2027|")).problems[-1:]
    assert problem.rows == (6,)


def test_the_date_of_printing_is_no_heading_but_another_date_is():
    def pages(second):
        frame = "{}  Orders  {}\n-----\n|Customer |   kg|\n|{:9}|{}|\n-----\n"
        first = frame.format("14.03.2027", 1, *WANTED[0])
        return first + (frame.format("14.03.2027", 2, *WANTED[1])).replace(
            "14.03.2027  Orders  2", second
        )

    assert amounts(with_orders(pages("14.03.2027  Orders  2"))) == WANTED
    assert "A date stands between" in said(with_orders(pages("Due on 16.03.2027")).problems)


def test_a_dashed_line_does_not_make_a_csv_a_printed_list():
    content = "customer;kg;note\n---;---;---\nAlpha;27000;a|b\n-----\nBéton Bex;12500;"
    assert [len(row.cells) for row in open_grids(content.encode())[0].rows] == [3, 3, 3, 1, 3]


def piece(line, column, content):
    return f'<nobr id="l{line:04d}{column:03d}">{content.replace(" ", "&nbsp;")}</nobr>'


PAGES = {
    "bare": TABLE,
    "after a title": f"Open orders<br>{TABLE}",
    "xhtml": '<?xml version="1.0"?><!DOCTYPE html SYSTEM "page.dtd">'
    f"<html><head><title>x</title><script>if (a<b) '<table>'</script></head><body>{TABLE}</html>",
    "no end tags": "<TABLE><TR><TH>Customer<TH>kg<TR><TD>Alpha<TD>27&nbsp;000"
    "<TR><TD>B&eacute;ton\n  Bex<TD><B>12500</TABLE>",
    "laid out by tables": f"<table><tr><td>Logo<td>Report<tr><td colspan=2>{TABLE}"
    "<tr><td>Page 1</table>",
    "a table in each cell": html_table(
        [[f"<table><tr><td>{cell}</td><td></td></tr></table>" for cell in row] for row in ORDERS]
    ),
    "a table for each page": "".join(
        f"<p>Printed 14.03.2027, page {n}</p>{html_table([ORDERS[0], ORDERS[n]])}" for n in (1, 2)
    ),
    "the header apart": html_table(ORDERS[:1]) + html_table(ORDERS[1:]),
    "after the selection": html_table([["Plant", "1000"], ["Variant", "DAILY"]]) + TABLE,
    "spans": "<table><tr><th rowspan=2>Customer<th colspan=2>Quantity<tr><th>kg<th>note"
    "<tr><td>Alpha<td>27000<td rowspan=2>x<tr><td>Béton Bex<td>12500</table>",
    "rounded numbers": '<table><tr><td>Customer<td>Quantity<tr><td>Alpha<td x:num="27000">27 t'
    '<tr><td x:str>Béton Bex<td x:num="12.5">13 t<![if supportMisalignedColumns]>'
    "<tr style='display:none'><td></td></tr><![endif]></table>",
    "a unit in the style": '<style>.m {mso-number-format:"0\\.0\\\\ \\0022t\\0022";}</style>'
    "<table><tr><td>Customer<td>Quantity<tr><td>Alpha<td class=m>27"
    "<tr><td>Béton Bex<td class=m>12.5</table>",
    "hidden keys for sorting": TABLE.replace("<td>27", '<td><i style="display: none">1</i>27'),
    "overflow that Excel hides": "<meta name=ProgId content=Excel.Sheet>"
    + TABLE.replace("Béton Bex", "Béton<span style='display:none'> Bex</span>"),
    "a form": "<table><tr><td>Customer<td>kg<tr><td><select><option>Gamma<option selected>"
    "Alpha<option>Other</select><td><input value=27000><tr><td>Béton Bex<td>12500</table>",
    "a list with no bars": '<table class="list">'
    f"<tr><td>{piece(3, 2, 'Customer')}{piece(3, 14, '  Quantity')}{piece(3, 25, 'UoM')}"
    f"<tr><td>{piece(5, 2, 'Alpha')}{piece(5, 14, '    27,000 TO')}"
    f"<tr><td>{piece(6, 2, 'Béton Bex       12,500 TO')}</table>",
}


@pytest.mark.parametrize("name", PAGES)
def test_web_pages(name):
    assert amounts(with_orders(text(PAGES[name], "export.xls"))) == WANTED


def test_a_footnote_is_no_digit():
    page = text(TABLE.replace("27000", "27000<sup>1</sup>"), "export.xls")
    [problem] = with_orders(page).problems
    assert '"27000¹" ' in problem.message


def test_a_page_may_hold_a_whole_day():
    sheets = {"Orders": ORDERS} | COMPANY
    content = "".join(f"<h1>{name}</h1>{html_table(rows)}" for name, rows in sheets.items())
    assert read_day(text(content, "day.xls")) == read_day(xlsx(sheets))


def test_the_number_behind_a_date_settles_day_and_month():
    content = '<table><tr><td>Customer<td>kg<td>Date<tr><td>Alpha<td>900<td x:num="46450">3/4/2027'
    assert with_orders(f"{content}</table>").require().date == datetime.date(2027, 3, 4)


def test_a_declared_encoding_is_no_guess():
    content = f'<meta charset="windows-1251">{html_table([["customer", "kg"], ["Юг", 9000]])}'
    draft = read_draft(text(content, "export.xls", "cp1251"))
    assert (draft.rows("Orders")[0]["customer"], draft.warnings) == ("Юг", ())


def archive(*parts):
    head = 'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\tboundary="next"\r\n\r\n'
    body = b"".join(b"--next\r\n%s\r\n\r\n%s\r\n" % (h.encode(), content) for h, content in parts)
    return Source("export.xls", head.encode() + body + b"--next--\r\n")


@pytest.mark.parametrize(
    ("transfer", "encode"),
    [("8bit", bytes), ("base64", base64.encodebytes), ("quoted-printable", quopri.encodestring)],
)
@pytest.mark.parametrize("charset", ["utf-8", "windows-1252"])
def test_web_archives(transfer, encode, charset):
    head = f"Content-Transfer-Encoding: {transfer}\r\nContent-Type: text/html; charset={charset}"
    source = archive((head, encode(TABLE.encode(charset))), ("Content-Type: image/png", b"\x89PNG"))
    assert amounts(with_orders(source)) == WANTED


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_archive_of_one_part(encoding):
    head = "MIME-Version: 1.0\nX-Document-Type: Worksheet\nContent-Transfer-Encoding: text/html\n"
    content = f'{head}Content-Type: text/html; charset="utf-8"\n\n{TABLE}'
    assert amounts(with_orders(text(content, "EXPORT.MHTML", encoding))) == WANTED


def test_the_sheets_of_an_archive_keep_their_names():
    sheets = {"Orders": ORDERS} | COMPANY
    names = "".join(
        f'<x:Name>{name}</x:Name>\n<x:WorksheetSource HRef="day_files/sheet{n}.htm"/>'
        for n, name in enumerate(sheets)
    )
    pages = [
        (f"Content-Location: file:///C:/day_files/sheet{n}.htm", html_table(rows).encode())
        for n, rows in enumerate(sheets.values())
    ]
    source = archive(("Content-Type: text/html", f"<!--{names}-->".encode()), *pages)
    assert [sheet.sheet for sheet in read_draft(source).sheets] == list(sheets)


def test_xml_cells_by_index_type_and_format():
    cells = (
        '<Cell><Data ss:Type="String">A & B</Data><Comment><Data>ring</Data></Comment></Cell>'
        '<Cell ss:MergeAcross="1"><Data ss:Type="Number">2.7E4</Data></Cell>'
        '<Cell><Data ss:Type="DateTime">2027-03-15T00:00:00.000</Data></Cell>'
        '<Cell ss:Index="6"><Data ss:Type="DateTime">1899-12-31T07:30:00.000</Data></Cell>'
        '<Cell ss:StyleID="time"><Data ss:Type="Number">0.0625</Data></Cell>'
        '<Cell><Data ss:Type="Boolean">1</Data></Cell>'
    )
    header = ["customer", "kg", "", "date", "latest", "earliest", "min gap", "exact"]
    styles = '<Style ss:ID="time"><NumberFormat ss:Format="h:mm"/></Style>'
    [row] = read_draft(xml_2003({"Orders": [header, [cells]]}, styles)).table("Orders").rows
    assert list(row.values()) == ["2", "A & B", "27000", "2027-03-15", "07:30", "90", "yes"]


@pytest.mark.parametrize(
    ("content", "why"),
    [
        ('<html><frameset><frame src="{}"></frameset></html>', "holds no table"),
        ('<?xml version="1.0"?><orders><order kg="1"/></orders>', "no spreadsheet"),
        (
            '<?xml version="1.0"?><!DOCTYPE Workbook [<!ENTITY e SYSTEM "{}">]>'
            "<Workbook><Worksheet><Table><Row><Cell><Data>&e;</Data></Cell></Row></Table>"
            "</Worksheet></Workbook>",
            "not followed",
        ),
        (TABLE[:-25], "rows may be lost"),
        (TABLE.replace("<td>O2", "<!--<td>O2") + "</html>", "rows may be lost"),
        (xml_2003({"Orders": ORDERS}).data.decode()[:-30], "cut short"),
    ],
    ids=range(6),
)
def test_what_is_not_whole_in_the_file_is_refused(content, why, tmp_path):
    beside = tmp_path / "sheet.htm"
    beside.write_text(TABLE, encoding="utf-8")
    [problem] = read(text(content.format(beside.as_uri()), "export.xls")).problems
    assert why in problem.message


@pytest.mark.parametrize(
    "make",
    [
        lambda: text(html_table([["x"] * 20] * 60)),
        lambda: text("<table><tr><td colspan=99999 rowspan=99999>x<td>y</table>"),
        lambda: text("<table>" + "<tr><td>a<td>b" * 101 + "</table>"),
        lambda: archive(*[("Content-Type: text/html", html_table([["x"] * 20] * 20).encode())] * 3),
        lambda: xml_2003({"Orders": [['<Cell ss:Index="16000"><Data>x</Data></Cell>']]}),
        lambda: xml_2003({name: [["x"] + [""] * 18 + ["x"]] * 20 for name in "abc"}),
        lambda: text(page(1, *[ALPHA] * 101)),
    ],
    ids=range(7),
)
def test_the_limits_hold_for_every_format(make, monkeypatch):
    monkeypatch.setattr(limits, "FILE_CELLS", 1000)
    monkeypatch.setattr(limits, "SHEET_ROWS", 100)
    [problem] = read(make()).problems
    assert "limit" in problem.message


def test_a_frame_drawn_by_dos_is_no_other_encoding():
    rule = "─" * 8
    lines = [f"┌{rule}┬{rule}┐", "│Kunde   │Tonnen  │", f"├{rule}┼{rule}┤", "│Alpha   │27      │"]
    source = text("\n".join([*lines, f"└{rule}┴{rule}┘"]), "list.txt", "cp850")
    assert amounts(read(COMPANY_FILE, source)) == [("Alpha", 27_000)]


def test_polish_letters_are_not_taken_for_french_ones():
    source = text("customer;t;Ilość\nAlpha;27;1", encoding="cp1250")
    assert read(COMPANY_FILE, source).draft.sheets[-1].columns[-1].header == "Ilość"
