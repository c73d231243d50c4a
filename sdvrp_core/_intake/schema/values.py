"""Read the cells of one column as its kind of value, and write values as text again."""

import datetime
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from sdvrp_core._domain.words import clock
from sdvrp_core._intake.cells.dates import read_dates
from sdvrp_core._intake.cells.grid import Cell, Fault, folded, quoted, text_of, word_set, words
from sdvrp_core._intake.cells.numbers import degrees, number_text, readings, signed, tidy
from sdvrp_core._intake.cells.times import (
    afternoon_doubt,
    afternoon_taken,
    read_clock,
    read_moment,
    read_spans,
    read_windows,
)
from sdvrp_core._intake.cells.units import FACTORS, Nominal
from sdvrp_core._intake.schema.amounts import Written, checked, read_amounts
from sdvrp_core._intake.schema.column import Column

_YES = word_set(
    "yes, y, true, t, x, 1, on, oui, o, vrai, ja, j, wahr, sì, s, vero, verdadero, tak, sim, да"
)
_NO = word_set("no, n, false, f, 0, off, non, faux, nein, falsch, falso, nee, nie, não, nej, нет")
_TICKS = {"✓": True, "✔": True, "☑": True, "✅": True, "☐": False}
_NOTHING = word_set("n/a, null, nan, none, nil, aucun, aucune, keine, kein, nessuno, ninguno, k.A.")
_ANY_TIME = word_set(
    "any, any time, all day, flexible, asap, egal, jederzeit, ganztags, ganztägig, flexibel,"
    "toute la journée, indifférent, tutto il giorno, qualsiasi, todo el día"
)
_ALL = word_set("any, all, tous, alle, tutti, todos")
UNLIMITED = word_set("unlimited, no limit, illimité, unbegrenzt, illimitato, ilimitado")
_FACTORY = word_set(
    "factory, plant, works, usine, cimenterie, fabrique, werk, zementwerk, fabrik, fabbrica,"
    "stabilimento, cementificio, cementeria, cementera, mill, mahlwerk, fábrica, planta"
)
_RAIL = word_set(
    "rail, railway, train, ferroviaire, gare, bahn, bahnhof, bahndepot, bahnlager, schiene,"
    "bahnterminal, railhead,"
    "ferrovia, ferroviario, treno, ferrocarril, tren"
)
_YARD = word_set(
    "yard, garage, parking, parc, hof, betriebshof, fuhrpark, abstellplatz, parkplatz, rimessa,"
    "autorimessa, piazzale, parcheggio, cochera, cocheras, garaje, aparcamiento"
)
_START = word_set("start, beginning, begin, début, anfang, beginn, inizio, inicio, comienzo")
_END = word_set("end, fin, ende, schluss, fine, final")
_PRIORITIES = {
    2: word_set("urgent, urgente, dringend"),
    1: word_set("high, haute, élevée, hoch, alta") | _YES,
    0: word_set("normal, normale, medium, moyenne, mittel, media") | _NO,
    -1: word_set("low, basse, faible, niedrig, tief, bassa, baja"),
}


class Values(NamedTuple):
    by_cell: dict[Cell, Any]  # a value, a Fault, or None for an empty cell
    unit: str | None
    warning: str


def read_values(column: Column, cells: Iterable[Cell], unit: str | None = None) -> Values:
    """Read each distinct cell once. `unit` is what the header states, if anything."""
    by_cell: dict[Cell, Any] = {}
    written: list[Written] = []
    for cell in dict.fromkeys(cells):
        if isinstance(cell, Fault):
            by_cell[cell] = cell
        elif is_empty(column, cell):
            by_cell[cell] = None
        else:
            written.append(cell)
    warning = ""
    found: dict[Written, Any]
    if column.kind in FACTORS:
        found, unit, warning = read_amounts(column, written, unit)
    elif column.kind == "date":
        found, warning = read_dates(written, unit)
    elif column.kind == "clock":
        found = {cell: read_clock(cell, unit) for cell in written}
        warning = _clock_warning(found, unit)
    elif column.kind == "window":
        found = {c: read_windows(c, unit) or _refuse(c, "it like 08:00-12:00") for c in written}
    elif column.kind in _READERS:
        found = {cell: _READERS[column.kind](column, cell) for cell in written}
        if column.kind == "spans":
            warning = next(filter(None, map(afternoon_taken, written)), "")
    else:
        found = _texts(column, written)
    by_cell.update(found.items())
    return Values(by_cell, unit, warning)


def fit(column: Column, cells: Iterable[Cell]) -> bool:
    """Whether most of the cells can be read as that column."""
    values = [v for v in read_values(column, cells).by_cell.values() if v is not None]
    return 2 * sum(isinstance(v, Fault) and v.kind != "unit" for v in values) < len(values)


def value_text(value: object) -> str:
    """The one spelling of a value that needs no context to be read again."""
    if type(value) is int:
        return str(value)
    if isinstance(value, Fault):
        return value.text
    if isinstance(value, Nominal):
        return f"{number_text(value.amount)} {value.unit}"
    if isinstance(value, float):
        return number_text(value)
    return value.isoformat() if isinstance(value, datetime.date) else text_of(value)


def column_text(column: Column, value: object) -> str:
    if isinstance(value, str):
        return value
    if column.kind == "spans" and isinstance(value, tuple):
        return "; ".join(f"{clock(start)}-{clock(end)}" for start, end in value)
    is_time = column.kind in ("clock", "moment", "when") and isinstance(value, int)
    return clock(value) if is_time and isinstance(value, int) else value_text(value)


def means_nothing(text: str) -> bool:
    """Whether the text is one of the ways to say "none"."""
    return folded(text) in _NOTHING or (len(text) > 1 and folded(text) in _NO)


def means_factory(text: str) -> bool:
    return not _FACTORY.isdisjoint(words(text))


def means_all(text: str) -> bool:
    return text == "*" or folded(text) in _ALL


def flag_of(text: str) -> bool | None:
    """Yes, no, or neither."""
    return None if not text or not is_flag(text) else _TICKS.get(text, _word(text) in _YES)


def is_flag(cell: Written) -> bool:
    return cell in _TICKS or _word(cell) in _YES | _NO


def is_empty(column: Column, text: Cell) -> bool:
    if not isinstance(text, str):
        return False
    if not text.strip("-–—") or (column.kind == "date" and not text.strip("0./- ")):
        return True
    if column.kind == "spans" and _word(text) in _NO:
        return True
    if column.kind in ("clock", "window") and text[0].isalpha() and folded(text) in _ANY_TIME:
        return True
    # "NA" and "None" can be names, and "none" is a value of a setting.
    is_text = column.kind in ("name", "names", "text", "value")
    return not is_text and not column.required and text[0].isalpha() and folded(text) in _NOTHING


def _clock_warning(times: dict[Written, Any], unit: str | None) -> str:
    read = {cell: time for cell, time in times.items() if isinstance(time, int)}
    for cell in read:
        if (moment := read_moment(cell, unit)) and moment.date:
            return f"The date in {quoted(cell)} was left out: only the time of day counts here."
        if doubt := afternoon_doubt(text_of(cell), read[cell]):
            return doubt
    # 420 and 720 are round as minutes after midnight, and odd as 04:20 and 07:20.
    counts = [cell for cell in read if re.fullmatch(r"[1-9]\d{2,3}", text_of(cell))]
    odd = [cell for cell in counts if read[cell] % 15]
    if odd and unit is None and not any(int(cell) % 15 for cell in counts):
        advice = 'If it counts the minutes after midnight, add "(min)" to the header.'
        return f"{quoted(odd[0])} was read as {clock(read[odd[0]])}. {advice}"
    return ""


def _texts(column: Column, cells: list[Written]) -> dict[Written, str]:
    if column.kind == "value":
        return {cell: value_text(cell) for cell in cells}
    texts = {cell: cell if isinstance(cell, str) else text_of(cell) for cell in cells}
    if column.kind == "names":
        return {cell: _on_one_line(text, "[\r\n]", "; ") for cell, text in texts.items()}
    # A program that took ids for numbers writes them all as 7.0; 7.0 beside 7.1 is meant so.
    if all(re.fullmatch(r"[1-9]\d*\.0", text) for text in texts.values()):
        return {cell: text.removesuffix(".0") for cell, text in texts.items()}
    broken = {cell: text for cell, text in texts.items() if not text.isprintable()}
    return texts | {cell: _on_one_line(text, "[\r\n\t]", " ") for cell, text in broken.items()}


def _on_one_line(text: str, breaks: str, joint: str) -> str:
    return joint.join(filter(None, map(str.strip, re.split(breaks, text))))


def _refuse(cell: Written, wanted: str) -> Fault:
    return Fault(text_of(cell), f"{quoted(cell)} is not understood. Write {wanted}.")


def _word(cell: Written) -> str:
    text = text_of(cell)
    return "" if text[0] in "-<>?" else folded(re.sub(r"[.,]0+$", "", text))


def _flag(_: Column, cell: Written) -> bool | Fault:
    if cell in _TICKS:
        return _TICKS[str(cell)]
    word = _word(cell)
    return word in _YES if word in _YES or word in _NO else _refuse(cell, "yes or no")


def _depot_kind(_: Column, cell: Written) -> str | Fault:
    said = set(words(text_of(cell)))
    # A "rail yard" is a rail depot.
    kinds = [kind for kind, names in (("factory", _FACTORY), ("rail", _RAIL)) if said & names]
    if not kinds and said & _YARD:
        return "yard"
    return kinds[0] if len(kinds) == 1 else _refuse(cell, "factory, rail or yard")


def _bays(column: Column, cell: Written) -> int | Fault | None:
    if _word(cell) in UNLIMITED and folded(column.default) in UNLIMITED:
        return None
    if not (count := re.fullmatch(r"(\d{1,4})(?:[.,]00?)?", tidy(text_of(cell)))):
        return _refuse(cell, "how many trucks can be served at once, such as 1 or 3")
    why = "With 0 bays no truck could be served. Write 1 or more, or leave it empty."
    return int(count[1]) or Fault(text_of(cell), why)


def _moment(_: Column, cell: Written) -> int | Fault:
    minutes = re.fullmatch(r"0|[1-9]\d{0,3}", text_of(cell))
    return read_clock(clock(int(minutes[0])) if minutes else cell)


def _when(_: Column, cell: Written) -> str | int | Fault:
    said = set(words(text_of(cell)))
    if bool(said & _START) != bool(said & _END) and not re.search(r"\d", text_of(cell)):
        return "start" if said & _START else "end"
    time = read_clock(cell)
    return _refuse(cell, "start, end or a time like 10:30") if isinstance(time, Fault) else time


def _degrees(column: Column, cell: Written) -> float | Fault:
    value = degrees(cell) if isinstance(cell, str) else cell.real
    low, high = column.allowed
    if value is not None and high < abs(value) <= 180:
        return Fault(text_of(cell), f"{quoted(cell)} is no latitude. Are lat and lon swapped?")
    if value is None or not low <= value <= high:
        return _refuse(cell, f"decimal degrees (WGS 84) from {low:g} to {high:g}, like 46.657")
    return value


def _priority(column: Column, cell: Written) -> float | Fault:
    numbers = set(readings(signed(cell)).values()) if isinstance(cell, str) else {cell.real}
    if not numbers:
        numbers = {rank for rank, names in _PRIORITIES.items() if _word(cell) in names}
    if len(numbers) != 1:
        return _refuse(cell, "a number; a higher one matters more")
    return checked(column, cell, numbers.pop())


_READERS: dict[str, Callable[[Column, Written], object]] = {
    "flag": _flag,
    "spans": lambda _, cell: None if _word(cell) in _NO else read_spans(cell),
    "moment": _moment,
    "bays": _bays,
    "kind": _depot_kind,
    "when": _when,
    "degrees": _degrees,
    "priority": _priority,
}
