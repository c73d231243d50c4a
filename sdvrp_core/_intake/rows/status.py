"""Rows that are off by their state: cancelled orders, trucks in the workshop, closed depots."""

from collections import defaultdict
from dataclasses import replace

from sdvrp_core._intake.cells.grid import Cell, Fault, quoted, text_of
from sdvrp_core._intake.columns.candidate import Candidate
from sdvrp_core._intake.columns.status import (
    is_alarm,
    is_of_others,
    is_own_status,
    off_reason,
    says_stop,
)
from sdvrp_core._intake.drafts.dialogue import KEEP, KEEP_OR_NOT, LEAVE_OUT
from sdvrp_core._intake.drafts.draft import ROW, DraftTable, in_row_order
from sdvrp_core._intake.rows.sifting import Sifting
from sdvrp_core._intake.rows.struck import STRUCK
from sdvrp_core._intake.schema.roles import ACTIVE, CANCELLED, STATUS
from sdvrp_core._intake.schema.values import flag_of
from sdvrp_core._intake.vocabulary.states import COUNTS, OFF, UNCLEAR, is_partly, meaning

_UNKNOWN = "unknown"  # it counts, and the user is told
_MOST_STATES = 12  # a column with more holds remarks


def leave_by_status(sifting: Sifting) -> None:
    dialogue, unclear = sifting.dialogue, []
    for it, cells in sifting.states.items():
        rows_by_state = defaultdict(list)
        for number, cell in zip(sifting.numbers, cells, strict=True):
            rows_by_state[cell].append(number)
        for cell, rows in rows_by_state.items():
            why = _judge(it, cell, len(rows_by_state), knows_rest=sifting.columns.knows_rest)
            what = quoted(cell) if cell != "" else "An empty cell"
            question = f"{it.label} {what if cell != '' else 'empty'}"
            answer = dialogue.draft.answer(question, KEEP_OR_NOT)
            if answer == LEAVE_OUT and why in (COUNTS, UNCLEAR, _UNKNOWN):
                why = "excluded"
            if why == COUNTS or not (rows := sifting.counting(rows)):
                continue
            if answer == KEEP:  # said aloud, since the answer may be an earlier day's
                message = f"{what} is kept, as was answered."
                dialogue.assume(question, message, [LEAVE_OUT], rows, it.label)
            elif why == _UNKNOWN:
                message = f"{what} is no known state, and was kept."
                dialogue.assume(question, message, [LEAVE_OUT], rows, it.label)
            elif why == UNCLEAR:
                unclear.append((question, what, rows, it))
            else:
                sifting.leave_out(rows, why)
                message = f"{what} means that it is left out."
                dialogue.assume(question, message, [KEEP], rows, it.label)
    # Last, since another column may leave these rows out anyway.
    for question, what, rows, it in unclear:
        if rows := sifting.counting(rows):
            doubt = "be another day" if it.has("days") else "mean that it is not to be planned"
            message = f"{what} may {doubt}. Keep it, or leave it out."
            dialogue.ask(question, message, KEEP_OR_NOT, rows, it.label)


def closed_as_yards(draft: DraftTable) -> DraftTable:
    """Homes, stock and travel times may still name a depot that is closed."""
    yards = [row | {"kind": "yard"} for why, row in draft.left_out if why != STRUCK]
    if not yards:
        return draft
    message = "No truck loads at a depot that is left out: it counts as a yard."
    return replace(
        draft,
        rows=in_row_order([*draft.rows, *yards]),
        left_out=tuple((why, row) for why, row in draft.left_out if why == STRUCK),
        warnings=(*draft.warnings, draft.problem(message, [row[ROW] for row in yards])),
    )


def _judge(it: Candidate, cell: Cell, states: int, *, knows_rest: bool) -> str:
    """What this cell says of its row. `states` is how many different cells the column has."""
    table, text = it.table.name, text_of(cell)
    if not it.role:
        return UNCLEAR if _is_alarm(it, text) else COUNTS
    if isinstance(cell, Fault) or text == "?" or (is_partly(text) and not knows_rest):
        return UNCLEAR
    flag = flag_of(text)
    if it.role == ACTIVE:
        return UNCLEAR if flag is None else COUNTS if flag else OFF[table]
    if it.role == CANCELLED:
        is_on = flag is False or (flag is None and meaning(table, text) == COUNTS)
        return COUNTS if is_on else off_reason(it) or "cancelled"
    assert it.role == STATUS
    why = meaning(table, text)
    if not is_own_status(it):  # then it never leaves a row out unasked
        is_known = why == COUNTS or (
            why == UNCLEAR and is_of_others(it) and not _is_alarm(it, text)
        )
        is_on = is_known if flag is None else flag != says_stop(it)
        why = COUNTS if is_on else UNCLEAR
    # A state that all rows share tells none from another.
    is_idle = states == 1 or states > _MOST_STATES or it.has("answered")
    return _UNKNOWN if why == UNCLEAR and is_idle and not _is_alarm(it, text) else why


def _is_alarm(it: Candidate, text: str) -> bool:
    return is_alarm(it, text) and meaning(it.table.name, text) != COUNTS
