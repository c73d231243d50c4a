"""Columns that no day stores: they say which rows count, and for how much."""

from sdvrp_core._intake.schema.column import Column

STATUS, CANCELLED, ACTIVE = "status", "cancelled", "active"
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
ROLES = {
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
ROLE_NAMES = frozenset(column.name for columns in ROLES.values() for column in columns) - {"start"}
