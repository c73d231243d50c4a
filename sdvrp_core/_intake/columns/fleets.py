"""Columns of fleet lists that their cells give a meaning: counts, shifts and rosters."""

import re
from dataclasses import replace
from itertools import pairwise

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.dates import YEAR, date_readings
from sdvrp_core._intake.cells.grid import quoted, word_set, words
from sdvrp_core._intake.columns.candidate import Beside, Candidate
from sdvrp_core._intake.columns.derived import less
from sdvrp_core._intake.columns.hours import holds_ranges
from sdvrp_core._intake.columns.status import off_reason
from sdvrp_core._intake.drafts.dialogue import NEITHER, Dialogue
from sdvrp_core._intake.layout.mapping import ROSTER_DAY
from sdvrp_core._intake.schema.roles import ACTIVE, STATUS
from sdvrp_core._intake.schema.values import flag_of
from sdvrp_core._intake.vocabulary.header_words import WEEKDAYS

_NUMBER = word_set("number, nombre, numero, nummer")
_DATE = word_set("date, datum, data, fecha, day, tag")
_AVAILABLE = ("avail", "verfugb", "disponib")
_NO_SHIFT = re.compile(r"lunch|break|paus|mittag|midi|pranzo|descanso|updat|last|driv|lenk")
_OWNED = word_set("owned, own, total, fleet, on hand, vorhanden, gesamt, parc, totale")
_SHORTEST_DAY_H = 5
_CLOCK, _FEW = r"\d\d?:\d\d.*", r"0|[1-9]\d?"


def with_roster(every: list[Candidate], dialogue: Dialogue) -> list[Candidate]:
    """Of a column for each weekday, the one that the user names says who is there."""
    days = {
        it.label: it for it in every if not it.role and WEEKDAYS.intersection(words(it.label)[:1])
    }
    if len(days) < 2 or all(flag_of(cell or "") for it in days.values() for cell in it.values):
        return every
    choices = [*days, NEITHER]
    message = f"{listed(map(quoted, days))} may say who works on which day. Say which counts."
    answer = dialogue.choose_column(ROSTER_DAY, message, choices)
    if answer in days:
        return [*(it for it in every if it.label not in days), days[answer].as_role(ACTIVE)]
    return every


def _are_numbered(beside: Beside) -> bool:
    """Trucks called K1 and K2 are single ones, and not kinds."""
    return any(re.search(r"\d", text) for it in beside.having("truck") for text in it.texts)


def _count_of_single_trucks(it: Candidate, beside: Beside) -> Candidate | None:
    is_odd = it.role == "count" and _are_numbered(beside) and set(it.texts) - {"1"}
    return it.as_role("count", "doubted") if is_odd else None


def _number_as_count(it: Candidate, beside: Beside) -> Candidate | None:
    """ "Number" names a truck, or says how many there are of a kind."""
    if (
        (it.key not in _NUMBER and it.label != "#")
        or not it.all_match(_FEW)
        or _are_numbered(beside)
    ):
        return None
    kinds = [other for role in ("truck", "type", "capacity_kg") for other in beside.having(role)]
    rows = [row for row in it.content.rows if row.at(it.index) != ""]
    if len({tuple(row.at(kind.index) for kind in kinds) for row in rows}) < len(rows):
        return None  # a kind has several rows, so each is one truck
    if len(it.texts) < len(rows):
        return it.as_role("count")
    # Beside two types, 1 and 2 may as well be one truck and two.
    first = int(it.texts[0])
    is_series = len(it.texts) > 3 or first > 9 or (first == 1 and not beside.having("type"))
    return None if it.counts_up and is_series else it.as_role("count", "doubted")


def _unknown_count(it: Candidate, beside: Beside) -> Candidate | None:
    """Rows that name no truck must count them, and those that name a kind may."""
    if it.role not in ("", "available_min") or it.unit or not it.all_match(_FEW):
        return None
    is_no_day = it.role == "available_min" and min(map(int, it.texts)) < _SHORTEST_DAY_H
    may_count = (is_no_day or it.key in _OWNED) and not _are_numbered(beside)
    is_open = (may_count or not beside.having("truck")) and not beside.having("count")
    return it.as_role("count", "doubted") if is_open else None


def _second_count(it: Candidate, beside: Beside) -> Candidate | None:
    """Beside a count of trucks, "Available" and "In workshop" may count some of them."""
    counts = beside.having("count")
    if not counts or it.role == "count" or it.unit or not it.all_match(_FEW):
        return None
    count, some = counts[0], it.as_role("count", rank=counts[0].rank)
    if set(count.texts) <= {"0", "1"} or set(it.texts) == {"0"}:
        return None
    if any((n or 0) > (of or 0) for n, of in zip(some.values, count.values, strict=True)):
        return None
    if off_reason(it):
        return replace(less(count, some), content=it.content)
    return some if it.role == "available_min" and set(it.texts) - {"0", "1"} else None


def _years(it: Candidate, _: Beside) -> Candidate | None:
    """The start and end of a lease."""
    return it.unread() if it.role in ("start", "end") and it.all_are(YEAR.fullmatch) else None


def _to_as_end(it: Candidate, _: Beside) -> Candidate | None:
    """Above times, "To" is no tonnes."""
    return it.as_role("end") if it.key == "to" and it.all_match(_CLOCK) else None


def _hours_as_shift(it: Candidate, _: Beside) -> Candidate | None:
    """ "7-18" is from and to, and "8-9" rather a number of hours."""
    if it.role != "available_min" or not it.all_match(r"\d.*[-–] ?\d.*"):
        return None
    hours = [re.fullmatch(r"(\d\d?) ?[-–] ?(\d\d?)\D*", text) for text in it.texts]
    is_length = any(0 < int(both[2]) - int(both[1]) < _SHORTEST_DAY_H for both in hours if both)
    return None if is_length else it.as_role("shift")


def _leaving_as_end(it: Candidate, beside: Beside) -> Candidate | None:
    """After "Entrada", "Salida" is the end of the shift, and not the first departure."""
    has_entry = any(other.key.endswith("entrada") for other in beside.having("start"))
    return it.as_role("end") if has_entry and it.key in ("salida", "horasalida") else None


def _days_of_trucks(it: Candidate, _: Beside) -> Candidate | None:
    """Each date is asked about. A roster's lie close together, and those of purchase do not."""
    if it.column or not (it.key in _DATE or it.key.startswith(_AVAILABLE)) or not it.holds_dates:
        return None
    if it.key not in _DATE:
        return it.as_role(STATUS)
    return it.as_role(STATUS, "days") if _are_close(it.texts) else None


def _are_close(dates: list[str]) -> bool:
    readings = list(map(date_readings, dates))
    for order in {order for found in readings for order in found}:
        days = sorted({found[order] for found in readings if order in found})
        if any((later - day).days <= 7 for day, later in pairwise(days)):
            return True
    return False


def _unknown_times(it: Candidate, beside: Beside) -> Candidate | None:
    """They may be the shift, or its end."""
    if it.column or _NO_SHIFT.search(it.key) or beside.having("available_min"):
        return None
    if any(not other.has("doubted") for other in beside.having("shift")):
        return None
    if holds_ranges(it):
        return it.as_role("shift", "doubted")
    is_late = it.all_match(_CLOCK) and any(
        int(text.partition(":")[0]) >= 11 or "p" in text.lower() for text in it.texts
    )
    return it.as_role("end", "doubted") if is_late else None


def _unknown_start(it: Candidate, beside: Beside) -> Candidate | None:
    """A shift that has an end may well have a start."""
    if it.column or _NO_SHIFT.search(it.key) or not it.all_match(_CLOCK):
        return None
    lacks_start = beside.having("end") and not beside.having("start")
    return it.as_role("start", "doubted") if lacks_start else None


RULES = (
    _count_of_single_trucks,
    _number_as_count,
    _unknown_count,
    _second_count,
    _years,
    _to_as_end,
    _hours_as_shift,
    _leaving_as_end,
    _days_of_trucks,
    _unknown_times,
    _unknown_start,
)
