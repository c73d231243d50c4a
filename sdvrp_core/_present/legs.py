"""The drives of a plan, from place to place."""

from collections.abc import Iterator
from dataclasses import dataclass

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.schedule import tour_drives
from sdvrp_core._domain.tables import Travel
from sdvrp_core._domain.trip import Trip

Point = tuple[float, float]  # latitude, longitude


@dataclass(frozen=True)
class Leg:
    trip: Trip
    loaded: bool
    origin: str
    destination: str
    minutes: int
    km: float | None
    km_estimated: bool
    road: Travel


def plan_legs(plan: Plan) -> Iterator[Leg]:
    """From home to the first depot, then for each trip the loaded drive and the empty one on."""
    day = plan.day
    guessed = {
        frozenset((row.origin, row.destination))
        for row in day.travel
        if row.km_estimated and row.type is None
    }
    for name, trips in plan.tours.items():
        truck = day.truck_by_name[name]
        for index, loaded, origin, destination in tour_drives(day, name, trips):
            way = origin, destination
            road, km = day.road(truck, *way), day.drive_km(truck, *way)
            # A truck type's row without km takes those of the general row.
            estimated = frozenset(way) in guessed if road.km is None else road.km_estimated
            yield Leg(trips[index], loaded, *way, day.drive_min(truck, *way), km, estimated, road)


def coordinates(day: Day) -> dict[str, Point]:
    """Where the depots and customers lie, as far as that is known."""
    places = [(c.customer, c.lat, c.lon) for c in day.customers]
    places += [(d.depot, d.lat, d.lon) for d in day.depots]
    return {name: (lat, lon) for name, lat, lon in places if lat is not None and lon is not None}


def leg_line(leg: Leg, places: dict[str, Point]) -> list[Point] | None:
    """The road in the direction of travel, else a straight line; None if an end is unknown."""
    if leg.origin not in places or leg.destination not in places:
        return None
    shape = leg.road.shape if leg.road.origin == leg.origin else leg.road.shape[::-1]
    return [places[leg.origin], *shape, places[leg.destination]]
