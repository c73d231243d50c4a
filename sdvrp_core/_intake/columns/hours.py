"""Columns of times that their cells make plain: "Time", "Deliver until", "Window 2"."""

import re
from dataclasses import replace

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import Cell, folded, text_of, word_set, words
from sdvrp_core._intake.cells.times import DAY_MINUTES, is_half_day, read_moment
from sdvrp_core._intake.cells.units import FOREIGN
from sdvrp_core._intake.columns.candidate import Beside, Candidate, CellsAt
from sdvrp_core._intake.schema.roles import WINDOW
from sdvrp_core._intake.schema.values import means_nothing
from sdvrp_core._intake.vocabulary.headers import BRACKETS, HOURS, match_header, stated_unit
from sdvrp_core._intake.vocabulary.qualifiers import Tag

_ENDS = {
    "earliest": word_set(
        "from, start, begin, open, ready, earliest, von, ab, beginn, frühestens, früheste, début,"
        "tôt, da, dalle, inizio, desde, inicio"
    ),
    "latest": word_set(
        "to, until, till, by, end, close, closing, due, latest, bis, ende, spätestens, späteste,"
        "fin, tard, alle, fine, hasta"
    ),
}
_TIME = word_set(
    "time, uhrzeit, zeit, heure, horaires, ora, orario, hora, horario, date, de, di, au, plus"
)
_ARRIVAL = word_set(
    "delivery, deliver, deliv, dlv, requested, req, arrival, arrive, appointment, appt, site, on,"
    "unloading, receiving, window, tw, slot, lieferzeit, lieferuhrzeit, lieferung, anlieferung,"
    "anlieferzeit, ankunft, wunschzeit, termin, warenannahme, annahme, annahmezeiten,"
    "zeitfenster, livraison,"
    "souhaitée, créneau, rdv, consegna, entrega"
)
_AND_DATE = word_set("and, und, et, e, y, le, data, datum, fecha, prévue, prev, cons, del")
_NO_EVENT = word_set("site, req, window, tw, termin, annahme, receiving")
_BREAK = word_set(
    "lunch, break, closed, pause, mittag, mittagspause, pausa, pranzo, midi, descanso"
)
_SHUT = word_set("closed, geschlossen, fermé, chiuso, cerrado")
_HALF = "morning|afternoon|(?:vor|nach)mittags?|matin|après.midi|mattina|pomeriggio|mañana|tarde"
_COUNTING = re.compile(
    rf"\d(?:st|nd)?|\b(?:first|second|{_HALF})\b|^[ap]m\b| \[[A-Z]+\]$", re.IGNORECASE
)
_CLOCK = r"\d(?:[:h]\d\d|\.[0-5]\d(?![.\d])| ?(?:h|uhr|[ap]\.?m)\b)"
_RANGE = re.compile(rf"(?:{_CLOCK}|\b\d\d?) ?(?:[-–]|to|bis|à|a) ?\d?{_CLOCK}", re.IGNORECASE)
_DAYS_LONG = re.compile(r"\b(36|48|72|96) ?h")
_DAWN = 5 * 60
_NOT_OPEN = re.compile("clos|lunch|break|paus|sperr|ferm|chius|cerr|^(?!un).*load|^(be)?lade|pick")


def holds_ranges(it: Candidate) -> bool:
    """Of clock times, and not of prices such as 1.20-1.50, or of lead times."""
    ranges = [text for text in it.texts if _RANGE.search(text[:80]) and re.search("[:hmHM]", text)]
    return 2 * len(ranges) >= len(it.texts) > 0 and not any(map(_DAYS_LONG.search, it.texts))


def _said(it: Candidate) -> set[str]:
    return set(words(BRACKETS.sub("", _COUNTING.sub(" ", it.label)))) - {"min", "minutes"}


def _has_window(beside: Beside) -> bool:
    return bool(beside.having("earliest") or beside.having(WINDOW))


def _numbered(it: Candidate, _: Beside) -> Candidate | None:
    """ "Window 2" and "From 1" are what their headers say without the number."""
    if it.column or not _COUNTING.search(it.label):
        return None
    match = match_header("Orders", _COUNTING.sub(" ", it.label))
    if not match or match.column not in HOURS:
        return None
    found = it.as_role(match.column, unit=match.unit)
    return found if found.fits() else None


def _ranges(it: Candidate, beside: Beside) -> Candidate | None:
    if it.column or not holds_ranges(it):
        return None
    said = _said(it)
    if said <= _TIME | _ARRIVAL and (said or re.search(_HALF, it.label, re.IGNORECASE)):
        return it.as_role(WINDOW)
    is_other = _has_window(beside) or _NOT_OPEN.search(it.key)
    return None if is_other else it.as_role(WINDOW, "doubted")


def _one_end(it: Candidate, _: Beside) -> Candidate | None:
    """Such as "Deliver until"."""
    is_free = not it.column or it.unit == FOREIGN  # "Open (min)" is no open quantity
    said = _said(it) if is_free and it.texts else set()
    for role, ends in _ENDS.items():
        if said & ends and said <= ends | _TIME | _ARRIVAL and not holds_ranges(it):
            unit = stated_unit("clock", it.label)
            if unit == "min" or _holds_times(it):
                return it.as_role(role, unit=unit)
    return None


def _single_times(it: Candidate, beside: Beside) -> Candidate | None:
    """An appointment. A bare "Time" goes with the date before it, which may be that of entry."""
    if it.column or _has_window(beside) or not set() < (said := _said(it)) <= _TIME | _ARRIVAL:
        return None
    if stated_unit("clock", it.label) == "min" or holds_ranges(it):
        return None
    if not _holds_times(it) or any(map(_has_date, it.texts)):
        return None
    left, dates = beside.left, beside.having("date")
    if said & _ARRIVAL or (left in dates and (left.tags or len(dates) == 1)):
        return it.as_role("earliest", "appointed")
    return None if left and left.all_are(_has_date) else it.as_role("earliest", "doubted")


def _date_and_time(it: Candidate, _: Beside) -> Candidate | None:
    """Such as "Date et heure de livraison", or "Appointment"."""
    if it.column or not (said := _said(it)) <= _TIME | _ARRIVAL | _AND_DATE:
        return None
    is_arrival = said & (_ARRIVAL - _NO_EVENT) and "on" not in said and it.holds_dates
    stage: Tag = "wanted" if said & {"requested", "prevu"} else "delivery"
    return it.as_role("date", stage) if is_arrival else None


def _lunch(it: Candidate, beside: Beside) -> Candidate | None:
    """ "Lunch from" and the "Lunch to" behind it are one closed span."""
    ends = [other for other in beside.every if other.index == it.index + 1 and not other.column]
    if it.column or not ends or beside.having("closed") or not _said(it) & _BREAK:
        return None
    both = {"earliest": it, "latest": ends[0]}
    if not all(set() < _said(end) - _BREAK - _TIME <= _ENDS[role] for role, end in both.items()):
        return None
    if not all(_holds_times(end) and not end.holds_dates for end in both.values()):
        return None
    parts = tuple(end.as_role(role) for role, end in both.items())
    label = f"{it.label} and {ends[0].label}"
    return replace(it.as_role("closed"), label=label, parts=parts, combine=_joined)


def _half_days(it: Candidate, beside: Beside) -> Candidate | None:
    is_free = not it.column and not _has_window(beside) and not beside.having("latest")
    return (
        it.as_role(WINDOW, "doubted")
        if is_free and len(it.texts) > 1 and it.all_are(is_half_day)
        else None
    )


RULES = (_numbered, _one_end, _lunch, _date_and_time, _ranges, _single_times, _half_days)


def _has_date(text: str) -> bool:
    return bool((moment := read_moment(text)) and moment.date)


def _holds_times(it: Candidate) -> bool:
    """That somebody chose: no durations, and none with seconds."""
    times = [
        text
        for text in it.texts
        if re.search(r"\d ?([:h]|[ap]\.?m|uhr)|\d \d\d?\.\d\d$", text.lower())
    ]
    return (
        2 * len(times) > len([text for text in it.texts if not means_nothing(text)])
        and any(_DAWN <= (at.minutes or 0) < DAY_MINUTES for at in map(read_moment, times) if at)
        and not any(re.search(r"\d:\d\d:(?!00)", text) for text in times)
    )


def with_joined_windows(every: list[Candidate]) -> list[Candidate]:
    """Several windows, each in one column or two, become one column that lists them."""
    parts = [it for it in every if it.role in HOURS]
    roles = [it.role for it in parts if it.role != "latest"]
    mapped = [it for it in parts if it.by_hand and it.role == WINDOW]
    is_counted = any(_COUNTING.search(it.label) for it in parts)
    is_paired = roles.count("earliest") == len(parts) - len(roles)
    if len(roles) < 2 or len(set(roles)) > 1 or not is_paired or not (is_counted or mapped[1:]):
        return every
    joined = replace(
        parts[0].as_role(WINDOW, unit="min" if parts[0].unit == "min" else None),
        label=listed(it.label for it in parts),
        parts=tuple(parts),
        combine=_joined,
    )
    return [joined if it is parts[0] else it for it in every if it not in parts[1:]]


def _joined(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    def texts(role: str) -> list[list[str]]:
        return [list(map(_said_in, cells_at(part.index))) for part in it.parts if part.role == role]

    windows = texts(WINDOW)
    for starts, ends in zip(texts("earliest"), texts("latest"), strict=True):
        pairs = zip(starts, ends, strict=True)
        windows.append([f"{a}-{b}" if a != b else "" for a, b in pairs])
    return ["; ".join(filter(None, row)) for row in zip(*windows, strict=True)]


def _said_in(cell: Cell) -> str:
    text = text_of(cell)
    return "" if not text.strip("-–") or means_nothing(text) or folded(text) in _SHUT else text
