"""Find a sheet's header, and the table that it stands for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from sdvrp_core._intake.cells.dates import YEAR, date_readings
from sdvrp_core._intake.cells.grid import (
    Cell,
    Fault,
    Grid,
    GridRow,
    folded,
    text_of,
    word_set,
    words,
)
from sdvrp_core._intake.cells.numbers import split_unit
from sdvrp_core._intake.cells.times import read_spans
from sdvrp_core._intake.limits import column_letters
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.roles import ROW_ROLES, roles_of
from sdvrp_core._intake.schema.tables import DEPOTS
from sdvrp_core._intake.schema.values import fit, is_flag
from sdvrp_core._intake.vocabulary import header_words
from sdvrp_core._intake.vocabulary.headers import HOURS, HeaderMatch, is_any_header, match_header

_SEARCHED_ROWS = 40
_SEARCHED_COLUMNS = 300
_SEARCHED_CELLS = 2000  # of a column that is mostly empty
_LAST_RANK = 10_000
# Drivers have a home too, and customers products.
_COMMON = frozenset(("home", "latest_start", "products", "bays", "closed")) | ROW_ROLES
_SHEET_WORDS = {table: word_set(names) for table, names in header_words.SHEETS.items()}
NAMED, HINTED = 2.5, 1.25  # what a sheet's name counts for, in matching columns


@dataclass(frozen=True)
class Header:
    texts: Mapping[int, str]  # by column index
    row: int | None  # its number; None for a table that has no header
    body: int  # index of the first grid row beneath it
    table: Table | None = None
    matches: Mapping[int, HeaderMatch] = field(default_factory=dict)

    @property
    def found(self) -> set[str]:
        return {match.column for match in self.matches.values()}

    @property
    def is_complete(self) -> bool:
        return self.table is not None and set(self.table.required_columns) <= self.found


def name_weight(table: str, name: str) -> float:
    """How clearly a sheet's or file's name points to this table."""
    if folded(name) in _SHEET_WORDS[table]:
        return NAMED
    return HINTED if {w.rstrip("0123456789") for w in words(name)} & _SHEET_WORDS[table] else 0


def find_header(grid: Grid, name: str, tables: Sequence[Table]) -> Header | None:
    """The row and table with the most matching columns, helped by the name; None if none match."""
    best, most = None, 0.0
    tables = [table for table in tables if _is_plainly(table, grid, name)] or tables
    for texts, row, body in candidates(grid):
        # A header lies above its table: look past a whole one only as far as the next row.
        if best and best.is_complete and len(best.found) > 1 and body > best.body + 1:
            break
        for table in tables:
            header = matched(grid, Header(texts, row, body), table)
            weight = name_weight(table.name, name)
            if (telling := len(_telling(grid, header))) < (1 if weight else 2):
                continue
            merit = telling + weight + header.is_complete / 4
            follows_title = best and len(best.texts) == 1 and body == best.body + 1
            if merit > most or (merit == most and follows_title):
                best, most = header, merit
    return best


def _is_plainly(table: Table, grid: Grid, name: str) -> bool:
    """The sheet has its name and begins with its header, so no other table need be tried."""
    if not grid.rows or name_weight(table.name, name) != NAMED:
        return False
    header = matched(grid, Header(_texts(grid.rows[0]), grid.rows[0].number, 1), table)
    return header.is_complete and len(header.matches) == len(header.texts) > 1


def candidates(grid: Grid) -> Iterator[tuple[dict[int, str], int, int]]:
    """Each row near the top as a header: its texts, its number and where its body starts."""
    top = grid.rows[:_SEARCHED_ROWS]
    for index, row in enumerate(top):
        if index + 1 < len(top) and (both := _stacked(grid, row, top[index + 1])):
            yield both, row.number, index + 2
        yield _texts(row), row.number, index + 1


def matched(grid: Grid, header: Header, table: Table) -> Header:
    matches = {}
    for index, text in header.texts.items():
        match = match_header(table.name, text)
        if match and _is_meant(grid, header.body, index, table, match):
            matches[index] = match
    if not any(match.column == "unload_at" for match in matches.values()):
        for index, match in matches.items():
            if match.column == "load_at" and not match.weak:  # on its own, "load at" asks where
                matches[index] = match._replace(column="depot", rank=_LAST_RANK)
    return Header(header.texts, header.row, header.body, table, matches)


def likely_header(grid: Grid) -> Header:
    """For a sheet whose headers mean nothing yet: its first wide row, unless that holds data."""
    top = [_texts(row) for row in grid.rows[:_SEARCHED_ROWS]]
    width = max(map(len, top), default=0)
    for index, texts in enumerate(top):
        if len(texts) > width / 2:
            if any(map(split_unit, texts.values())):
                return Header({}, None, index)
            return Header(texts, grid.rows[index].number, index + 1)
    return Header({}, None, 0)


def labels(grid: Grid, header: Header) -> dict[int, str]:
    """A name of its own for each column that has a header, or cells near the top."""
    rows = grid.rows[header.body : header.body + 200]
    used = set(header.texts)
    for row in rows:
        others = set(range(min(len(row.cells), _SEARCHED_COLUMNS))) - used
        used |= {index for index in others if row.at(index) != ""}
    texts = [" ".join(text.split()) for text in header.texts.values()]
    names = {}
    for index in sorted(used):
        text, letters = " ".join(header.texts.get(index, "").split()), column_letters(index)
        names[index] = f"{text} [{letters}]" if texts.count(text) > 1 else text or f"[{letters}]"
    return names


def notes_around(grid: Grid, header: Header) -> Iterator[str]:
    """The titles above the header, and what stands alone in the last rows."""
    above = [row for row in grid.rows[: header.body] if row.number < (header.row or 0)]
    below = [row for row in grid.rows[header.body :][-5:] if len(row.filled()) == 1]
    return (" ".join(_texts(row).values()) for row in above + below)


def _texts(row: GridRow) -> dict[int, str]:
    cells = GridRow(row.number, row.cells[:_SEARCHED_COLUMNS]).filled()
    return {index: text_of(cell) for index, cell in cells.items()}


def _stacked(grid: Grid, upper: GridRow, lower: GridRow) -> dict[int, str] | None:
    """Two rows as one header: units beneath their headers, or headers beneath a merged group."""
    above, below = _texts(upper), _texts(lower)
    if len(above) < 2 or lower.number != upper.number + 1 or any(map(split_unit, below.values())):
        return None
    for top, left, _, right in grid.merged:
        if top == upper.number - 1 and left in above:
            above |= dict.fromkeys(range(left, min(right, _SEARCHED_COLUMNS) + 1), above[left])
    texts, joined = dict(above), False
    for index, text in below.items():
        both = f"{above[index]} {text}" if index in above else text
        if is_any_header(both):
            texts[index], joined = both, True
        elif is_any_header(text):
            texts[index], joined = text, True
        elif is_any_header(above.get(index, "")):
            return None
    # Beneath a real header, a row of words is data unless it completes that header.
    completes = any(index not in below for index in above) or texts != below
    return dict(sorted(texts.items())) if joined and completes and texts != above else None


def _telling(grid: Grid, header: Header) -> set[str]:
    """The columns that say which table this is. Customers, too, have hours and a "type"."""
    found = header.found - _COMMON
    if {"count", "capacity_kg"} <= header.found:
        return found | {"truck"}
    if header.table is DEPOTS and found & HOURS:
        kinds = [index for index, match in header.matches.items() if match.column == "kind"]
        if not any(fit(DEPOTS.column("kind"), _top(grid, header.body, i)) for i in kinds):
            return found - HOURS
    return found


def _is_meant(grid: Grid, body: int, index: int, table: Table, match: HeaderMatch) -> bool:
    """Whether the cells bear out a header that can also mean something else."""
    if not match.weak and match.column not in ("closed", "unload_at"):
        return True
    cells = _top(grid, body, index)
    if match.column == "closed" and not match.weak:
        return not cells or not all(map(_is_no_hour, cells))
    column = roles_of(table)[match.column]
    if column.kind == "mass":  # zeros and unknown units are dealt with later
        return 2 * sum(split_unit(text_of(cell)) is not None for cell in cells) > len(cells)
    if table.name == "Drivers" and all(YEAR.fullmatch(text_of(cell)) for cell in cells):
        return False
    return fit(column, cells)


def _is_no_hour(cell: Cell) -> bool:
    """An order is "closed" once it is done, and a site on Sundays or on certain dates."""
    if isinstance(cell, Fault):
        return False
    text = text_of(cell)
    days = {word.removesuffix("s") for word in words(text)} & header_words.WEEKDAYS
    if isinstance(read_spans(cell), Fault) and date_readings(text):
        return True
    return is_flag(cell) or (bool(days) and not any(map(str.isdigit, text)))


def _top(grid: Grid, body: int, index: int) -> list[Cell]:
    """The first filled cells of a column."""
    cells = (row.at(index) for row in grid.rows[body : body + _SEARCHED_CELLS])
    return list(islice((cell for cell in cells if cell != ""), 50))
