"""What a truck does, minute by minute, as it follows from its trips' stated times."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from sdvrp_core._domain.clock import NEVER, breaks_due
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.schedule import approach_min, trip_minutes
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
    """From leaving home to the return, without tasks. Steps of zero minutes are kept.

    A break comes as late as may be, unless a wait is long enough to serve as one. No other way
    to place breaks between the stated times leaves the driver fresher.
    """
    if not trips:
        return []
    shift, break_min = day.shifts[truck], day.settings.break_min
    break_after = day.settings.break_after_driving_min or NEVER
    parts = trip_minutes(day, truck, [trip.stop for trip in trips])
    approach = approach_min(day, truck, trips[0].depot)
    to_drive, since_break = approach + sum(part.out + part.back for part in parts), 0
    now = trips[0].load_at - approach - breaks_due(approach, break_after) * break_min
    activities: list[Activity] = []

    def add(kind: Kind, minutes: int, place: str, trip: Trip) -> None:
        nonlocal now
        activities.append(Activity(kind, now, now + minutes, place, trip.position))
        now += minutes

    def drive(kind: Kind, minutes: int, place: str, trip: Trip) -> None:
        nonlocal since_break, to_drive
        to_drive -= minutes
        for _ in range(breaks_due(since_break + minutes, break_after)):
            add(kind, break_after - since_break, place, trip)
            add("break", break_min, place, trip)
            minutes, since_break = minutes - (break_after - since_break), 0
        add(kind, minutes, place, trip)
        since_break += minutes

    def wait(until: int, place: str, trip: Trip) -> None:
        nonlocal now, since_break
        tasks = [task for task in shift.timed_tasks if now <= task.start and task.end <= until]
        for end, resumes in [*(tasks if place == shift.home else ()), (until, until)]:
            if end - now >= break_min and since_break and since_break + to_drive > break_after:
                add("break", break_min, place, trip)
                since_break = 0
            if end > now:
                add("wait", end - now, place, trip)
            now = resumes

    if trips[0].depot != shift.home:
        drive("drive_empty", approach, trips[0].depot, trips[0])
    for trip, part in zip(trips, parts, strict=True):
        customer = day.order_by_name[trip.order].customer
        wait(trip.load_at, trip.depot, trip)
        add("load", part.loading, trip.depot, trip)
        drive("drive_loaded", part.out, customer, trip)
        wait(trip.unload_at, customer, trip)
        add("unload", part.unloading, customer, trip)
        drive("drive_empty", part.back, part.next_depot, trip)
    return activities


def timeline(day: Day, truck: str, trips: Sequence[Trip]) -> list[Activity]:
    """The truck's whole day in order of time, tasks included, for showing."""
    tour = tour_activities(day, truck, trips)
    pieces = [*tour, *_tasks(day, truck, tour)]
    return sorted((piece for piece in pieces if piece.minutes > 0), key=lambda piece: piece.start)


def _tasks(day: Day, truck: str, tour: Sequence[Activity]) -> Iterator[Activity]:
    shift = day.shifts[truck]
    late = shift.begins_late_by(tour[0].start) if tour else 0
    evening = next((placed.start for placed in shift.tasks if placed.task.when == "end"), 0)
    on_return = tour[-1].end - evening if tour and not shift.timed_tasks else late
    for start, end, task in shift.tasks:
        moved = late if task.when == "start" else on_return if task.when == "end" else 0
        yield Activity("task", start + moved, end + moved, shift.home, label=task.task)
