"""What the board's map needs of a day."""

import json
from functools import lru_cache
from typing import Any

from sdvrp_core._domain.day import Day
from sdvrp_core._present.legs import Point, coordinates
from sdvrp_core._present.maps.base_map import CREDIT, base_map


def map_data(day: Day) -> dict[str, Any] | None:
    """None if no customer has coordinates."""
    known = coordinates(day)
    customers = {
        order.customer: known[order.customer] for order in day.orders if order.customer in known
    }
    if not customers:
        return None
    depots = [depot for depot in day.depots if depot.depot in known]
    points = [*customers.values(), *(known[depot.depot] for depot in depots)]
    lats, lons = zip(*points, strict=True)
    return {
        "customers": list(customers.items()),
        "depots": [(depot.depot, known[depot.depot], depot.kind) for depot in depots],
        "base": _base((min(lats), min(lons)), (max(lats), max(lons))),
    }


@lru_cache(maxsize=8)
def _base(*corners: Point) -> str:
    """As text, which is passed on much faster than its many points."""
    return json.dumps(base_map(corners) | {"credit": CREDIT}, separators=(",", ":"))
