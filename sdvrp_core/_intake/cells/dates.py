"""Dates as offices write them. A column decides as a whole whether day or month comes first."""

import datetime
import re
from collections.abc import Iterable

from sdvrp_core._intake.cells.grid import Fault, quoted, text_of, word_set, words

DAY_FIRST, MONTH_FIRST = "day/month", "month/day"
_MONTHS = [
    word_set(names)
    for names in (
        "january, janvier, januar, jänner, gennaio, enero",
        "february, février, februar, febbraio, febrero",
        "march, mars, märz, mrz, marzo",
        "april, avril, aprile, abril",
        "may, mai, maggio, mayo",
        "june, juin, juni, giugno, junio",
        "july, juillet, juli, luglio, julio",
        "august, août, agosto",
        "september, septembre, settembre, septiembre",
        "october, octobre, oktober, ottobre, octubre",
        "november, novembre, noviembre",
        "december, décembre, dezember, dicembre, diciembre",
    )
]
_TIME = re.compile(r"[ T]\d{1,2}:\d\d.*")
_NUMERIC = re.compile(r"(?:[^\W\d]+\.?,? )?(\d{1,4})([./ -]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
_SERIAL = re.compile(r"([3-6]\d{4})(?:[.,](\d+))?")  # a date cell without its format
_WEEKDAY = r"(?!(?:to|until|till|bis|von|from|and|und|by|ab|am|pm|uhr|à|a|h) )[^\W\d]{2,10}\.?,? "
_MONTH, _DAY = r"[^\W\d]{3,10}\.?", r"\d{1,2}(?:\.|st|nd|rd|th|er)?"
DATE = re.compile(
    rf"(?<![\w:.])(?:{_WEEKDAY})?(?:\d{{4}}([./-])\d\d?\1\d\d?"
    r"|\d\d?([./-]) ?\d\d?\2 ?(?:\d{4}|\d\d)"
    rf"|{_DAY}[ -](?:de )?{_MONTH},?[ -](?:de )?(?:\d{{4}}|\d\d)"
    rf"|{_MONTH} {_DAY},? \d{{4}})(?!:?\d)",
    re.IGNORECASE,
)
YEAR = re.compile(r"19[7-9]\d|20(0[1-9]|[1-4]\d)")  # 2000 is rather 20:00
_USUAL = re.compile(r"(\d{4}-\d\d-\d\d)(?: (\d\d?:\d\d(?::\d\d)?))?")
_JOINT = re.compile(r"^[ ,./-]*(?:T(?=\d)|(?:at|um|à|ore|a las) |@)? ?|[ ,]+$", re.IGNORECASE)
# With such an offset the time is local as it stands. UTC is not, and stays in the text.
_OFFSET = re.compile(
    r"(?:(?<=T\d\d:\d\d:\d\d)(?:\.\d+)?-|(?<=:\d\d)(?:\.\d+)? ?\+)(?!00)\d\d:?\d\d$"
)
_SERIAL_ZERO = datetime.date(1899, 12, 30)


def date_readings(cell: str | float) -> dict[str, datetime.date]:
    """The date under each order of day and month that can explain the cell."""
    text = _TIME.sub("", " ".join(text_of(cell).split()))
    if match := _NUMERIC.fullmatch(text):
        first, second, third = map(int, match.group(1, 3, 4))
        if len(match[1]) == 4:  # programs put a time that has no date on 0001-01-01 or 1970-01-01
            return _either(_date(first, second, third) if first > 1970 else None)
        found = {DAY_FIRST: _date(third, second, first), MONTH_FIRST: _date(third, first, second)}
        if match[2] == ".":  # nobody puts the month first with points
            return _either(found[DAY_FIRST])
        return {order: date for order, date in found.items() if date}
    if re.fullmatch(r"20\d{6}", text):
        return _either(_date(int(text[:4]), int(text[4:6]), int(text[6:])))
    if _SERIAL.fullmatch(text):
        return _either(_SERIAL_ZERO + datetime.timedelta(int(text[:5])))
    return _either(_with_month_name(text))


def split_date(text: str) -> tuple[str, str]:
    """The date in a text and the rest, such as a time. With no date, the first is empty."""
    if usual := _USUAL.fullmatch(text):
        return usual[1], usual[2] or ""
    text = _OFFSET.sub("", " ".join(text[:200].split()))
    if serial := _SERIAL.fullmatch(text):
        minutes = round(float(f"0.{serial[2] or 0}") * 24 * 60)
        return serial[1], f"{minutes // 60:02d}:{minutes % 60:02d}" if minutes else ""
    if date := DATE.search(text):
        return date[0], _JOINT.sub("", f"{text[: date.start()]}{text[date.end() :]}")
    date_alone = _TIME.sub("", text)
    if date_readings(date_alone):
        return date_alone, _JOINT.sub("", text[len(date_alone) :])
    return "", text


def read_dates(
    cells: Iterable[str | float], order: str | None
) -> tuple[dict[str | float, datetime.date | Fault], str]:
    """Each cell's date, and a warning if the order of day and month had to be assumed."""
    found = {cell: date_readings(cell) for cell in cells}
    proven = {next(iter(dates)) for dates in found.values() if len(dates) == 1}
    doubtful = [cell for cell, dates in found.items() if len(set(dates.values())) > 1]
    warning = ""
    if order is None and doubtful and not proven:
        date = found[doubtful[0]][DAY_FIRST]
        warning = (
            f"{quoted(doubtful[0])} was read day first, as {date.day} {date:%B %Y}. If the month "
            "comes first, write the dates like 2027-03-15."
        )
    mixed = order is None and len(proven) > 1
    order = order or (MONTH_FIRST if proven == {MONTH_FIRST} else DAY_FIRST)
    values: dict[str | float, datetime.date | Fault] = {}
    for cell, dates in found.items():
        if mixed and len(set(dates.values())) > 1:
            why = "could have its day or its month first: this column has both."
        elif dates and (mixed or order in dates):
            values[cell] = dates.get(order) or dates[MONTH_FIRST]
            continue
        else:
            why = "cannot be read as a date."
        values[cell] = Fault(text_of(cell), f"{quoted(cell)} {why} Write it like 2027-03-15.")
    return values, warning


def _either(date: datetime.date | None) -> dict[str, datetime.date]:
    return dict.fromkeys((DAY_FIRST, MONTH_FIRST), date) if date else {}


def _date(year: int, month: int, day: int) -> datetime.date | None:
    year += 2000 if year < 100 else 0
    try:
        return datetime.date(year, month, day) if 1970 <= year < 2200 else None
    except ValueError:
        return None


def _with_month_name(text: str) -> datetime.date | None:
    if len(numbers := re.findall(r"\d+", text[:60])) != 2:
        return None
    months = [
        number
        for word in words(re.sub(r"\d+", " ", text))
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names)
    ]
    if not months:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    # The last one, since the weekday "mar." comes before the month.
    return _date(int(year), months[-1], int(day))
