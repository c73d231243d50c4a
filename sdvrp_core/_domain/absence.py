"""Trucks that are absent on a day. The day plans without them, and remembers them."""

from collections.abc import Iterable
from dataclasses import replace

from sdvrp_core._domain.day import Absence, Day


def absent_trucks(day: Day) -> tuple[str, ...]:
    return day.absence.names if day.absence else ()


def with_absent(day: Day, names: Iterable[str]) -> Day:
    """The day on which just these trucks are absent."""
    whole, wanted = with_whole_fleet(day), set(names)
    absent = tuple(name for name in whole.truck_by_name if name in wanted)
    if not absent:
        return whole
    absence = Absence(
        names=absent,
        trucks=whole.trucks,
        drivers=whole.drivers,
        tasks=whole.tasks,
        handling=whole.handling,
    )
    return replace(without_trucks(whole, absent), absence=absence)


def with_whole_fleet(day: Day) -> Day:
    """The absent trucks come back with all their rows. What has changed since stays changed."""
    if (whole := day.absence) is None:
        return day
    gone = {row.truck for row in whole.trucks} - day.truck_by_name.keys()
    drivers = {row.driver: row for row in whole.drivers}
    for row in day.drivers:
        drivers[row.driver] = replace(row, trucks=drivers.get(row.driver, row).trucks)
    tasks = [row for row in whole.tasks if row.truck in gone or row in day.tasks]
    known = set(whole.handling)
    return replace(
        day,
        trucks=tuple(({row.truck: row for row in whole.trucks} | day.truck_by_name).values()),
        drivers=tuple(drivers.values()),
        tasks=(*tasks, *(row for row in day.tasks if row not in tasks)),
        handling=(*whole.handling, *(row for row in day.handling if row not in known)),
        absence=None,
    )


def without_trucks(day: Day, names: Iterable[str]) -> Day:
    gone = set(names)
    # An empty list of trucks would mean "any". So a driver who is left with none goes too, and
    # with them any truck that they were put on but may not drive.
    idle = {row.driver for row in day.drivers if row.trucks and gone.issuperset(row.trucks)}
    if stranded := {truck.truck for truck in day.trucks if truck.driver in idle} - gone:
        return without_trucks(day, gone | stranded)
    kept = day.commitments
    return replace(
        day,
        trucks=tuple(row for row in day.trucks if row.truck not in gone),
        drivers=tuple(
            replace(row, trucks=tuple(name for name in row.trucks if name not in gone))
            for row in day.drivers
            if row.driver not in idle
        ),
        tasks=tuple(row for row in day.tasks if row.truck not in gone),
        handling=tuple(row for row in day.handling if row.truck not in gone),
        commitments=replace(
            kept,
            pins=tuple(pin for pin in kept.pins if pin.truck not in gone),
            preferred=tuple(pin for pin in kept.preferred if pin.truck not in gone),
            leading=tuple(trip for trip in kept.leading if trip.truck not in gone),
            closed=tuple(name for name in kept.closed if name not in gone),
            homebound=tuple(name for name in kept.homebound if name not in gone),
        ),
    )
