"""Turn the cells beneath a header into a draft table, in the day's own units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Cell, Fault, Grid, text_of
from sdvrp_core._intake.columns.context import holds_dates
from sdvrp_core._intake.columns.weigh import Columns
from sdvrp_core._intake.drafts.draft import ROW, DraftTable
from sdvrp_core._intake.layout.body import Body, read_body
from sdvrp_core._intake.layout.header_row import Header
from sdvrp_core._intake.layout.roles import ROLES
from sdvrp_core._intake.layout.spread import spread
from sdvrp_core._intake.problems import Problem, RefusedError
from sdvrp_core._intake.rows.fleet import as_trucks
from sdvrp_core._intake.rows.lines import fill_parents, leave_repeats, leave_zeros, number_lines
from sdvrp_core._intake.rows.shifts import split_shifts
from sdvrp_core._intake.rows.status import Sifting, leave_by_status
from sdvrp_core._intake.rows.struck import leave_struck
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.tables import DEPOTS, ORDERS, TRUCKS
from sdvrp_core._intake.schema.values import column_text, read_values
from sdvrp_core._intake.schema.windows import share_times


def tabulate(
    empty: DraftTable, table: Table, grid: Grid, header: Header, columns: Columns
) -> tuple[DraftTable, dict[str, str | None]]:
    """The table, and the unit in which each of its columns was read."""
    if len(grid.rows) - header.body > limits.TABLE_ROWS:
        raise RefusedError(limits.TOO_MANY_ROWS, grid.sheet)
    if table is ORDERS:
        _refuse_huge_day(grid, header, columns)
    body = read_body(grid, header, columns.read)
    headers = {role: it.label for role, it in columns.taken.items()}
    stated = {role: it.unit for role, it in columns.taken.items()}
    draft = replace(empty, headers=headers)
    sifting = Sifting(draft, body.numbers)
    selecting = {it.index: it.column for it in columns.selecting if it.column}
    leave_struck(sifting, body, grid.struck, columns.read | selecting)

    cells = {role: it.read(body.column) for role, it in columns.taken.items()}
    shared = share_times(table, cells, headers, stated)
    came_from = shared.came_from | spread(table, cells) | split_shifts(cells)
    headers = headers | {name: headers[origin] for name, origin in came_from.items()}
    draft = sifting.draft = replace(draft, headers=headers)
    for (name, message), places in shared.notes.items():
        rows = tuple(body.numbers[place] for place in places)
        sifting.warnings.append(replace(draft.problem(message, column=name), rows=rows))
    _mark_too_long(table, cells, body, grid.separator)

    states = {it: body.column(it.index) for it in columns.selecting}
    if table is ORDERS:
        fill_parents(sifting, cells, states.values())
    leave_by_status(sifting, states, columns.knows_rest)
    if table is ORDERS:
        leave_zeros(sifting, cells.get("quantity_kg", ()))
        leave_repeats(sifting, cells, body.rows)

    wide = replace(table, columns=table.columns + ROLES.get(table.name, ()))
    draft, units = fill(draft, wide, body.numbers, cells, stated)
    if table is ORDERS:
        number_lines(draft.rows, sifting)
    draft = sifting.applied_to(draft)
    if table is TRUCKS:
        draft = as_trucks(draft)
    elif table is DEPOTS:
        draft = _closed_as_yards(draft)

    if columns.problems:  # all else may only be the echo of a column that is not settled
        return replace(draft, problems=tuple(columns.problems), warnings=()), units
    problems = list(draft.problems)
    if table is ORDERS and "date" not in headers:
        message = "A date stands between the orders. Give each order its date, in a column date."
        problems += [draft.problem(message, number) for number in body.date_headings]
    warnings = (*columns.warnings, *draft.warnings, *_left_out(draft, grid, header, body))
    return replace(draft, problems=tuple(problems), warnings=warnings), units


def _closed_as_yards(draft: DraftTable) -> DraftTable:
    """Homes, stock and travel times may still name a depot that is closed."""
    yards = [row | {"kind": "yard"} for why, row in draft.left_out if why != "struck-out"]
    if not yards:
        return draft
    told = draft.problem("No truck loads at a depot that is left out: it counts as a yard.")
    return replace(
        draft,
        rows=tuple(sorted([*draft.rows, *yards], key=lambda row: int(row[ROW]))),
        left_out=tuple((why, row) for why, row in draft.left_out if why == "struck-out"),
        warnings=(*draft.warnings, replace(told, rows=tuple(int(row[ROW]) for row in yards))),
    )


def _refuse_huge_day(grid: Grid, header: Header, columns: Columns) -> None:
    """Before any cell is read, if all rows are for one day. The exact count follows later."""
    count = len(grid.rows) - header.body
    if count <= 2 * limits.DAY_ORDERS or columns.selecting or columns.knows_rest:
        return
    times = (it for it in columns.taken.values() if it.column and it.column.kind != "name")
    if not any(len(it.texts) > 1 and holds_dates(it) for it in times):
        raise RefusedError(limits.too_many(count, "orders", limits.DAY_ORDERS), grid.sheet)


def _mark_too_long(table: Table, cells: dict[str, list[Cell]], body: Body, separator: str) -> None:
    """As a fault of one cell, it stays with its row through edits and across dates."""
    message = (
        "The row has more cells than the header. Put quotation marks around each value that holds "
        f'a "{separator}", or save the file as xlsx.'
    )
    too_long = set(body.too_long)
    for name in [name for name in table.required_columns if name in cells][-1:]:
        for place, number in enumerate(body.numbers):
            if number in too_long:
                cells[name][place] = Fault(text_of(cells[name][place]) or "?", message)


def fill(
    draft: DraftTable,
    table: Table,
    numbers: Sequence[int],
    cells: Mapping[str, Sequence[Cell]],
    stated: Mapping[str, str | None],
) -> tuple[DraftTable, dict[str, str | None]]:
    """Read these columns of cells into the table. A cell that cannot be read keeps its text."""
    rows = [{ROW: str(number)} for number in numbers]
    faults, units, warnings = {}, {}, []
    for name, written in cells.items():
        column = table.column(name)
        values, units[name], warning = read_values(column, written, stated.get(name))
        texts = {cell: column_text(column, value) for cell, value in values.items()}
        for row, cell in zip(rows, written, strict=True):
            if text := texts[cell]:
                row[name] = text
                if isinstance(value := values[cell], Fault):
                    faults[row[ROW], name, text] = value
        if warning:
            warnings.append(draft.problem(warning, column=name, kind=f"assumed_{column.kind}"))
    filled = tuple(row for row in rows if len(row) > 1)
    return replace(draft, rows=filled, faults=faults, warnings=tuple(warnings)), units


def _left_out(draft: DraftTable, grid: Grid, header: Header, body: Body) -> Iterator[Problem]:
    """Nothing that might have been data is passed over in silence."""
    for message, numbers in (
        ("Left out as a total.", body.totals),
        ("Left out as a remark, since it fills none of the columns that are needed.", body.remarks),
        (
            "Hidden in the sheet, and read all the same. Delete what should not count.",
            [number for number in body.numbers if number in grid.hidden_rows],
        ),
        (
            "Struck out, and read as the header all the same. Delete what should not count.",
            [header.row] if header.row is not None and header.row in grid.struck else [],
        ),
    ):
        if numbers:
            yield replace(draft.problem(message), rows=tuple(numbers))
