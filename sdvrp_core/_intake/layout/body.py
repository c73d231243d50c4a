"""The rows beneath a header that hold data, without totals, notes and repeated headers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from sdvrp_core._intake.cells.dates import date_readings
from sdvrp_core._intake.cells.grid import Cell, Grid, Row, text_of
from sdvrp_core._intake.cells.numbers import split_unit
from sdvrp_core._intake.layout.header_row import Header
from sdvrp_core._intake.layout.headers import match_header
from sdvrp_core._intake.layout.totals import Totals
from sdvrp_core._intake.schema.column import Column


@dataclass
class Body:
    numbers: list[int] = field(default_factory=list)
    cells: list[list[Cell]] = field(default_factory=list)  # row by row, in the mapped columns
    totals: list[int] = field(default_factory=list)
    remarks: list[int] = field(default_factory=list)
    repeats: list[int] = field(default_factory=list)
    date_headings: list[int] = field(default_factory=list)
    too_long: list[int] = field(default_factory=list)


def read_body(grid: Grid, header: Header, columns: Mapping[int, Column]) -> Body:
    """`columns` are the mapped ones, by their index in the grid."""
    body, kinds = Body(), list(columns.values())
    above = [[row.at(index) for index in columns] for row in grid.rows[: header.body]]
    merged, totals = _merged_down(grid, columns), Totals(kinds, body.cells)
    heading = header.texts.get(min(columns, default=0), "").casefold()
    for row in grid.rows[header.body :]:
        cells = [row.at(index) for index in columns]
        if merged:
            cells = [merged.get((row.number, i), c) for i, c in zip(columns, cells, strict=True)]
        if cells.count("") == len(cells):
            if row.filled():
                body.remarks.append(row.number)
        elif cells in above or (
            (not body.cells or str(cells[0]).casefold() == heading)
            and _translates(header, kinds, cells)
        ):
            body.repeats.append(row.number)
        elif totals.is_total(row, cells):
            body.totals.append(row.number)
        elif cells.count("") == len(cells) - 1 and _is_remark(row, kinds, cells):
            body.remarks.append(row.number)
        else:
            body.numbers.append(row.number)
            body.cells.append(cells)
    if body.remarks and body.numbers:
        between = {n for n in body.remarks if body.numbers[0] < n < body.numbers[-1]}
        body.date_headings = [r.number for r in grid.rows if r.number in between and _has_date(r)]
    if grid.separator and header.row:
        body.too_long = _too_long(grid, header, set(body.numbers))
    return body


def _merged_down(grid: Grid, columns: Mapping[int, Column]) -> dict[tuple[int, int], Cell]:
    """A cell merged over several rows holds for each, unless it is a quantity."""
    rows = {row.number: row for row in grid.rows} if grid.merged else {}
    cells: dict[tuple[int, int], Cell] = {}
    for top, left, bottom, _ in grid.merged:
        if top + 1 in rows and left in columns and columns[left].name != "quantity_kg":
            for number in range(top + 2, min(bottom + 1, grid.rows[-1].number) + 1):
                cells[number, left] = rows[top + 1].at(left)
    return cells


def _translates(header: Header, columns: list[Column], cells: list[Cell]) -> bool:
    """Whether the row is the header again, in another case or language."""
    table = header.table.name if header.table else ""
    found = [match_header(table, text_of(cell)) for cell in cells]
    same = sum(m is not None and m.column == c.name for m, c in zip(found, columns, strict=True))
    return same >= 2 and not any(split_unit(text_of(cell)) for cell in cells)


def _is_remark(row: Row, columns: list[Column], cells: list[Cell]) -> bool:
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


def _has_date(row: Row) -> bool:
    return any(isinstance(cell, str) and date_readings(cell) for cell in row.filled().values())


def _too_long(grid: Grid, header: Header, numbers: set[int]) -> list[int]:
    """Rows that a separator within a value has made longer than the header."""
    width = len(grid.rows[header.body - 1].cells)
    rows = [row for row in grid.rows if row.number in numbers]
    padded = all(len(row.cells) > width for row in rows)
    return [
        row.number
        for row in rows
        if len(row.cells) > width
        and (any(map(text_of, row.cells[width:])) or (not padded and _has_split_number(row)))
    ]


def _has_split_number(row: Row) -> bool:
    texts = list(map(text_of, row.cells))
    return any(a.isdecimal() and b.isdecimal() for a, b in pairwise(texts))
