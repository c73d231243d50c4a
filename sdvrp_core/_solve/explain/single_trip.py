"""When each truck could make one trip for an order, at best. No plan beats these times.

A truck may reach a depot, or get home, by way of other deliveries. Tasks at a clock time and other
trucks are left out, which only makes the times earlier. Each stretch of the day holds only the
breaks that its own driving forces, since the driver may be rested when it begins.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance


def first_open(time: Array, closed: Iterable[tuple[int, int]]) -> Array:
    for start, end in sorted(closed):
        time = np.where((start < time) & (time < end), end, time)
    return time


class Ways(NamedTuple):
    """The least minutes between a truck's home and each depot, by truck and depot."""

    first: Array  # straight there
    later: Array  # after a trip or more
    home: Array

    def lead(self, may_lead: Array, as_first: bool) -> Array:
        first = np.where(may_lead[:, None], self.first, NEVER)
        return first if as_first else np.minimum(first, self.later)


class Reach:
    """What holds for the trucks, whichever order they serve."""

    def __init__(self, instance: Instance) -> None:
        self.instance, problem = instance, instance.problem
        legs, self.loads = problem.legs[...], problem.access["may_load"] > 0
        self.minutes = self._ways(legs["loading"] + legs["out"] + legs["unloading"])
        # Driving matters only for breaks.
        self.driving = (
            self._ways(legs["out"]) if problem.rules.break_after < NEVER else self.minutes
        )
        closed = instance.day.commitments.closed
        self.free = np.array([name not in closed for name in instance.day.truck_by_name])
        # Their preload or first order is still to be delivered.
        self.bound = (problem.trucks["must_run"] > 0) & (problem.trucks["leading"] == 0)

    def _ways(self, to_site: Array) -> Ways:
        problem, loads = self.instance.problem, self.loads
        legs, trucks = problem.legs[...], problem.trucks
        to_site = np.where(legs["usable"], to_site, NEVER)
        hop = (to_site[..., None] + legs["back"][:, :, None, :]).min(axis=1)[trucks["profile"]]
        first = np.where(problem.access["may_start"] > 0, problem.access["minutes"], NEVER)
        later = np.full(loads.shape, NEVER)
        home = np.where(np.arange(loads.shape[1]) == trucks["home"][:, None], 0, NEVER)
        for _ in range(loads.shape[1]):
            there = np.minimum(first, later)[:, :, None] + hop
            later = np.where(loads, np.minimum(NEVER, there.min(axis=1)), NEVER)
            onward = (hop + home[:, None, :]).min(axis=2)
            home = np.where(loads, np.minimum(home, onward), home)
        return Ways(first, later, home)

    def resting(self, driven: Array) -> Array:
        """The minutes of breaks that so much driving forces."""
        rules = self.instance.problem.rules
        breaks = np.maximum(0, driven - 1) // rules.break_after
        return np.where(driven < NEVER, breaks * rules.break_min, 0)

    @property
    def stuck(self) -> Array:
        """The trucks that cannot make the first trip that they must, and so make none."""
        return self._first_trips[0]

    @property
    def too_large(self) -> Array:
        """Those of them that only the surplus limit holds."""
        return self._first_trips[1]

    @cached_property
    def _first_trips(self) -> tuple[Array, Array]:
        problem = self.instance.problem
        stuck, in_time = self.bound.copy(), np.zeros_like(self.bound)
        for number in range(len(problem.orders)):
            if (stuck & (problem.fits["may_lead"][:, number] > 0)).any():
                trip = SingleTrip(self, number, as_first=True)
                may_cut = (problem.depots["preload"] == 0) & bool(trip.record.part_load)
                fits = (trip.load[:, None] <= trip.record.ceiling) | may_cut
                in_time |= trip.possible.any(axis=1)
                stuck &= ~(trip.possible & fits).any(axis=1)
        return stuck, stuck & in_time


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

        first = reach.minutes.lead(fits["may_lead"], as_first=True)
        lead = reach.minutes.lead(fits["may_lead"], as_first)
        driven = reach.driving.lead(fits["may_lead"], as_first)
        homeward = (legs["back"] + reach.driving.home).min(axis=1, keepdims=True)
        rest_first, rest_last = reach.resting(driven), reach.resting(homeward)
        self.rest_there = reach.resting(driven + legs["out"])
        self.rest_in_all = reach.resting(driven + legs["out"] + homeward)
        sources = list(instance.numbers.sources)
        stock = [day.stock_kg.get((source.depot, self.order.product), 0) for source in sources]
        self.stock = np.where(depots["rail"], stock, np.inf)
        stocked = (self.load[:, None] <= self.stock) | bool(record.part_load)
        supplies = (legs["usable"] > 0) & stocked & (reach.loads | (first < NEVER))
        self.supplied = self.allowed[:, None] & supplies
        self.reached = self.supplied & (lead < NEVER)

        to_site = legs["loading"] + legs["out"]
        at_depot = np.maximum(trucks["ready"] + lead + rest_first, trucks["not_before"])
        load_at = np.maximum(at_depot, depots["opens"])
        for index in np.flatnonzero(depots["gate"] >= 0):
            closed = day.depot_by_name[sources[index].depot].closed
            load_at[:, index] = first_open(load_at[:, index], closed)
        self.loaded = self.reached & (load_at <= depots["closes"])
        unhindered = trucks["ready"] + lead + to_site
        self.arrival = np.maximum(
            load_at + to_site + reach.resting(legs["out"]), unhindered + self.rest_there
        )
        self.held_at_depot = load_at - at_depot
        self.in_window = self.loaded & (self.arrival <= record.closes)
        self.start = first_open(np.maximum(self.arrival, record.opens), day.closed(self.order))
        self.open = self.in_window & (self.start <= record.closes)
        self.finished = self.open & (self.start + self.unloading <= record.finish_by)

        away = self.unloading + (legs["back"] + reach.minutes.home).min(axis=1, keepdims=True)
        waiting = np.maximum(0, self.start - to_site - depots["closes"])
        standing = np.maximum(rest_first + waiting + rest_last, self.rest_in_all)
        self.minutes = lead + to_site + standing + away
        self.back = np.maximum(self.start + rest_last, unhindered + self.rest_in_all) + away
        self.overtime = self.minutes - trucks["longest"]
        self.short_enough = self.finished & (self.overtime <= 0)
        self.late = self.back - trucks["deadline"]
        self.back_in_time = self.short_enough & (self.late <= 0)
        onward = np.where(reach.loads | (reach.minutes.home == 0), legs["back"], NEVER)
        to_depot = onward.min(axis=1, keepdims=True)
        self.driving, self.work = legs["out"] + to_depot, to_site + self.unloading + to_depot
        self.possible = self.back_in_time & (self.driving <= problem.rules.daily_driving)

        self.last_start = np.minimum(
            np.minimum(record.closes, record.finish_by - self.unloading),
            trucks["deadline"] - away - rest_last,
        )
        # By truck: from the end of one unloading to the start of its next.
        reloading = np.where(supplies & reach.loads, to_site, NEVER).min(axis=1)
        self.turnaround = to_depot[:, 0] + reloading

    def depots(self, mask: Array) -> list[str]:
        sources = list(self.instance.numbers.sources)
        return list(dict.fromkeys(sources[n].depot for n in np.flatnonzero(mask.any(axis=0))))
