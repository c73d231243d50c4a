"""Text that is struck out does not count, and nor does a row whose substance is."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from sdvrp_core._intake.cells.grid import plain
from sdvrp_core._intake.layout.body import Body
from sdvrp_core._intake.rows.status import KEEP, LEAVE_OUT, Sifting
from sdvrp_core._intake.schema.column import Column

_QUESTION = "struck-out rows"


def leave_struck(
    sifting: Sifting,
    body: Body,
    struck: Mapping[int, Mapping[int, str]],
    columns: Mapping[int, Column],
) -> None:
    """`columns` are those that are read, by index. Their cells in `body` lose the struck text."""
    draft = sifting.draft
    gone, changed = [], defaultdict(list)
    for place, row in enumerate(body.rows) if struck else ():
        own = {i: left for i, left in struck.get(row.number, {}).items() if i in columns}
        whole = [columns[i] for i, left in own.items() if not left and row.at(i) != ""]
        if any(column.required or column.name in ("order", "date") for column in whole):
            gone.append(row.number)
            continue
        for index, left in own.items():
            body.put(place, index, plain(left))
            changed[columns[index].name].append(row.number)
    for name, rows in changed.items():
        problem = draft.problem("The text that is struck out was left out.", column=name)
        sifting.warnings.append(replace(problem, rows=tuple(rows)))
    if not gone:
        return
    if draft.answer(_QUESTION, (KEEP, LEAVE_OUT)) == KEEP:
        ask = draft.ask(_QUESTION, "Struck out, and kept, as you said.", [LEAVE_OUT], gone)
    else:
        sifting.reasons.update(dict.fromkeys(gone, "struck-out"))
        ask = draft.ask(_QUESTION, "Left out, since it is struck out.", [KEEP], gone)
    sifting.warnings.append(ask)
