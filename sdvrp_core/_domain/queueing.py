"""The one scheduler for a plan that comes without times: first come, first served."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from sdvrp_core._domain.bays import loading, unloading
from sdvrp_core._domain.clock import (
    NEVER,
    NONE,
    Clock,
    Visit,
    book,
    first_free,
    run_tour,
    time_tour,
)
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.limits import bay_limits
from sdvrp_core._domain.schedule import schedule, times_of, tour_clock
from sdvrp_core._domain.trip import Stop, Timetable, Tours, Trip

_OVERTIME_MIN = 1440  # a plan that runs late still queues
_MOST_ROUNDS = 40
_Key = tuple[str, int]  # a truck, and the index of one of its visits


class Calendar:
    """A row of minutes for each place with bays, and each order whose loads keep apart."""

    def __init__(self, day: Day) -> None:
        self._day = day
        limits = [limit for limit in bay_limits(day) if limit.most < len(day.trucks)]
        spaced = [order.order for order in day.orders if order.spaced]
        self.bays = {limit.place: row for row, limit in enumerate(limits)}
        self.turns = {order: len(limits) + row for row, order in enumerate(spaced)}
        self._capacities = [limit.most for limit in limits] + [1] * len(spaced)

    def __len__(self) -> int:
        return len(self._capacities)

    def free(self) -> list[list[int]]:
        """What is free by row and minute, once the settled trips are booked."""
        day = self._day
        horizon = max(shift.deadline for shift in day.shifts.values()) + _OVERTIME_MIN
        free = [[capacity] * horizon for capacity in self._capacities]
        self.book(free, day.commitments.leading)
        return free

    def book(self, free: list[list[int]], trips: Iterable[Trip], trucks: int = 1) -> None:
        """Take the trips' bays and turns, or with -1 trucks give them back."""
        for row, start, minutes in self._claims(trips):
            book(free, row, start, minutes, trucks)

    def has_room(self, free: list[list[int]], trips: Iterable[Trip]) -> bool:
        claims = self._claims(trips)
        return all(min(free[row][at : at + minutes], default=1) > 0 for row, at, minutes in claims)

    def among_others(self, free: list[list[int]], truck: str, stops: Sequence[Stop]) -> Clock:
        """The tour's clock, on which its unsettled trips wait for what others have booked."""
        day = self._day
        clock = tour_clock(day, truck, stops)._replace(free=free)
        for index in range(len(day.commitments.leading_of(truck)), len(stops)):
            (order, depot), unload = stops[index], clock.visits[2 * index + 1]
            clock.visits[2 * index].bay = self.bays.get(depot, NONE)
            unload.bay = self.bays.get(day.order_by_name[order].customer, NONE)
            unload.turn = self.turns.get(order, NONE)
        return clock

    def _claims(self, trips: Iterable[Trip]) -> Iterator[tuple[int, int, int]]:
        """Each is a row, a start and so many minutes."""
        day = self._day
        for trip in trips if self else ():
            order = day.order_by_name[trip.order]
            there, at_site = loading(day, trip), unloading(day, trip)
            for place, (start, end) in ((trip.depot, there), (order.customer, at_site)):
                if place in self.bays:
                    yield self.bays[place], start, end - start
            if trip.order in self.turns:
                spacing = order.spacing(at_site.end - at_site.start)
                yield self.turns[trip.order], at_site.start, spacing


def timetable(day: Day, tours: Tours) -> Timetable:
    """Each truck starts as would be best for it alone, and queues where it must.

    It waits for its first bay at home. A load is held back if the next would follow too late.
    """
    calendar = Calendar(day)
    if not calendar:
        return {truck: schedule(day, truck, stops).times for truck, stops in tours.items()}
    held_until: dict[_Key, int] = {}
    first = None
    for _ in range(_MOST_ROUNDS):
        clocks = _queued(day, tours, calendar, held_until)
        times = {truck: times_of(clock) for truck, clock in clocks.items()}
        first = first or times
        if not (too_early := _before_long_gaps(day, tours, clocks)):
            return times
        held_until |= too_early
    return first or {}


def _queued(
    day: Day, tours: Tours, calendar: Calendar, held_until: dict[_Key, int]
) -> dict[str, Clock]:
    free, names = calendar.free(), [name for name in day.truck_by_name if tours.get(name)]
    clocks = {name: tour_clock(day, name, tours[name])._replace(free=free) for name in names}
    for (name, index), minute in held_until.items():
        clocks[name].visits[index].opens = minute
    waiting: list[tuple[int, int, int, int]] = []  # when ready, when arrived, truck, visit

    def line_up(number: int, index: int) -> None:
        clock = clocks[names[number]]
        run_tour(clock, clock.frame.ready)
        if index < clock.frame.count:
            visit = clock.visits[index]
            heapq.heappush(waiting, (visit.at, visit.at - visit.waited, number, index))

    for number, name in enumerate(names):
        clock = clocks[name]
        time_tour(clock, clock.frame.ready)
        clock.visits[0].opens = clock.visits[0].at
        for index in range(clock.frame.count):
            clock.visits[index].closes = NEVER  # a late truck gets its true times
        line_up(number, 2 * len(day.commitments.leading_of(name)))
    while waiting:
        ready, _, number, index = heapq.heappop(waiting)
        clock, stop = clocks[names[number]], tours[names[number]][index // 2]
        visit, order = clock.visits[index], day.order_by_name[stop.order]
        visit.bay = calendar.bays.get(order.customer if index % 2 else stop.depot, NONE)
        visit.turn = calendar.turns.get(stop.order, NONE) if index % 2 else NONE
        visit.opens = first_free(clock, visit, ready)
        book(free, visit.bay, visit.opens, visit.minutes, 1)
        book(free, visit.turn, visit.opens, visit.spacing, 1)
        visit.bay = visit.turn = NONE
        line_up(number, index + 1)
    return clocks


def _before_long_gaps(day: Day, tours: Tours, clocks: dict[str, Clock]) -> dict[_Key, int]:
    """The unloadings after which the next comes too late, and when each would have to start."""
    loads: dict[str, list[tuple[_Key, Visit]]] = defaultdict(list)
    for name, clock in clocks.items():
        for index, stop in enumerate(tours[name]):
            loads[stop.order].append(((name, 2 * index + 1), clock.visits[2 * index + 1]))
    until = {}
    for order, visits in loads.items():
        if (most := day.order_by_name[order].max_gap_min) is not None:
            for (key, one), (_, after) in pairwise(sorted(visits, key=lambda load: load[1].at)):
                settled = key[1] < 2 * len(day.commitments.leading_of(key[0]))
                if one.at + one.minutes + most < after.at and not settled:
                    until[key] = after.at - most - one.minutes
    return until
