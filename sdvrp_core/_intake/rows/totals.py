"""Rows that sum up others."""

import math
import re
from collections import Counter
from functools import lru_cache

from sdvrp_core._intake.cells.grid import Cell, GridRow, text_of, word_set, words
from sdvrp_core._intake.cells.numbers import readings, split_unit
from sdvrp_core._intake.schema.column import Column

Cells = tuple[Cell, ...]  # of one row, in the columns that are read
_TOTALS = word_set(
    "total, totals, subtotal, sum, totaux, somme, summe, gesamt, gesamtsumme, zwischensumme,"
    "ergebnis, gesamtergebnis, insgesamt, totale, totali, subtotale, somma, suma, totales"
)
_LABEL_WORDS = _TOTALS | word_set("grand, sub, sous, général, generale, complessivo, kg, t")
_STARS = re.compile(r"^\*+(\s+|$)")
_MAY_BE_LABEL = re.compile("tota|sum|somm|gesamt|ergebnis", re.IGNORECASE)


class Totals:
    """A customer may be called Total, so a label is not enough to tell a total from data."""

    def __init__(self, columns: list[Column], data: list[Cells]) -> None:
        """`data` is the list of rows so far, which the caller extends."""
        self._columns, self._data = columns, data
        self._names = [index for index, column in enumerate(columns) if column.kind == "name"]
        self._key = next((index for index in self._names if columns[index].required), None)
        self._summed = 0
        self._overall: Counter[tuple[int, str]] = Counter()
        self._since_total: Counter[tuple[int, str]] = Counter()

    def is_total(self, row: GridRow, cells: Cells) -> bool:
        has_star = _has_star(row)
        if self._key is not None and _is_plain_name(cells[self._key]) and not has_star:
            return False  # as nearly every row is
        is_total = bool(self._data) and (
            (has_star and self._is_starred(row, cells)) or self._is_sum(row, cells)
        )
        if is_total:
            self._catch_up()
            self._since_total.clear()
        return is_total

    def _is_starred(self, row: GridRow, cells: Cells) -> bool:
        """SAP marks a total with stars, and repeats the name of the group that it sums."""
        if not _STARS.match(text_of(row.at(0)) or text_of(row.at(1))):
            return False
        own = [_STARS.sub("", text_of(cells[index])) for index in self._names]
        before = [text_of(self._data[-1][index]) for index in self._names]
        if any(a not in ("", b) and not _is_label(a) for a, b in zip(own, before, strict=True)):
            return False
        return own != before or self._adds_up(cells)

    def _is_sum(self, row: GridRow, cells: Cells) -> bool:
        names = [cells[index] for index in self._names if cells[index] != ""]
        # Beside its label, a total may count the rows, but names nothing.
        if not all(_is_label(name) or _is_number(name) for name in names):
            return False
        if labels := [cell for cell in row.cells if isinstance(cell, str) and _is_label(cell)]:
            return not names or self._is_labelled_total(labels, cells)
        return not names and len(self._data) > 1 and self._adds_up(cells)

    def _is_labelled_total(self, labels: list[str], cells: Cells) -> bool:
        previous = self._data[-1]
        is_sparse = self._described(cells) < self._described(previous)
        # "Total", or "Total Béton Bex" beneath the rows of Béton Bex.
        expected = _LABEL_WORDS.union(*(words(text_of(cell)) for cell in previous))
        is_plain = all(set(words(label)) <= expected for label in labels)
        return (is_sparse and is_plain) or ((is_sparse or is_plain) and self._adds_up(cells))

    def _described(self, cells: Cells) -> int:
        kinds = ("name", "text", "kind", "degrees", "flag")
        pairs = zip(self._columns, cells, strict=True)
        return sum(column.kind in kinds and cell != "" for column, cell in pairs)

    def _adds_up(self, cells: Cells) -> bool:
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

    def _amounts(self, cells: Cells) -> dict[tuple[int, str], float]:
        """By column and decimal mark."""
        return {
            (index, mark): amount
            for index, column in enumerate(self._columns)
            if column.unit or column.name == "count"
            for mark, amount in _readings(cells[index]).items()
        }


def _has_star(row: GridRow) -> bool:
    first, second = (*row.cells, "", "")[:2]
    return (isinstance(first, str) and "*" in first) or (isinstance(second, str) and "*" in second)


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
