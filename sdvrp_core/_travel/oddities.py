"""Coordinates and given travel times that look mistaken: swapped, astray or in another unit."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from statistics import median

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Travel
from sdvrp_core._travel.estimate import Estimate
from sdvrp_core._travel.finding import Finding, about
from sdvrp_core._travel.geometry import (
    Point,
    middle,
    name_of,
    nearest_km,
    point_of,
    points_of,
    sites_in_use,
    straight_km,
)
from sdvrp_core._travel.geonames.countries import country_code, country_names
from sdvrp_core._travel.geonames.towns import Town, towns_near

FAR_KM = 200  # nothing nearer to the middle is questioned
FAR_FACTOR = 5  # times the usual distance from the middle
TOWN_KM = 12  # building sites mostly lie within this of a town
WILD_KM = 60  # no town is sought further away
MOST_SAMPLES = 9
MOST_ROWS = 10  # named one by one; the rest are counted
TOO_FAST_KMH = 150
LONGEST_ROAD_KM = 2000  # more than that are metres
_UNIT_REMEDY = {
    "hours": "If so, multiply by 60, or put the unit in the header, as in 'time (h)'.",
    "seconds": "If so, divide by 60.",
}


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
    named = {code for site in sites_in_use(day) if (code := country_code(site.country or ""))}
    middle_place, far = _area(points, named)
    if _look_swapped(points, named) and straight_km(middle_place, _swapped(middle_place)) > FAR_KM:
        yield from _all_swapped(points, middle_place, far)
    centres = [middle_place, *_other_centres(day, middle_place, far)]
    for site in sites_in_use(day):
        point, name = point_of(site), name_of(site)
        if point is None or (km := nearest_km(point, centres)) <= far:
            continue
        where = f"{name} ({point.lat:g}/{point.lon:g}) lies {km:,.0f} km from the other places"
        if nearest_km(_swapped(point), centres) <= min(far, km / FAR_FACTOR):
            yield about(
                site,
                "error" if name in vital else "warning",
                "lat",
                f"{where}: its latitude and longitude look swapped.",
                f"Set lat to {point.lon} and lon to {point.lat}.",
            )
        else:
            yield about(site, "warning", "lat", f"{where}.", "Check its coordinates or address.")


def _all_swapped(points: Sequence[Point], centre: Point, far: float) -> Iterator[Finding]:
    """Unless some places are the right way round, in which case the others are named."""
    if any(straight_km(_swapped(point), centre) <= far for point in points):
        return
    meant = next(filter(None, (_nearest_town(_swapped(point)) for point in points)), None)
    there = f"{meant[1].name}, {country_names()[meant[1].country]}" if meant else "towns"
    yield Finding(
        severity="warning",
        message="Latitude and longitude look swapped for every place: as given they lie around "
        f"{points[0].lat:g}/{points[0].lon:g}, and swapped they lie near {there}.",
        remedy="If that is where they are, exchange the headers lat and lon.",
    )


def _area(points: Sequence[Point], named: Collection[str]) -> tuple[Point, float]:
    """The middle of the places, and the distance from it beyond which one is odd."""
    anchor = _central(points)

    def is_mirrored(point: Point) -> bool:
        km = straight_km(anchor, point)
        return km > max(FAR_KM, FAR_FACTOR * straight_km(anchor, _swapped(point)))

    if any(map(is_mirrored, points)):
        # Even a majority of swapped rows must not put the blame on the others.
        points = [_swapped(point) if is_mirrored(point) else point for point in points]
        if _km_to_towns([*map(_swapped, points)], named) < _km_to_towns(points, named):
            points = [*map(_swapped, points)]
    centre = _central(points)
    usual = median(straight_km(centre, point) for point in points) if len(points) > 2 else 0
    return centre, max(FAR_KM, FAR_FACTOR * usual)


def _central(points: Sequence[Point]) -> Point:
    rough = middle(points)
    return min(points, key=lambda p: straight_km(rough, p)) if len(points) > 2 else points[0]


def _look_swapped(points: Sequence[Point], named: Collection[str]) -> bool:
    """At sea or in the wild as given, and among towns once swapped."""
    given = _km_to_towns(points, named)
    return given > TOWN_KM and given > 2 * _km_to_towns([*map(_swapped, points)], named)


def _km_to_towns(points: Sequence[Point], named: Collection[str]) -> float:
    """The usual distance to the nearest one: in the countries that are `named`, if any are."""
    nearest = (_nearest_town(point, named) for point in points[:: 1 + len(points) // MOST_SAMPLES])
    return median(found[0] if found else math.inf for found in nearest)


def _nearest_town(point: Point, named: Collection[str] = ()) -> tuple[float, Town] | None:
    near = towns_near(point, WILD_KM)
    return min(
        ((km, town) for km, town in near if not named or town.country in named), default=None
    )


def _other_centres(day: Day, centre: Point, far: float) -> list[Point]:
    """In a network, a distant factory with customers around it has a region of its own."""
    points = points_of(day)
    customers = [points[row.customer] for row in day.customers if row.customer in points]
    factories = [points[name] for name in day.factories if name in points]
    return [
        factory
        for factory in (factories if len(factories) > 1 and customers else [])
        if nearest_km(factory, customers) <= FAR_KM and straight_km(centre, _swapped(factory)) > far
    ]


def _swapped(point: Point) -> Point:
    return Point(point.lon, point.lat)


def odd_times(day: Day, doubtful: Collection[str] = ()) -> list[Finding]:
    """The coordinates of `doubtful` places are not held against their roads."""
    rows = [row for row in day.travel if row.source == "given" and row.origin != row.destination]
    if not rows:
        return []
    points = {name: point for name, point in points_of(day).items() if name not in doubtful}
    usual = median(row.minutes for row in rows)
    distances = [_road_km(row, points) for row in rows]
    units = [_likely_unit(row.minutes, km, usual) for row, km in zip(rows, distances, strict=True)]
    for unit, remedy in _UNIT_REMEDY.items():
        if len(rows) > 2 and units.count(unit) > 0.6 * len(rows):
            index = units.index(unit)
            example = _told(rows[index], distances[index])
            return [_warning(f"The travel times look like {unit}, not minutes: {example}.", remedy)]
    findings = []
    for row, km, suspect in zip(rows, distances, units, strict=True):
        if suspect:
            message = f"{_told(row, km)}, which looks like {suspect}."
            findings.append(_warning(message, _UNIT_REMEDY[suspect], row))
        elif km is not None and km > 5 and 60 * km > TOO_FAST_KMH * row.minutes:
            message = f"{_told(row, km)}, which is faster than a truck drives."
            findings.append(_warning(message, "Check the time, and where the places lie.", row))
    if len(findings) > MOST_ROWS + 1:
        more = f"{len(findings) - MOST_ROWS:,} more travel times look wrong in the same ways."
        findings[MOST_ROWS:] = [_warning(more, "Check the units of the Travel table.")]
    return findings + _odd_distances(rows)


def _road_km(row: Travel, points: Mapping[str, Point]) -> float | None:
    if row.km and not row.km_estimated and row.km <= LONGEST_ROAD_KM:
        return row.km
    if row.origin in points and row.destination in points:
        return Estimate().km(straight_km(points[row.origin], points[row.destination]))
    return None


def _likely_unit(minutes: float, km: float | None, usual: float) -> str | None:
    if km is None:
        if minutes > 720 or (minutes > 240 and usual > 720):
            return "seconds"
        fraction = minutes % 1 != 0
        return "hours" if 0 < minutes < 4 and (usual < 4 or (fraction and usual > 20)) else None
    # Eight is about midway, as a factor, between the right figure and one 60 times off.
    expected = Estimate().minutes(km / Estimate().detour)
    if minutes > 8 * expected and minutes > 120:
        return "seconds"
    return "hours" if km > 3 and 0 < 8 * minutes < expected else None


def _odd_distances(rows: Collection[Travel]) -> list[Finding]:
    long = [row for row in rows if row.km and row.km > LONGEST_ROAD_KM and not row.km_estimated]
    return [
        Finding(
            severity="warning",
            table="Travel",
            road=row,
            column="km",
            message=f"{row.origin} to {row.destination} is given as {row.km:,.0f} km, which "
            f"looks like metres ({len(long):,} of {len(rows):,} rows do).",
            remedy="If so, divide by 1,000.",
        )
        for row in long[:1]
    ]


def _told(row: Travel, km: float | None) -> str:
    distance = "" if km is None else f" for about {km:,.0f} km"
    return f"{row.origin} to {row.destination} is given as {row.minutes:,.6g} min{distance}"


def _warning(message: str, remedy: str, row: Travel | None = None) -> Finding:
    return Finding(
        severity="warning",
        table="Travel",
        road=row,
        column="minutes",
        message=message,
        remedy=remedy,
    )
