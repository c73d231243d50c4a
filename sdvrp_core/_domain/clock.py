"""When one tour runs, given opening hours, tasks, breaks and the bays that others have booked.

The search compiles these same functions, with record arrays in place of lists, so they use only
integers, indexing and attributes.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

NEVER = 1_000_000
NONE = -1
_Item = TypeVar("_Item", covariant=True)


class Indexed(Protocol[_Item]):
    def __getitem__(self, index: int, /) -> _Item: ...
    def __len__(self) -> int: ...


class Span(NamedTuple):
    start: int
    end: int


@dataclass(kw_only=True)
class Visit:
    """One loading or unloading."""

    opens: int  # it starts from this time
    closes: int  # to this one
    minutes: int
    drive: int  # on to the next visit, or home
    at_home: bool = False  # a task can come before it
    gate: int = NONE  # its row of closed spans
    bay: int = NONE  # its place's row of free bays
    turn: int = NONE  # its order's row there, where the order's loads must keep apart
    spacing: int = 0  # how long it holds that row: its minutes and the least gap
    follows: int = NONE  # the tour's last visit before it that takes the same turn
    held: bool = False  # others count on its time, so it is not put off to save waiting
    rests: bool = False  # the truck takes a break before it, though none is due yet
    at: int = 0
    waited: int = 0
    stood: int = 0  # how much later the truck could have left and still be here by then
    room: int = 0  # how much later it could be and still leave the next task in time


@dataclass(kw_only=True)
class Frame:
    """What holds for the tour as a whole."""

    count: int  # of visits
    tasks: int
    approach: int  # the drive from home to the first visit
    ready: int  # to leave home
    deadline: int  # to be back
    longest: int  # from leaving to the return
    break_after: int
    break_min: int
    work: int = 0  # visits timed so far, by which a fixed effort is measured


class Clock(NamedTuple):
    frame: Frame
    visits: Indexed[Visit]
    tasks: Indexed[Span]
    closed: Indexed[Indexed[Span]]  # by gate
    free: Indexed[list[int]]  # by row and minute


def breaks_due(driven: int, break_after: int) -> int:
    """Breaks within so much driving since the last; none falls due on the very last minute."""
    return 0 if driven <= break_after else (driven - 1) // break_after


def book(free: Indexed[list[int]], row: int, start: int, minutes: int, trucks: int) -> None:
    """Take a bay for these minutes, or with -1 trucks give it back."""
    if row != NONE:
        bays = free[row]
        for minute in range(start, min(start + minutes, len(bays))):
            bays[minute] -= trucks


def first_free(clock: Clock, visit: Visit, time: int) -> int:
    """The first minute from `time` at which the place is not closed and has a bay to spare."""
    while True:
        tried = time
        if visit.gate != NONE:
            spans = clock.closed[visit.gate]
            for index in range(len(spans)):
                if spans[index].start < time < spans[index].end:
                    time = spans[index].end
        for row, minutes in ((visit.bay, visit.minutes), (visit.turn, visit.spacing)):
            if row != NONE:
                bays = clock.free[row]
                for minute in range(min(time + minutes, len(bays)) - 1, time - 1, -1):
                    if bays[minute] <= 0:
                        time = minute + 1
                        break
        if time == tried:
            return time


def room_after(clock: Clock, visit: Visit, most: int) -> int:
    """How many minutes, up to `most`, the visit can be put off before it meets an obstacle."""
    most = min(most, visit.room)
    if visit.gate != NONE:
        spans = clock.closed[visit.gate]
        for index in range(len(spans)):
            if visit.at <= spans[index].start < spans[index].end:
                most = min(most, spans[index].start - visit.at)
    for row, minutes in ((visit.bay, visit.minutes), (visit.turn, visit.spacing)):
        if row != NONE and minutes > 0:
            bays, end = clock.free[row], visit.at + minutes
            for minute in range(end, min(end + most, len(bays))):
                if bays[minute] <= 0:
                    most = minute - end
                    break
    return most


def run_tour(clock: Clock, leave: int) -> tuple[int, int, int, int]:
    """Make each visit as early as can be from `leave`, and write its time.

    Returns when the truck leaves (it waits for its first visit at home), when it is back, the
    minutes late and those of tasks in between. A late truck goes on from the close of the window,
    so that one delay is counted once.
    """
    frame, visits, tasks = clock.frame, clock.visits, clock.tasks
    breaks = breaks_due(frame.approach, frame.break_after)
    lead_in = frame.approach + breaks * frame.break_min
    now, driven, late, in_tasks = leave + lead_in, frame.approach - breaks * frame.break_after, 0, 0
    first = task = free_from = 0
    frame.work += frame.count
    while first < frame.count:
        # A round leads from home back home, and must end before the next task starts.
        time, round_driven, round_late, index = now, driven, late, first
        while index == first or (index < frame.count and not visits[index].at_home):
            visit = visits[index]
            start = max(time, visit.opens, free_from)
            if visit.follows != NONE:
                start = max(start, visits[visit.follows].at + visits[visit.follows].spacing)
            if max(visit.gate, visit.bay, visit.turn) != NONE:
                start = first_free(clock, visit, start)
            visit.at, visit.waited, visit.room = start, start - time if index else 0, NEVER
            round_late += max(0, start - visit.closes)
            round_driven += visit.drive
            breaks = breaks_due(round_driven, frame.break_after)
            round_driven -= breaks * frame.break_after
            index += 1
            if index < frame.count and visits[index].rests:
                breaks, round_driven = breaks + 1, 0
            time = min(start, visit.closes) + visit.minutes + visit.drive + breaks * frame.break_min
        if task < frame.tasks and time > tasks[task].start:
            in_tasks += tasks[task].end - tasks[task].start if first else 0
            free_from = tasks[task].end + (0 if first else lead_in)
            task += 1
            continue
        if task < frame.tasks:
            visits[index - 1].room = tasks[task].start - time
        now, driven, late, first = time, round_driven, round_late, index
    return visits[0].at - lead_in, now, late + max(0, now - frame.deadline), in_tasks


def best_start(clock: Clock, leave: int) -> tuple[int, int, int]:
    """The earliest start from `leave` that gives the shortest tour: (minutes late, out, start).

    Minutes out leave out tasks. Each pass puts the start off as far as that saves waiting and no
    visit meets an obstacle; the next pass goes past that obstacle.
    """
    frame, visits = clock.frame, clock.visits
    best = (NEVER, NEVER, leave)
    while True:
        leave, back, late, in_tasks = run_tour(clock, leave)
        stood, slack = 0, NEVER
        for index in range(frame.count):
            visit = visits[index]
            stood += visit.waited
            if visit.follows != NONE:  # a later start moves both loads, and saves no gap between
                before = visits[visit.follows]
                stood = min(stood, before.stood + visit.at - before.at - before.spacing)
            visit.stood = stood
            slack = min(slack, stood + (0 if visit.held else visit.closes - visit.at))
        slack = max(0, min(slack, stood + max(0, frame.deadline - back)))
        delay = min(slack, stood)
        for index in range(frame.count):
            absorbed = visits[index].stood
            if absorbed < delay:
                delay = absorbed + room_after(clock, visits[index], delay - absorbed)
        elapsed = back - leave - delay
        overrun = max(late, elapsed - frame.longest)
        if overrun < best[0] or (overrun == best[0] and elapsed - in_tasks < best[1]):
            best = (overrun, elapsed - in_tasks, leave + delay)
        if late > 0 or delay == slack or (overrun == 0 and delay == stood - in_tasks):
            return best
        leave += delay + 1


def time_tour(clock: Clock, leave: int) -> tuple[int, int]:
    """Write the tour's best times from `leave`, and return (minutes late, minutes out).

    Where the truck waits anyway, it takes its break early if that does no harm. A truck that is
    late by no more than its breaks tries one before each visit, since it may leave earlier for it.
    """
    frame, visits = clock.frame, clock.visits
    driving = frame.approach
    for index in range(frame.count):
        driving += visits[index].drive
    best, index = best_start(clock, leave), 0
    while True:
        start, back, late, in_tasks = run_tour(clock, best[2])
        index = index + 1 if driving > frame.break_after else frame.count
        rest_may_help = 0 < late <= breaks_due(driving, frame.break_after) * frame.break_min
        while index < frame.count and visits[index].waited == 0 and not rest_may_help:
            index += 1
        if index >= frame.count:
            return max(late, back - start - frame.longest), back - start - in_tasks
        visits[index].rests, waits = True, visits[index].waited > 0
        trial = best_start(clock, leave)
        if trial[0] < best[0] or (trial[0] == best[0] and trial[1] < best[1] + waits):
            best = trial
        else:
            visits[index].rests = False
