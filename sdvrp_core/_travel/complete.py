"""Fill the gaps in a day's Travel table from coordinates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Travel
from sdvrp_core._domain.words import counted, listed
from sdvrp_core._travel.estimate import Estimate, day_estimate
from sdvrp_core._travel.finding import Finding, about
from sdvrp_core._travel.geometry import Point, name_of, points_of, sites_in_use, straight_km
from sdvrp_core._travel.roads import Pair, missing_pairs, needed_pairs, without_estimates
from sdvrp_core._travel.routing.choice import how_to_get_roads


def complete_travel(day: Day) -> tuple[Day, list[Finding]]:
    """Estimate the times and km that are not known; earlier estimates are made anew."""
    day = without_estimates(day)
    points, missing = points_of(day), missing_pairs(day)
    if not missing and all(row.km is not None for row in day.travel):
        return day, []
    estimate = day_estimate(day)
    added = [
        _estimated_road(a, b, straight_km(points[a], points[b]), estimate)
        for a, b in missing
        if a in points and b in points
    ]
    findings = list(_places_without_position(day, missing, points))
    if added:
        findings.append(_method_note(day, estimate))
    return replace(day, travel=(*_with_km(day, points, estimate), *added)), findings


def _estimated_road(origin: str, destination: str, straight: float, estimate: Estimate) -> Travel:
    return Travel(
        origin=origin,
        destination=destination,
        minutes=round(estimate.minutes(straight), 1),
        km=round(estimate.km(straight), 1),
        source="estimate",
        km_estimated=True,
    )


def _with_km(day: Day, points: Mapping[str, Point], estimate: Estimate) -> Iterator[Travel]:
    """A needed row without km takes those of the same road in another row, or the estimate."""
    needed = {frozenset(pair) for pair in needed_pairs(day)}
    measured = {(r.origin, r.destination): r.km for r in day.travel if r.km is not None}
    general = {(r.origin, r.destination) for r in day.travel if r.km is not None and not r.type}
    for row in day.travel:
        a, b = row.origin, row.destination
        km = None
        # A truck type's row falls back on the general row's km by itself.
        covered = row.km is not None or (row.type is not None and (a, b) in general)
        if not covered and frozenset((a, b)) in needed:
            km = measured.get((a, b), measured.get((b, a)))
            if km is None and a in points and b in points:
                km = round(estimate.km(straight_km(points[a], points[b])), 1)
        yield row if km is None else replace(row, km=km, km_estimated=True)


def _places_without_position(
    day: Day, missing: Sequence[Pair], points: Mapping[str, Point]
) -> Iterator[Finding]:
    partners = defaultdict(list)
    for a, b in missing:
        partners[a].append(b)
        partners[b].append(a)
    for site in sites_in_use(day):
        name = name_of(site)
        if name in partners and name not in points:
            lacks = (
                "lies at 0/0, in the Atlantic" if site.lat == site.lon == 0 else "has no position"
            )
            yield about(
                site,
                "error",
                "lon" if site.lat is not None and site.lon is None else "lat",
                f"{name} {lacks}, and there is no travel time between it and "
                f"{listed(partners[name], 4)}.",
                "Give it a postcode, a town, or lat and lon; or add the times to the Travel table.",
            )


def _method_note(day: Day, estimate: Estimate) -> Finding:
    if day.settings.estimate_speed_kmh:
        origin = "as set"
    elif estimate.samples:
        origin = f"calibrated on {counted(estimate.samples, 'known travel time')}"
    else:
        origin = "the default"
    return Finding(
        severity="note",
        table="Travel",
        message=f"An estimated drive takes {estimate.start_min:.0f} min plus its distance at "
        f"{estimate.speed_kmh:.0f} km/h ({origin}), on a road {estimate.detour:.2f} times as "
        "long as the straight line.",
        remedy=how_to_get_roads()
        or "If that does not fit your roads, change the setting “Speed for estimated drives”, or "
        "give real times in the Travel table.",
    )
