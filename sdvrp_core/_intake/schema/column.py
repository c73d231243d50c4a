"""The terms in which tables and their columns are declared."""

import math
from dataclasses import dataclass
from typing import Literal

from sdvrp_core._intake.cells.dates import DAY_FIRST, MONTH_FIRST
from sdvrp_core._intake.cells.units import FACTORS, base_unit

Kind = Literal[
    "name",  # identifies a row of this table or of another
    "names",
    "text",
    "flag",
    "mass",
    "duration",
    "distance",
    "length",  # of a truck
    "emission",
    "money",
    "mileage",  # money for each km
    "density",
    "speed",
    "number",
    "priority",
    "degrees",
    "bays",
    "clock",
    "moment",  # a clock time, or a plain number of minutes after midnight
    "spans",  # of clock time
    "window",  # one or more, for a column that stands for earliest, latest and closed
    "date",
    "kind",  # of a depot
    "when",  # of a task
    "value",  # of a setting, read by that setting's own kind
]


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    meaning: str
    required: bool = False
    default: str = ""  # in words, for the template and the manual
    allowed: tuple[float, float] = (0, math.inf)
    usual: tuple[float, float] | None = None  # settles units and decimal marks; warns outside
    whole: bool = False
    attribute: str = ""  # of the row, where it is not the column's name

    @property
    def unit(self) -> str:
        return base_unit(self.kind)

    @property
    def units(self) -> tuple[str, ...]:
        """What a user can choose from when mapping this column by hand."""
        if self.kind == "date":
            return (DAY_FIRST, MONTH_FIRST)
        if self.kind in ("clock", "window"):
            return ("HH:MM", "min")
        return tuple(FACTORS[self.kind]) if self.unit else ()

    def is_usual(self, value: float) -> bool:
        low, high = self.usual or self.allowed
        return value == 0 or low <= value <= high


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    meaning: str
    columns: tuple[Column, ...]
    required: bool = False

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @property
    def required_columns(self) -> list[str]:
        return [column.name for column in self.columns if column.required]
