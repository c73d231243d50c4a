"""Understand one file: which of its sheets stands for each table."""

from collections.abc import Sequence
from dataclasses import replace

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.drafts.draft import Draft, DraftTable
from sdvrp_core._intake.exported import exported_draft, is_exported
from sdvrp_core._intake.files.sources import File, bytes_of, name_of, open_grids
from sdvrp_core._intake.layout.mapping import Choices
from sdvrp_core._intake.layout.matrix import with_lengths
from sdvrp_core._intake.layout.sheet import Sheet, understand
from sdvrp_core._intake.problems import Problem, RefusedError
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.tables import ORDERS


def read_file(file: File, tables: Sequence[Table], mapping: Choices | None = None) -> Draft:
    name = name_of(file)
    try:
        grids = open_grids(bytes_of(file))
        if ORDERS in tables and is_exported(grids):
            return exported_draft(name, grids)
        alone = sum(bool(grid.rows) for grid in grids) == 1
        sheets = [
            understand(name, grid, tables, mapping, alone=alone and bool(grid.rows))
            for grid in grids
        ]
    except RefusedError as error:
        return Draft(file_problems=(Problem(str(error), name, error.sheet, kind="file"),))

    found: dict[str, DraftTable] = {}
    used: list[Sheet] = []
    for table in tables:
        rivals = [sheet for sheet in sheets if sheet.report.table == table.name]
        # A sheet that merely has a few of the columns is no fault beside real tables.
        if table.name != "Orders" and any(sheet.is_complete for sheet in sheets):
            rivals = [s for s in rivals if s.is_complete or s.weight or s.holds_only_km]
        if rivals:
            found[table.name], chosen = _choose(rivals)
            used += chosen
    warnings = [Problem(warning, name) for grid in grids for warning in grid.warnings]
    unused = [s for s in sheets if not any(s is u for u in used) and not s.dismissed]
    warnings += [_maybe_orders(sheet) for sheet in used if _may_hide_orders(sheet)]
    problems = []
    if found:
        warnings += [_left_out(s) for s in unused if s.report.row_count > 1 or s.table]
    elif unused:
        problems.append(Problem(_no_table(tables), name, kind="missing_column"))
    return Draft(
        tables=found,
        sheets=tuple(
            replace(sheet.report, used=any(sheet is u for u in used))
            for sheet in sheets
            if sheet.report.columns or sheet.table
        ),
        file_problems=tuple(problems),
        file_warnings=tuple(warnings),
    )


def _choose(rivals: list[Sheet]) -> tuple[DraftTable, list[Sheet]]:
    """The sheet that is most surely meant, with a sheet of km beside one of minutes."""

    def merit(sheet: Sheet) -> tuple[bool, bool, bool, float, bool]:
        has_rows = sheet.report.row_count > 0
        return not sheet.holds_only_km, has_rows, not sheet.hidden, sheet.weight, sheet.is_complete

    best = max(rivals, key=merit)
    table = best.table
    assert table is not None
    level = {sheet.report.sheet: sheet for sheet in rivals if merit(sheet) == merit(best)}
    question = f"sheet of {table.name}"
    if answer := table.answer(question, list(level)):
        best = level[answer]
        table = best.table or table
    elif len(level) > 1:
        message = (
            f"The sheets {listed(map(quoted, level))} could each be {table.name}. Say which "
            "counts, or join them in one sheet."
        )
        clash = replace(table.ask(question, message, level, kind="sheet"), sheet="")
        table = replace(table, problems=(clash, *table.problems))
    lengths = next((sheet for sheet in rivals if sheet.holds_only_km and sheet is not best), None)
    if lengths and lengths.table:
        return with_lengths(table, lengths.table), [best, lengths]
    return table, [best]


def _may_hide_orders(sheet: Sheet) -> bool:
    has_unknown = any(column.column is None for column in sheet.report.columns)
    return sheet.report.table == "Customers" and not sheet.weight and has_unknown


def _maybe_orders(sheet: Sheet) -> Problem:
    message = (
        "It was read as Customers, since no column is a quantity. If it is an order list, head "
        'that column "quantity (t)" or "quantity (kg)".'
    )
    return Problem(message, sheet.report.file, sheet.report.sheet)


def _left_out(sheet: Sheet) -> Problem:
    report = sheet.report
    why = "it holds no known table. If it should count, give it the table's name"
    if report.table:
        why = f"although it looks like {report.table}. If it should count, give it that name"
    message = f"It was left out{', ' if report.table else ', since '}{why}."
    return Problem(message, report.file, report.sheet)


def _no_table(tables: Sequence[Table]) -> str:
    needs = listed(tables[0].required_columns)
    return (
        "No table was recognised, so this may be no spreadsheet. A table needs a header row: "
        f"{tables[0].name}, for instance, needs the columns {needs}."
    )
