"""Find a sheet's header and table, before any of its cells is read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from sdvrp_core._intake.cells.grid import Grid, folded, text_of, word_set
from sdvrp_core._intake.cells.names import closest
from sdvrp_core._intake.layout.by_hand import remembered_header, typed_choice
from sdvrp_core._intake.layout.header_row import (
    NAMED,
    Header,
    find_header,
    labels,
    likely_header,
    matched,
    name_weight,
)
from sdvrp_core._intake.layout.mapping import Choice, Choices, choice_for, sheet_key, typed_part
from sdvrp_core._intake.layout.matrix import CELLS, Matrix, find_matrix
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.settings import SETTINGS
from sdvrp_core._intake.schema.tables import SETTINGS_TABLE, TRAVEL
from sdvrp_core._intake.vocabulary.header_words import ABOUT

_ABOUT = word_set(ABOUT)
_CHOSEN = 10.0  # the weight of a table that the user chose: above that of any name


@dataclass(frozen=True, eq=False)
class Located:
    file: str
    grid: Grid
    header: Header
    table: Table | None
    weight: float  # how surely it is meant: by hand, by its name, or only by its columns
    matrix: Matrix | None  # if it is to be read as one
    key: str
    choice: Choice
    likely: Table  # what it would hold, if its headers were known

    @property
    def is_dismissed(self) -> bool:
        """By hand, or as a cover sheet."""
        return not self.table and (self.choice.table == "" or folded(self.grid.sheet) in _ABOUT)


def locate(
    file: str, grid: Grid, tables: Sequence[Table], mapping: Choices | None, *, alone: bool
) -> Located:
    """`alone`: the file has no other sheet, so that its own name tells something."""
    name = grid.sheet
    if alone and not any(name_weight(table.name, name) for table in tables):
        name = PurePath(file).stem
    found = find_header(grid, name, tables)
    if folded(grid.sheet) in _ABOUT and not (found and found.is_complete and found.row == 1):
        found = None
    matrix = find_matrix(grid) if TRAVEL in tables and not (found and found.is_complete) else None
    given, typed = typed_choice(file, name, grid, tables, typed_part(mapping, "columns"))
    header = given or remembered_header(grid, mapping) or found or likely_header(grid)
    key = sheet_key(grid.sheet, labels(grid, header).values())
    choice = typed or choice_for(mapping, key)
    choice = replace(choice, answers={**choice.answers, **typed_part(mapping, "answers")})

    likely = max(tables, key=lambda table: name_weight(table.name, name))
    if choice.table is not None:
        table = next((table for table in tables if table.name == choice.table), None)
    else:
        table = _table_of(header, matrix, likely, name, alone=alone)
    if table is None:
        return Located(file, grid, header, None, 0, None, key, choice, likely)
    if table is SETTINGS_TABLE and not header.table and not choice.table:
        header = _bare_settings(grid) or header
    weight = _CHOSEN if choice.table and not choice.is_borrowed else name_weight(table.name, name)
    is_matrix = table is TRAVEL and choice.columns.keys() <= {CELLS}
    header = matched(grid, header, table)
    return Located(
        file, grid, header, table, weight, matrix if is_matrix else None, key, choice, likely
    )


def _table_of(
    header: Header, matrix: Matrix | None, likely: Table, name: str, *, alone: bool
) -> Table | None:
    if matrix and (matrix.direction or matrix.is_square or name_weight(TRAVEL.name, name)):
        return TRAVEL
    if header.table or name_weight(likely.name, name) == NAMED:
        return header.table or likely
    return TRAVEL if matrix and alone and not matrix.corner else None


def _bare_settings(grid: Grid) -> Header | None:
    """Settings are often listed with no header."""
    for body, row in enumerate(grid.rows[:5]):
        cells = row.filled()
        if len(cells) > 1 and closest(text_of(cells[min(cells)]), SETTINGS):
            return Header(dict(zip(cells, ("name", "value"), strict=False)), None, body)
    return None
