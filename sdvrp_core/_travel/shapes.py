"""The course of the roads that plans drive, for the map."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.schedule import tour_drives
from sdvrp_core._domain.tables import Travel
from sdvrp_core._travel.geometry import Point, points_of, straight_km
from sdvrp_core._travel.routing.choice import chosen_router
from sdvrp_core._travel.routing.queries import Way, road_shape
from sdvrp_core._travel.routing.router import FARTHEST_SNAP_METRES, RoutingError

POINT_SPACING_KM = 0.15  # finer detail only makes the map heavy

Shape = tuple[tuple[float, float], ...]


def with_road_shapes(plans: Sequence[Plan]) -> tuple[Plan, ...]:
    """The same plans, with a shape on each Travel row that they drive and the router knows."""
    shapes: dict[Way, Shape] = {}
    with suppress(RoutingError):  # the map then draws straight lines
        if plans and (router := chosen_router(plans[0].day.settings)):
            for way in dict.fromkeys(way for plan in plans for _, way in _driven(plan)):
                shapes[way] = _drawn(way, road_shape(router, way))
    if not any(shapes.values()):
        return tuple(plans)
    # Plans of one day must keep equal days, so each gets the shapes of all.
    rows = {row: shapes.get(way, ()) for plan in plans for row, way in _driven(plan)}

    def shaped(plan: Plan) -> Plan:
        travel = (replace(r, shape=rows[r]) if r in rows else r for r in plan.day.travel)
        return replace(plan, day=replace(plan.day, travel=tuple(travel)))

    return tuple(map(shaped, plans))


def _driven(plan: Plan) -> Iterator[tuple[Travel, Way]]:
    day, points = plan.day, points_of(plan.day)
    for name, trips in plan.tours.items():
        for drive in tour_drives(day, name, trips):
            row = day.road(day.truck_by_name[name], drive.origin, drive.destination)
            if not row.shape and row.origin in points and row.destination in points:
                yield row, (points[row.origin], points[row.destination])


def _drawn(way: Way, road: Sequence[Point]) -> Shape:
    """From door to door; nothing if the road ends far from either."""
    if not road:
        return ()
    gap_km = max(straight_km(way[0], road[0]), straight_km(way[1], road[-1]))
    if 1000 * gap_km > FARTHEST_SNAP_METRES:
        return ()
    kept = [way[0]]
    for point in road:
        if straight_km(kept[-1], point) >= POINT_SPACING_KM:
            kept.append(point)
    return tuple((round(lat, 5), round(lon, 5)) for lat, lon in (*kept, way[1]))
