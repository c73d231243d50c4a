"""Fill the gaps in a day's Travel table from real roads."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Travel
from sdvrp_core._domain.words import counted, listed
from sdvrp_core._travel.finding import Finding, about
from sdvrp_core._travel.geometry import Point, name_of, points_of, sites_in_use
from sdvrp_core._travel.roads import Pair, missing_pairs
from sdvrp_core._travel.routing import queries
from sdvrp_core._travel.routing.choice import chosen_router
from sdvrp_core._travel.routing.router import FARTHEST_SNAP_METRES, Router, RoutingError

_WAIT = "Go on with these, which are less exact, or try again once the server is back."


def add_road_times(day: Day) -> tuple[Day, list[Finding]]:
    """Pairs that the router cannot answer are reported, and left to the estimate."""
    points = points_of(day)
    pairs = [(a, b) for a, b in missing_pairs(day) if a in points and b in points]
    try:
        router = chosen_router(day.settings) if pairs else None
        return _ask(router, day, pairs, points) if router else (day, [])
    except RoutingError as error:
        down = Finding(
            severity="warning",
            message=f"{error}, so there are no road times for this day.",
            remedy="Times estimated from straight lines stand in for them. "
            + (error.remedy or _WAIT),
            server_down=not error.remedy,
        )
        return day, [down]


def _ask(
    router: Router, day: Day, pairs: Sequence[Pair], points: Mapping[str, Point]
) -> tuple[Day, list[Finding]]:
    names = dict.fromkeys(name for pair in pairs for name in pair)
    snaps = queries.metres_off_road(router, dict.fromkeys(points[name] for name in names))
    off_map = {
        name: metres
        for name in names
        if (metres := snaps[points[name]]) is None or metres > FARTHEST_SNAP_METRES
    }
    if len(off_map) == len(names):
        message = (
            f"None of the {len(names)} places lies near a road that {router.backend.title} knows, "
            "so their travel times are estimated."
        )
        remedy = "Use a map of their region, or give their times in the Travel table."
        return day, [Finding(severity="warning", message=message, remedy=remedy)]
    outward = [(a, b) for a, b in pairs if a not in off_map and b not in off_map]
    rows = []
    for direction in (outward, [(b, a) for a, b in outward]):
        legs = queries.legs(router, dict.fromkeys((points[a], points[b]) for a, b in direction))
        rows += [
            Travel(
                origin=a,
                destination=b,
                minutes=round(leg.minutes, 2),
                km=round(leg.km, 2),
                source="server",
            )
            for a, b in direction
            if (leg := legs[points[a], points[b]]) is not None
        ]
    findings = [*_off_the_map(router, day, off_map), *_unreachable(router, day, outward, rows)]
    if rows:
        findings.append(
            Finding(
                severity="note",
                message=f"Times and km of {counted(len(rows), 'drive')} come from "
                f"{router.backend.title}{router.vehicle}.",
                remedy="A row in the Travel table overrides them.",
            )
        )
    return replace(day, travel=(*day.travel, *rows)), findings


def _off_the_map(
    router: Router, day: Day, off_map: Mapping[str, float | None]
) -> Iterator[Finding]:
    for site in sites_in_use(day):
        if (name := name_of(site)) in off_map:
            metres = off_map[name]
            far = "far" if metres is None else f"{metres / 1000:,.1f} km"
            message = (
                f"{name} lies {far} from any road that {router.backend.title} knows, so its "
                "travel times are estimated."
            )
            yield about(site, "warning", "lat", message, router.backend.off_map_remedy)


def _unreachable(
    router: Router, day: Day, pairs: Sequence[Pair], rows: Sequence[Travel]
) -> Iterator[Finding]:
    driven = {(row.origin, row.destination) for row in rows}
    cut_off = defaultdict(list)
    for depot, place in pairs:
        if ways := 2 - len({(depot, place), (place, depot)} & driven):
            cut_off[place, ways].append(depot)
    for (place, ways), depots in cut_off.items():
        outcome = (
            "Those travel times are estimated."
            if ways == 2
            else "The direction that was found serves for both."
        )
        message = (
            f"Between {place} and {listed(depots, 4)}, {router.backend.title} has no road there "
            f"and back{router.vehicle}. {outcome}"
        )
        site = day.customer_by_name.get(place) or day.depot_by_name[place]
        remedy = "Check its position, or give its times in the Travel table."
        yield about(site, "warning", "lat", message, remedy)
