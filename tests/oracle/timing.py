"""The shortest way to run a tour, by trying every minute for every step.

A rule on the clock strikes minutes from a step's `may_start`. A rule that ties trucks together can
do the same to either side of a clash, and time both tours again.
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
    break_min: int
    km: float

    @property
    def minutes(self):
        return self.handling_min + self.driving_min + self.break_min


class Timing(NamedTuple):
    duration_min: int
    starts: tuple  # of each step


def tour_steps(vehicle, stops):
    """Two steps for each stop."""
    settings, visits = vehicle.day.settings, []
    for index, stop in enumerate(stops):
        order = vehicle.orders[stop.order]
        may_load, may_unload = _allowed_minutes(vehicle, index, stop.order)
        on_board = index == 0 and vehicle.preloaded
        loading = 0 if on_board else vehicle.handling_min(stop.depot, order.product)
        unloading = vehicle.handling_min(order.customer, order.product)
        visits += [(stop.depot, may_load, loading), (order.customer, may_unload, unloading)]

    steps, since_break = [], 0
    onward = [place for place, _, _ in visits[1:]] + [vehicle.home]
    for (place, may_start, handling), destination in zip(visits, onward, strict=False):
        driving, km = vehicle.drive(place, destination)
        since_break, resting = since_break + driving, 0
        while since_break > (settings.break_after_driving_min or since_break):
            since_break -= settings.break_after_driving_min
            resting += settings.break_min
        steps.append(Step(place, may_start, handling, driving, resting, km))
    return steps


@lru_cache(maxsize=256)
def _allowed_minutes(vehicle, index, order_name):
    """When this trip may start to load, and to unload."""
    order, clock = vehicle.orders[order_name], np.arange(max(0, vehicle.due) + 1)
    may_load, may_unload = clock >= vehicle.ready, clock >= 0
    for row in (order, vehicle.customers[order.customer]):
        if row.earliest is not None:
            may_unload &= clock >= row.earliest
        if row.latest is not None:
            may_unload &= clock <= row.latest
    if index < len(vehicle.leading):
        may_load &= clock == vehicle.leading[index].load_at
        may_unload &= clock == vehicle.leading[index].unload_at
    else:
        may_load &= clock >= (vehicle.day.commitments.not_before or 0)
    return may_load, may_unload


def shortest_timing(vehicle, steps):
    """Of the shortest ways to run the steps, one that leaves earliest; None if there is none."""
    driven = sum(step.driving_min for step in steps)
    if driven > (vehicle.day.settings.max_daily_driving_min or driven):
        return None
    clock = np.arange(len(steps[0].may_start))
    in_task = np.zeros(len(clock), bool)
    for begins, ends in vehicle.timed_tasks:
        in_task[begins:ends] = True

    # By minute: the latest that the truck can have left home, to have got so far at that minute.
    left, finished = clock, []
    for step in steps:
        if finished:
            left = _wait(left, [] if step.place == vehicle.home else vehicle.timed_tasks)
        left = _work(np.where(step.may_start, left, UNREACHED), step.minutes, vehicle.timed_tasks)
        finished.append(left)
    returns = np.flatnonzero(left != UNREACHED)
    if not returns.size:
        return None

    free_before = clock - np.cumsum(in_task) + in_task
    out = free_before[returns] - free_before[left[returns]]
    now = returns[np.lexsort((left[returns], out))[0]]
    leaves, starts = left[now], []
    for step, left in zip(reversed(steps), reversed(finished), strict=True):
        now = np.flatnonzero(left[: now + 1] == leaves)[-1] - step.minutes
        starts.insert(0, int(now))
    return Timing(int(out.min()) - sum(step.break_min for step in steps), tuple(starts))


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
