"""OSRM's table and route services. The vehicle is whichever the server was built for."""

from collections.abc import Sequence
from typing import Any

from sdvrp_core._travel.geometry import Point
from sdvrp_core._travel.routing.router import FARTHEST_SNAP_METRES, Matrix, RoadTime, Router


class OSRM(Router):
    def metres_off_road(self, points: Sequence[Point]) -> list[float | None]:
        # OSRM says "Ok" to a point any distance off its map; only this figure tells.
        answer = self.ask(f"/table/v1/driving/{_path([*points, points[0]])}?destinations=0")
        return [float(source["distance"]) for source in answer["sources"][:-1]]

    def matrix(self, sources: Sequence[Point], targets: Sequence[Point]) -> Matrix:
        numbers = [str(number) for number in range(len(sources) + len(targets))]
        answer = self.ask(
            f"/table/v1/driving/{_path([*sources, *targets])}?annotations=duration,distance"
            f"&sources={';'.join(numbers[: len(sources)])}"
            f"&destinations={';'.join(numbers[len(sources) :])}"
        )
        rows = zip(answer["sources"], answer["durations"], answer["distances"], strict=True)
        return [
            [_leg(source, *cell) for cell in zip(answer["destinations"], *row, strict=True)]
            for source, *row in rows
        ]

    def polyline(self, origin: Point, destination: Point) -> str:
        path = _path([origin, destination])
        answer = self.ask(f"/route/v1/driving/{path}?overview=full&geometries=polyline6")
        return str(answer["routes"][0]["geometry"])

    def is_refusal(self, answer: dict[str, Any]) -> bool:
        return answer.get("code") in ("TooBig", "NoSegment", "NoRoute", "NoTable")


def _leg(
    source: dict[str, Any], target: dict[str, Any], seconds: float | None, metres: float | None
) -> RoadTime | None:
    # To answer at all, OSRM moves a point from a small island to the mainland.
    moved = max(source["distance"], target["distance"]) > FARTHEST_SNAP_METRES
    return (
        None
        if moved or seconds is None or metres is None
        else RoadTime(seconds / 60, metres / 1000)
    )


def _path(points: Sequence[Point]) -> str:
    return ";".join(f"{point.lon:.6f},{point.lat:.6f}" for point in points)
