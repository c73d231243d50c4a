"""The summary's maps, in km east and south of their common centre, for maps.typ."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.legs import Point, coordinates
from sdvrp_core._present.maps.base_map import CREDIT, base_map
from sdvrp_core._present.maps.layers import plan_layers
from sdvrp_core._travel.shapes import with_road_shapes

_KM_PER_DEGREE = 111.2
_LEAST_SPAN_KM = 12
_MOST_MAPS, _MOST_TOWNS, _MOST_NAMED = 4, 60, 12
_FINEST_STEP = 1 / 400  # of the span: finer detail does not show on paper


def route_maps(plans: Sequence[Plan]) -> dict[str, Any] | None:
    """None if no customer has coordinates."""
    plans = with_road_shapes(plans[:_MOST_MAPS])
    customers = [point for plan in plans for point in _customers(plan).values()]
    if not customers:
        return None
    places = customers + [point for plan in plans for point in _depots(plan).values()]
    view, base = _View(places), base_map(places)
    towns = [(*view.at((lat, lon)), name) for lat, lon, name in base["towns"]]
    near = [town for town in towns if max(map(abs, town[:2])) < 0.7 * max(view.size)]
    return {
        "size": view.size,
        "land": list(map(view.line, base["land"])),
        "lakes": list(map(view.line, base["lakes"])),
        "towns": near[:_MOST_TOWNS],
        "credit": CREDIT,
        "plans": [_drawn(plan, view) for plan in plans],
    }


def _customers(plan: Plan) -> dict[str, Point]:
    known = coordinates(plan.day)
    return {o.customer: known[o.customer] for o in plan.day.orders if o.customer in known}


def _depots(plan: Plan) -> dict[str, Point]:
    known, homes = coordinates(plan.day), (plan.day.shifts[truck].home for truck in plan.tours)
    used = (*plan.day.factories, *homes, *(trip.depot for trip in plan.trips))
    return {name: known[name] for name in used if name in known}


def _drawn(plan: Plan, view: "_View") -> dict[str, Any]:
    day = plan.day
    short = {day.order_by_name[entry.order].customer for entry in plan.unserved}
    customers = [
        (*view.at(point), len(plan.figures.trucks_at.get(name, ())), name in short)
        for name, point in _customers(plan).items()
    ]
    legs = plan_layers(plan, plan.tours)["legs"]
    return {
        "routes": [view.line(leg["line"]) for leg in legs if leg["loaded"]],
        "customers": customers,
        "names": list(_customers(plan)) if len(customers) <= _MOST_NAMED else [],
        "depots": [
            (*view.at(point), name, day.depot_by_name[name].kind)
            for name, point in _depots(plan).items()
        ],
    }


class _View:
    def __init__(self, places: Sequence[Point]) -> None:
        lats, lons = zip(*places, strict=True)
        self._lat, self._lon = (min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2
        self._squeeze = math.cos(math.radians(self._lat))
        corner = self.at((min(lats), max(lons)))
        self.size = [max(_LEAST_SPAN_KM, 2 * km) for km in corner]

    def at(self, point: Point) -> tuple[float, float]:
        east, south = (point[1] - self._lon) * self._squeeze, self._lat - point[0]
        return round(east * _KM_PER_DEGREE, 2), round(south * _KM_PER_DEGREE, 2)

    def line(self, points: Iterable[Point]) -> list[tuple[float, float]]:
        first, *rest = map(self.at, points)
        kept, step = [first], max(self.size) * _FINEST_STEP
        for point in rest[:-1]:
            if math.dist(point, kept[-1]) >= step:
                kept.append(point)
        return kept + rest[-1:]
