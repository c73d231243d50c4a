"""Questions of any size: cached, cut to the server's limits, and halved where it refuses."""

import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

import polyline

from sdvrp_core._travel.geometry import Point
from sdvrp_core._travel.routing import cache
from sdvrp_core._travel.routing.osrm import OSRM
from sdvrp_core._travel.routing.server import PointsRefusedError, RoadTime, RoutingError, Server
from sdvrp_core._travel.routing.valhalla import Valhalla

VARIABLES: dict[str, type[Server]] = {"SDVRP_OSRM_URL": OSRM, "SDVRP_VALHALLA_URL": Valhalla}
Way = tuple[Point, Point]


def configured_server() -> Server | None:
    """The operator's choice, never that of a file."""
    urls = {name: url for name in VARIABLES if (url := os.environ.get(name, "").strip())}
    if not urls:
        return None
    if len(urls) > 1:
        raise RoutingError(f"is set twice, by {' and by '.join(urls)}")
    ((name, url),) = urls.items()
    if not url.lower().startswith(("http://", "https://")):
        raise RoutingError(f"has no valid address: {name} must start with http:// or https://")
    return VARIABLES[name](url)


def metres_off_road(server: Server, points: Collection[Point]) -> dict[Point, float | None]:
    known = cache.recall(server.url, "snap", points)
    with _understood(server):
        for batch in _batches([p for p in points if p not in known], server.most_points - 1):
            answers = dict(zip(batch, _snapped(server, batch), strict=True))
            cache.remember(server.url, "snap", answers)
            known |= answers
    return known


def legs(server: Server, ways: Collection[Way]) -> dict[Way, RoadTime | None]:
    """The drive for each way, or None where there is no road."""
    known = {
        way: RoadTime(*leg) if leg else None
        for way, leg in cache.recall(server.url, "leg", ways).items()
    }
    unknown = [way for way in ways if way not in known]
    sources, targets = (list(dict.fromkeys(way[end] for way in unknown)) for end in (0, 1))
    few = min(len(sources), len(targets), server.most_sources)
    many = server.most_points - few
    source_size, target_size = (few, many) if len(sources) <= len(targets) else (many, few)
    with _understood(server):
        for some_sources in _batches(sources, source_size):
            for some_targets in _batches(targets, target_size):
                answers = _matrix(server, some_sources, some_targets)
                cache.remember(server.url, "leg", answers)
                known |= answers
    return known


def road_shape(server: Server, way: Way) -> list[Point]:
    """Empty where there is no road."""
    with _understood(server):
        encoded = cache.recall(server.url, "shape", [way]).get(way)
        fresh = encoded is None
        if encoded is None:
            try:
                encoded = server.polyline(*way)
            except PointsRefusedError:
                encoded = ""
        points = [Point(*point) for point in polyline.decode(encoded, 6)]
    if fresh:
        cache.remember(server.url, "shape", {way: encoded})
    return points


def _snapped(server: Server, points: Sequence[Point]) -> list[float | None]:
    try:
        return server.metres_off_road(points)
    except PointsRefusedError:
        if len(points) == 1:
            return [None]
        return [metres for half in _halves(points) for metres in _snapped(server, half)]


def _matrix(
    server: Server, sources: Sequence[Point], targets: Sequence[Point]
) -> dict[Way, RoadTime | None]:
    try:
        rows = server.matrix(sources, targets)
    except PointsRefusedError:
        if len(sources) == len(targets) == 1:
            return {(sources[0], targets[0]): None}
        if len(sources) > len(targets):
            first, second = (_matrix(server, half, targets) for half in _halves(sources))
        else:
            first, second = (_matrix(server, sources, half) for half in _halves(targets))
        return first | second
    return {
        (source, target): leg
        for source, row in zip(sources, rows, strict=True)
        for target, leg in zip(targets, row, strict=True)
    }


def _batches(points: Sequence[Point], size: int) -> list[Sequence[Point]]:
    return [points[start : start + size] for start in range(0, len(points), max(1, size))]


def _halves(points: Sequence[Point]) -> list[Sequence[Point]]:
    return _batches(points, (len(points) + 1) // 2)


@contextmanager
def _understood(server: Server) -> Iterator[None]:
    """Whatever else listens at that address must not end in a traceback."""
    try:
        yield
    except (LookupError, TypeError, ValueError):
        raise server.foreign_answer() from None
