"""Read one sheet as its table: first the columns, then the rows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from sdvrp_core._intake.cells.grid import text_of
from sdvrp_core._intake.columns.candidate import Known
from sdvrp_core._intake.columns.recognise import recognise, unknown_columns
from sdvrp_core._intake.columns.units import with_noted_unit
from sdvrp_core._intake.columns.unread import guesses, left_out, missing_columns
from sdvrp_core._intake.columns.weigh import weigh
from sdvrp_core._intake.drafts.dialogue import Dialogue
from sdvrp_core._intake.drafts.draft import ColumnReport, DraftTable, SheetReport
from sdvrp_core._intake.drafts.filling import Units
from sdvrp_core._intake.layout.header_row import labels, notes_around
from sdvrp_core._intake.layout.locate import Located
from sdvrp_core._intake.layout.matrix import CELLS, Matrix, direction_words, read_matrix
from sdvrp_core._intake.rows.tabulate import tabulate
from sdvrp_core._intake.schema.column import Table

_SHOWN_ROWS, _GUESSED_ROWS = 5, 200


@dataclass(frozen=True, eq=False)
class Sheet:
    located: Located
    report: SheetReport
    table: DraftTable | None = None
    is_complete: bool = False
    holds_only_km: bool = False


def read_sheet(located: Located, known: Known) -> Sheet:
    table, grid = located.table, located.grid
    if table is None:
        return _unknown(located, known)
    answers = located.choice.answers
    empty = DraftTable(name=table.name, file=located.file, sheet=grid.sheet, answers=answers)
    if not grid.rows:
        return Sheet(located, _report(located), empty, is_complete=True)
    if located.matrix:
        return _from_matrix(located, empty, located.matrix)
    return _from_columns(located, table, Dialogue(empty), known)


def _from_columns(located: Located, table: Table, dialogue: Dialogue, known: Known) -> Sheet:
    grid, header = located.grid, located.header
    candidates = recognise(table, grid, header, located.choice, known)
    candidates = with_noted_unit(candidates, notes_around(grid, header), dialogue)
    columns = weigh(table, candidates, known, dialogue)
    draft, units = tabulate(table, grid, header, columns, dialogue)
    lacking = [name for name in table.required_columns if name not in draft.headers]
    guessed = guesses(table, columns.unread, set(draft.headers), known) if lacking else {}
    if lacking:
        missing = missing_columns(draft, lacking, header.row, columns.unread, guessed)
        draft = replace(draft, problems=(*draft.problems, missing))
    else:
        draft = replace(draft, warnings=(*draft.warnings, *left_out(draft, columns.unread)))
    reports = _column_reports(located, columns.roles, units, guessed)
    report = replace(_report(located), row_count=len(draft.rows), columns=reports)
    only_km = lacking == ["minutes"] and "km" in draft.headers
    return Sheet(located, report, draft, not lacking, only_km)


def _from_matrix(located: Located, empty: DraftTable, matrix: Matrix) -> Sheet:
    draft, name, unit = read_matrix(empty, located.grid, matrix, located.choice)
    if only_km := name == "km":
        message = (
            "The matrix holds km, and Travel needs minutes. Add a matrix of minutes, or write "
            '"minutes" in its corner if that is what it holds.'
        )
        draft = replace(draft, problems=(draft.problem(message, kind="missing_column"),))
    examples = tuple(row[name] for row in draft.rows[:3] if name in row)
    report = replace(
        _report(located),
        header_row=located.grid.rows[matrix.top].number,
        row_count=len(draft.rows),
        columns=(ColumnReport(CELLS, name, unit, examples),),
        notes=(*located.grid.notes, f"A matrix, {direction_words(matrix)}."),
    )
    return Sheet(located, report, draft, not only_km, only_km)


def _unknown(located: Located, known: Known) -> Sheet:
    header, likely, guessed = located.header, located.likely, {}
    if not located.is_dismissed:
        top = replace(located.grid, rows=located.grid.rows[: header.body + _GUESSED_ROWS])
        guessed = guesses(likely, unknown_columns(likely, top, header), set(), known)
    columns = _column_reports(located, {}, {}, guessed)
    guess = likely.name if guessed else None
    return Sheet(located, replace(_report(located), columns=columns, guess=guess))


def _report(located: Located) -> SheetReport:
    grid, notes = located.grid, located.grid.notes
    if located.choice.columns or located.choice.units:
        notes += ("Some of its columns are mapped by hand.",)
    return SheetReport(
        file=located.file,
        sheet=grid.sheet,
        key=located.key,
        table=located.table.name if located.table else None,
        header_row=located.header.row,
        row_count=len(grid.rows) - located.header.body,
        columns=(),
        notes=notes,
    )


def _column_reports(
    located: Located, roles: Mapping[int, str], units: Units, guessed: Mapping[str, str]
) -> tuple[ColumnReport, ...]:
    grid, header = located.grid, located.header
    rows = grid.rows[header.body : header.body + _SHOWN_ROWS]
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
