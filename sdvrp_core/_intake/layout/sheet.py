"""Understand one sheet: which table it holds, and what its columns mean."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from sdvrp_core._intake.cells.grid import Grid, folded, text_of, word_set
from sdvrp_core._intake.cells.names import closest
from sdvrp_core._intake.drafts.draft import ColumnReport, DraftTable, SheetReport
from sdvrp_core._intake.layout import vocabulary
from sdvrp_core._intake.layout.columns import ColumnMap, assign
from sdvrp_core._intake.layout.header_row import (
    NAMED,
    Header,
    candidates,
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
BY_HAND = 10.0


@dataclass(frozen=True)
class Sheet:
    report: SheetReport
    table: DraftTable | None = None
    weight: float = 0  # how surely it is meant: by hand, by its name, or only by its columns
    is_complete: bool = False
    hidden: bool = False
    dismissed: bool = False  # by hand, or as a cover sheet
    holds_only_km: bool = False


def understand(
    file: str, grid: Grid, tables: Sequence[Table], mapping: Choices | None, *, alone: bool
) -> Sheet:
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
    header = _remembered(grid, mapping) or header or likely_header(grid)
    key = sheet_key(grid.sheet, labels(grid, header).values())
    choice = choice_for(mapping, key) or {}
    by_hand = next((table for table in tables if table.name == choice.get("table")), None)
    named = next((t for t in tables if name_weight(t.name, name) == NAMED), None)
    table = by_hand or header.table or named
    if matrix and by_hand in (None, TRAVEL):
        is_travel = matrix.direction or matrix.is_square or name_weight(TRAVEL.name, name)
        table = TRAVEL if is_travel or (alone and not table and not matrix.corner) else table

    report = SheetReport(
        file=file,
        sheet=grid.sheet,
        key=key,
        table=None,
        header_row=header.row,
        row_count=len(grid.rows) - header.body,
        columns=_column_reports(grid, header, ColumnMap(), {}),
        notes=grid.notes,
    )
    if table is None or choice.get("table") == "":
        return Sheet(report, dismissed=choice.get("table") == "" or folded(grid.sheet) in _ABOUT)
    weight = BY_HAND if by_hand and not choice.get("borrowed") else name_weight(table.name, name)
    answers = {**choice.get("answers", {}), **typed_part(mapping, "answers")}
    empty = DraftTable(name=table.name, file=file, sheet=grid.sheet, answers=answers)
    sheet = Sheet(replace(report, table=table.name), empty, weight, True, grid.hidden)
    if not grid.rows:
        return sheet
    if matrix and table is TRAVEL and not choice.get("columns", {}).keys() - {CELLS}:
        return _from_matrix(sheet, empty, grid, matrix, choice)
    if table is SETTINGS_TABLE and header.table is None and not choice:
        header = _bare_settings(grid) or header
    header = matched(grid, header, table)
    names = labels(grid, header)
    assigned = assign(grid, header, table, names, choice)
    draft, units = tabulate(empty, table, grid, header, names, assigned)
    columns = _column_reports(grid, header, assigned, units)
    lacking = set(table.required_columns) - draft.headers.keys()
    return replace(
        sheet,
        report=replace(sheet.report, row_count=len(draft.rows), columns=columns),
        table=draft,
        is_complete=not lacking,
        holds_only_km=lacking == {"minutes"} and "km" in draft.headers,
    )


def _remembered(grid: Grid, mapping: Choices | None) -> Header | None:
    """The header that a choice was made for, wherever it lies today."""
    if not any(choice.get("columns") for choice in (mapping or {}).values()):
        return None
    for texts, row, body in candidates(grid):
        choice = choice_for(mapping, sheet_key(grid.sheet, texts.values()))
        if choice and choice["table"] and choice["columns"].keys() - {CELLS}:
            return Header(texts, row, body)
    return None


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
    grid: Grid, header: Header, assigned: ColumnMap, units: Mapping[str, str | None]
) -> tuple[ColumnReport, ...]:
    rows = grid.rows[header.body : header.body + 20]
    reports = []
    for index, label in labels(grid, header).items():
        name = assigned.columns[index].name if index in assigned.columns else None
        examples = [text for row in rows if (text := text_of(row.at(index)))][:3]
        reports.append(ColumnReport(label, name, units.get(name or "") or None, tuple(examples)))
    return tuple(reports)
