"""Turn the cells beneath a header into a draft table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Fault, Grid, text_of
from sdvrp_core._intake.cells.pairs import PAIRS, split_pair
from sdvrp_core._intake.columns.weigh import Columns
from sdvrp_core._intake.drafts.dialogue import Dialogue
from sdvrp_core._intake.drafts.draft import ROW, DraftTable
from sdvrp_core._intake.drafts.filling import Units, fill
from sdvrp_core._intake.layout.header_row import Header
from sdvrp_core._intake.problems import RefusedError
from sdvrp_core._intake.rows.body import read_body
from sdvrp_core._intake.rows.fleet import as_trucks
from sdvrp_core._intake.rows.lines import fill_parents, leave_repeats, leave_zeros, number_lines
from sdvrp_core._intake.rows.shifts import split_shifts
from sdvrp_core._intake.rows.sifting import Sifting
from sdvrp_core._intake.rows.status import closed_as_yards, leave_by_status
from sdvrp_core._intake.rows.struck import leave_struck
from sdvrp_core._intake.rows.times import share_times
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.tables import DEPOTS, ORDERS, TRUCKS
from sdvrp_core._intake.schema.values import means_factory


def tabulate(
    table: Table, grid: Grid, header: Header, columns: Columns, dialogue: Dialogue
) -> tuple[DraftTable, Units]:
    """The table, and the unit in which each of its columns was read."""
    _refuse_if_huge(table, grid, header, columns)
    about_columns = tuple(dialogue.problems)
    headers = {role: it.label for role, it in columns.taken.items()}
    dialogue.draft = replace(dialogue.draft, headers=headers)
    sifting = Sifting(table, columns, read_body(grid, header, columns.read), dialogue)

    for step in (*_TIDYING, *_SIFTING.get(table, (leave_by_status,))):
        step(sifting)
    draft, units = fill(dialogue.draft, table, sifting.numbers, sifting.cells, sifting.units)
    if table is ORDERS:
        number_lines(draft.rows, sifting)
    dialogue.warnings += draft.warnings
    _tell_passed_over(sifting, header)
    draft = _sifted(draft, sifting)
    if table is TRUCKS:
        draft = as_trucks(draft)
    elif table is DEPOTS:
        draft = closed_as_yards(draft)
    # All else may only be the echo of a column that is not settled.
    return replace(draft, problems=about_columns, warnings=()) if about_columns else draft, units


def _refuse_if_huge(table: Table, grid: Grid, header: Header, columns: Columns) -> None:
    """Before any cell is read. The exact count of a day's orders follows later."""
    count = len(grid.rows) - header.body
    if count > limits.TABLE_ROWS:
        raise RefusedError(limits.TOO_MANY_ROWS, grid.sheet)
    may_shrink = columns.selecting or columns.knows_rest
    if table is ORDERS and count > 2 * limits.DAY_ORDERS and not may_shrink:
        times = (it for it in columns.taken.values() if it.kind != "name")
        if not any(len(it.texts) > 1 and it.holds_dates for it in times):
            raise RefusedError(limits.too_many(count, "orders", limits.DAY_ORDERS), grid.sheet)


def _take_cells(sifting: Sifting) -> None:
    cells_at = sifting.body.column
    sifting.cells = {role: [*it.read(cells_at)] for role, it in sifting.columns.taken.items()}
    sifting.states = {it: [*cells_at(it.index)] for it in sifting.columns.selecting}


def _split_pairs(sifting: Sifting) -> None:
    for name, pair in PAIRS.items():
        sifting.split(name, pair.columns, partial(split_pair, name))


def _plants_as_factories(sifting: Sifting) -> None:
    """A list of plants need not say of each that it is one."""
    names = sifting.columns.taken.get("depot")
    if names and "kind" not in sifting.cells and means_factory(names.label):
        sifting.column("kind", "depot")[:] = ["factory"] * len(sifting.numbers)
        sifting.dialogue.tell("Each was read as a factory, since no column gives its kind.")


def _mark_too_long(sifting: Sifting) -> None:
    """As a fault of one cell, it stays with its row through edits and across dates."""
    body = sifting.body
    needed = [
        sifting.cells[name] for name in sifting.table.required_columns if name in sifting.cells
    ]
    if not (body.too_long and needed):
        return
    message = (
        "The row has more cells than the header. Put quotation marks around each value that holds "
        f'a "{body.grid.separator}", or save the file as xlsx.'
    )
    for place, number in enumerate(body.numbers):
        if number in body.too_long:
            needed[-1][place] = Fault(text_of(needed[-1][place]) or "?", message)


# First each cell is made to hold one thing, and then the rows are sifted.
_TIDYING = (leave_struck, _take_cells, share_times, _split_pairs, split_shifts, _mark_too_long)
_SIFTING: dict[Table, tuple[Callable[[Sifting], None], ...]] = {
    ORDERS: (fill_parents, leave_by_status, leave_zeros, leave_repeats),
    DEPOTS: (_plants_as_factories, leave_by_status),
}


def _tell_passed_over(sifting: Sifting, header: Header) -> None:
    """Nothing that might have been data is passed over in silence."""
    body, dialogue = sifting.body, sifting.dialogue
    if sifting.table is ORDERS and "date" not in sifting.cells and body.date_headings:
        message = "A date stands between the orders. Give each order its date, in a column date."
        dialogue.problems.append(dialogue.draft.problem(message, body.date_headings))
    remark = "Left out as a remark, since it fills none of the columns that are needed."
    dialogue.tell("Left out as a total.", body.totals)
    dialogue.tell(remark, body.remarks)
    advice = "Delete what should not count."
    hidden = sorted(body.grid.hidden_rows.intersection(body.numbers))
    dialogue.tell(f"Hidden in the sheet, and read all the same. {advice}", hidden)
    if header.row is not None and header.row in body.grid.struck:
        dialogue.tell(f"Struck out, and read as the header all the same. {advice}", [header.row])


def _sifted(draft: DraftTable, sifting: Sifting) -> DraftTable:
    rows, left_out = draft.rows, []
    if reasons := {str(number): why for number, why in sifting.reasons.items()}:
        left_out = [(reasons[row[ROW]], row) for row in rows if row[ROW] in reasons]
    if gone := reasons.keys() | set(map(str, sifting.headings)):
        rows = tuple(row for row in rows if row[ROW] not in gone)
    problems, warnings = tuple(sifting.dialogue.problems), tuple(sifting.dialogue.warnings)
    return replace(draft, rows=rows, left_out=tuple(left_out), problems=problems, warnings=warnings)
