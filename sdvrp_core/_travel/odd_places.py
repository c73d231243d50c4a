"""Coordinates that look swapped, are 0/0, or lie far from the rest."""

from collections.abc import Collection, Iterator, Sequence
from statistics import median

from sdvrp_core._domain.day import Day
from sdvrp_core._travel.finding import Finding, about
from sdvrp_core._travel.geometry import (
    Point,
    middle,
    name_of,
    point_of,
    points_of,
    sites_in_use,
    straight_km,
)

FAR_KM = 200  # nothing nearer to the middle is questioned
FAR_FACTOR = 5  # times the usual distance from the middle
EUROPE = (Point(36, -10), Point(60, 25))  # swapped, it covers sea and the Horn of Africa


def odd_places(day: Day, vital: Collection[str]) -> Iterator[Finding]:
    """Swapped coordinates are an error where travel times would be made from them."""
    points = list(points_of(day).values())
    for site in sites_in_use(day):
        # A vital place without a position is reported with the times that it lacks.
        if point_of(site) is None and name_of(site) not in vital:
            if site.lat == site.lon == 0:
                problem = "lies at 0/0, in the Atlantic,"
            elif (site.lat, site.lon) != (None, None):
                problem = "has only one of lat and lon,"
            else:
                continue
            message = f"{name_of(site)} {problem} and is left off the map."
            yield about(site, "warning", "lat", message, "Give its lat and lon, or its postcode.")
    if not points:
        return
    if all(_swapped_european(point) for point in points):
        yield Finding(
            severity="warning",
            message="Latitude and longitude look swapped for every place: as given they lie "
            f"around {points[0].lat:g}/{points[0].lon:g}, far outside Europe.",
            remedy="If the places are in Europe, exchange the headers lat and lon.",
        )
    centre, far = _area(points)
    for site in sites_in_use(day):
        point, name = point_of(site), name_of(site)
        if point is None or (km := straight_km(centre, point)) <= far:
            continue
        where = f"{name} ({point.lat:g}/{point.lon:g}) lies {km:,.0f} km from the other places"
        if straight_km(centre, _swapped(point)) <= min(far, km / FAR_FACTOR):
            yield about(
                site,
                "error" if name in vital else "warning",
                "lat",
                f"{where}: its latitude and longitude look swapped.",
                f"Set lat to {point.lon} and lon to {point.lat}.",
            )
        else:
            yield about(site, "warning", "lat", f"{where}.", "Check its coordinates or address.")


def _area(points: Sequence[Point]) -> tuple[Point, float]:
    """The middle of the places, and the distance from it beyond which one is odd."""
    if any(map(_in_europe, points)):
        # Even a majority of swapped rows must not put the blame on the others.
        points = [_swapped(point) if _swapped_european(point) else point for point in points]
    if len(points) < 3:
        return points[0], FAR_KM
    rough = middle(points)
    centre = min(points, key=lambda point: straight_km(rough, point))
    return centre, max(FAR_KM, FAR_FACTOR * median(straight_km(centre, p) for p in points))


def _swapped(point: Point) -> Point:
    return Point(point.lon, point.lat)


def _in_europe(point: Point) -> bool:
    low, high = EUROPE
    return low.lat <= point.lat <= high.lat and low.lon <= point.lon <= high.lon


def _swapped_european(point: Point) -> bool:
    return _in_europe(_swapped(point))
