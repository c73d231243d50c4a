"""Tell a total from a row of data. A customer may be called Total, so a label is not enough."""

import math
import re
from collections import Counter
from functools import lru_cache

from sdvrp_core._intake.cells.grid import Cell, Row, text_of, word_set, words
from sdvrp_core._intake.cells.numbers import readings, split_unit
from sdvrp_core._intake.schema.column import Column

_TOTALS = word_set(
    "total, totals, subtotal, sum, totaux, somme, summe, gesamt, gesamtsumme, zwischensumme,"
    "ergebnis, gesamtergebnis, insgesamt, totale, totali, subtotale, somma, suma, totales"
)
_LABEL_WORDS = _TOTALS | word_set("grand, sub, sous, général, generale, complessivo, kg, t")
_MAY_BE_LABEL = re.compile("tota|sum|somm|gesamt|ergebnis", re.IGNORECASE)


class Totals:
    def __init__(self, columns: list[Column], data: list[list[Cell]]) -> None:
        """`data` is the list of rows so far, which the caller extends."""
        self._columns, self._data = columns, data
        self._names = [index for index, column in enumerate(columns) if column.kind == "name"]
        self._summed = 0
        self._overall: Counter[tuple[int, str]] = Counter()
        self._since_total: Counter[tuple[int, str]] = Counter()

    def is_total(self, row: Row, cells: list[Cell]) -> bool:
        names = [cells[index] for index in self._names if cells[index] != ""]
        # Beside its label, a total may count the rows, but names nothing.
        if not self._data or not all(_is_label(name) or _is_number(name) for name in names):
            return False
        labels = [cell for cell in row.cells if isinstance(cell, str) and _is_label(cell)]
        if labels:
            is_total = not names or self._is_labelled_total(labels, cells)
        else:
            is_total = not names and len(self._data) > 1 and self._adds_up(cells)
        if is_total:
            self._catch_up()
            self._since_total.clear()
        return is_total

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


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MAY_BE_LABEL.search(cell) and _TOTALS & set(words(cell)))


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or (cell[0].isdigit() and split_unit(cell) is not None)


@lru_cache(maxsize=4096)
def _readings(cell: Cell) -> dict[str, float]:
    if isinstance(cell, int | float):
        return {".": cell, ",": cell}
    return readings((split_unit(text_of(cell)) or ("",))[0])
