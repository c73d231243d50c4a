"""Read a web page (HTML) or a web archive (MHTML), which many order systems name .xls."""

import datetime
import email
import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.dates import date_readings
from sdvrp_core._intake.cells.grid import Grid
from sdvrp_core._intake.cells.numbers import readings, split_unit
from sdvrp_core._intake.files.encoding import decode
from sdvrp_core._intake.files.html_tables import HtmlCell, HtmlTable, read_page
from sdvrp_core._intake.files.looks import Look, shown_unit
from sdvrp_core._intake.files.printed import cut, with_remarks
from sdvrp_core._intake.files.survey import Survey
from sdvrp_core._intake.problems import RefusedError

_SHEET_NAME = re.compile(
    r'<x:Name>([^<]*)</x:Name>\s*(?:<x:WorksheetSource\s+HRef="?(?:[^">]*/)?([^">/]+))?', re.I
)
_NO_TABLE = (
    "This web page holds no table. If its sheets lie in a folder beside it, which is not opened, "
    "load it in a spreadsheet program and save it as xlsx."
)
_CUT_SHORT = (
    "This web page is damaged or ends within a table, so rows may be lost. Export it again."
)
_SERIAL_ZERO = datetime.datetime(1899, 12, 30)


def read_web_page(text: str) -> list[Grid]:
    names = _SHEET_NAME.findall(text[:100_000])
    return _checked(_grids(text, html.unescape(names[0][0]) if len(names) == 1 else ""))


def read_web_archive(data: bytes) -> list[Grid]:
    limits.check_sheets(len(re.findall(rb"(?im)^content-type:", data)))
    grids: list[Grid] = []
    names: dict[str, str] = {}
    for part in email.message_from_bytes(data.lstrip()).walk():
        body = part.get_payload(decode=True)
        if not isinstance(body, bytes) or part.get_content_maintype() == "image":
            continue
        page = decode(body, part.get_content_charset())
        if page is None or part.get_content_subtype() in ("css", "javascript", "xml"):
            continue
        # The first page of a workbook names the others.
        named = _SHEET_NAME.findall(page.text[:100_000])
        names |= {file: html.unescape(name) for name, file in named}
        file = str(part.get("Content-Location", "")).rpartition("/")[2].strip()
        own = _grids(page.text, names.get(file) or names.pop("", ""))
        grids += [replace(grid, warnings=page.warnings) for grid in own]
        limits.check_cells(sum(len(row.cells) for grid in grids for row in grid.rows))
    return _checked(grids)


def _checked(grids: list[Grid]) -> list[Grid]:
    if not grids:
        raise RefusedError(_NO_TABLE)
    names = [grid.sheet for grid in grids]
    for number, grid in enumerate(grids, 1):
        if len(grids) > 1 and (not grid.sheet or names.count(grid.sheet) > 1):
            grid.sheet = f"{grid.sheet or 'Table'} {number}"
    return grids


@dataclass
class _Sheet:
    survey: Survey
    header: list[str] = field(default_factory=list)
    remarks: dict[int, str] = field(default_factory=dict)
    height: int = 0


def _grids(text: str, name: str) -> list[Grid]:
    """Tables follow each other down one sheet, as pages do, until one has another header."""
    page = read_page(text)
    if page.is_cut_short:
        raise RefusedError(_CUT_SHORT)
    sheets, title, cells = [_Sheet(Survey(name))], "", 0
    for part in _tables_and_lines(page.parts):
        sheet = sheets[-1]
        if isinstance(part, str):
            sheet.height += 1
            sheet.remarks[sheet.height] = title = part
            continue
        header = part.header
        if header and sheet.header and header != sheet.header:
            cells += sheet.survey.rows * sheet.survey.columns
            sheets.append(sheet := _Sheet(Survey("")))
            limits.check_sheets(len(sheets))
        if header and not sheet.header:
            sheet.header = header
            if len(title) <= 40 and not sheet.survey.sheet:
                sheet.survey.sheet = title.rpartition(": ")[2]  # "Sheet 1: Orders"
        _add(sheet, part)
        limits.check_cells(cells + sheet.survey.rows * sheet.survey.columns)
        title = ""
    if len(sheets) == 1:
        sheets[0].survey.sheet = name
    grids = [(sheet.survey.grid(), sheet.remarks) for sheet in sheets if sheet.survey.rows]
    return [replace(grid, rows=with_remarks(grid.rows, remarks)) for grid, remarks in grids]


def _tables_and_lines(parts: list[HtmlTable | str]) -> Iterator[HtmlTable | str]:
    for part in parts:
        if isinstance(part, HtmlTable):
            _cut_lines(part)
        if isinstance(part, str) or any(len(row) > 1 for row in part.rows):
            yield part
        else:  # a table of one column only frames some text
            yield from (cell.text for row in part.rows for cell in row if cell.text)


def _cut_lines(table: HtmlTable) -> None:
    """SAP puts each line of a list that has no bars in one cell, with the place of each piece."""
    lines = [row for row in table.rows if len(row) == 1 and row[0].positions]
    starts = max(([at for _, at in row[0].positions] for row in lines[:5]), key=len, default=[])
    limits.check_cells(len(lines) * len(starts))
    for row in lines if len(starts) > 1 else ():
        line, places = "", dict(row[0].positions)
        for index, (text, _) in enumerate(row[0].runs):
            line = (line.rstrip().ljust(places[index]) if index in places else line) + text
        row[:] = [HtmlCell(runs=[(text, False)]) for text in cut(line, starts)]


def _add(sheet: _Sheet, table: HtmlTable) -> None:
    survey = sheet.survey
    taken: dict[int, int] = {}  # by column: the first row that no cell from above reaches into
    for row, cells in enumerate(table.rows, sheet.height):
        column = 0
        for cell in cells:
            while taken.get(column, 0) > row:
                column += 1
            if cell.down > 1:
                survey.reach(row + 1, column + cell.across)
                taken |= dict.fromkeys(range(column, column + cell.across), row + cell.down)
            if text := cell.text:
                value, unit = _value(cell, text)
                survey.put(row, column, value)
                survey.note(row, column, Look(unit=unit), cell.runs)
                if cell.down * cell.across > 1:
                    bottom = min(row + cell.down, sheet.height + len(table.rows)) - 1
                    survey.merged.append((row, column, bottom, column + cell.across - 1))
            elif taken:
                survey.reach(row + 1, column)
            column += cell.across
    survey.hidden_rows |= {sheet.height + index + 1 for index in table.hidden}
    sheet.height += len(table.rows)


def _value(cell: HtmlCell, text: str) -> tuple[object, str]:
    """The value and its unit. The number behind a cell is not rounded, and has one reading."""
    if not (cell.number or cell.unit):
        return text, ""
    digits, suffix = split_unit(text) or ("", "")
    number = readings(cell.number or ("" if suffix else digits)).get(".")
    if number is not None and not cell.number and len(readings(digits)) > 1 and "." in digits:
        return f"{text} {cell.unit}", ""
    if number is None or "%" in suffix or (digits[:1] == "0" and digits.isdecimal()):
        return text, ""
    if digits or not text.strip("#"):
        is_scaled = any(0.9 < number / (1000 * n) < 1.1 for n in readings(digits).values() if n)
        is_scaled &= not any(0.5 < number / n < 2 for n in readings(digits).values() if n)
        return number, cell.unit or shown_unit(suffix, 1000 if is_scaled else 1)
    if 30_000 < number < 100_000 and date_readings(text):
        return _SERIAL_ZERO + datetime.timedelta(seconds=round(number * 86_400)), ""
    return text, ""
