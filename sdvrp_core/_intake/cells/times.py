"""Clock times and spans of hours and minutes. Spreadsheets' time cells arrive here as text."""

import re

from sdvrp_core._domain.tables import Spans
from sdvrp_core._intake.cells.grid import Fault, quoted, text_of
from sdvrp_core._intake.cells.numbers import tidy

DAY_MINUTES = 24 * 60
_NOON = 12 * 60
_HOUR = r"(?:hours?|hrs?|heures?|stunden?|std\.?|ore|ora|horas?|h)"
_MINUTE = r"(?:minut\w+|mins?\.?|mn|m|')"
_SPANS = (
    re.compile(rf"(\d{{1,3}}):([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)? ?(?:{_HOUR})?"),
    re.compile(rf"(\d{{1,3}}) ?{_HOUR} ?(?:([0-5]\d|\d(?= ?{_MINUTE})) ?{_MINUTE}?)()"),
    re.compile(r"pt(?=\d)(?:(\d{1,3})h)?(?:(\d{1,4})m)?(?:(\d{1,5})(?:\.\d+)?s)?"),
)
_CLOCK = re.compile(
    r"(\d{1,2})(?:(?:[:.]| ?h ?| uhr )([0-5]\d)(?:[:.]([0-5]\d)(?:[.,]\d+)?)?)?"
    rf" ?(?:([ap])\.? ?m\.?|uhr|{_HOUR})?"
)
_UNTIL = re.compile(
    r" ?(?:[-–—]+|\.\.+|(?<![a-z])(?:to|until|till|à|a|bis|alle|hasta)(?![a-z.])) ?"
)
_FROM = re.compile(r"^(?:from|de|von|dalle|desde) ")
_AND = re.compile(r"[;,/&+|\n]| (?:and|et|und|e|y) |(?<=[:.h]\d\d) +(?=\d)")
_LEADING_DATE = re.compile(r"\d{1,4}[./-]\d{1,2}[./-]\d{1,4},?[ t]")


def span_minutes(text: str) -> float | None:
    """Minutes in "1:30", "1h30", "1 h 30 min" or "PT1H30M"; None for any other text."""
    text = tidy(text).lower()
    for pattern in _SPANS:
        if match := pattern.fullmatch(text):
            hours, minutes, seconds = (int(part or 0) for part in match.groups())
            return hours * 60 + minutes + seconds / 60
    return None


def read_clock(cell: str | float) -> int | Fault:
    """Minutes after midnight. Hours up to 47 reach into the next morning."""
    minutes = _clock_minutes(tidy(text_of(cell)).lower(), typed=isinstance(cell, str))
    if minutes is None or not 0 <= minutes < 2 * DAY_MINUTES:
        message = f"{quoted(cell)} cannot be read as a time of day. Write it like 06:30 or 14:00."
        return Fault(text_of(cell), message)
    return int(minutes + 0.5)


def read_spans(cell: str | float) -> Spans | Fault:
    """Spans of clock time, such as "12:00-13:00; 15h to 15h15"."""
    text = text_of(cell)
    spans = []
    for part in [part for part in map(tidy, _AND.split(text.lower())) if part] or [text]:
        written = _UNTIL.split(_FROM.sub("", part))
        ends = [read_clock(end) for end in written]
        if len(ends) != 2 or isinstance(ends[0], Fault) or isinstance(ends[1], Fault):
            wanted = "Write it like 12:00-13:00, or 12:00-13:00; 15:00-15:15."
            return Fault(text, f"{quoted(cell)} cannot be read as from and to. {wanted}")
        start, end = ends[0], ends[1]
        if re.search(r"p\.? ?m", written[1]) and "m" not in written[0] and start + _NOON < end:
            start += _NOON  # 1-2 pm
        if start >= end:
            wanted = "Write the earlier time first; 13:00 is 1 pm, and 26:00 is 2 the next morning."
            return Fault(text, f"{quoted(part)} does not end after it begins. {wanted}")
        spans.append((start, end))
    return tuple(sorted(set(spans)))


def _clock_minutes(text: str, *, typed: bool) -> float | None:
    if date := _LEADING_DATE.match(text):
        text = text[date.end() :]
    if re.fullmatch(r"0[.,]\d+", text) and not (typed and re.fullmatch(r"0\.[0-5]\d", text)):
        return float(text.replace(",", ".")) * DAY_MINUTES  # a time cell without its format
    if not typed and "." in text:
        return None  # 6.3 may be 06:30 or 06:18
    if match := re.fullmatch(r"([01]?\d|2[0-4])([0-5]\d)", text):
        return int(match[1]) * 60 + int(match[2]) if len(text) > 2 else _whole_hour(text)
    if text.startswith("pt"):
        return span_minutes(text)
    if text.isdecimal():
        return _whole_hour(text)
    if not (match := _CLOCK.fullmatch(text)):
        return None
    hour, minute, second = (int(part or 0) for part in match.group(1, 2, 3))
    if match[4]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if match[4] == "p" else 0)
    return hour * 60 + minute + second / 60


def _whole_hour(digits: str) -> int | None:
    return int(digits) * 60 if len(digits) <= 2 and int(digits) <= 24 else None
