"""The dry run: drive a plan many times, with drives and handling that take more or less long.

Trucks leave home as planned, keep their planned breaks, and go on as soon as they can. Each place
serves them in the planned order, so one pass through the visits by planned time replays the day,
and every time in it is an array with one entry for each replay.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp_core._domain.clock import Span
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.tables import Spans
from sdvrp_core._domain.timeline import Activity, tour_activities
from sdvrp_core._domain.trip import Trip

VARIATION_PERCENT, MOST_VARIATION_PERCENT = 15, 100
REPLAYS = 500  # a chance is then known to within about 4 points
NOTABLE_CHANCE = 0.05  # a smaller risk is counted but not named
_RESERVE_STEP_MIN = 5

Limit = Literal["hours", "window", "finish_by", "max_gap", "depot_hours"]
_Minutes = NDArray[np.int64]


@dataclass(frozen=True, kw_only=True)
class Risk:
    """A limit that a truck misses in some replays. Its `hours` belong to no one trip."""

    limit: Limit
    truck: str
    position: int | None
    order: str | None
    chance: float
    late_min: int  # on average, when it is missed


@dataclass(frozen=True, kw_only=True)
class DryRun:
    variation: float  # percent
    replays: int
    trucks_over: float  # on average in a replay
    deliveries_late: float
    reserve_min: int | None  # would absorb 19 in 20 of the delays of the trucks in `risks`
    risks: tuple[Risk, ...]  # the likeliest first


def dry_run(plan: Plan, variation: float = VARIATION_PERCENT, seed: int = 0) -> DryRun:
    """Each time is drawn on its own, evenly within `variation` percent of the planned one."""
    if not 0 <= variation <= MOST_VARIATION_PERCENT:
        raise ValueError(f"The variation is a percentage from 0 to {MOST_VARIATION_PERCENT}.")
    replay = _Replay(plan, variation / 100, np.random.default_rng(seed))
    reserve = plan.day.settings.reserve_min
    risks: list[Risk] = []
    delays, trucks_over, deliveries_late = [], 0.0, 0.0
    for truck, back in replay.run().items():
        planned = plan.figures.by_truck[truck]
        over = back - plan.day.shifts[truck].due_back(planned.leaves_at) - reserve
        trucks_over += _chance(over)
        if _chance(over) >= NOTABLE_CHANCE:
            risks.append(_risk("hours", truck, None, over))
            delays.append(back - planned.back_at)
    for trip, limits in replay.late.items():
        deliveries_late += _chance(np.max(list(limits.values()), axis=0))
        risks += [
            _risk(limit, trip.truck, trip, late)
            for limit, late in limits.items()
            if _chance(late) >= NOTABLE_CHANCE
        ]
    helpful = None
    if delays:
        needed = max(reserve + 1, float(np.quantile(delays, 1 - NOTABLE_CHANCE)))
        helpful = _RESERVE_STEP_MIN * math.ceil(needed / _RESERVE_STEP_MIN)
    return DryRun(
        variation=variation,
        replays=REPLAYS,
        trucks_over=round(trucks_over, 3),
        deliveries_late=round(deliveries_late, 3),
        reserve_min=helpful,
        risks=tuple(sorted(risks, key=lambda risk: -risk.chance)),
    )


def _chance(late: _Minutes) -> float:
    return float((late > 0).mean())


def _risk(limit: Limit, truck: str, trip: Trip | None, late: _Minutes) -> Risk:
    return Risk(
        limit=limit,
        truck=truck,
        position=trip.position if trip else None,
        order=trip.order if trip else None,
        chance=_chance(late),
        late_min=round(float(late[late > 0].mean())),
    )


class _Stretch(NamedTuple):
    """The way to a loading or unloading, or without one the way home."""

    planned_at: int
    truck: str
    way: list[Activity]
    visit: Activity | None


def _stretches(plan: Plan, truck: str) -> Iterator[_Stretch]:
    steps = tour_activities(plan.day, truck, plan.tours[truck])
    tasks = [task for task in plan.day.shifts[truck].timed_tasks if task.start >= steps[0].start]
    way: list[Activity] = []
    for step in steps:
        while tasks and tasks[0].end <= step.start:
            way.append(Activity("task", *tasks.pop(0), step.place))
        if step.kind in ("load", "unload"):
            yield _Stretch(step.start, truck, way, step)
            way = []
        elif step.kind != "wait":
            way.append(step)
    yield _Stretch(steps[-1].end, truck, way, None)


class _Replay:
    def __init__(self, plan: Plan, spread: float, rng: np.random.Generator) -> None:
        self._plan, self._day, self._spread, self._rng = plan, plan.day, spread, rng
        self._past = plan.day.commitments.not_before or 0  # what has happened does not vary
        self._bays: dict[str, _Minutes] = {}  # by place: when each bay is free, by replay
        self._unloaded: dict[str, _Minutes] = {}  # by order: the end of its last unloading
        self.late: dict[Trip, dict[Limit, _Minutes]] = {}

    def run(self) -> dict[str, _Minutes]:
        """When each truck is back."""
        plan = self._plan
        now = {name: np.full(REPLAYS, run.leaves_at) for name, run in plan.figures.by_truck.items()}
        stretches = [stretch for truck in plan.tours for stretch in _stretches(plan, truck)]
        for _, truck, way, visit in sorted(stretches, key=lambda stretch: stretch.planned_at):
            time, pace = now[truck], self._pace()
            for step in way:
                if step.kind == "task":
                    time = np.maximum(time, step.start)
                is_drive = step.kind.startswith("drive")
                time = time + (self._varied(step, pace) if is_drive else step.minutes)
            if visit is not None:
                trip = plan.tours[truck][(visit.position or 1) - 1]
                time = np.maximum(time, min(visit.start, self._past))
                time = (self._load if visit.kind == "load" else self._unload)(trip, visit, time)
            now[truck] = time
        return now

    def _pace(self) -> NDArray[np.float64]:
        return self._rng.uniform(1 - self._spread, 1 + self._spread, REPLAYS)

    def _varied(self, step: Activity, pace: NDArray[np.float64]) -> _Minutes:
        ahead = min(step.minutes, max(0, step.end - self._past))
        return step.minutes - ahead + np.rint(ahead * pace).astype(np.int64)

    def _load(self, trip: Trip, visit: Activity, ready: _Minutes) -> _Minutes:
        day = self._day
        if day.is_preload(trip.truck, trip.position):
            return ready
        hours, closed = day.loading_hours(trip.depot), day.depot_by_name[trip.depot].closed
        start, end = self._serve(visit, ready, hours, closed)
        self.late[trip] = {"depot_hours": start - hours.end}
        return end

    def _unload(self, trip: Trip, visit: Activity, ready: _Minutes) -> _Minutes:
        day = self._day
        order = day.order_by_name[trip.order]
        window, before = day.window(order), self._unloaded.get(trip.order)
        if order.max_gap_min is not None:
            ready = np.maximum(ready, visit.start)  # sooner would widen the gap to the next load
        if order.spaced and before is not None:
            ready = np.maximum(ready, before + (order.min_gap_min or 0))
        start, end = self._serve(visit, ready, window, day.closed(order))
        self._unloaded[trip.order] = end
        late = self.late.setdefault(trip, {})
        late["window"] = start - window.end
        if order.finish_by is not None:
            late["finish_by"] = end - order.finish_by
        if order.max_gap_min is not None and before is not None:
            late["max_gap"] = start - before - order.max_gap_min
        return end

    def _serve(
        self, visit: Activity, ready: _Minutes, hours: Span, closed: Spans
    ) -> tuple[_Minutes, _Minutes]:
        """When the visit starts and ends. A truck that comes after hours is served all the same."""
        start, count = np.maximum(ready, hours.start), self._day.bays(visit.place)
        free = None
        if count is not None and 0 < count < len(self._plan.tours) and visit.minutes:
            if visit.place not in self._bays:
                self._bays[visit.place] = np.zeros((REPLAYS, count), dtype=np.int64)
            free = self._bays[visit.place]
            start = np.maximum(start, free.min(axis=1))
        for closes, reopens in sorted(closed):
            start = np.where((closes < start) & (start < reopens), reopens, start)
        end = start + self._varied(visit, self._pace())
        if free is not None:
            # The bay that came free last, which leaves the others to trucks that come early.
            bay = np.where(free <= start[:, None], free, -1).argmax(axis=1)
            free[np.arange(REPLAYS), bay] = end
        return start, end
