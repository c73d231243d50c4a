"""The shift of a truck or a driver, given by its end or as from and to."""

from collections.abc import Collection

from sdvrp_core._domain.words import clock
from sdvrp_core._intake.cells.grid import Cell, Fault, quoted, text_of
from sdvrp_core._intake.cells.times import (
    DAY_MINUTES,
    Moment,
    afternoon_doubt,
    afternoon_taken,
    read_clock,
    read_windows,
)
from sdvrp_core._intake.drafts.draft import ROW, DraftRow, DraftTable
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.rows.sifting import Sifting
from sdvrp_core._intake.schema.tables import TRUCKS

USUAL_START = TRUCKS.column("start").default
_LONGEST_NIGHT = 16 * 60


def split_shifts(sifting: Sifting) -> None:
    for text in map(text_of, dict.fromkeys(sifting.cells.get("shift", ()))):
        start, end = (read_windows(text) or [(Moment(None), Moment(None))])[0]
        at_night = afternoon_doubt(text, start.minutes, end.minutes)
        if told := afternoon_taken(text) or at_night:
            sifting.dialogue.tell(told, column="shift")
    sifting.split("shift", ("start", "end"), _halves)


def _halves(cell: Cell) -> tuple[Cell, Cell]:
    if isinstance(cell, Fault) or cell in ("", "-"):
        return "", cell
    windows = read_windows(cell) or []
    if len(windows) != 1:
        advice = "Write it like 06:00-15:00, and a pause within it as a row of Tasks."
        return "", Fault(text_of(cell), f"{quoted(cell)} is not one shift. {advice}")
    start, end = ("" if at.minutes is None else clock(at.minutes) for at in windows[0])
    return start, end


def faults_in(table: DraftTable, columns: Collection[str]) -> list[Problem]:
    """Of columns that no day stores, so that no later check finds them."""
    rows = {row[ROW] for row in table.rows}
    return [
        table.problem(fault.message, row, column)
        for (row, column, _), fault in table.faults.items()
        if column in columns and row in rows
    ]


def with_end(
    table: DraftTable, row: DraftRow, truck: DraftRow, problems: list[Problem]
) -> DraftRow:
    """The row with no more `available_min` than lets the truck be back by the row's `end`."""
    first = row.get("start") or truck.get("start") or USUAL_START
    last = truck.get("latest_start") or truck.get("start") or USUAL_START
    begin, leaves, end = map(read_clock, (first, last, row.get("end") or "?"))
    given = row.get("available_min", "")
    if not (isinstance(begin, int) and isinstance(leaves, int) and isinstance(end, int)):
        return row
    if end < begin and (end := end + DAY_MINUTES) - begin > _LONGEST_NIGHT:
        message = (
            f"The shift ends at {row['end']}, before its start at {first}. Write 5 pm as 17:00, "
            "and 02:00 of the next morning as 26:00."
        )
        problems.append(table.problem(message, row[ROW], "end"))
    if given and not given.isdecimal():
        return row
    return row | {"available_min": str(max(0, min(end - leaves, int(given or end))))}
