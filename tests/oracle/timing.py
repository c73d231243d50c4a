"""The ways to run one tour, by trying every minute for every step.

A rule on the clock strikes minutes from a step's `may_start`. A break falls due on the road, or
is taken early, where the truck stands before a step.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

UNREACHED = -1


class Step(NamedTuple):
    """Loading or unloading, and the drive that follows. A truck waits only before a step."""

    place: str
    may_start: np.ndarray  # by minute of the clock, up to the end of the truck's hours
    handling_min: int
    driving_min: int
    km: float


class Timing(NamedTuple):
    duration_min: int
    starts: tuple  # of each step


def tour_steps(vehicle, stops):
    """Two steps for each stop."""
    visits = []
    for index, stop in enumerate(stops):
        order = vehicle.orders[stop.order]
        may_load, may_unload = _allowed_minutes(vehicle, index, stop)
        on_board = index == 0 and vehicle.preloaded
        loading = 0 if on_board else vehicle.handling_min(stop.depot, order.product)
        unloading = vehicle.handling_min(order.customer, order.product)
        visits += [(stop.depot, may_load, loading), (order.customer, may_unload, unloading)]
    onward = [place for place, _, _ in visits[1:]] + [vehicle.home]
    return [
        Step(*visit, *vehicle.drive(visit[0], to))
        for visit, to in zip(visits, onward, strict=False)
    ]


def _open(row, clock):
    is_open = (clock >= (row.earliest or 0)) & (
        clock <= (clock if row.latest is None else row.latest)
    )
    for begins, ends in row.closed:
        is_open &= (clock <= begins) | (clock >= ends)
    return is_open


@lru_cache(maxsize=1024)
def _allowed_minutes(vehicle, index, stop):
    """When this trip may start to load, and to unload."""
    order, clock = vehicle.orders[stop.order], np.arange(len(vehicle.due))
    may_load = _open(vehicle.places[stop.depot], clock) | (index == 0 and vehicle.preloaded)
    may_unload = _open(order, clock) & _open(vehicle.customers[order.customer], clock)
    if order.finish_by is not None:
        may_unload &= clock + vehicle.handling_min(order.customer, order.product) <= order.finish_by
    if index < len(vehicle.leading):
        may_load &= clock == vehicle.leading[index].load_at
        may_unload &= clock == vehicle.leading[index].unload_at
    else:
        may_load &= clock >= (vehicle.day.commitments.not_before or 0)
    return may_load, may_unload


def _on_the_road(vehicle, driven, minutes):
    """(minutes taken with the breaks that fall due, driving since the last break)."""
    settings = vehicle.day.settings
    if not settings.break_after_driving_min:
        return minutes, 0
    driven += minutes
    while driven > settings.break_after_driving_min:
        driven -= settings.break_after_driving_min
        minutes += settings.break_min
    return minutes, driven


def _drives_too_far(vehicle, steps):
    driven = vehicle.drive(vehicle.home, steps[0].place)[0] + sum(s.driving_min for s in steps)
    return driven > (vehicle.day.settings.max_daily_driving_min or driven)


def _approach(vehicle, steps):
    return _on_the_road(vehicle, 0, vehicle.drive(vehicle.home, steps[0].place)[0])


class _Move(NamedTuple):
    before: int  # driving since the last break
    after: int
    minutes: int
    done: np.ndarray  # by minute: the latest that the truck can have left home, to end it then


def shortest_timing(vehicle, steps):
    """Of the shortest ways to run the steps, one that leaves earliest; None if there is none."""
    if _drives_too_far(vehicle, steps):
        return None
    clock, tasks = np.arange(len(vehicle.due)), vehicle.timed_tasks
    rest, (minutes, driven) = vehicle.day.settings.break_min, _approach(vehicle, steps)
    left = {driven: _work(np.where(vehicle.due > UNREACHED, clock, UNREACHED), minutes, tasks)}
    stages = []  # of each step: whether to rest, and the step itself
    for step in steps:
        barring, resting, moves = [] if step.place == vehicle.home else tasks, [], []
        if stages:
            for driven, arrived in left.items():
                resting.append(_Move(driven, driven, 0, arrived))
                if driven:
                    rested = _work(_wait(arrived, barring), rest, tasks)
                    resting.append(_Move(driven, 0, rest, rested))
            left = {driven: _wait(done, barring) for driven, done in _after(resting).items()}
        for driven, standing in left.items():
            minutes, after = _on_the_road(vehicle, driven, step.driving_min)
            minutes += step.handling_min
            done = _work(np.where(step.may_start, standing, UNREACHED), minutes, tasks)
            moves.append(_Move(driven, after, minutes, done))
        left = _after(moves)
        stages += [resting, moves]

    ends = [
        (vehicle.minutes_out(done[back], back), done[back], back, driven)
        for driven, done in left.items()
        for back in np.flatnonzero((done != UNREACHED) & (clock <= vehicle.due[done]))
    ]
    if not ends:
        return None
    (out, leaves, now, driven), starts = min(ends), []
    for moves in stages[:0:-1]:
        ended, driven, minutes = max(
            (minutes[-1], move.before, move.minutes)
            for move in moves
            if move.after == driven
            and (minutes := np.flatnonzero(move.done[: now + 1] == leaves)).size
        )
        starts.insert(0, now := int(ended) - minutes)
    return Timing(int(out), tuple(starts[::2]))


def _after(moves):
    left = {}
    for move in moves:
        left[move.after] = np.maximum(left.get(move.after, UNREACHED), move.done)
    return left


def _wait(left, tasks):
    """Stand for any number of minutes, none of them within these tasks."""
    cuts = sorted({minute + 1 for begins, ends in tasks for minute in range(begins, ends)})
    waited = left.copy()
    for first, end in zip([0, *cuts], [*cuts, len(left)], strict=True):
        if end - first > 1:
            waited[first:end] = np.maximum.accumulate(left[first:end])
    return waited


def _work(left, minutes, tasks):
    """Be busy for so many minutes, none of them within a task."""
    done = np.concatenate([np.full(minutes, UNREACHED), left])[: len(left)]
    for begins, ends in tasks:
        done[begins + 1 : ends + minutes] = UNREACHED
    return done


def every_timing(vehicle, steps, tick):
    """All ways to run the steps that start each of them at a multiple of `tick`."""
    tasks, rest = vehicle.timed_tasks, vehicle.day.settings.break_min
    to_go = [sum(s.handling_min + s.driving_min for s in steps[n:]) for n in range(len(steps))]

    def in_task(start, end):
        return any(start < ends and begins < end for begins, ends in tasks)

    def onward(starts, leaves, arrives, driven):
        if len(starts) == len(steps):
            if arrives <= vehicle.due[leaves]:
                yield Timing(vehicle.minutes_out(leaves, arrives), starts)
            return
        step, stood = steps[len(starts)], 0
        last = vehicle.due[leaves] - to_go[len(starts)]
        for start in range(arrives, (last if starts else min(last, arrives)) + 1, tick):
            driven = 0 if starts and stood >= rest else driven
            minutes, after = _on_the_road(vehicle, driven, step.driving_min)
            ends = start + step.handling_min + minutes
            if step.may_start[start] and not in_task(start, ends):
                yield from onward((*starts, start), leaves, ends, after)
            stood = 0 if in_task(start, start + tick) else stood + tick
            if not stood and step.place != vehicle.home:
                return

    minutes, driven = _approach(vehicle, steps)
    for leaves in range(0, 0 if _drives_too_far(vehicle, steps) else len(vehicle.due), tick):
        if vehicle.due[leaves] > UNREACHED and not in_task(leaves, leaves + minutes):
            yield from onward((), leaves, leaves + minutes, driven)
