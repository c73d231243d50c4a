"""A column of a sheet that may play a role, and what it is judged against."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from sdvrp_core._intake.cells.dates import date_readings, split_date
from sdvrp_core._intake.cells.grid import (
    Cell,
    Fault,
    GridRow,
    column_of,
    folded,
    plain,
    raw_column,
    text_of,
)
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.cells.times import read_moment, read_windows
from sdvrp_core._intake.limits import column_letters
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.roles import roles_of
from sdvrp_core._intake.schema.values import fit, is_empty, means_nothing, read_values
from sdvrp_core._intake.vocabulary.qualifiers import Tag, Tags

BY_HAND = -1  # the rank of a column that the user chose
LAST = 100_000  # and of one that only its values, or its neighbours, speak for
_SAMPLE = _LONGEST = 200
_NO_DIGITS = str.maketrans("123456789", "0" * 9)
CellsAt = Callable[[int], list[Cell]]  # the cells of a sheet's column, by its index


class Known(NamedTuple):
    """The names in the other tables."""

    customers: Names
    products: Names
    addresses: Mapping[str, str]  # each customer's name, postcode and town


@dataclass(frozen=True)
class Content:
    """What stands in a column, whatever its role."""

    index: int
    header: str
    rows: Sequence[GridRow] = field(repr=False)

    @cached_property
    def raw(self) -> list[object]:
        """Its different cells, as the file's reader gave them."""
        return list(dict.fromkeys(raw_column(self.rows, self.index)))

    @cached_property
    def sample(self) -> list[Cell]:
        """Enough of them to judge it by, without blanks and repeats of the header."""
        top = list(dict.fromkeys(raw_column(self.rows[: 5 * _SAMPLE], self.index)))
        cells = dict.fromkeys(map(plain, (top if len(top) > _SAMPLE else self.raw)[:_SAMPLE]))
        return [cell for cell in cells if cell not in ("", self.header)]

    @cached_property
    def texts(self) -> list[str]:
        return [text_of(cell)[:_LONGEST] for cell in self.sample]

    @cached_property
    def wording(self) -> str:
        """Its texts, a line each, to be searched at once. Those that differ by digits are one."""
        texts = [cell for cell in self.raw if isinstance(cell, str) and cell != self.header]
        return "\n".join(set("\n".join(texts).translate(_NO_DIGITS).split("\n")))


@dataclass(frozen=True, eq=False)
class Candidate:
    table: Table = field(repr=False)
    content: Content
    label: str  # its header, made unique
    column: Column | None = None  # its role; None if it has none
    rank: int = LAST  # of its header's word in the vocabulary
    tags: Tags = frozenset()
    unit: str | None = None
    unit_at: int | None = None  # the column that holds each row's unit
    spare: "Candidate | None" = None  # fills its empty cells
    # See `derived.py`: the columns that it is worked out from, and how.
    parts: tuple["Candidate", ...] = ()
    combine: Callable[["Candidate", CellsAt], list[Cell]] | None = None

    @property
    def index(self) -> int:
        return self.content.index

    @property
    def texts(self) -> list[str]:
        return self.content.texts

    @property
    def role(self) -> str:
        return self.column.name if self.column else ""

    @property
    def kind(self) -> str:
        return self.column.kind if self.column else ""

    @property
    def by_hand(self) -> bool:
        return self.rank == BY_HAND

    @property
    def is_headed(self) -> bool:
        return self.label != f"[{column_letters(self.index)}]"

    @cached_property
    def key(self) -> str:
        """Its header for looking up, without the letter that tells it from a namesake."""
        return folded(re.sub(r" \[[A-Z]+\]$", "", self.label))

    def has(self, *tags: Tag) -> bool:
        """Any of them."""
        return not self.tags.isdisjoint(tags)

    def as_role(
        self, role: str, *tags: Tag, rank: int = LAST, unit: str | None = None
    ) -> "Candidate":
        column = roles_of(self.table).get(role)
        return replace(self, column=column, rank=rank, tags=frozenset(tags), unit=unit)

    def unread(self) -> "Candidate":
        return self.as_role("")

    def read(self, cells_at: CellsAt) -> list[Cell]:
        cells = self.combine(self, cells_at) if self.combine else cells_at(self.index)
        if not (self.spare and self.column):
            return cells
        empty = {cell for cell in set(cells) if is_empty(self.column, cell)}
        pairs = zip(cells, self.spare.read(cells_at), strict=True)
        return [spare if own in empty else own for own, spare in pairs]

    @property
    def sources(self) -> list["Candidate"]:
        """Itself, and every column that it draws on."""
        others = [*self.parts, self.spare] if self.spare else self.parts
        return [self, *(source for other in others for source in other.sources)]

    def cells_at(self, index: int) -> list[Cell]:
        return column_of(self.content.rows, index)

    @cached_property
    def values(self) -> list[Any]:
        """Row by row, as its role reads them; None where a cell is empty or cannot be read."""
        cells = self.read(self.cells_at)
        found: Mapping[Cell, Any]
        if self.column:
            found = read_values(self.column, cells, self.unit).by_cell
        else:
            found = {cell: text_of(cell) or None for cell in set(cells)}
        return [None if isinstance(value := found[cell], Fault) else value for cell in cells]

    def fits(self, column: Column | None = None) -> bool:
        """Whether most of its cells can be read as that column, or as its own role."""
        column = column or self.column
        return column is not None and fit(column, self.content.sample)

    def share_in(self, names: Names) -> float:
        return sum(names.find(text) is not None for text in self.texts) / max(len(self.texts), 1)

    def all_are(self, test: Callable[[str], object]) -> bool:
        return bool(self.texts) and all(map(test, self.texts))

    def all_match(self, pattern: str) -> bool:
        return self.all_are(re.compile(pattern).fullmatch)

    @cached_property
    def holds_dates(self) -> bool:
        """A plain number is none, unless it is like 20270315 and the header speaks of a date."""
        number = r"(?!20\d{6}$)\d+([.,]\d+)?" if "dat" in self.key else r"\d+([.,]\d+)?"
        texts = [text for text in self.texts[:20] if text.strip("-–—") and not means_nothing(text)]
        dates = [text for text in texts if not re.fullmatch(number, text) and _is_date(text)]
        return 2 * len(dates) > len(texts)

    @property
    def counts_up(self) -> bool:
        first = int(self.texts[0]) if self.all_match("[0-9]{1,2}") else 1
        return self.texts == [str(first + n) for n in range(len(self.texts))]


def _is_date(text: str) -> bool:
    """Alone or with a time, and not within a remark."""
    date, time = split_date(text)
    has_time = date and (read_moment(time) or read_windows(time))
    return bool(date_readings(date if has_time else text))


class Beside(NamedTuple):
    """What else there is to go by: the sheet's other columns, and the other tables."""

    it: Candidate
    every: Sequence[Candidate]
    known: Known

    def having(self, role: str, *tags: Tag) -> list[Candidate]:
        others = (other for other in self.every if other is not self.it and other.role == role)
        return [other for other in others if not tags or other.has(*tags)]

    @property
    def left(self) -> Candidate | None:
        return next((other for other in self.every if other.index == self.it.index - 1), None)


# A rule gives the column in another role, or None if it has nothing to say of it.
Rule = Callable[[Candidate, Beside], Candidate | None]


class Verdict(NamedTuple):
    """The best candidate comes first. If there are several that differ, the user is asked."""

    options: list[Candidate]
    why: str = ""  # the first is better than those that are no option


def best(candidates: Sequence[Candidate], merit: Callable[[Candidate], Any]) -> list[Candidate]:
    """Those with the lowest `merit`, the one with the best header first."""
    if len(candidates) < 2:
        return list(candidates)
    merits = {candidate: merit(candidate) for candidate in candidates}
    least = min(merits.values())
    return sorted((c for c in candidates if merits[c] == least), key=lambda c: c.rank)
