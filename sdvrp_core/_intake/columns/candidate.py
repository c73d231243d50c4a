"""A column of a sheet that may play a role, and what it is judged against."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from sdvrp_core._intake.cells.grid import Cell, Fault, GridRow, folded, plain, text_of
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.limits import column_letters
from sdvrp_core._intake.schema.column import Column
from sdvrp_core._intake.schema.values import read_values

LAST = 100_000  # the rank of a column that only its values, or its neighbours, speak for
DOUBTED = "doubted"  # the tag of a column that only its cells speak for: the user is asked
_SAMPLE = 200
CellsAt = Callable[[int], list[Cell]]  # the cells of a sheet's column, by its index


class Known(NamedTuple):
    """The names in the other tables."""

    customers: Names
    products: Names
    addresses: Mapping[str, str]  # each customer's name, postcode and town


@dataclass(frozen=True, eq=False)
class Candidate:
    index: int
    label: str  # its header, made unique
    rows: Sequence[GridRow] = field(repr=False)
    column: Column | None = None  # None: its header is unknown
    rank: int = LAST  # of its header's word in the vocabulary; -1 if the user chose it
    tags: frozenset[str] = frozenset()
    unit: str | None = None
    unit_at: int | None = None  # the column that holds each row's unit
    # A candidate may draw on other columns: a quantity less what was delivered.
    helpers: tuple["Candidate", ...] = ()
    combine: Callable[["Candidate", CellsAt], list[Cell]] | None = None

    @property
    def role(self) -> str:
        return self.column.name if self.column else ""

    @property
    def by_hand(self) -> bool:
        return self.rank < 0

    @property
    def is_headed(self) -> bool:
        return self.label != f"[{column_letters(self.index)}]"

    @cached_property
    def key(self) -> str:
        """Its header for looking up, without the letter that tells it from a namesake."""
        return folded(re.sub(r" \[[A-Z]+\]$", "", self.label))

    @cached_property
    def raw(self) -> list[object]:
        """Its different cells, as the file's reader gave them."""
        return self._raw_in(self.rows)

    def _raw_in(self, rows: Sequence[GridRow]) -> list[object]:
        index = self.index
        return list(dict.fromkeys([cells[index] for _, cells in rows if index < len(cells)]))

    @cached_property
    def distinct(self) -> list[Cell]:
        """Enough of them to judge it by, without blanks and repeats of the header."""
        first = self._raw_in(self.rows[: 5 * _SAMPLE])
        cells = dict.fromkeys(map(plain, (first if len(first) > _SAMPLE else self.raw)[:_SAMPLE]))
        return [cell for cell in cells if cell not in ("", self.label)]

    @cached_property
    def texts(self) -> list[str]:
        return list(map(text_of, self.distinct))

    def read(self, cells_at: CellsAt) -> list[Cell]:
        return self.combine(self, cells_at) if self.combine else cells_at(self.index)

    def cells_at(self, index: int) -> list[Cell]:
        return [row.at(index) for row in self.rows]

    @cached_property
    def values(self) -> list[Any]:
        """Row by row, as its role reads them; None where a cell is empty or cannot be read."""
        cells = self.read(self.cells_at)
        found: Mapping[Cell, Any] = {cell: text_of(cell) or None for cell in set(cells)}
        if self.column:
            found = read_values(self.column, cells, self.unit).by_cell
        return [None if isinstance(value := found[cell], Fault) else value for cell in cells]

    def fits(self, column: Column) -> bool:
        """Whether most of its cells can be read as that column."""
        return fit(column, self.distinct)

    def share_in(self, names: Names) -> float:
        return sum(names.find(text) is not None for text in self.texts) / max(len(self.texts), 1)

    def all_are(self, test: Callable[[str], object]) -> bool:
        return bool(self.texts) and all(map(test, self.texts))


Recast = Callable[..., Candidate]  # gives a column another role, and tags


class Verdict(NamedTuple):
    """The best candidate comes first. If there are several that differ, the user is asked."""

    options: list[Candidate]
    why: str = ""  # the first is better than those that are no option


def fit(column: Column, cells: Iterable[Cell]) -> bool:
    values = [v for v in read_values(column, cells).by_cell.values() if v is not None]
    return 2 * sum(isinstance(v, Fault) and v.kind != "unit" for v in values) < len(values)


def best(candidates: Sequence[Candidate], merit: Callable[[Candidate], Any]) -> list[Candidate]:
    """Those with the lowest `merit`, the one with the best header first."""
    if len(candidates) < 2:
        return list(candidates)
    merits = {candidate: merit(candidate) for candidate in candidates}
    least = min(merits.values())
    return sorted((c for c in candidates if merits[c] == least), key=lambda c: c.rank)


def filled_from(candidate: Candidate, cells_at: CellsAt) -> list[Cell]:
    """Its own cell, or its helper's where it has none."""
    pairs = zip(cells_at(candidate.index), candidate.helpers[0].read(cells_at), strict=True)
    return [other if own == "" else own for own, other in pairs]
