"""Clock times, windows and spans of hours. Spreadsheets' time cells arrive here as text."""

import re
from functools import lru_cache
from typing import NamedTuple

from sdvrp_core._domain.tables import Spans
from sdvrp_core._domain.words import clock
from sdvrp_core._intake.cells.dates import DATE, date_readings, split_date
from sdvrp_core._intake.cells.grid import Fault, Measured, quoted, text_of
from sdvrp_core._intake.cells.numbers import tidy
from sdvrp_core._intake.cells.units import unit_named

DAY_MINUTES = 24 * 60
_DAWN, _NOON = 6 * 60, 12 * 60
_HOUR = r"(?:hours?|hrs?|heures?|stunden?|std\.?|ore|ora|horas?|h)"
_MINUTE = r"(?:minut\w+|mins?\.?|mn|m|')"
_SPANS = (
    re.compile(rf"(\d{{1,3}}):([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)? ?(?:{_HOUR})?"),
    re.compile(rf"(\d{{1,3}}) ?{_HOUR} ?(?:([0-5]\d|\d(?= ?{_MINUTE})) ?{_MINUTE}?)()"),
    re.compile(r"pt(?=\d)(?:(\d{1,3})h)?(?:(\d{1,4})m)?(?:(\d{1,5})(?:\.\d+)?s)?"),
)
_CLOCK = re.compile(
    r"(\d{1,2})(?:(?:[:.]| ?h ?| uhr )([0-5]\d)(?:[:.]([0-5]\d)(?:[.,]\d+)?)?)?"
    rf" ?(?:uhr|{_HOUR})?"
)
_HALF = re.compile(r"(.*\d) ?([ap])(?:\.? ?m\.?)?")
_NAMED = {"midnight": "12 am"} | dict.fromkeys(
    ("noon", "12 noon", "midday", "midi", "mittag", "mezzogiorno", "mediodía"), "12 pm"
)
_AFTERNOON = re.compile(r"(?:uhr )?(?:nachmittags|in the afternoon|de l'après-midi|del pomeriggio)")
_HALF_DAYS = {
    **dict.fromkeys(("am", "morning", "vormittag", "matin", "mattina", "mattino"), "-12:00"),
    **dict.fromkeys(("pm", "afternoon", "nachmittag", "après-midi", "pomeriggio"), "12:00-"),
}
_UNTIL = re.compile(r"[-–—~]+|\.\.+|(?<![a-z])(?:to|until|till|à|a|bis|alle|hasta)(?![a-z.])")
_FROM = re.compile(r"^(?:from|after|de|dès|après|à partir de|von|ab|nach|dalle|dopo le|desde) ")
_BY = re.compile(r"^(?:by|before|avant|jusqu'à|vor|entro le|entro|antes de) ")
_BETWEEN = re.compile(r"\b(?:between|entre|zwischen|tra) (.+?) (?:and|et|und|e|y) ")
_AND = re.compile(r"[;,/&+|\n]| (?:and|or|et|ou|und|u\.|oder|e|o|y) |(?<=[:.h]\d\d) +(?=\d)")
_SMALL_HOUR = re.compile(r"(?<![\d:.])[1-6](?!\d)")
_DAY_MARK = "\ue000"  # stands in for a date, whose own signs would part the text
_LONGEST = 200


class Moment(NamedTuple):
    minutes: int | None  # after midnight; None at the open end of a window, or for a date alone
    date: str = ""  # as it is written
    is_guessed: bool = False  # to be in the afternoon


Window = tuple[Moment, Moment]
_Ends = tuple[int | None, int | None]


def span_minutes(text: str) -> float | None:
    """Minutes in "1:30", "1h30", "1 h 30 min" or "PT1H30M"; None for any other text."""
    text = tidy(text).lower()
    for pattern in _SPANS:
        if match := pattern.fullmatch(text):
            hours, minutes, seconds = (int(part or 0) for part in match.groups())
            return hours * 60 + minutes + seconds / 60
    return None


@lru_cache(maxsize=4096, typed=True)
def read_moment(cell: str | float, unit: str | None = None) -> Moment | None:
    """A time of day, a date or both. `unit` is what the header says of plain numbers."""
    if isinstance(cell, Measured):
        unit = unit_named("clock", cell.unit) or unit
    text = tidy(text_of(cell))
    if (minutes := _minutes(text.lower(), unit, typed=isinstance(cell, str))) is not None:
        return Moment(minutes)
    date, time = split_date(text)
    minutes = _minutes(time.lower(), unit)
    if not date or (time and minutes is None):
        return None
    return Moment(minutes, date if date_readings(date) else "")


def read_clock(cell: str | float, unit: str | None = None) -> int | Fault:
    """Minutes after midnight. Hours up to 47 reach into the next morning."""
    moment = read_moment(cell, unit)
    if moment is None or moment.minutes is None:
        message = f"{quoted(cell)} cannot be read as a time of day. Write it like 06:30 or 14:00."
        return Fault(text_of(cell), message)
    return moment.minutes


def read_windows(cell: str | float, unit: str | None = None) -> list[Window] | None:
    """Each from and to in "7-12; 1-5 pm", "before 10:00" or "15.03.2027 07:00-12:00"."""
    text = _AFTERNOON.sub("pm", text_of(cell).lower())
    text = _HALF_DAYS.get(text.rstrip("s"), text)
    if len(text) > _LONGEST or _DAY_MARK in text:
        return None
    dates = [match[0] for match in DATE.finditer(text) if date_readings(match[0])]
    for date in dates:
        text = re.sub(rf"{re.escape(date)}(?:t(?=\d)|[,:])?", _DAY_MARK, text, count=1)
    windows: list[Window] = []
    date = ""
    for part in filter(None, map(tidy, _AND.split(_BETWEEN.sub(r"\1-", text)))):
        own = [dates.pop(0) for _ in range(part.count(_DAY_MARK))] or [date]
        if len(own) > 2 or not (ends := _ends(part.replace(_DAY_MARK, " "), unit)):
            return None
        before = windows[-1] if windows and own == [date] else None
        start, end = _in_the_afternoon(part, ends, before)
        date = own[-1]
        windows.append((Moment(start, own[0]), Moment(end, date, is_guessed=end != ends[1])))
    return windows or None


def is_half_day(text: str) -> bool:
    return text.lower().rstrip("s") in _HALF_DAYS


def read_spans(cell: str | float) -> Spans | Fault:
    """Spans of clock time, such as "12:00-13:00; 15h to 15h15"."""
    text = text_of(cell)
    spans = []
    for start, end in read_windows(cell) or [(Moment(None), Moment(None))]:
        if start.minutes is None or end.minutes is None or start.date:
            wanted = "Write it like 12:00-13:00, or 12:00-13:00; 15:00-15:15."
            return Fault(text, f"{quoted(cell)} cannot be read as from and to. {wanted}")
        if start.minutes >= end.minutes:
            wanted = "Write the earlier time first; 13:00 is 1 pm, and 26:00 is 2 the next morning."
            return Fault(text, f"{quoted(cell)} does not end after it begins. {wanted}")
        spans.append((start.minutes, end.minutes))
    return tuple(sorted(set(spans)))


def afternoon_doubt(text: str, minutes: int | None, end: int | None = None) -> str:
    """A warning if a time like "1:30", or a window like "4-6", was read as the small hours."""
    dawn = 6 * 60 if end is not None and end <= 9 * 60 else 4 * 60
    if (
        minutes is None
        or not 60 <= minutes < dawn
        or not re.match(r"[1-5](?!\d)[^a]*$", text.lower())
    ):
        return ""
    return f"{quoted(text)} was read as {clock(minutes)} at night. Add pm if it is the afternoon."


def afternoon_taken(cell: str | float, unit: str | None = None) -> str:
    """A warning if a window was read into the afternoon, with no pm to say so."""
    windows = read_windows(cell, unit) or []
    spans = [f"{clock(a.minutes or 0)}-{clock(b.minutes or 0)}" for a, b in windows if b.is_guessed]
    return f"{quoted(cell)} was read with {spans[0]}, in the afternoon." if spans else ""


def _in_the_afternoon(text: str, ends: _Ends, before: Window | None) -> _Ends:
    """The end of "9-3", and the second window of "7-12, 1-5". "03:00" and "3 am" are the night."""
    start, end = ends
    if start is None or end is None or re.search(r"\d ?[ap]\.?m", text):
        return ends
    small = {int(hour) for hour in _SMALL_HOUR.findall(text)}
    if end < start < _NOON + 60 and end // 60 in small:
        return start, end + _NOON
    opens, closes = (at.minutes or 0 for at in before) if before else (0, 0)
    follows = before and opens <= _NOON and closes <= start + _NOON
    is_small = start // 60 in small and start < min(end, _DAWN) and end < _NOON
    return (start + _NOON, end + _NOON) if follows and is_small else ends


def _ends(text: str, unit: str | None) -> _Ends | None:
    """The two ends of one window, of which one may be open."""
    text = _BY.sub("-", tidy(text))
    if opens := _FROM.match(text):
        text = text[opens.end() :]
    halves = [(text[: at.start()], text[at.end() :]) for at in _UNTIL.finditer(text)]
    for half in [*halves, (text, "")] if opens else halves:
        first, second = (_NAMED.get(end.strip(), end.strip()) for end in half)
        start, end = _minutes(first, unit), _minutes(second, unit)
        if start is not None and end is not None:
            return _with_shared_half(first, start, second, end)
        # "7 a" is a time, and no window that is open after 7.
        if (end is not None and not first) or (
            start is not None and not second and text[-1] != "a"
        ):
            return start, end
    return None


def _with_shared_half(first: str, start: int, second: str, end: int) -> tuple[int, int]:
    """An am or pm at one end speaks for both, as in "1-3 pm", unless it cannot: "11-1 pm"."""
    opens, closes = _HALF.fullmatch(first), _HALF.fullmatch(second)
    if not (opens or closes):
        return start, end
    if closes and not opens and _is_twelve_hour(first, start):
        start = end - ((end - start) % _NOON or _NOON)  # the last such time before the end
        if start < 0:  # "9-12 am" is a morning, and "10-2 am" a night
            shift = _NOON if end < 60 else DAY_MINUTES
            start, end = start + shift, end + shift
    elif opens and not closes and _is_twelve_hour(second, end):
        end = start + ((end - start) % _NOON or _NOON)
    elif closes and closes[2] == "a" and end < start and start >= _NOON:
        end += DAY_MINUTES
    return start, end


def _is_twelve_hour(text: str, minutes: int) -> bool:
    return 60 <= minutes < _NOON + 60 and not (text.startswith("0") and minutes >= 6 * 60)


@lru_cache(maxsize=4096)
def _minutes(text: str, unit: str | None, *, typed: bool = True) -> int | None:
    text = _NAMED.get(text, text)
    half = unit[0] if unit in ("am", "pm") else None
    if said := _HALF.fullmatch(text):
        text, half = said.groups()
    count = re.fullmatch(r"(0|[1-9]\d{0,3})(?:[.,]0+)? ?(min\w*)?", text)
    if count and not half and (count[2] or unit == "min"):
        minutes: float | None = int(count[1])
    else:
        minutes = _clock_minutes(text, typed=typed)
    if minutes is None or minutes >= 2 * DAY_MINUTES:
        return None
    if half and 60 <= minutes < _NOON + 60:
        minutes = minutes % _NOON + (_NOON if half == "p" else 0)
    elif said and (half == "p") != (minutes >= _NOON):
        return None
    return int(minutes + 0.5)


def _clock_minutes(text: str, *, typed: bool) -> float | None:
    if re.fullmatch(r"0[.,]\d+", text) and not (typed and re.fullmatch(r"0\.[0-5]\d", text)):
        return float(text.replace(",", ".")) * DAY_MINUTES  # a time cell without its format
    if not typed and "." in text:
        return None  # 6.3 may be 06:30 or 06:18
    if text.startswith("pt"):
        return span_minutes(text)
    if text.isdecimal():  # 6, 630, 0630 or 063000
        digits = text.zfill(4) if len(text) > 2 else f"{text:0>2}00"
        match = re.fullmatch(r"([01]\d|2[0-4])([0-5]\d)([0-5]\d)?", digits)
    else:
        match = _CLOCK.fullmatch(text)
    if not match:
        return None
    hour, minute, second = (int(part or 0) for part in match.groups())
    return hour * 60 + minute + second / 60
