"""Columns that stand for others: a unit beside the quantity, or two values in one cell."""

import re

from sdvrp_core._intake.cells.grid import Cell, Fault, quoted, text_of
from sdvrp_core._intake.cells.numbers import split_unit
from sdvrp_core._intake.cells.units import unit_named
from sdvrp_core._intake.layout.roles import ROLES
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.values import value_text
from sdvrp_core._intake.schema.windows import WINDOW

UNIT = "unit"
_PAIRS = {
    "coordinates": (
        ("lat", "lon"),
        r"\(?([^;/ ]+?)(?:\s*[;/]\s*|, +| +)([^;/ ]+?)\)?|(-?\d+\.\d+),(-?\d+\.\d+)",
        "46.657, 6.546",
    ),
    "postcode_town": (
        ("postcode", "town"),
        r"((?:[A-Za-z]{1,2}-)?\d{4,5}(?![\d-]))?,?\s*(.*)",
        "1400 Yverdon",
    ),
}


def columns_of(table: Table) -> list[Column]:
    """The table's columns, and those that can stand for some of them."""
    names = {column.name for column in table.columns}
    extra = [name for name, (pair, _, _) in _PAIRS.items() if pair[0] in names]
    extra += [WINDOW] * ("earliest" in names)
    if any(column.kind == "mass" for column in table.columns):
        extra.append(UNIT)
    return [
        *table.columns,
        *(Column(name, "window" if name == WINDOW else "text", "") for name in extra),
        *ROLES.get(table.name, ()),
    ]


def split_pair(name: str, cell: Cell) -> tuple[Cell, Cell]:
    _, pattern, example = _PAIRS[name]
    if isinstance(cell, Fault) or cell in ("", "-"):
        return cell, ""
    if match := re.fullmatch(pattern, text_of(cell)[:200]):
        first, second = match.groups()[2:] if match.lastindex == 4 else match.groups()[:2]
        return first or "", second or ""
    return Fault(text_of(cell), f"{quoted(cell)} is not understood. Write it like {example}."), ""


def spread(table: Table, cells: dict[str, list[Cell]]) -> dict[str, str]:
    """Replace such columns by the ones that they stand for; say which came from which."""
    came_from: dict[str, str] = {}
    for name, (pair, _, _) in _PAIRS.items():
        if name in cells:
            halves = [split_pair(name, cell) for cell in cells.pop(name)]
            for index, column in enumerate(pair):
                own = cells.get(column, [""] * len(halves))
                came_from |= {} if column in cells else {column: name}
                both = zip(own, halves, strict=True)
                cells[column] = [half[index] if cell == "" else cell for cell, half in both]
    return came_from


def with_unit(amount: Cell, unit: Cell) -> Cell:
    if isinstance(amount, Fault) or "" in (amount, unit):
        return amount
    is_time = isinstance(amount, str) and amount[-1].isdigit() and ":" in amount
    is_half_day = is_time and unit_named("clock", text_of(unit)) in ("am", "pm")
    if isinstance(amount, str) and (split_unit(amount) or ("", "text"))[1] and not is_half_day:
        return amount
    return f"{value_text(amount)} {text_of(unit)}"
