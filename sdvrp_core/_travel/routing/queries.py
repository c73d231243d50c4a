"""Questions of any size: cached, cut to the router's limits, and halved where it refuses."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

import polyline

from sdvrp_core._travel.geometry import Point
from sdvrp_core._travel.routing import cache
from sdvrp_core._travel.routing.router import PointsRefusedError, RoadTime, Router

Way = tuple[Point, Point]


def metres_off_road(router: Router, points: Collection[Point]) -> dict[Point, float | None]:
    known = cache.recall(router.key, "snap", points)
    with _understood(router):
        for batch in _batches([p for p in points if p not in known], router.most_points - 1):
            answers = dict(zip(batch, _snapped(router, batch), strict=True))
            cache.remember(router.key, "snap", answers)
            known |= answers
    return known


def legs(router: Router, ways: Collection[Way]) -> dict[Way, RoadTime | None]:
    """The drive for each way, or None where there is no road."""
    known = {
        way: RoadTime(*leg) if leg else None
        for way, leg in cache.recall(router.key, "leg", ways).items()
    }
    unknown = [way for way in ways if way not in known]
    sources, targets = (list(dict.fromkeys(way[end] for way in unknown)) for end in (0, 1))
    wanted = set(unknown)
    few = min(len(sources), len(targets), router.most_sources)
    many = router.most_points - few
    source_size, target_size = (few, many) if len(sources) <= len(targets) else (many, few)
    with _understood(router):
        for some_sources in _batches(sources, source_size):
            for some_targets in _batches(targets, target_size):
                answers = _matrix(router, some_sources, some_targets)
                missed = [way for way in wanted & answers.keys() if answers[way] is None]
                answers = {way: leg for way, leg in answers.items() if leg is not None}
                answers |= {way: router.second_try(*way) for way in missed}
                cache.remember(router.key, "leg", answers)
                known |= answers
    return known


def road_shape(router: Router, way: Way) -> list[Point]:
    """Empty where there is no road."""
    with _understood(router):
        encoded = cache.recall(router.key, "shape", [way]).get(way)
        fresh = encoded is None
        if encoded is None:
            try:
                encoded = router.polyline(*way)
            except PointsRefusedError:
                encoded = ""
        points = [Point(*point) for point in polyline.decode(encoded, 6)]
    if fresh:
        cache.remember(router.key, "shape", {way: encoded})
    return points


def _snapped(router: Router, points: Sequence[Point]) -> list[float | None]:
    try:
        return router.metres_off_road(points)
    except PointsRefusedError:
        if len(points) == 1:
            return [None]
        return [metres for half in _halves(points) for metres in _snapped(router, half)]


def _matrix(
    router: Router, sources: Sequence[Point], targets: Sequence[Point]
) -> dict[Way, RoadTime | None]:
    try:
        rows = router.matrix(sources, targets)
    except PointsRefusedError:
        if len(sources) == len(targets) == 1:
            return {(sources[0], targets[0]): None}
        if len(sources) > len(targets):
            first, second = (_matrix(router, half, targets) for half in _halves(sources))
        else:
            first, second = (_matrix(router, sources, half) for half in _halves(targets))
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
def _understood(router: Router) -> Iterator[None]:
    """Whatever else listens at that address must not end in a traceback."""
    try:
        yield
    except (LookupError, TypeError, ValueError):
        raise router.foreign_answer() from None
