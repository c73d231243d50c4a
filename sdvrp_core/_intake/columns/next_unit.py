"""A column of units right behind a time or a distance, as in "1:30 | PM" or "12 | mi"."""

from dataclasses import replace
from itertools import pairwise

from sdvrp_core._intake.cells.units import FOREIGN, unit_named
from sdvrp_core._intake.columns.candidate import Candidate
from sdvrp_core._intake.columns.quantity import with_unit_column
from sdvrp_core._intake.layout.spread import UNIT
from sdvrp_core._intake.schema.column import Column

_KINDS = ("duration", "distance", "clock", "density", "emission", "mileage")


def with_next_units(every: list[Candidate]) -> list[Candidate]:
    """Weights are left to `quantity`, since their units may stand anywhere."""
    found = {it.index: it for it in every}
    for it, unit in pairwise(every):
        if it.column and it.column.kind in _KINDS and unit.index == it.index + 1:
            said = {unit_named(it.column.kind, text) for text in unit.texts}
            if unit.role in ("", UNIT) and said - {FOREIGN} and None not in said:
                found[it.index] = replace(it, unit_at=unit.index, combine=with_unit_column)
                found[unit.index] = replace(unit, column=Column(UNIT, "text", ""))
    return list(found.values())
