"""Fill the gaps in a day's Travel table from the routing server."""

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
from sdvrp_core._travel.routing.queries import configured_server
from sdvrp_core._travel.routing.server import FARTHEST_SNAP_METRES, RoutingError, Server

_REMEDY = "Check its position, or give its times in the Travel table."


def add_road_times(day: Day) -> tuple[Day, list[Finding]]:
    """Pairs that the server cannot answer are reported, and left to the estimate."""
    points = points_of(day)
    pairs = [(a, b) for a, b in missing_pairs(day) if a in points and b in points]
    try:
        server = configured_server() if pairs else None
        return _ask(server, day, pairs, points) if server else (day, [])
    except RoutingError as error:
        down = Finding(
            severity="warning",
            message=f"The routing server {error}, so there are no road times for this day.",
            remedy="Times estimated from straight lines stand in for them. Go on with these, "
            "which are less exact, or try again once the server is back.",
            server_down=True,
        )
        return day, [down]


def _ask(
    server: Server, day: Day, pairs: Sequence[Pair], points: Mapping[str, Point]
) -> tuple[Day, list[Finding]]:
    names = dict.fromkeys(name for pair in pairs for name in pair)
    snaps = queries.metres_off_road(server, dict.fromkeys(points[name] for name in names))
    off_map = {
        name: metres
        for name in names
        if (metres := snaps[points[name]]) is None or metres > FARTHEST_SNAP_METRES
    }
    outward = [(a, b) for a, b in pairs if a not in off_map and b not in off_map]
    rows = []
    for direction in (outward, [(b, a) for a, b in outward]):
        legs = queries.legs(server, dict.fromkeys((points[a], points[b]) for a, b in direction))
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
    findings = [*_off_the_map(day, off_map), *_unreachable(day, outward, rows)]
    if rows:
        findings.append(
            Finding(
                severity="note",
                message=f"Times and km of {counted(len(rows), 'drive')} come from the "
                f"{type(server).__name__} routing server.",
                remedy="A row in the Travel table overrides them.",
            )
        )
    return replace(day, travel=(*day.travel, *rows)), findings


def _off_the_map(day: Day, off_map: Mapping[str, float | None]) -> Iterator[Finding]:
    for site in sites_in_use(day):
        if (name := name_of(site)) in off_map:
            metres = off_map[name]
            far = "far" if metres is None else f"{metres / 1000:,.1f} km"
            message = (
                f"{name} lies {far} from any road that the routing server knows, so its travel "
                "times are estimated."
            )
            yield about(site, "warning", "lat", message, _REMEDY)


def _unreachable(day: Day, pairs: Sequence[Pair], rows: Sequence[Travel]) -> Iterator[Finding]:
    driven = {(row.origin, row.destination) for row in rows}
    cut_off = defaultdict(list)
    for depot, place in pairs:
        if not {(depot, place), (place, depot)} <= driven:
            cut_off[place].append(depot)
    for place, depots in cut_off.items():
        message = (
            f"The routing server finds no road there and back between {place} and "
            f"{listed(depots, 4)}, so those travel times are estimated."
        )
        site = day.customer_by_name.get(place) or day.depot_by_name[place]
        yield about(site, "warning", "lat", message, _REMEDY)
