"""The rows beneath a header that hold data, without totals, notes and repeated headers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter

from sdvrp_core._intake.cells.dates import date_readings
from sdvrp_core._intake.cells.grid import Cell, Grid, GridRow, column_of, text_of
from sdvrp_core._intake.cells.numbers import split_unit
from sdvrp_core._intake.layout.header_row import Header
from sdvrp_core._intake.rows.totals import Cells, Totals
from sdvrp_core._intake.schema.column import Column
from sdvrp_core._intake.vocabulary.headers import match_header

_Merged = Mapping[int, Mapping[int, Cell]]  # by column index and row number


@dataclass
class Body:
    grid: Grid
    merged: _Merged
    rows: list[GridRow] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    columns: dict[int, list[Cell]] = field(default_factory=dict)  # those taken out so far
    # The numbers of rows that hold no data, or that hold too much.
    totals: list[int] = field(default_factory=list)
    remarks: list[int] = field(default_factory=list)
    date_headings: list[int] = field(default_factory=list)
    too_long: frozenset[int] = frozenset()

    def column(self, index: int) -> list[Cell]:
        if index not in self.columns:
            self.columns[index] = _column(self.rows, index, self.merged)
        return self.columns[index]


def read_body(grid: Grid, header: Header, columns: Mapping[int, Column]) -> Body:
    """`columns` are those that are read, by their index in the grid."""
    body = Body(grid, _merged_down(grid, columns))
    kinds, rows = list(columns.values()), grid.rows[header.body :]
    above = {tuple(map(row.at, columns)) for row in grid.rows[: header.body]}
    heading = header.texts.get(min(columns, default=0), "").casefold()
    data: list[Cells] = []
    totals = Totals(kinds, data)
    across = zip(*(_column(rows, index, body.merged) for index in columns), strict=True)
    for row, cells in zip(rows, across if columns else [()] * len(rows), strict=True):
        filled = len(cells) - cells.count("")
        if not filled:
            body.remarks += [row.number] if row.filled() else []
        elif cells in above or (
            (not data or str(cells[0]).casefold() == heading) and _translates(header, kinds, cells)
        ):
            continue
        elif totals.is_total(row, cells):
            body.totals.append(row.number)
        elif filled == 1 and _is_remark(row, kinds, cells):
            body.remarks.append(row.number)
        else:
            body.rows.append(row)
            data.append(cells)
    body.numbers = [row.number for row in body.rows]
    body.columns = {index: [*map(itemgetter(at), data)] for at, index in enumerate(columns)}
    if body.remarks and data:
        between = {n for n in body.remarks if body.numbers[0] < n < body.numbers[-1]}
        body.date_headings = [r.number for r in rows if r.number in between and _has_date(r)]
    if grid.separator and header.row:
        body.too_long = _too_long(body.rows, len(grid.rows[header.body - 1].cells))
    return body


def _column(rows: list[GridRow], index: int, merged: _Merged) -> list[Cell]:
    cells = column_of(rows, index)
    if own := merged.get(index):
        return [own.get(row.number, cell) for row, cell in zip(rows, cells, strict=True)]
    return cells


def _merged_down(grid: Grid, columns: Mapping[int, Column]) -> _Merged:
    """A cell merged over several rows holds for each, unless it is a quantity."""
    rows = {row.number: row for row in grid.rows} if grid.merged else {}
    cells: dict[int, dict[int, Cell]] = {}
    for top, left, bottom, _ in grid.merged:
        if top + 1 in rows and (left not in columns or columns[left].name != "quantity_kg"):
            below = range(top + 2, min(bottom + 1, grid.rows[-1].number) + 1)
            cells.setdefault(left, {}).update(dict.fromkeys(below, rows[top + 1].at(left)))
    return cells


def _translates(header: Header, columns: list[Column], cells: Cells) -> bool:
    """Whether the row is the header again, in another case or language."""
    table = header.table.name if header.table else ""
    found = [match_header(table, text_of(cell)) for cell in cells]
    same = sum(m is not None and m.column == c.name for m, c in zip(found, columns, strict=True))
    return same >= 2 and not any(split_unit(text_of(cell)) for cell in cells)


def _is_remark(row: GridRow, columns: list[Column], cells: Cells) -> bool:
    """One cell of prose, such as "Printed on 15.03.2027", where a row needs several."""
    text = next(cell for cell in cells if cell != "")
    if not isinstance(text, str) or len(row.filled()) > 1:
        return False
    if text.startswith(("# ", "//")) or not any(map(str.isalnum, text)):
        return True
    needs_several = sum(column.required for column in columns) > 1
    column = columns[cells.index(text)]
    is_prose = len(text.split()) > (5 if column.required else 2) or ": " in text
    return needs_several and is_prose


def _has_date(row: GridRow) -> bool:
    return any(isinstance(cell, str) and date_readings(cell) for cell in row.filled().values())


def _too_long(rows: list[GridRow], width: int) -> frozenset[int]:
    """Rows that a separator within a value has made longer than the header."""
    longer = [row for row in rows if len(row.cells) > width]
    padded = len(longer) == len(rows)
    return frozenset(
        row.number
        for row in longer
        if any(map(text_of, row.cells[width:])) or (not padded and _has_split_number(row))
    )


def _has_split_number(row: GridRow) -> bool:
    texts = list(map(text_of, row.cells))
    return any(a.isdecimal() and b.isdecimal() for a, b in pairwise(texts))
