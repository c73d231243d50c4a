"""What a sheet's column can be: one of its table's, or one that only helps to fill those."""

from collections.abc import Mapping
from functools import cache

from sdvrp_core._intake.cells.pairs import PAIRS
from sdvrp_core._intake.schema.column import Column, Table

STATUS, CANCELLED, ACTIVE = SELECTING = "status", "cancelled", "active"
UNIT, WINDOW = "unit", "window"
UNIT_COLUMN = Column(UNIT, "text", "The unit of each row's amount.")
_WINDOW = Column(WINDOW, "window", "From and to in one cell, once or several times.")
_SELECTING = (
    Column(STATUS, "text", "Words such as open, cancelled or in workshop."),
    Column(CANCELLED, "text", "A row with a yes, or a reason, is left out."),
    Column(ACTIVE, "text", "A row with a no is left out."),
)
_COUNT = Column("count", "number", "How many the row stands for.", allowed=(0, 2000), whole=True)
_SHIFT = (
    Column("end", "clock", "When the shift ends."),
    Column("shift", "window", "When the shift begins and ends."),
)
# They say which rows count, and for how much.
_OF_ROWS = {
    "Orders": (
        Column("line", "name", "The line's number within its order."),
        Column("delivered", "mass", "How much has been delivered already.", usual=(200, 1e6)),
        _COUNT,
        *_SELECTING,
    ),
    "Trucks": (_COUNT, *_SHIFT, *_SELECTING),
    "Depots": _SELECTING,
    "Drivers": (Column("start", "clock", "When the shift begins."), *_SHIFT, *_SELECTING),
}
ROW_ROLES = frozenset(column.name for own in _OF_ROWS.values() for column in own) - {"start"}


@cache
def roles_of(table: Table) -> Mapping[str, Column]:
    names = {column.name for column in table.columns}
    more = [Column(name, "text", "") for name, pair in PAIRS.items() if pair.columns[0] in names]
    if "earliest" in names:
        more.append(_WINDOW)
    if any(column.kind == "mass" for column in table.columns):
        more.append(UNIT_COLUMN)
    return {c.name: c for c in (*table.columns, *more, *_OF_ROWS.get(table.name, ()))}
