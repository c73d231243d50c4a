"""When each truck could make one trip for an order, at best. No plan beats these times.

A truck may reach a depot, or get home, by way of other deliveries. Breaks, tasks at a clock time
and other trucks are left out, which only makes the times earlier.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance


def first_open(time: Array, closed: Iterable[tuple[int, int]]) -> Array:
    for start, end in sorted(closed):
        time = np.where((start < time) & (time < end), end, time)
    return time


class Reach:
    """The least minutes between a truck's home and each depot, by truck and depot."""

    def __init__(self, instance: Instance) -> None:
        self.instance, problem = instance, instance.problem
        legs, trucks = problem.legs[...], problem.trucks
        loads, starts = problem.access["may_load"] > 0, problem.access["may_start"] > 0
        to_site = np.where(legs["usable"], legs["loading"] + legs["out"] + legs["unloading"], NEVER)
        by_one_trip = (to_site[..., None] + legs["back"][:, :, None, :]).min(axis=1)
        hop = by_one_trip[trucks["profile"]]
        self.loads, self.first = loads, np.where(starts, problem.access["minutes"], NEVER)
        self.later = np.full(loads.shape, NEVER)  # after a trip or more
        at_home = np.arange(loads.shape[1]) == trucks["home"][:, None]
        self.home = np.where(at_home, 0, NEVER)
        for _ in range(loads.shape[1]):
            there = np.minimum(self.first, self.later)[:, :, None] + hop
            self.later = np.where(loads, np.minimum(NEVER, there.min(axis=1)), NEVER)
            onward = (hop + self.home[:, None, :]).min(axis=2)
            self.home = np.where(loads, np.minimum(self.home, onward), self.home)
        closed = instance.day.commitments.closed
        self.free = np.array([name not in closed for name in instance.day.truck_by_name])

    @cached_property
    def stuck(self) -> Array:
        """The trucks that cannot make the first trip that they must, and so make none."""
        problem = self.instance.problem
        stuck = (problem.trucks["must_run"] > 0) & (problem.trucks["leading"] == 0)
        for number in range(len(problem.orders)):
            if (stuck & (problem.fits["may_lead"][:, number] > 0)).any():
                stuck &= ~SingleTrip(self, number, as_first=True).possible.any(axis=1)
        return stuck


class SingleTrip:
    """Arrays are by truck and depot. Each mask is the one before it, less what one rule forbids."""

    def __init__(
        self, reach: Reach, number: int, without: Array = False, as_first: bool = False
    ) -> None:
        instance = reach.instance
        day, problem = instance.day, instance.problem
        self.instance, self.number, self.order = instance, number, day.orders[number]
        self.record = record = problem.orders[number]
        trucks, depots, fits = problem.trucks[:, None], problem.depots, problem.fits[:, number]
        legs = problem.legs[problem.trucks["profile"], number]
        self.load, self.unloading = fits["load"], legs["unloading"]
        self.allowed = (self.load > 0) & reach.free & np.logical_not(without)

        first = np.where(fits["may_lead"][:, None], reach.first, NEVER)
        lead = first if as_first else np.minimum(first, reach.later)
        sources = list(instance.numbers.sources)
        stock = [day.stock_kg.get((source.depot, self.order.product), 0) for source in sources]
        self.stock = np.where(depots["rail"], stock, np.inf)
        stocked = (self.load[:, None] <= self.stock) | bool(record.part_load)
        supplies = (legs["usable"] > 0) & stocked & (reach.loads | (first < NEVER))
        self.supplied = self.allowed[:, None] & supplies
        self.reached = self.supplied & (lead < NEVER)

        to_site = legs["loading"] + legs["out"]
        at_depot = np.maximum(trucks["ready"] + lead, trucks["not_before"])
        load_at = np.maximum(at_depot, depots["opens"])
        for index in np.flatnonzero(depots["gate"] >= 0):
            closed = day.depot_by_name[sources[index].depot].closed
            load_at[:, index] = first_open(load_at[:, index], closed)
        self.loaded = self.reached & (load_at <= depots["closes"])
        self.arrival, self.held_at_depot = load_at + to_site, load_at - at_depot
        self.in_window = self.loaded & (self.arrival <= record.closes)
        self.start = first_open(np.maximum(self.arrival, record.opens), day.closed(self.order))
        self.open = self.in_window & (self.start <= record.closes)
        self.finished = self.open & (self.start + self.unloading <= record.finish_by)

        away = self.unloading + (legs["back"] + reach.home).min(axis=1, keepdims=True)
        waiting = np.maximum(0, self.start - to_site - depots["closes"])
        self.minutes, self.back = lead + to_site + waiting + away, self.start + away
        self.overtime = self.minutes - trucks["longest"]
        self.short_enough = self.finished & (self.overtime <= 0)
        self.late = self.back - trucks["deadline"]
        self.back_in_time = self.short_enough & (self.late <= 0)
        onward = np.where(reach.loads | (reach.home == 0), legs["back"], NEVER)
        to_depot = onward.min(axis=1, keepdims=True)
        self.driving, self.work = legs["out"] + to_depot, to_site + self.unloading + to_depot
        self.possible = self.back_in_time & (self.driving <= problem.rules.daily_driving)

        self.last_start = np.minimum(
            np.minimum(record.closes, record.finish_by - self.unloading), trucks["deadline"] - away
        )
        # By truck: from the end of one unloading to the start of its next.
        reloading = np.where(supplies & reach.loads, to_site, NEVER).min(axis=1)
        self.turnaround = to_depot[:, 0] + reloading

    def depots(self, mask: Array) -> list[str]:
        sources = list(self.instance.numbers.sources)
        return list(dict.fromkeys(sources[n].depot for n in np.flatnonzero(mask.any(axis=0))))
