"""Where the places of a day lie, and how far apart."""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Customer, Depot

EARTH_RADIUS_KM = 6371.0

Site = Customer | Depot


class Point(NamedTuple):
    lat: float
    lon: float


def straight_km(a: Point, b: Point) -> float:
    north = math.sin(math.radians(b.lat - a.lat) / 2) ** 2
    east = math.sin(math.radians(b.lon - a.lon) / 2) ** 2
    chord = north + math.cos(math.radians(a.lat)) * math.cos(math.radians(b.lat)) * east
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(1, max(0, chord))))


def nearest_km(point: Point, others: Sequence[Point]) -> float:
    return min(straight_km(point, other) for other in others)


def middle(points: Sequence[Point]) -> Point:
    """A centre that a few stray points do not move."""
    return Point(median(p.lat for p in points), median(p.lon for p in points))


def name_of(site: Site) -> str:
    return site.depot if isinstance(site, Depot) else site.customer


def point_of(site: Site) -> Point | None:
    """None also for 0/0, which is what other programs export for "unknown"."""
    if site.lat is None or site.lon is None or site.lat == site.lon == 0:
        return None
    return Point(site.lat, site.lon)


def sites_in_use(day: Day) -> list[Site]:
    """The depots, and the customers who have an order."""
    ordering = {order.customer for order in day.orders}
    return [*day.depots, *(row for row in day.customers if row.customer in ordering)]


def points_of(day: Day) -> dict[str, Point]:
    sites: list[Site] = [*day.depots, *day.customers]
    return {name_of(site): point for site in sites if (point := point_of(site))}
