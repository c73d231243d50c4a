"""Read columns of cells into a draft table, in the day's own units."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sdvrp_core._intake.cells.grid import Cell, Fault
from sdvrp_core._intake.drafts.draft import ROW, DraftTable
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.roles import roles_of
from sdvrp_core._intake.schema.values import column_text, read_values

Units = Mapping[str, str | None]  # by column


def fill(
    draft: DraftTable,
    table: Table,
    numbers: Sequence[int],
    cells: Mapping[str, Sequence[Cell]],
    stated: Units,
) -> tuple[DraftTable, Units]:
    """The table, and the unit in which each column was read. A faulty cell keeps its text."""
    rows = [{ROW: str(number)} for number in numbers]
    faults, units, warnings = {}, {}, []
    for name, written in cells.items():
        column = roles_of(table)[name]
        values, units[name], warning = read_values(column, written, stated.get(name))
        texts = {cell: column_text(column, value) for cell, value in values.items()}
        for row, text in zip(rows, map(texts.__getitem__, written), strict=True):
            if text:
                row[name] = text
        if bad := {cell: value for cell, value in values.items() if isinstance(value, Fault)}:
            for row, cell in zip(rows, written, strict=True):
                if cell in bad and name in row:
                    faults[row[ROW], name, row[name]] = bad[cell]
        if warning:
            warnings.append(draft.problem(warning, column=name, kind=f"assumed_{column.kind}"))
    filled = tuple(row for row in rows if len(row) > 1)
    return replace(draft, rows=filled, faults=faults, warnings=tuple(warnings)), units
