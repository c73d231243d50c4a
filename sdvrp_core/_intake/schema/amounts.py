"""Read a column of amounts. Its cells settle the unit and the decimal mark together."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from sdvrp_core._intake.cells.grid import Fault, Measured, quoted, text_of
from sdvrp_core._intake.cells.numbers import readings, split_unit
from sdvrp_core._intake.cells.times import span_minutes
from sdvrp_core._intake.cells.units import (
    CURRENCY,
    FACTORS,
    FOREIGN,
    LITRES,
    SPOKEN,
    TON,
    Nominal,
    unit_named,
)
from sdvrp_core._intake.schema.column import Column

Written = str | float
_HOURLY = re.compile(r"(/ ?|per )(h|hr|hour)$", re.IGNORECASE)
_TONS = {TON, "t", "short tons", "long tons"}
_EXAMPLES = {
    "mass": "27000 kg or 27 t",
    "duration": "90 min, 1.5 h or 1:30",
    "density": "1400 kg/m³ or 1.4 t/m³",
}


class _Amount(NamedTuple):
    by_mark: dict[str, float]  # the number under each decimal mark that can explain it
    unit: str | None  # as the cell itself states it


def read_amounts(
    column: Column, cells: Iterable[Written], unit: str | None
) -> tuple[dict[Written, float | Fault], str | None, str]:
    """Each cell's value in the column's own unit, the unit of bare numbers, and a warning."""
    parsed = {cell: _parse(column, cell, unit) for cell in cells}
    values: dict[Written, float | Fault] = {c: a for c, a in parsed.items() if isinstance(a, Fault)}
    amounts = {cell: amount for cell, amount in parsed.items() if isinstance(amount, _Amount)}
    bare = {cell: amount for cell, amount in amounts.items() if amount.unit is None}
    warning = ""
    if bare and unit not in FACTORS[column.kind]:
        unit, faults, warning = _settle_unit(column, bare, unit)
        values |= faults
    shown_as_hours = [c for c, a in amounts.items() if isinstance(c, Measured) and a.unit == "h"]
    values |= _hours_or_clock([*bare, *shown_as_hours] if unit == "h" else shown_as_hours)

    options = {
        cell: _plausible(column, amount, unit)
        for cell, amount in amounts.items()
        if cell not in values
    }
    marks = {mark for found in options.values() if len(found) == 1 for mark in found}
    for cell, found in options.items():
        is_clear = len(set(found.values())) == 1 or max(found.values()) < 0
        if is_clear or len(marks) == 1:
            number = max(found.values()) if is_clear else found[next(iter(marks))]
            values[cell] = value = checked(column, cell, number)
            own = amounts[cell].unit or unit or ""
            if (own == TON or own in LITRES) and not isinstance(value, Fault):
                values[cell] = Nominal(number, own)
        else:
            small, large = (text_of(number) for number in sorted(amounts[cell].by_mark.values()))
            advice = f"Write {large} if the mark parts thousands, or add a zero if it is decimal."
            values[cell] = _fault(cell, f"could mean {large} or about {float(small):.1f}. {advice}")
    return values, unit, warning


def checked(column: Column, cell: Written, value: float) -> float | Fault:
    """The value as the day stores it, unless the column does not allow it."""
    low, high = column.allowed
    if math.isfinite(value) and value >= 0 and column.whole:
        if column.kind == "number" and value != int(value):
            return _fault(cell, "is not a whole number. Write one.")
        value = math.floor(value + 0.5)
    if low <= value <= high and math.isfinite(value):
        return value
    unit = f" {column.unit}".rstrip()
    if value < 0 <= low:
        return _fault(cell, f"is negative. Write {'more than zero' if low else 'zero or more'}.")
    if value == 0:
        return _fault(cell, "is zero. Write more than zero, or delete the row.")
    span = f"{low:,.10g} to {high:,.10g}" if high < math.inf else f"{low:,.10g} or more"
    means = f"comes to {value:,.10g}{unit}, which " if unit else ""
    return _fault(cell, f"{means}is out of range. Write {span}{unit}.")


def _fault(cell: Written, why: str, kind: str = "") -> Fault:
    return Fault(text_of(cell), f"{quoted(cell)} {why}", kind)


def _parse(column: Column, cell: Written, stated: str | None) -> _Amount | Fault:
    if isinstance(cell, Measured):
        return _as_shown(column, cell, stated)
    if not isinstance(cell, str):
        return _Amount({".": cell, ",": cell}, None)
    if column.kind == "duration" and (minutes := span_minutes(cell)) is not None:
        if cell.count(":") == 1 and column.usual and minutes > column.usual[1]:
            return _fault(cell, "is very long for hours and minutes. Write it like 20 min or 2 h.")
        return _Amount({".": minutes, ",": minutes}, "min")
    text = CURRENCY.sub("", cell).strip() if column.kind in ("money", "mileage") else cell
    text = _HOURLY.sub("", text) if column.kind == "money" else text
    number, suffix = split_unit(text) or ("", "")
    unit = unit_named(column.kind, suffix) if suffix else None
    by_mark = readings(number)
    if not by_mark:
        example = _EXAMPLES.get(column.kind, "12 or 1.5")
        return _fault(cell, f"is not a number. Write it like {example}.")
    if suffix and unit in (None, FOREIGN):
        return _fault(cell, f"has a unit that cannot be converted. Use {_known(column)}.")
    return _Amount(by_mark, unit)


def _as_shown(column: Column, cell: Measured, stated: str | None) -> _Amount | Fault:
    """A format is easily left over from other data, so it does not simply outrank the header."""
    unit = unit_named(column.kind, cell.unit) if column.unit else None
    shown = _Amount({".": cell.real, ",": cell.real}, unit)
    bare, text = shown._replace(unit=None), f"{text_of(cell)} {cell.unit}"
    factors = FACTORS[column.kind]
    if unit == FOREIGN or (unit is None and stated is None and column.kind == "mass"):
        return _fault(text, f"is shown in a unit that cannot be converted. Use {_known(column)}.")
    if unit is None or stated not in factors or stated == column.unit == "per km":
        return shown
    if stated == unit or (TON in (stated, unit) and {stated, unit} <= _TONS):
        return shown if stated == TON else bare
    fitting = [a for a in (shown, bare) if column.is_usual(_plausible(column, a, stated)["."])]
    if len(fitting) == 1:
        return fitting[0]
    why = f"is shown in {unit}, but the header says {stated}. Correct the format or the header."
    return _fault(text, why)


def _known(column: Column) -> str:
    *most, last = column.units or ("a plain number",)
    return f"{', '.join(most)} or {last}" if most else last


def _plausible(column: Column, amount: _Amount, unit: str | None) -> dict[str, float]:
    """The readings in the column's own unit; only the usual ones, if there are any."""
    factor = FACTORS[column.kind][amount.unit or unit or column.unit]
    scaled = {
        mark: number if factor == 1 else round(number * factor, 9)
        for mark, number in amount.by_mark.items()
    }
    return {mark: value for mark, value in scaled.items() if column.is_usual(value)} or scaled


def _settle_unit(
    column: Column, bare: dict[Written, _Amount], stated: str | None
) -> tuple[str | None, dict[Written, Fault], str]:
    """The unit of numbers that state none, the cells that stay in doubt, and a warning."""
    if stated is not None:
        why = f"The unit of this column cannot be converted. Give the amounts in {_known(column)}."
        return None, {cell: Fault(text_of(cell), why) for cell in bare}, ""
    if column.kind not in ("mass", "duration", "emission", "density"):
        return column.unit, {}, ""
    # Negative numbers and zeros get their own message, and say nothing about the unit.
    telling = [cell for cell, amount in bare.items() if max(amount.by_mark.values()) > 0]
    fits = {
        unit: {
            cell
            for cell in telling
            if any(map(column.is_usual, _plausible(column, bare[cell], unit).values()))
        }
        for unit in column.units[:2]
    }
    (own, own_fits), (other, other_fits) = fits.items()
    best = other if len(other_fits) > len(own_fits) else own
    told = f"No unit is given, so the numbers were read as {SPOKEN.get(best, best)}."
    told += " Put the unit in the header if that is wrong."
    if column.kind != "mass":
        if best == own or len(other_fits) < len(telling):
            return own, {}, ""
        return other, {}, told
    if len(own_fits) == len(other_fits):
        if all(_same_either_way(column, bare[cell]) for cell in telling):
            return own, {}, told if telling else ""
        why = (
            "No unit is given, and the numbers could be tonnes or kg. "
            'Add "(t)" or "(kg)" to the header.'
        )
        return None, {cell: Fault(text_of(cell), why, "unit") for cell in telling}, ""
    odd = [cell for cell in telling if cell not in fits[best]]
    why = f"has no unit, and does not fit the other rows, which look like {SPOKEN.get(best, best)}."
    return best, {cell: _fault(cell, f"{why} Add t or kg to it.", "unit") for cell in odd}, told


def _same_either_way(column: Column, amount: _Amount) -> bool:
    """ "27.440" is 27,440 kg whether it is read as tonnes or as kg."""
    found = {v for unit in column.units[:2] for v in _plausible(column, amount, unit).values()}
    return len(set(filter(column.is_usual, found))) == 1


def _hours_or_clock(bare: Iterable[Written]) -> dict[Written, Fault]:
    """ "8.30" hours is 8 h 18 min to an accountant, and 8 h 30 min to most others."""
    decimals = {c: m[1] for c in bare if (m := re.fullmatch(r"\d+[.,](\d+)", text_of(c)))}
    if not set(decimals.values()) <= {"0", "00", "15", "3", "30", "45"}:
        return {}
    why = "could be decimal hours, or hours and minutes. Write it like 8:30, or in minutes."
    return {cell: _fault(cell, why) for cell, part in decimals.items() if int(part)}
