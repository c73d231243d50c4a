"""What a truck does, minute by minute, as it follows from its trips' stated times."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from sdvrp_core._domain.clock import NEVER, breaks_due
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.schedule import trip_minutes
from sdvrp_core._domain.trip import Trip

Kind = Literal["load", "drive_loaded", "unload", "drive_empty", "wait", "break", "task"]


@dataclass(frozen=True)
class Activity:
    kind: Kind
    start: int
    end: int
    place: str  # where it happens, or where the drive leads
    position: int | None = None  # the trip that it belongs to; None for a task
    label: str = ""  # a task's name

    @property
    def minutes(self) -> int:
        return self.end - self.start


def tour_activities(day: Day, truck: str, trips: Sequence[Trip]) -> list[Activity]:
    """From the first loading to the return, without tasks. Steps of zero minutes are kept."""
    break_after = day.settings.break_after_driving_min or NEVER
    activities: list[Activity] = []
    driven = 0

    def add(kind: Kind, minutes: int, place: str, trip: Trip, start: int | None = None) -> None:
        start = activities[-1].end if start is None else start
        activities.append(Activity(kind, start, start + minutes, place, trip.position))

    def drive(kind: Kind, minutes: int, place: str, trip: Trip) -> None:
        nonlocal driven
        end = driven + minutes
        for taken in range(breaks_due(driven, break_after), breaks_due(end, break_after)):
            add(kind, (taken + 1) * break_after - driven, place, trip)
            add("break", day.settings.break_min, place, trip)
            driven = (taken + 1) * break_after
        add(kind, end - driven, place, trip)
        driven = end

    def wait(until: int, place: str, trip: Trip) -> None:
        if activities and until > activities[-1].end:
            add("wait", until - activities[-1].end, place, trip)

    parts = trip_minutes(day, truck, [trip.stop for trip in trips])
    for trip, part in zip(trips, parts, strict=True):
        customer = day.order_by_name[trip.order].customer
        wait(trip.load_at, trip.depot, trip)
        add("load", part.loading, trip.depot, trip, start=trip.load_at)
        drive("drive_loaded", part.out, customer, trip)
        wait(trip.unload_at, customer, trip)
        add("unload", part.unloading, customer, trip, start=trip.unload_at)
        drive("drive_empty", part.back, part.next_depot, trip)
    return activities


def timeline(day: Day, truck: str, trips: Sequence[Trip]) -> list[Activity]:
    """The truck's whole day in order of time, tasks included, for showing."""
    tour = tour_activities(day, truck, trips)
    pieces = [piece for activity in tour for piece in _around_tasks(day, truck, activity)]
    pieces += _tasks(day, truck, back=tour[-1].end if tour else None)
    return sorted((piece for piece in pieces if piece.minutes > 0), key=lambda piece: piece.start)


def _around_tasks(day: Day, truck: str, activity: Activity) -> Iterator[Activity]:
    start = activity.start
    if activity.kind == "wait":
        for task in day.shifts[truck].timed_tasks:
            if start <= task.start and task.end <= activity.end:
                yield Activity("wait", start, task.start, activity.place, activity.position)
                start = task.end
    yield Activity(activity.kind, start, activity.end, activity.place, activity.position)


def _tasks(day: Day, truck: str, back: int | None) -> Iterator[Activity]:
    shift = day.shifts[truck]
    morning = day.truck_by_name[truck].start
    evening = shift.deadline if back is None or shift.timed_tasks else back
    for task in day.tasks:
        if task.truck != truck:
            continue
        if task.when == "start":
            start, morning = morning, morning + task.minutes
        elif task.when == "end":
            start, evening = evening, evening + task.minutes
        else:
            start = task.when
        yield Activity("task", start, start + task.minutes, shift.home, label=task.task)
