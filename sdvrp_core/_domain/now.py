"""Which minute of a plan a time on the clock means, where work runs past midnight."""

import contextlib
import datetime
import re

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock

MIDNIGHT = 24 * 60
_AROUND_WORK = 3 * 60  # so long before and after the trucks' hours, a dispatcher may be at work
_WRITTEN = re.compile(r"([0-3]?\d|4[0-7]):([0-5]\d)(?::[0-5]\d)?(?:,? day ([12]))?")


def minute_meant(plan: Plan, now: str | datetime.time, day: Day | None = None) -> int:
    """Minutes after the plan's first midnight. A time that may mean two is refused."""
    first, *later = possible_minutes(plan, now, day)
    if later:
        begins, ends = _working_hours(day or plan.day)
        raise ValueError(
            f"The trucks work from {with_day(begins)} to {with_day(ends)}, so {clock(first)} may "
            f'be on either day. Write "{with_day(first)}" or "{with_day(later[0])}".'
        )
    return first


def possible_minutes(
    plan: Plan, now: str | datetime.time, day: Day | None = None
) -> tuple[int, ...]:
    """One minute, or two where both days fit. `day` is the day as it is known now."""
    minute, names_its_day = _read(now)
    begins, ends = _working_hours(day or plan.day)
    next_day = minute + MIDNIGHT
    if names_its_day or next_day > ends + _AROUND_WORK:
        return (minute,)
    is_past = minute < (plan.day.commitments.not_before or 0)
    if is_past or (next_day <= ends and minute < begins - _AROUND_WORK):
        return (next_day,)
    return (minute,) if ends < MIDNIGHT else (minute, next_day)


def minute_at_work(plan: Plan, moment: datetime.datetime) -> int | None:
    """The plan's minute at this moment, if trucks work then. A plan with no date is today's."""
    begins, ends = _working_hours(plan.day)
    days = (moment.date() - (plan.day.date or moment.date())).days
    minute = days * MIDNIGHT + moment.hour * 60 + moment.minute
    return minute if begins <= minute <= ends else None


def with_day(minute: int) -> str:
    return f"{clock(minute % MIDNIGHT)} day {minute // MIDNIGHT + 1}"


def _working_hours(day: Day) -> tuple[int, int]:
    return (
        min((truck.start for truck in day.trucks), default=0),
        max((shift.deadline for shift in day.shifts.values()), default=0),
    )


def _read(now: object) -> tuple[int, bool]:
    """The minute as written, and whether it says on which day it lies."""
    if isinstance(now, str) and (match := _WRITTEN.fullmatch(now.strip().lower())):
        minute = int(match[1]) * 60 + int(match[2])
        if minute < MIDNIGHT:
            return minute + MIDNIGHT * (match[3] == "2"), match[3] is not None
        if match[3] is None:
            return minute, True
    elif isinstance(now, str) and len(now) >= len("HH:MM"):
        with contextlib.suppress(ValueError):
            now = datetime.time.fromisoformat(now)
    if isinstance(now, datetime.time | datetime.datetime):
        return now.hour * 60 + now.minute, False
    raise ValueError(
        f'{now!r} cannot be read as a time of day. Write it like "10:30"; '
        'after midnight, "01:00", "25:00" or "01:00 day 2".'
    )
