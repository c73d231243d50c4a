"""Read an Excel 97 workbook. xlrd keeps error cells, and needs no memory for empty ones."""

import datetime
import io
from typing import Any

import xlrd

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Grid, error_cell
from sdvrp_core._intake.files.looks import PLAIN, Look, format_unit, runs_from
from sdvrp_core._intake.files.survey import Survey
from sdvrp_core._intake.problems import RefusedError

_LOCKED = "It is protected by a password. Save a copy without one."


def read_xls(data: bytes) -> list[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in data:  # a locked xlsx looks like an xls
        raise RefusedError(_LOCKED)
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            logfile=io.StringIO(),
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise RefusedError(_LOCKED) from error
        raise
    grids, cells, looks = [], 0, [_look(book, style) for style in book.xf_list]
    for sheet in book:
        cells += sum(map(sheet.row_len, range(sheet.nrows)))
        limits.check_cells(cells)
        grids.append(_grid(book, sheet, looks))
    return grids


def _look(book: Any, style: Any) -> Look:
    code = book.format_map.get(style.format_key)
    return Look(
        _strikes(book, style.font_index), format_unit(code.format_str or "") if code else ""
    )


def _strikes(book: Any, font: int) -> bool:
    return font < len(book.font_list) and bool(book.font_list[font].struck_out)


def _grid(book: Any, sheet: Any, looks: list[Look]) -> Grid:
    survey = Survey(sheet.name)
    has_looks = sheet.rich_text_runlist_map or any(look != PLAIN for look in looks)
    for index in range(sheet.nrows):
        pairs = zip(sheet.row_types(index), sheet.row_values(index), strict=True)
        cells = [_value(kind, value, book.datemode) for kind, value in pairs]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            survey.reach(index + 1, len(cells))
            survey.values[index] = cells
        for column, cell in enumerate(cells) if has_looks else ():
            if cell != "" and (style := sheet.cell_xf_index(index, column)) < len(looks):
                fonts = sheet.rich_text_runlist_map.get((index, column), ())
                changes = [(start, _strikes(book, font)) for start, font in fonts]
                survey.note(index, column, looks[style], runs_from(str(cell), changes))
    survey.merged = [
        (top, left, end - 1, right - 1) for top, end, left, right in sheet.merged_cells
    ]
    survey.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
    return survey.grid(hidden=sheet.visibility != 0)


def _value(kind: int, value: Any, datemode: int) -> object:
    if kind == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(value, "#N/A"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if kind == xlrd.XL_CELL_DATE and 0 <= value < 100_000:
        if value < 60:
            return datetime.timedelta(days=value)
        return xlrd.xldate_as_datetime(value, datemode)
    return value
