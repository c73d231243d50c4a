"""Coasts, borders, lakes and towns around some places, for when there are no street tiles."""

import gzip
import json
import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from sdvrp_core._files import DATA
from sdvrp_core._present.legs import Point
from sdvrp_core._travel.geonames.towns import towns_within

# For paper; base_map.js has the same with a link.
CREDIT = "Natural Earth, GeoNames, © OpenStreetMap contributors (openstreetmap.org/copyright)"
_MOST_TOWNS, _MOST_LAKES = 1500, 400


class _Box(NamedTuple):
    south: float
    west: float
    north: float
    east: float


def base_map(places: Iterable[Point]) -> dict[str, Any]:
    """Rings are lists of (lat, lon); towns are (lat, lon, name), the largest first."""
    lats, lons = zip(*places, strict=True)
    margin = max(1.0, max(lats) - min(lats), (max(lons) - min(lons)) / 2)
    box = _Box(
        max(-85, min(lats) - margin),
        min(lons) - 2 * margin,
        min(85, max(lats) + margin),
        max(lons) + 2 * margin,
    )
    # Districts have a number or brackets in their name.
    towns = [town for town in towns_within(*box) if not re.search(r"[\d(]", town.name)]
    towns.sort(key=lambda town: -town.population)
    return {
        "box": [box[:2], box[2:]],
        "land": list(_rings("land", box)),
        "lakes": sorted(_rings("lakes", box), key=len, reverse=True)[:_MOST_LAKES],
        "towns": [(round(t.lat, 3), round(t.lon, 3), t.name) for t in towns[:_MOST_TOWNS]],
    }


@cache
def _world() -> Any:
    return json.loads(gzip.decompress((DATA / "base_map" / "base_map.json.gz").read_bytes()))


def _rings(layer: str, box: _Box) -> Iterator[list[Point]]:
    scale = _world()["steps_per_degree"]
    south, west, north, east = (round(edge * scale) for edge in box)
    for low, left, high, right, lat_steps, lon_steps in _world()[layer]:
        if low > north or high < south or left > east or right < west:
            continue
        # Points beyond the box are pressed onto its edge, where only the corners matter.
        ring: list[tuple[int, int]] = []
        for lat, lon in zip(accumulate(lat_steps), accumulate(lon_steps), strict=True):
            point = min(max(lat, south), north), min(max(lon, west), east)
            if len(ring) > 1 and any(ring[-2][n] == ring[-1][n] == point[n] for n in (0, 1)):
                ring.pop()
            ring.append(point)
        if len(ring) > 3:
            yield [(lat / scale, lon / scale) for lat, lon in ring]
