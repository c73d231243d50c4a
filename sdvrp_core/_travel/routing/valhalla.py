"""Valhalla's locate, matrix and route services, for a heavy truck."""

from collections.abc import Sequence
from typing import Any

from sdvrp_core._travel.geometry import Point, straight_km
from sdvrp_core._travel.routing.server import Matrix, RoadTime, Server

TRUCK = {
    "costing": "truck",
    "costing_options": {"truck": {"weight": 40, "height": 4, "width": 2.55, "length": 16.5}},
    "units": "kilometers",
}
# Too many locations, too far apart, unconnected, no road nearby, and no path.
REFUSALS = (150, 154, 170, 171, 441, 442)


class Valhalla(Server):
    def metres_off_road(self, points: Sequence[Point]) -> list[float | None]:
        answer = self.ask("/locate", TRUCK | {"locations": _locations(points)})
        return [
            min((_metres(point, edge) for edge in found["edges"] or ()), default=None)
            for point, found in zip(points, answer, strict=True)
        ]

    def matrix(self, sources: Sequence[Point], targets: Sequence[Point]) -> Matrix:
        ends = {"sources": _locations(sources), "targets": _locations(targets), "verbose": True}
        answer = self.ask("/sources_to_targets", TRUCK | ends)
        return [
            [
                None if c["time"] is None else RoadTime(c["time"] / 60, float(c["distance"]))
                for c in row
            ]
            for row in answer["sources_to_targets"]
        ]

    def polyline(self, origin: Point, destination: Point) -> str:
        request = {"locations": _locations([origin, destination]), "directions_type": "none"}
        return str(self.ask("/route", TRUCK | request)["trip"]["legs"][0]["shape"])

    def is_refusal(self, answer: dict[str, Any]) -> bool:
        return answer.get("error_code") in REFUSALS


def _locations(points: Sequence[Point]) -> list[dict[str, float]]:
    return [point._asdict() for point in points]


def _metres(point: Point, edge: dict[str, float]) -> float:
    return 1000 * straight_km(point, Point(edge["correlated_lat"], edge["correlated_lon"]))
