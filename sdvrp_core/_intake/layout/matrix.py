"""Travel as a matrix: places down the side and along the top."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Cell, Grid, folded, text_of, word_set, words
from sdvrp_core._intake.cells.names import name_key
from sdvrp_core._intake.cells.numbers import split_unit
from sdvrp_core._intake.cells.times import span_minutes
from sdvrp_core._intake.drafts.draft import DraftTable
from sdvrp_core._intake.drafts.filling import fill
from sdvrp_core._intake.layout.mapping import Choice
from sdvrp_core._intake.problems import RefusedError
from sdvrp_core._intake.schema.tables import TRAVEL
from sdvrp_core._intake.vocabulary.headers import match_header, stated_unit

CELLS = "Cells of the matrix"  # what a mapping calls them
_FROM = word_set("from, origin, de, départ, origine, von, da, partenza, desde, origen")
_TO = word_set("to, destination, à, vers, arrivée, nach, ziel, arrivo, hasta, destino")
_LENGTHS = word_set(
    "km, distance, distances, distanz, distanzen, entfernungen, distanze, distancias"
)
_TOTALS = word_set("total, sum, summe, totale")


@dataclass(frozen=True)
class Matrix:
    top: int  # index of the grid row that names the columns
    side: int  # index of the column that names the rows
    places: Mapping[int, Cell]
    corner: str
    title: str
    is_square: bool  # rows and columns name the same places

    @property
    def direction(self) -> str | None:
        """Which end the rows stand for, if the corner says so: "from \\ to"."""
        ends = [
            "from" if word in _FROM else "to" for word in words(self.corner) if word in _FROM | _TO
        ]
        return ends[0] if len(set(ends)) == 2 else None


def find_matrix(grid: Grid) -> Matrix | None:
    for top, (upper, lower) in enumerate(zip(grid.rows[:20], grid.rows[1:21], strict=False)):
        above, below = upper.filled(), lower.filled()
        if not below:
            continue
        side = min(below)
        places = {index: cell for index, cell in above.items() if index > side}
        amounts = [_is_amount(cell) for index, cell in below.items() if index > side]
        if not places or not amounts or 2 * sum(amounts) <= len(amounts):
            continue
        if not below.keys() - {side} <= places.keys():
            continue
        if 2 * sum(bool(match_header("Travel", text_of(c))) for c in places.values()) > len(places):
            return None
        across = {name_key(text_of(cell)) for cell in places.values()}
        down = {name_key(text_of(row.at(side))) for row in grid.rows[top + 1 :]}
        title = " ".join(text_of(cell) for row in grid.rows[:top] for cell in row.filled().values())
        is_square = len(across) > 1 and 2 * len(across & down) > len(across)
        return Matrix(top, side, places, text_of(upper.at(side)), title, is_square)
    return None


def read_matrix(
    empty: DraftTable, grid: Grid, matrix: Matrix, choice: Choice
) -> tuple[DraftTable, str, str | None]:
    """The matrix as rows of Travel; the column that its cells fill, and their unit."""
    rows = [row for row in grid.rows[matrix.top + 1 :] if len(row.filled()) > 1]
    numbers: list[int] = []
    down: list[Cell] = []
    across: list[Cell] = []
    amounts: list[Cell] = []
    for row in rows:
        label = row.at(matrix.side)
        for index, place in matrix.places.items():
            cell = row.at(index)
            if cell not in ("", "-") and place != label and not _is_total(label, place):
                numbers.append(row.number)
                down.append(label)
                across.append(place)
                amounts.append(cell)
        if len(numbers) > limits.TABLE_ROWS:
            raise RefusedError(
                f"The matrix has more than {limits.TABLE_ROWS:,} entries, the limit for a table. "
                "Keep only the rows of the depots: no truck drives from customer to customer.",
                grid.sheet,
            )
    name, unit = _content(matrix, grid.sheet or empty.file, choice)
    ends = ("to", "from") if matrix.direction == "to" else ("from", "to")
    cells = {ends[0]: down, ends[1]: across, name: amounts}
    draft, units = fill(empty, TRAVEL, numbers, cells, {name: unit})
    told = f"The matrix was read as {units[name]}, {direction_words(matrix)}."
    if matrix.direction is None:
        told += r' If it runs the other way, write "to \ from" in its corner.'
        draft = replace(draft, warnings=(*draft.warnings, draft.problem(told)))
    if struck := tuple(sorted(grid.struck.keys() & {grid.rows[matrix.top].number, *numbers})):
        told = "Struck out, and read all the same. Delete what should not count."
        draft = replace(draft, warnings=(*draft.warnings, draft.problem(told, struck)))
    return draft, name, units[name]


def direction_words(matrix: Matrix) -> str:
    start, end = ("column", "row") if matrix.direction == "to" else ("row", "column")
    return f"from the place of each {start} to that of each {end}"


def with_lengths(times: DraftTable, lengths: DraftTable) -> DraftTable:
    """Join a table of minutes and one of km."""

    def pair(row: Mapping[str, str]) -> tuple[str, str]:
        return name_key(row.get("from", "")), name_key(row.get("to", ""))

    km = {pair(row): row["km"] for row in lengths.rows if "km" in row}
    rows = tuple(row | {"km": km[pair(row)]} if pair(row) in km else row for row in times.rows)
    return replace(times, rows=rows, warnings=times.warnings + lengths.warnings)


def _content(matrix: Matrix, sheet: str, choice: Choice) -> tuple[str, str | None]:
    name, unit = "minutes", None
    for text in (matrix.corner, matrix.title, sheet):
        text = re.sub(r"\.\w{3,4}$", "", text)
        if unit := stated_unit("duration", text):
            break
        if _LENGTHS & set(words(text)):
            name, unit = "km", stated_unit("distance", text)
            break
    chosen = choice.columns.get(CELLS)
    if chosen in ("minutes", "km") and chosen != name:
        name, unit = chosen, None
    return name, choice.units.get(CELLS, unit)


def _is_amount(cell: Cell) -> bool:
    text = text_of(cell)
    return text == "-" or split_unit(text) is not None or span_minutes(text) is not None


def _is_total(*labels: Cell) -> bool:
    return any(folded(text_of(label)) in _TOTALS for label in labels)
