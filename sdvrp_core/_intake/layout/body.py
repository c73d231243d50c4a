"""The rows beneath a header that hold data, without totals, notes and repeated headers."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from sdvrp_core._intake.cells import Cell, Grid, Row, text_of, word_set, words
from sdvrp_core._intake.column import Column
from sdvrp_core._intake.layout.header_row import Header
from sdvrp_core._intake.layout.headers import match_header
from sdvrp_core._intake.numbers import readings, split_unit

_TOTALS = word_set(
    "total, totals, subtotal, sum, totaux, somme, summe, gesamt, gesamtsumme, zwischensumme,"
    "ergebnis, gesamtergebnis, insgesamt, totale, totali, subtotale, somma, suma, totales"
)
_WITH_TOTALS = word_set("grand, sub, sous, général, generale, complessivo, kg, t")
_MAY_BE_TOTAL = re.compile("tota|sum|somm|gesamt|ergebnis", re.IGNORECASE)


@dataclass
class Body:
    numbers: list[int] = field(default_factory=list)
    cells: list[list[Cell]] = field(default_factory=list)  # row by row, in the mapped columns
    totals: list[int] = field(default_factory=list)
    remarks: list[int] = field(default_factory=list)
    repeats: list[int] = field(default_factory=list)
    too_long: list[int] = field(default_factory=list)


def read_body(grid: Grid, header: Header, columns: Mapping[int, Column]) -> Body:
    """`columns` are the mapped ones, by their index in the grid."""
    body, kinds = Body(), list(columns.values())
    above = [[row.at(index) for index in columns] for row in grid.rows[: header.body]]
    merged = _merged_down(grid, columns)
    for row in grid.rows[header.body :]:
        cells = [row.at(index) for index in columns]
        if merged:
            cells = [merged.get((row.number, i), c) for i, c in zip(columns, cells, strict=True)]
        if cells.count("") == len(cells):
            if row.filled():
                body.remarks.append(row.number)
        elif cells in above or (not body.cells and _translates(header, kinds, cells)):
            body.repeats.append(row.number)
        elif _is_total(row, kinds, cells, body):
            body.totals.append(row.number)
        elif cells.count("") == len(cells) - 1 and _is_remark(row, kinds, cells):
            body.remarks.append(row.number)
        else:
            body.numbers.append(row.number)
            body.cells.append(cells)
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
    """Whether the row is the header again, in another language."""
    table = header.table.name if header.table else ""
    found = [match_header(table, text_of(cell)) for cell in cells]
    same = sum(m is not None and m.column == c.name for m, c in zip(found, columns, strict=True))
    return same >= 2 and not any(split_unit(text_of(cell)) for cell in cells)


def _is_total(row: Row, columns: list[Column], cells: list[Cell], body: Body) -> bool:
    """A customer may be called Total, so the label alone does not settle it."""
    named = [
        c for c, column in zip(cells, columns, strict=True) if column.kind == "name" and c != ""
    ]
    if not body.cells or len(named) > 1 + any(map(_says_total, named)):
        return False
    labels = [text_of(cell) for cell in row.cells if isinstance(cell, str) and _says_total(cell)]
    if named and not labels:
        return False
    others = [cell for cell in named if cell not in labels and not split_unit(text_of(cell))]
    if others:
        return False
    if not labels:
        return len(body.cells) > 1 and _adds_up(columns, cells, body)
    described = [c.kind in ("name", "text", "kind", "degrees", "flag") for c in columns]
    usual, here = (
        sum(is_text and cell != "" for is_text, cell in zip(described, some, strict=True))
        for some in (body.cells[-1], cells)
    )
    is_bare = all(set(words(label)) <= _TOTALS | _WITH_TOTALS for label in labels)
    if not named or (here < usual and here <= len(named) and is_bare):
        return True
    subject = {word for cell in body.cells[-1] for word in words(text_of(cell))}
    sums_a_group = all(set(words(label)) <= _TOTALS | _WITH_TOTALS | subject for label in labels)
    return (here < usual or is_bare or sums_a_group) and (
        _adds_up(columns, cells, body) or (here < usual and sums_a_group)
    )


@lru_cache(maxsize=4096)
def _says_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MAY_BE_TOTAL.search(cell) and _TOTALS & set(words(cell)))


def _adds_up(columns: list[Column], cells: list[Cell], body: Body) -> bool:
    """Whether an amount in the row is the sum of all above it, or of those since a subtotal."""
    if len(body.totals) + len(body.cells) > 5_000 and len(body.totals) > 100:
        return True  # a long report whose subtotals have held so far
    since = body.totals[-1] if body.totals else 0
    for index, column in enumerate(columns):
        if column.unit and cells[index] != "":
            for mark in ".,":
                amounts = [_number(row[index], mark) for row in body.cells]
                recent = [a for a, n in zip(amounts, body.numbers, strict=True) if n > since]
                total = _number(cells[index], mark)
                if total and any(math.isclose(total, sum(part)) for part in (amounts, recent)):
                    return True
    return False


@lru_cache(maxsize=4096)
def _number(cell: Cell, mark: str) -> float:
    if isinstance(cell, int | float):
        return cell
    return readings((split_unit(text_of(cell)) or ("",))[0]).get(mark, 0)


def _is_remark(row: Row, columns: list[Column], cells: list[Cell]) -> bool:
    """One cell of prose, such as "Printed on 15.03.2027", where a row needs several."""
    text = next(cell for cell in cells if cell != "")
    if not isinstance(text, str) or len(row.filled()) > 1:
        return False
    if text.startswith(("# ", "//")) or not any(map(str.isalnum, text)):
        return True
    needs_several = sum(column.required for column in columns) > 1
    column = columns[cells.index(text)]
    is_prose = len(text.split()) > (5 if column.required else 1) or ": " in text
    return needs_several and is_prose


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
