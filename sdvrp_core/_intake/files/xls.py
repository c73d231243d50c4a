"""Read an Excel 97 workbook. xlrd keeps error cells, and needs no memory for empty ones."""

import datetime
import io
from typing import Any

import xlrd

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Grid, GridRow, error_cell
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
    grids, cells = [], 0
    for sheet in book:
        cells += sum(map(sheet.row_len, range(sheet.nrows)))
        limits.check_cells(cells)
        grids.append(_grid(sheet, book.datemode))
    return grids


def _grid(sheet: Any, datemode: int) -> Grid:
    rows = []
    for index in range(sheet.nrows):
        pairs = zip(sheet.row_types(index), sheet.row_values(index), strict=True)
        cells = [_value(kind, value, datemode) for kind, value in pairs]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append(GridRow(index + 1, cells))
    if rows:
        limits.check_extent(rows[-1].number, max(len(row.cells) for row in rows), sheet.name)
    return Grid(
        sheet.name,
        rows,
        merged=[(top, left, end - 1, right - 1) for top, end, left, right in sheet.merged_cells],
        hidden=sheet.visibility != 0,
        hidden_rows=frozenset(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden),
    )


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
