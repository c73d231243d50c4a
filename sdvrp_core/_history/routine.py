"""What stays from day to day, and what changes every morning."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Commitments
from sdvrp_core._travel.roads import given_travel


def company_part(day: Day) -> Day:
    """The day without what holds for that day alone. Stock stays, as the figure to update."""
    return replace(
        day,
        orders=(),
        trucks=tuple(replace(truck, preloaded=None, first_order=None) for truck in day.trucks),
        travel=given_travel(day),
        commitments=Commitments(),
        name="",
        date=None,
    )


def todays_fleet(
    day: Day,
    *,
    absent: Iterable[str] = (),
    preloads: Mapping[str, str | None] | None = None,
    stock: Iterable[Stock] | None = None,
) -> Day:
    """Trucks that `preloads` does not name keep their load."""
    day = without_trucks(day, absent)
    loads = preloads or {}
    trucks = (replace(t, preloaded=loads.get(t.truck, t.preloaded)) for t in day.trucks)
    return replace(day, trucks=tuple(trucks), stock=day.stock if stock is None else tuple(stock))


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
