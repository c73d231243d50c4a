"""Columns that are worked out from others, such as "Ordered less Delivered"."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

from sdvrp_core._intake.cells.grid import Cell, Fault, text_of
from sdvrp_core._intake.cells.numbers import number_text, readings, split_unit
from sdvrp_core._intake.cells.units import Nominal, unit_named
from sdvrp_core._intake.columns.candidate import Candidate, CellsAt
from sdvrp_core._intake.schema.column import Column
from sdvrp_core._intake.schema.roles import UNIT_COLUMN
from sdvrp_core._intake.schema.values import read_values, value_text

PACK_SIZE = re.compile(r"\d+(?:[.,]\d+)? ?(?:kg|lbs?|t)\b", re.IGNORECASE)


def with_unit_column(it: Candidate, units: int) -> Candidate:
    return replace(it, unit_at=units, combine=_beside_units)


def less(whole: Candidate, gone: Candidate) -> Candidate:
    return _of_two(whole, "less", gone, _less_weight if whole.kind == "mass" else _less_count)


def times(each: Candidate, count: Candidate) -> Candidate:
    return _of_two(each, "times", count, _times)


def in_packs(count: Candidate, packs: Candidate) -> Candidate:
    """`packs` says "25 kg bag". A row with no size, such as one in bulk, keeps its quantity."""
    return _of_two(count, "times", replace(packs, column=UNIT_COLUMN), _packed)


def numbers(it: Candidate, cells_at: CellsAt | None = None) -> list[float | None]:
    """The bare numbers. A count of 1.200 is more likely 1200 than 1.2, but 2,000 is 2 loads."""
    cells = (cells_at or it.cells_at)(it.index)
    found = {c: readings((split_unit(text_of(c)) or ("",))[0]) for c in set(cells)}
    marks = {mark for options in found.values() if len(options) == 1 for mark in options}
    by_cell = {}
    for cell, options in found.items():
        whole = [n for mark, n in options.items() if mark in marks or (not marks and n == int(n))]
        by_cell[cell] = min(whole or options.values(), default=None)
    return [by_cell[cell] for cell in cells]


def _of_two(
    one: Candidate, word: str, other: Candidate, combine: Callable[[Candidate, CellsAt], list[Cell]]
) -> Candidate:
    label = f"{one.label} {word} {other.label}"
    return replace(one, label=label, parts=(one, other), combine=combine)


def _beside_units(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    assert it.unit_at is not None
    pairs = list(zip(cells_at(it.index), cells_at(it.unit_at), strict=True))
    joined = {pair: _with_unit(*pair) for pair in set(pairs)}
    return [joined[pair] for pair in pairs]


def _with_unit(amount: Cell, unit: Cell) -> Cell:
    if isinstance(amount, Fault) or "" in (amount, unit):
        return amount
    is_time = isinstance(amount, str) and amount[-1].isdigit()
    halves = ("pm",) if "-" in str(amount) else ("am", "pm")  # "11-1 am" would be a night
    is_half_day = is_time and unit_named("clock", text_of(unit)) in halves
    if isinstance(amount, str) and (split_unit(amount) or ("", "text"))[1] and not is_half_day:
        return amount
    return f"{value_text(amount)} {text_of(unit)}"


def _less_count(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    pairs = zip(*(map(text_of, cells_at(part.index)) for part in it.parts), strict=True)
    return [int(n) - int(off) if n.isdecimal() and off.isdecimal() else n for n, off in pairs]


def _less_weight(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    ordered, done = it.parts
    cells, gone, column = ordered.read(cells_at), done.read(cells_at), _any_weight(ordered)
    kg, unit, _ = read_values(column, cells, ordered.unit)
    gone_kg = read_values(column, gone, done.unit or unit).by_cell
    rest: list[Cell] = []
    for cell, other in zip(cells, gone, strict=True):
        whole, part = kg[cell], gone_kg[other] or 0
        if isinstance(part, Fault):
            rest.append(part)
        elif isinstance(whole, int | float) and whole:
            rest.append(_scaled(whole, max(0, 1 - part / whole)))
        else:
            rest.append(cell)
    return rest


def _times(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    each, count = it.parts
    cells, unit = each.read(cells_at), each.unit or (None if count.role == "count" else "kg")
    kg = read_values(_any_weight(each, usual=(0.1, 45_000)), cells, unit).by_cell
    return [
        _scaled(kg[cell], n) if isinstance(kg[cell], int | float) and n is not None else ""
        for cell, n in zip(cells, numbers(count, cells_at), strict=True)
    ]


def _packed(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    count, packs = it.parts
    found = (PACK_SIZE.search(text_of(cell)[:200]) for cell in cells_at(packs.index))
    sizes = [size[0] if size else "" for size in found]
    kg = read_values(_any_weight(count, usual=(0.1, 2000)), sizes).by_cell
    return [
        _scaled(kg[size], n) if isinstance(kg[size], int | float) and n is not None else cell
        for cell, n, size in zip(count.read(cells_at), numbers(count, cells_at), sizes, strict=True)
    ]


def _any_weight(it: Candidate, usual: tuple[float, float] | None = None) -> Column:
    """A part may be empty, zero or a fraction, which an order may not."""
    assert it.column is not None
    usual = usual or it.column.usual
    return replace(it.column, allowed=(0, math.inf), usual=usual, required=False, whole=False)


def _scaled(kg: float, factor: float) -> str:
    amount, unit = (kg.amount, kg.unit) if isinstance(kg, Nominal) else (kg, "kg")
    return f"{number_text(round(amount * factor, 6))} {unit}"
