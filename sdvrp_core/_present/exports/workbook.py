"""Write tables as a workbook that is ready to filter and print."""

import datetime
import io
import math
import re
import textwrap
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import xlsxwriter

from sdvrp_core._domain import enclosure
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.text import starts_a_formula
from sdvrp_core._present.theme import LIGHT

_NUMBER_FORMATS = {
    "whole": "#,##0",
    "kg": "#,##0",
    "decimal": "#,##0.0",
    "fine": "#,##0.00",
    "percent": "0.0%",
    "clock": "[hh]:mm",
    "date": "yyyy-mm-dd",
}
_WIDEST, _WIDEST_ALONE = 60, 100
_A4, _MINUTES_A_DAY, _LINE_POINTS = 9, 24 * 60, 15
_Style = Callable[..., Any]


def workbook_bytes(tables: Sequence[Table], *, enclosing: Sequence[Plan] = ()) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        style = cache(lambda **options: book.add_format({"valign": "top", **options}))
        for table in tables:
            taken = {sheet.name.lower() for sheet in book.worksheets()}
            _write_sheet(book.add_worksheet(_sheet_name(table.name, taken)), table, style)
        if enclosing:
            sheet = book.add_worksheet(enclosure.SHEET)
            for row, line in enumerate(enclosure.enclose(enclosing)):
                sheet.write_string(row, 0, line)
            sheet.hide()
    return content.getvalue()


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """Excel allows 31 characters, not all of them, and no name twice."""
    name = stem = re.sub(r"[\[\]:*?/\\]", " ", wanted)[:31].strip("' ") or "Sheet"
    number = 1
    while name.lower() in taken:
        number += 1
        name = f"{stem[:26]} {number}"
    return name


def _write_sheet(sheet: Any, table: Table, style: _Style) -> None:
    widest = _WIDEST if len(table.columns) > 1 else _WIDEST_ALONE
    lines = [1] * len(table.rows)
    header = style(bold=True, font_color=LIGHT.paper, bg_color=LIGHT.text, indent=1)
    for index, column in enumerate(table.columns):
        values = [row[index] for row in table.rows]
        texts = list(map(column.text, values))
        # The header leaves room for its filter button.
        width = min(widest, max([len(column.name) + 4, 9, *(len(text) + 3 for text in texts)]))
        # An empty column stays for programs to find, but would only shrink the print.
        sheet.set_column(index, index, width, None, {"hidden": bool(texts) and not any(texts)})
        _write_text(sheet, 0, index, column.name, header)
        for row, (value, text) in enumerate(zip(values, texts, strict=True)):
            _write_cell(sheet, row + 1, index, column, value, style)
            if len(text) > width:
                lines[row] = max(lines[row], len(textwrap.wrap(text, width)))
    for row, count in enumerate(lines):
        if count > 1:
            sheet.set_row(row + 1, count * _LINE_POINTS)
    if len(table.columns) > 1:
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    sheet.freeze_panes(1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.hide_gridlines(0)
    sheet.set_footer("&L&A&RPage &P of &N")


def _write_cell(sheet: Any, row: int, col: int, column: Column, value: Any, style: _Style) -> None:
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return
    if isinstance(value, str):
        # With the quote prefix it stays text even after the user edits the cell.
        look = style(text_wrap=True, indent=1, quote_prefix=starts_a_formula(value))
        _write_text(sheet, row, col, value, look)
    elif isinstance(value, datetime.date):
        sheet.write_datetime(row, col, value, style(num_format=_NUMBER_FORMATS["date"]))
    elif column.kind == "text":
        shown = "#,##0" if value == int(value) else "#,##0.0#"
        sheet.write_number(row, col, value, style(num_format=shown, align="left", indent=1))
    else:
        number = value / _MINUTES_A_DAY if column.kind == "clock" else value
        sheet.write_number(row, col, number, style(num_format=_NUMBER_FORMATS[column.kind]))


def _write_text(sheet: Any, row: int, col: int, text: str, look: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text XML and write it unescaped.
        sheet.write_rich_string(row, col, text[0], text[1], text[2:], look)
    else:
        sheet.write_string(row, col, text, look)
