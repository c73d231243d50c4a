"""Text that is struck out does not count, and nor does a row whose substance is."""

from collections import defaultdict

from sdvrp_core._intake.cells.grid import plain
from sdvrp_core._intake.drafts.dialogue import KEEP, KEEP_OR_NOT, LEAVE_OUT
from sdvrp_core._intake.rows.sifting import Sifting

STRUCK = "struck-out"
_QUESTION = "struck-out rows"


def leave_struck(sifting: Sifting) -> None:
    body, dialogue = sifting.body, sifting.dialogue
    if not body.grid.struck:
        return
    read = sifting.columns.read
    read |= {it.index: it.column for it in sifting.columns.selecting if it.column}
    gone, changed = [], defaultdict(list)
    for place, row in enumerate(body.rows):
        own = {i: left for i, left in body.grid.struck.get(row.number, {}).items() if i in read}
        whole = [read[i] for i, left in own.items() if not left and row.at(i) != ""]
        if any(column.required or column.name in ("order", "date") for column in whole):
            gone.append(row.number)
            continue
        for index, left in own.items():
            body.column(index)[place] = plain(left)
            changed[read[index].name].append(row.number)
    for name, rows in changed.items():
        dialogue.tell("The text that is struck out was left out.", rows, name)
    if gone and dialogue.draft.answer(_QUESTION, KEEP_OR_NOT) == KEEP:
        dialogue.assume(_QUESTION, "Struck out, and kept, as you said.", [LEAVE_OUT], gone)
    elif gone:
        sifting.leave_out(gone, STRUCK)
        dialogue.assume(_QUESTION, "Left out, since it is struck out.", [KEEP], gone)
