"""Share out the dates, times and windows that a row's cells hold among the columns for each."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from sdvrp_core._domain.words import clock
from sdvrp_core._intake.cells.dates import date_readings, split_date
from sdvrp_core._intake.cells.grid import Cell, Fault, quoted, text_of, word_set, words
from sdvrp_core._intake.cells.times import (
    DAY_MINUTES,
    Moment,
    Window,
    afternoon_doubt,
    afternoon_taken,
    read_moment,
    read_spans,
    read_windows,
)
from sdvrp_core._intake.rows.sifting import Sifting
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.roles import WINDOW, roles_of
from sdvrp_core._intake.schema.tables import ORDERS
from sdvrp_core._intake.schema.values import is_empty

_TIMES = ("earliest", "latest", "finish_by")
_DEADLINES = word_set("due, deadline, by, latest, bis, spätestens, limite, entro, scadenza")
_NO_TIME = re.compile(r"|0?0:00(:00([.,]0+)?)?z?|12:00(:00)? ?am|23:59(:59([.,]\d+)?)?", re.I)
_STAMP = re.compile(r"\d:\d\d:(?!00)\d\d")
_CLOCK = re.compile(r"([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?")
_EARLY_START = re.compile(r"[1-5]([:.][0-5]\d)?")
_ANY_DAY = "2000-01-01"
_OPTIONAL = ORDERS.column("earliest")
_NIGHT_ENDS = 6 * 60


class Note(NamedTuple):
    column: str
    message: str


_Notes = dict[Note, list[int]]  # with the places of its rows


def share_times(sifting: Sifting) -> None:
    """Make each cell hold one thing: a date, a time, or closed spans."""
    cells, units = sifting.cells, sifting.units
    names = [name for name in ("date", *_TIMES, "closed", WINDOW) if name in cells]
    if WINDOW not in roles_of(sifting.table) or not names:
        return
    notes: _Notes = defaultdict(list)
    if {"earliest", "latest"} <= cells.keys() and not (units["earliest"] or units["latest"]):
        _share_afternoon(cells, notes)
    distinct = {name: [c for c in set(cells[name]) if not isinstance(c, Fault)] for name in names}
    dated = {
        moment.date
        for name in set(names) & set(_TIMES)
        for cell in distinct[name]
        if (moment := read_moment(cell, units.get(name))) and moment.date
    }
    halves = {cell: split_date(text_of(cell)) for cell in distinct.get("date", ())}
    times = {time for time in {time for _, time in halves.values()} if not _NO_TIME.fullmatch(time)}
    reader = _RowReader(
        sifting.table,
        units,
        is_deadline=bool(_DEADLINES & set(words(sifting.dialogue.draft.headers.get("date", "")))),
        is_stamped=2 * sum(bool(_STAMP.search(time)) for time in times) > len(times),
        has_one_day=len(dated) == 1,
    )
    if dated or WINDOW in names or not all(map(_CLOCK.fullmatch, times)):
        _share(sifting, names, reader, notes)
    elif times:
        # A plain time means the same on every day, so a long export has few different rows.
        timed = {cell: (day, time) for cell, (day, time) in halves.items() if day and time in times}
        days = [timed[cell][0] if cell in timed else cell for cell in cells["date"]]
        cells["date"] = [f"{_ANY_DAY} {timed[c][1]}" if c in timed else "" for c in cells["date"]]
        _share(sifting, names, reader, notes)
        cells["date"] = days
    for (name, message), places in notes.items():
        sifting.dialogue.tell(message, [sifting.numbers[place] for place in places], name)


def _share(sifting: Sifting, names: list[str], reader: "_RowReader", notes: _Notes) -> None:
    rows = list(zip(*(sifting.cells[name] for name in names), strict=True))
    read = {row: reader.read(dict(zip(names, row, strict=True))) for row in dict.fromkeys(rows)}
    for place, row in enumerate(map(read.__getitem__, rows)):
        for name, (cell, origin) in row.changes.items():
            sifting.column(name, origin)[place] = cell
        for note in row.notes:
            notes[note].append(place)
    sifting.cells.pop(WINDOW, None)


def _share_afternoon(cells: dict[str, list[Cell]], notes: _Notes) -> None:
    """From 1 to 3 pm is one window, as it is in one cell."""
    starts = cells["earliest"]
    small = {cell for cell in set(starts) if _EARLY_START.fullmatch(text_of(cell))}
    for place, (first, last) in enumerate(zip(starts, cells["latest"], strict=True)):
        if first not in small or not (windows := read_windows(f"{text_of(first)}-{text_of(last)}")):
            continue
        text, start, end = text_of(first), windows[0][0].minutes or 0, windows[0][1].minutes
        told = "" if afternoon_doubt(text, start) else afternoon_doubt(text, start, end)
        if DAY_MINUTES // 2 < start < (end or 0) < DAY_MINUTES:
            starts[place] = clock(start)
            told = f"{quoted(text)} was read as {clock(start)}, since the window ends with pm."
        if told:
            notes[Note("earliest", told)].append(place)


@dataclass(slots=True)
class _Row:
    given: dict[str, Cell]
    day: str = ""
    times: dict[str, tuple[Moment, str]] = field(default_factory=dict)  # and the column of each
    gaps: list[Window] = field(default_factory=list)
    changes: dict[str, tuple[Cell, str]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)


@dataclass(frozen=True)
class _RowReader:
    table: Table
    units: Mapping[str, str | None]
    is_deadline: bool  # by the header of the dates
    is_stamped: bool  # most times have seconds, so a program wrote them and nobody chose them
    has_one_day: bool  # all times bear one date, as when a spreadsheet adds today's

    def read(self, cells: dict[str, Cell]) -> _Row:
        row = _Row({name: cell for name, cell in cells.items() if not is_empty(_OPTIONAL, cell)})
        for name in _TIMES:
            cell = row.given.get(name)
            if isinstance(cell, str | float | int) and (
                at := read_moment(cell, self.units.get(name))
            ):
                row.times[name] = at, name
        if WINDOW in row.given:
            self._window(row, row.given[WINDOW])
        if "date" in row.given and not isinstance(row.given["date"], Fault):
            self._date(row, text_of(row.given["date"]))
        self._find_day(row)
        for name, (moment, origin) in row.times.items():
            if moment.date or origin != name:
                row.changes[name] = self._on_the_day(row, name, moment, origin), origin
        if row.gaps:
            self._close_gaps(row)
        return row

    def _window(self, row: _Row, cell: Cell) -> None:
        if not isinstance(cell, Fault) and (windows := read_windows(cell, self.units.get(WINDOW))):
            _take(row, windows, WINDOW)
            text, (start, end) = text_of(cell), windows[0]
            doubt = afternoon_doubt(text, start.minutes, end.minutes)
            if told := doubt or afternoon_taken(cell, self.units.get(WINDOW)):
                row.notes.append(Note(WINDOW, told))
        elif (
            not row.times and (at := read_moment(text_of(cell))) and at.minutes and ":" in str(cell)
        ):
            row.times["earliest"] = at, WINDOW
            row.notes.append(Note(WINDOW, "A single time was read as the earliest start."))
        elif "earliest" not in row.given:
            wanted = "Write it like 08:00-12:00, or 08:00-12:00; 13:00-17:00."
            fault = Fault(text_of(cell), f"{quoted(cell)} is not understood. {wanted}")
            row.changes["earliest"] = cell if isinstance(cell, Fault) else fault, WINDOW
        else:
            row.notes.append(Note(WINDOW, "It is not understood, and was left out."))

    def _date(self, row: _Row, text: str) -> None:
        row.day, time = split_date(text)
        if not row.day or _NO_TIME.fullmatch(time):
            return
        moment = read_moment(time)
        windows = None if moment else read_windows(time)
        if not (windows or (moment and moment.minutes is not None) or date_readings(text)):
            return  # the reader of dates refuses it
        row.changes["date"] = row.day, "date"
        name = "latest" if self.is_deadline else "earliest"
        if self.is_stamped or _STAMP.search(time):
            told = "was left out, since it has seconds, like a time of entry"
        elif windows and not row.times:
            _take(row, windows, "date")
            told = "was read as the window for unloading"
        elif not windows and not moment:
            told = "is not understood, and was left out"
        elif moment and _has_room(row, name, moment):
            row.times[name] = moment, "date"
            told = f"was read as the {name} start of unloading"
        else:
            told = "was left out, since the row has a window of its own"
        row.notes.append(Note("date", f"The time beside the date {told}."))

    def _find_day(self, row: _Row) -> None:
        """A row with no date of its own takes that of its first time."""
        dated = [
            row.times[name] for name in _TIMES if name in row.times and row.times[name][0].date
        ]
        if row.day or not dated:
            return
        first, origin = dated[0]
        row.day = first.date
        if not any(column.name == "date" for column in self.table.columns):
            message = "The date beside the time was left out: these hours hold on every day."
            row.notes.append(Note(origin, message))
        elif "date" not in row.given:
            row.changes["date"] = row.day, origin
            row.notes.append(Note(origin, "The date in it was read as the day of delivery."))

    def _on_the_day(self, row: _Row, name: str, moment: Moment, origin: str) -> Cell:
        """The time as the row's own day counts it, so that 02:00 of the next is 26:00."""
        days, opens = _days(row.day, moment.date), name == "earliest"
        time = "" if moment.minutes is None else clock(moment.minutes)
        is_night = days == 1 and time and (not opens or (moment.minutes or 0) < _NIGHT_ENDS)
        if days == 0:
            return time
        if is_night:
            return clock(DAY_MINUTES + (moment.minutes or 0))
        if self.has_one_day and time and "date" in row.given and abs(days) > 1:
            told = "The date beside the time is far from the order's own, and was left out."
            row.notes.append(Note(origin, told))
            return time
        if (days < 0) == opens:
            told = "The window runs over several days. The order counts for one of them alone"
            which = "its own date" if "date" in row.given else "the first"
            row.notes.append(Note(origin, f"{told}: {which}."))
            return ""
        text = text_of(row.given[origin])
        why = f"lies {'after' if opens else 'before'} the day of the order, {row.day}."
        return Fault(text, f"{quoted(text)} {why} Correct one of the two dates.")

    def _close_gaps(self, row: _Row) -> None:
        own = row.given.get("closed")
        spans = [
            "-".join(clock(min(_after(row.day, end), 2 * DAY_MINUTES - 1)) for end in gap)
            for gap in row.gaps
            if 0 <= _after(row.day, gap[0]) < 2 * DAY_MINUTES - 1
        ]
        if isinstance(own, str) and not isinstance(read_spans(own), Fault):
            spans.append(own)
        elif own is not None and not is_empty(self.table.column("closed"), own):
            return  # the reader of spans refuses it
        row.changes["closed"] = "; ".join(spans), WINDOW if WINDOW in row.given else "date"


def _take(row: _Row, windows: list[Window], origin: str) -> None:
    """Several windows are one, from the first to the last, that is closed between them."""
    day = windows[0][0].date
    joined: list[Window] = []
    for start, end in sorted(windows, key=lambda window: _after(day, window[0])):
        if end.minutes == 0 and start.minutes and start.date == end.date:
            end = end._replace(minutes=DAY_MINUTES)
        if len(windows) > 1 and _after(day, end, DAY_MINUTES) < _after(day, start):
            joined = [(start, end)]  # refused later, as any window that closes before it opens
            break
        if joined and _after(day, start) <= _after(day, joined[-1][1], 2 * DAY_MINUTES):
            start, before = joined.pop()
            end = max(before, end, key=lambda moment: _after(day, moment, 2 * DAY_MINUTES))
        joined.append((start, end))
    row.gaps += [(one[1], other[0]) for one, other in pairwise(joined)]
    for name, moment in (("earliest", joined[0][0]), ("latest", joined[-1][1])):
        if name not in row.given:
            row.times[name] = moment, origin
        elif moment.minutes not in (None, row.times.get(name, (moment,))[0].minutes):
            row.notes.append(Note(origin, f"It differs from the row's {name} time, which counts."))


def _has_room(row: _Row, name: str, moment: Moment) -> bool:
    """Whether the row lacks this end of its window, and the time fits its other end."""
    times = {n: at.minutes for n, (at, _) in row.times.items() if at.minutes is not None}
    if name in times or (name in row.given and name not in row.times):
        return False
    times[name] = moment.minutes or 0
    return all(times.get("earliest", 0) <= minutes for minutes in times.values())


def _after(day: str, moment: Moment, if_open: int = 0) -> int:
    """Minutes from the start of the day."""
    minutes = if_open if moment.minutes is None else moment.minutes
    return _days(day, moment.date) * DAY_MINUTES + minutes


def _days(day: str, date: str) -> int:
    """From one to the other. 03/04 and 03/05 are a day apart rather than a month."""
    if not day or not date or day == date:
        return 0
    first, second = date_readings(day), date_readings(date)
    apart = [(second[order] - first[order]).days for order in first.keys() & second.keys()]
    return min(apart, key=abs, default=0)
