"""Valhalla's locate, matrix and route services, for the truck of the day's settings."""

import json
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from sdvrp_core._domain.settings import Settings
from sdvrp_core._travel.geometry import Point, straight_km
from sdvrp_core._travel.routing.router import (
    Backend,
    Matrix,
    PointsRefusedError,
    RoadTime,
    Router,
)

# Too many locations, too far apart, unconnected, no road nearby, and no path.
REFUSALS = (150, 154, 170, 171, 441, 442)
TRUCK_SETTINGS = frozenset(field.name for field in fields(Settings) if field.name[:6] == "truck_")


class Valhalla(Router):
    def __init__(self, backend: Backend, settings: Settings) -> None:
        super().__init__(backend)
        self._truck = {
            "top_speed": round(settings.truck_top_speed_kmh),
            # Or it would shun every road on which cars are faster than that, motorways first.
            "speed_penalty_factor": 0.0,
            "weight": settings.truck_weight_kg / 1000,
            "height": float(settings.truck_height_m),
            "width": float(settings.truck_width_m),
            "length": float(settings.truck_length_m),
        }

    @property
    def key(self) -> str:
        return f"{self.backend.key} {json.dumps(self._truck)}"

    @property
    def vehicle(self) -> str:
        return (
            " for a truck of {weight:g} t, {height:g} m high, {width:g} m wide and {length:g} m "
            "long, at up to {top_speed} km/h"
        ).format_map(self._truck)

    def metres_off_road(self, points: Sequence[Point]) -> list[float | None]:
        answer = self._request("/locate", locations=_locations(points))
        return [
            min((_metres(point, edge) for edge in found["edges"] or ()), default=None)
            for point, found in zip(points, answer, strict=True)
        ]

    def matrix(self, sources: Sequence[Point], targets: Sequence[Point]) -> Matrix:
        ends = {"sources": _locations(sources), "targets": _locations(targets)}
        answer = self._request("/sources_to_targets", verbose=True, **ends)
        return [
            [
                None if c["time"] is None else RoadTime(c["time"] / 60, float(c["distance"]))
                for c in row
            ]
            for row in answer["sources_to_targets"]
        ]

    def second_try(self, origin: Point, destination: Point) -> RoadTime | None:
        """Unlike the matrix, a route passes destination-only streets, and may exceed 400 km."""
        try:
            summary = self._trip(origin, destination)["summary"]
        except PointsRefusedError:
            return None
        return RoadTime(summary["time"] / 60, float(summary["length"]))

    def polyline(self, origin: Point, destination: Point) -> str:
        return str(self._trip(origin, destination)["legs"][0]["shape"])

    def is_refusal(self, answer: dict[str, Any]) -> bool:
        return answer.get("error_code") in REFUSALS

    def _trip(self, *ends: Point) -> Any:
        return self._request("/route", locations=_locations(ends), directions_type="none")["trip"]

    def _request(self, path: str, **question: Any) -> Any:
        costing = {"costing": "truck", "costing_options": {"truck": self._truck}}
        return self.ask(path, costing | {"units": "kilometers"} | question)


def _locations(points: Sequence[Point]) -> list[dict[str, float]]:
    return [point._asdict() for point in points]


def _metres(point: Point, edge: dict[str, float]) -> float:
    return 1000 * straight_km(point, Point(edge["correlated_lat"], edge["correlated_lon"]))
