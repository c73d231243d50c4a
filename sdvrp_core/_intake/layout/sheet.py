"""Understand one sheet: which table it holds, and what its columns mean."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from sdvrp_core._intake.cells.grid import Grid, folded, text_of, word_set
from sdvrp_core._intake.cells.names import closest
from sdvrp_core._intake.columns.candidate import Candidate, Known
from sdvrp_core._intake.columns.unread import guesses, left_out, missing_columns
from sdvrp_core._intake.columns.weigh import weigh
from sdvrp_core._intake.drafts.draft import ColumnReport, DraftTable, SheetReport
from sdvrp_core._intake.layout import vocabulary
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
from sdvrp_core._intake.layout.mapping import Choices, choice_for, sheet_key, typed_part
from sdvrp_core._intake.layout.matrix import (
    CELLS,
    Matrix,
    direction_words,
    find_matrix,
    read_matrix,
)
from sdvrp_core._intake.layout.tabulate import tabulate
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.settings import SETTINGS
from sdvrp_core._intake.schema.tables import SETTINGS_TABLE, TRAVEL

_ABOUT = word_set(vocabulary.ABOUT)
_FIRST_ROWS = 5
BY_HAND = 10.0


@dataclass(frozen=True)
class Located:
    """A sheet whose header and table are found, and whose cells are not read yet."""

    file: str
    grid: Grid
    header: Header
    table: Table | None
    weight: float  # how surely it is meant: by hand, by its name, or only by its columns
    matrix: Matrix | None
    key: str
    choice: Mapping[str, Any]
    likely: Table  # what it would hold, if its headers were known


@dataclass(frozen=True)
class Sheet:
    report: SheetReport
    table: DraftTable | None = None
    weight: float = 0
    is_complete: bool = False
    hidden: bool = False
    dismissed: bool = False  # by hand, or as a cover sheet
    holds_only_km: bool = False


def locate(
    file: str, grid: Grid, tables: Sequence[Table], mapping: Choices | None, *, alone: bool
) -> Located:
    """`alone`: the file has no other sheet, so that its own name tells something."""
    name = grid.sheet
    if alone and not any(name_weight(table.name, name) for table in tables):
        name = PurePath(file).stem
    header = find_header(grid, name, tables)
    if folded(grid.sheet) in _ABOUT and not (header and header.is_complete and header.row == 1):
        header = None
    matrix = None
    if TRAVEL in tables and not (header and header.is_complete):
        matrix = find_matrix(grid)
    given, choice = typed_choice(file, name, grid, tables, typed_part(mapping, "columns"))
    header = given or remembered_header(grid, mapping) or header or likely_header(grid)
    key = sheet_key(grid.sheet, labels(grid, header).values())
    choice = {**(choice_for(mapping, key) or {}), **choice}
    choice["answers"] = {**choice.get("answers", {}), **typed_part(mapping, "answers")}
    by_hand = next((table for table in tables if table.name == choice.get("table")), None)
    likely = max(tables, key=lambda table: name_weight(table.name, name))
    table = by_hand or header.table or (likely if name_weight(likely.name, name) == NAMED else None)
    if matrix and by_hand in (None, TRAVEL):
        is_travel = matrix.direction or matrix.is_square or name_weight(TRAVEL.name, name)
        table = TRAVEL if is_travel or (alone and not table and not matrix.corner) else table
    if choice.get("table") == "":
        table = None
    weight = name_weight(table.name, name) if table else 0
    weight = BY_HAND if by_hand and not choice.get("borrowed") else weight
    return Located(file, grid, header, table, weight, matrix, key, choice, likely)


def understand(located: Located, known: Known) -> Sheet:
    grid, header, table, choice = located.grid, located.header, located.table, located.choice
    report = SheetReport(
        file=located.file,
        sheet=grid.sheet,
        key=located.key,
        table=table.name if table else None,
        header_row=header.row,
        row_count=len(grid.rows) - header.body,
        columns=(),
        notes=grid.notes,
    )
    if choice.get("columns") or choice.get("units"):
        report = replace(report, notes=(*report.notes, "Some of its columns are mapped by hand."))
    if table is None:
        rows = grid.rows[header.body : header.body + 200]
        unread = [Candidate(index, label, rows) for index, label in labels(grid, header).items()]
        dismissed = choice.get("table") == "" or folded(grid.sheet) in _ABOUT
        guessed = {} if dismissed else guesses(located.likely, unread, set(), known)
        report = replace(
            report,
            columns=_column_reports(grid, header, {}, {}, guessed),
            guess=located.likely.name if guessed else None,
        )
        return Sheet(report, dismissed=dismissed)
    empty = DraftTable(
        name=table.name, file=located.file, sheet=grid.sheet, answers=choice["answers"]
    )
    sheet = Sheet(report, empty, located.weight, True, grid.hidden)
    if not grid.rows:
        return sheet
    if located.matrix and table is TRAVEL and not choice.get("columns", {}).keys() - {CELLS}:
        return _from_matrix(sheet, empty, grid, located.matrix, choice)
    if table is SETTINGS_TABLE and header.table is None and not choice.get("table"):
        header = _bare_settings(grid) or header
    header = matched(grid, header, table)
    columns = weigh(empty, table, grid, header, choice, known)
    draft, units = tabulate(empty, table, grid, header, columns)
    lacking = set(table.required_columns) - draft.headers.keys()
    guessed = guesses(table, columns.unread, set(draft.headers), known) if lacking else {}
    missing = tuple(missing_columns(draft, table, header.row, columns.unread, guessed))
    unread_told = () if missing else left_out(draft, table, columns.unread)
    draft = replace(
        draft, problems=draft.problems + missing, warnings=(*draft.warnings, *unread_told)
    )
    reports = _column_reports(grid, header, columns.roles, units, guessed)
    return replace(
        sheet,
        report=replace(report, row_count=len(draft.rows), columns=reports),
        table=draft,
        is_complete=not lacking,
        holds_only_km=lacking == {"minutes"} and "km" in draft.headers,
    )


def _bare_settings(grid: Grid) -> Header | None:
    """Settings are often listed with no header."""
    for body, row in enumerate(grid.rows[:5]):
        cells = row.filled()
        if len(cells) > 1 and closest(text_of(cells[min(cells)]), SETTINGS):
            return Header(dict(zip(cells, ("name", "value"), strict=False)), None, body)
    return None


def _from_matrix(
    sheet: Sheet, empty: DraftTable, grid: Grid, matrix: Matrix, choice: Mapping[str, Any]
) -> Sheet:
    draft, name, unit = read_matrix(empty, grid, matrix, choice)
    if name == "km":
        message = (
            "The matrix holds km, and Travel needs minutes. Add a matrix of minutes, or write "
            '"minutes" in its corner if that is what it holds.'
        )
        draft = replace(draft, problems=(draft.problem(message, kind="missing_column"),))
    examples = tuple(row[name] for row in draft.rows[:3] if name in row)
    report = replace(
        sheet.report,
        header_row=grid.rows[matrix.top].number,
        row_count=len(draft.rows),
        columns=(ColumnReport(CELLS, name, unit, examples),),
        notes=(*grid.notes, f"A matrix, {direction_words(matrix)}."),
    )
    return replace(
        sheet, report=report, table=draft, is_complete=name != "km", holds_only_km=name == "km"
    )


def _column_reports(
    grid: Grid,
    header: Header,
    roles: Mapping[int, str],
    units: Mapping[str, str | None],
    guessed: Mapping[str, str],
) -> tuple[ColumnReport, ...]:
    rows = grid.rows[header.body : header.body + _FIRST_ROWS]
    return tuple(
        ColumnReport(
            label,
            roles.get(index),
            units.get(roles.get(index, "")) or None,
            tuple(text_of(row.at(index)) for row in rows),
            guessed.get(label),
        )
        for index, label in labels(grid, header).items()
    )
