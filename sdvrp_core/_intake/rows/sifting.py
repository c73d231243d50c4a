"""A table's cells on their way to a draft, and what has been found out about its rows."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from sdvrp_core._intake.cells.grid import Cell, quoted
from sdvrp_core._intake.columns.candidate import Candidate
from sdvrp_core._intake.columns.weigh import Columns
from sdvrp_core._intake.drafts.dialogue import Dialogue
from sdvrp_core._intake.drafts.filling import Units
from sdvrp_core._intake.rows.body import Body
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.vocabulary.qualifiers import SHIP_TO


@dataclass
class Sifting:
    """A row is known by its number in the sheet, and a cell by its place in its list."""

    table: Table
    columns: Columns
    body: Body
    dialogue: Dialogue
    cells: dict[str, list[Cell]] = field(default_factory=dict)  # by role
    states: dict[Candidate, list[Cell]] = field(default_factory=dict)  # of the columns that select
    reasons: dict[int, str] = field(default_factory=dict)  # why a row is left out
    headings: set[int] = field(default_factory=set)  # rows that only head an order's lines
    lines: set[int] = field(default_factory=set)  # further lines of an order above

    @property
    def numbers(self) -> list[int]:
        return self.body.numbers

    @property
    def units(self) -> Units:
        return {role: it.unit for role, it in self.columns.taken.items()}

    def counting(self, rows: Iterable[int]) -> list[int]:
        return [row for row in rows if row not in self.reasons and row not in self.headings]

    def leave_out(self, rows: Iterable[int], why: str) -> None:
        self.reasons.update(dict.fromkeys(rows, why))

    def column(self, role: str, origin: str) -> list[Cell]:
        """Its cells. If the sheet has none for it, empty ones under the header of `origin`."""
        if role not in self.cells:
            draft = self.dialogue.draft
            self.cells[role] = [""] * len(self.numbers)
            self.dialogue.draft = replace(
                draft, headers={**draft.headers, role: draft.headers[origin]}
            )
        return self.cells[role]

    def split(
        self, origin: str, roles: tuple[str, str], halves: Callable[[Cell], tuple[Cell, Cell]]
    ) -> None:
        """Replace a column by the two that it stands for.

        Cells of their own go first, unless this one is the ship-to party's and they are not.
        """
        if origin not in self.cells:
            return
        taken = self.columns.taken
        outranked = [
            role
            for role in roles
            if role in taken and not (taken[role].by_hand or taken[role].has(*SHIP_TO))
            if taken[origin].has(*SHIP_TO)
        ]
        for role in outranked:
            other = quoted(taken[role].label)
            self.dialogue.tell(f"Where it is filled, it counts, and not {other}.", column=origin)
        both = [self.column(role, origin) for role in roles]
        for place, cell in enumerate(self.cells.pop(origin)):
            for role, own, half in zip(roles, both, halves(cell), strict=True):
                if own[place] == "" or (role in outranked and cell not in ("", "-")):
                    own[place] = half
