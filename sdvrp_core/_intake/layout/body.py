"""The rows beneath a header that hold data, without totals, notes and repeated headers."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from sdvrp_core._intake.cells.dates import date_readings
from sdvrp_core._intake.cells.grid import Cell, Grid, GridRow, text_of, word_set, words
from sdvrp_core._intake.cells.numbers import readings, split_unit
from sdvrp_core._intake.layout.header_row import Header
from sdvrp_core._intake.layout.headers import match_header
from sdvrp_core._intake.schema.column import Column

_TOTALS = word_set(
    "total, totals, subtotal, sum, totaux, somme, summe, gesamt, gesamtsumme, zwischensumme,"
    "ergebnis, gesamtergebnis, insgesamt, totale, totali, subtotale, somma, suma, totales"
)
_LABEL_WORDS = _TOTALS | word_set("grand, sub, sous, général, generale, complessivo, kg, t")
_STARS = re.compile(r"^\*+(\s+|$)")
_MAY_BE_LABEL = re.compile("tota|sum|somm|gesamt|ergebnis", re.IGNORECASE)


@dataclass
class Body:
    places: Mapping[int, int]  # of each mapped column among `cells`, by its index in the grid
    merged: dict[tuple[int, int], Cell]
    rows: list[GridRow] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    cells: list[list[Cell]] = field(default_factory=list)  # row by row, in the mapped columns
    totals: list[int] = field(default_factory=list)
    remarks: list[int] = field(default_factory=list)
    repeats: list[int] = field(default_factory=list)
    date_headings: list[int] = field(default_factory=list)
    too_long: list[int] = field(default_factory=list)

    def column(self, index: int) -> list[Cell]:
        if (place := self.places.get(index)) is not None:
            return [cells[place] for cells in self.cells]
        return [self.merged.get((row.number, index), row.at(index)) for row in self.rows]

    def put(self, place: int, index: int, cell: Cell) -> None:
        if index in self.places:
            self.cells[place][self.places[index]] = cell
        else:
            self.merged[self.numbers[place], index] = cell


def read_body(grid: Grid, header: Header, columns: Mapping[int, Column]) -> Body:
    """`columns` are the mapped ones, by their index in the grid."""
    merged, kinds = _merged_down(grid, columns), list(columns.values())
    body = Body({index: place for place, index in enumerate(columns)}, merged)
    above = [[row.at(index) for index in columns] for row in grid.rows[: header.body]]
    totals = Totals(kinds, body.cells)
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
            body.rows.append(row)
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
        if top + 1 in rows and (left not in columns or columns[left].name != "quantity_kg"):
            for number in range(top + 2, min(bottom + 1, grid.rows[-1].number) + 1):
                cells[number, left] = rows[top + 1].at(left)
    return cells


def _translates(header: Header, columns: list[Column], cells: list[Cell]) -> bool:
    """Whether the row is the header again, in another case or language."""
    table = header.table.name if header.table else ""
    found = [match_header(table, text_of(cell)) for cell in cells]
    same = sum(m is not None and m.column == c.name for m, c in zip(found, columns, strict=True))
    return same >= 2 and not any(split_unit(text_of(cell)) for cell in cells)


def _is_remark(row: GridRow, columns: list[Column], cells: list[Cell]) -> bool:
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


def _has_split_number(row: GridRow) -> bool:
    texts = list(map(text_of, row.cells))
    return any(a.isdecimal() and b.isdecimal() for a, b in pairwise(texts))


class Totals:
    """A customer may be called Total, so a label is not enough to tell a total from data."""

    def __init__(self, columns: list[Column], data: list[list[Cell]]) -> None:
        """`data` is the list of rows so far, which the caller extends."""
        self._columns, self._data = columns, data
        self._names = [index for index, column in enumerate(columns) if column.kind == "name"]
        self._key = next((index for index in self._names if columns[index].required), None)
        self._summed = 0
        self._overall: Counter[tuple[int, str]] = Counter()
        self._since_total: Counter[tuple[int, str]] = Counter()

    def is_total(self, row: GridRow, cells: list[Cell]) -> bool:
        if self._key is not None and _is_plain_name(cells[self._key]) and not _has_star(row):
            return False  # as nearly every row is
        is_total = bool(self._data) and (
            (_has_star(row) and self._is_starred(row, cells)) or self._is_sum(row, cells)
        )
        if is_total:
            self._catch_up()
            self._since_total.clear()
        return is_total

    def _is_starred(self, row: GridRow, cells: list[Cell]) -> bool:
        """SAP marks a total with stars, and repeats the name of the group that it sums."""
        if not _STARS.match(text_of(row.at(0)) or text_of(row.at(1))):
            return False
        own = [_STARS.sub("", text_of(cells[index])) for index in self._names]
        before = [text_of(self._data[-1][index]) for index in self._names]
        if any(a not in ("", b) and not _is_label(a) for a, b in zip(own, before, strict=True)):
            return False
        return own != before or self._adds_up(cells)

    def _is_sum(self, row: GridRow, cells: list[Cell]) -> bool:
        names = [cells[index] for index in self._names if cells[index] != ""]
        # Beside its label, a total may count the rows, but names nothing.
        if not all(_is_label(name) or _is_number(name) for name in names):
            return False
        if labels := [cell for cell in row.cells if isinstance(cell, str) and _is_label(cell)]:
            return not names or self._is_labelled_total(labels, cells)
        return not names and len(self._data) > 1 and self._adds_up(cells)

    def _is_labelled_total(self, labels: list[str], cells: list[Cell]) -> bool:
        previous = self._data[-1]
        is_sparse = self._described(cells) < self._described(previous)
        # "Total", or "Total Béton Bex" beneath the rows of Béton Bex.
        expected = _LABEL_WORDS.union(*(words(text_of(cell)) for cell in previous))
        is_plain = all(set(words(label)) <= expected for label in labels)
        return (is_sparse and is_plain) or ((is_sparse or is_plain) and self._adds_up(cells))

    def _described(self, cells: list[Cell]) -> int:
        kinds = ("name", "text", "kind", "degrees", "flag")
        pairs = zip(self._columns, cells, strict=True)
        return sum(column.kind in kinds and cell != "" for column, cell in pairs)

    def _adds_up(self, cells: list[Cell]) -> bool:
        """Whether an amount is the sum of all above it, or of those since the last total."""
        self._catch_up()
        return any(
            amount and math.isclose(amount, sums[key])
            for key, amount in self._amounts(cells).items()
            for sums in (self._overall, self._since_total)
        )

    def _catch_up(self) -> None:
        for cells in self._data[self._summed :]:
            amounts = self._amounts(cells)
            self._overall.update(amounts)
            self._since_total.update(amounts)
        self._summed = len(self._data)

    def _amounts(self, cells: list[Cell]) -> dict[tuple[int, str], float]:
        """By column and decimal mark."""
        return {
            (index, mark): amount
            for index, column in enumerate(self._columns)
            if column.unit
            for mark, amount in _readings(cells[index]).items()
        }


def _has_star(row: GridRow) -> bool:
    return "*" in str(row.cells[:2])


@lru_cache(maxsize=4096)
def _is_plain_name(cell: Cell) -> bool:
    return cell != "" and not _is_label(cell) and not _is_number(cell)


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MAY_BE_LABEL.search(cell) and _TOTALS & set(words(cell)))


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or (cell[0].isdigit() and split_unit(cell) is not None)


@lru_cache(maxsize=4096)
def _readings(cell: Cell) -> dict[str, float]:
    if isinstance(cell, int | float):
        return {".": cell, ",": cell}
    return readings((split_unit(text_of(cell)) or ("",))[0])
