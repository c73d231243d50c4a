"""Time changed tours among the others, whose times stay unless they must give way."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from sdvrp_core._domain.bays import unloading
from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.clock import NEVER, run_tour, time_tour
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.queueing import Calendar
from sdvrp_core._domain.schedule import times_of
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tour_rules import broken_tour_rules
from sdvrp_core._domain.trip import Times, Tours, Trip

_RULES_OF_TIME = frozenset(
    ("too_early", "window", "finish_by", "depot_hours", "hours", "timed_task")
)
_Held = Mapping[int, int]  # by visit: the minute before which it does not start


def retimed(
    day: Day,
    objective: Objective,
    tours: Tours,
    before: Mapping[str, Sequence[Trip]],
    anew: Collection[str] = (),
) -> Plan:
    """The plan of these tours. Those that are as `before`, and not named `anew`, keep their times.

    A changed tour takes the bays that are left. Only if it then breaks a rule, and going first
    mends that, do others queue behind it.
    """
    tours = {truck: stops for truck, stops in tours.items() if stops}
    changed = [
        truck
        for truck, stops in tours.items()
        if truck in anew or list(stops) != [trip.stop for trip in before.get(truck, ())]
    ]
    calendar = Calendar(day)

    def timed(first: Sequence[str]) -> Plan:
        times = _Timing(day, calendar, tours, before, changed).run(first)
        return build_plan(day, objective, "manual", tours, times)

    plan = timed(())
    if not calendar:
        return plan
    # The whole plan's check is what a large day's drag costs, so the tours are asked first.
    has_gaps = bool(calendar.turns) and any(each.rule == "gap" for each in plan.violations)
    faults = {truck: _faults_of_time(day, truck, plan.tours[truck]) for truck in changed}
    if not (first := [truck for truck in changed if has_gaps or faults[truck]]):
        return plan
    other = timed(first)
    if has_gaps or any(_faults_of_time(day, t, other.tours[t]) < faults[t] for t in first):
        return min(plan, other, key=lambda each: len(each.violations))
    return plan


def standing_plan(day: Day, objective: Objective) -> Plan:
    """What is left of the earlier plan on this day. Its short orders are not declared."""
    settled = day.commitments
    before = _by_truck(filter(day.knows, settled.earlier))
    for truck, leading in _by_truck(settled.leading).items():
        before[truck][: len(leading)] = leading
    anew = [
        truck
        for truck, trips in before.items()
        if trips[-1].position != len(trips) or _faults_of_time(day, truck, trips)
    ]
    tours = {truck: [trip.stop for trip in trips] for truck, trips in before.items()}
    return retimed(day, objective, tours, before, anew)


def _faults_of_time(day: Day, truck: str, trips: Sequence[Trip]) -> int:
    broken = broken_tour_rules(day, day.truck_by_name[truck], trips)
    return sum(each.rule in _RULES_OF_TIME for each in broken)


def _by_truck(trips: Iterable[Trip]) -> dict[str, list[Trip]]:
    tours = defaultdict(list)
    for trip in sorted(trips, key=lambda trip: trip.position):
        tours[trip.truck].append(trip)
    return tours


class _Timing:
    def __init__(
        self,
        day: Day,
        calendar: Calendar,
        tours: Tours,
        before: Mapping[str, Sequence[Trip]],
        changed: Sequence[str],
    ) -> None:
        self._day, self._calendar, self._free = day, calendar, calendar.free()
        self._tours, self._before, self._changed = tours, before, changed
        self._timed: dict[str, Sequence[Trip]] = {}

    def run(self, first: Sequence[str]) -> dict[str, list[Times]]:
        for truck in first:
            self._book(truck, self._fitted(truck))
        for truck in self._tours:
            if truck not in self._changed:
                trips = self._before[truck]
                if self._calendar.has_room(self._free, self._unsettled(truck, trips)):
                    self._book(truck, trips)
        waiting = [truck for truck in self._tours if truck not in self._timed]
        # Until its turn comes, each holds on to the trips before its first change.
        held = {truck: self._unsettled(truck, self._unchanged(truck)) for truck in waiting}
        self._calendar.book(self._free, (trip for trips in held.values() for trip in trips))
        for truck in waiting:
            self._calendar.book(self._free, held[truck], -1)
            self._book(truck, self._fitted(truck))
        return {
            truck: [Times(trip.load_at, trip.unload_at) for trip in trips]
            for truck, trips in self._timed.items()
        }

    def _book(self, truck: str, trips: Sequence[Trip]) -> None:
        self._timed[truck] = trips
        self._calendar.book(self._free, self._unsettled(truck, trips))

    def _unsettled(self, truck: str, trips: Sequence[Trip]) -> Sequence[Trip]:
        return trips[len(self._day.commitments.leading_of(truck)) :] if self._calendar else ()

    def _unchanged(self, truck: str) -> list[Trip]:
        same = []
        for trip, stop in zip(self._before.get(truck, ()), self._tours[truck], strict=False):
            if trip.stop != stop:
                break
            same.append(trip)
        return same

    def _fitted(self, truck: str) -> list[Trip]:
        """The first of the best ways. A truck that merely gives way seeks no shorter day."""
        ways = [self._run(truck, held) for held in self._ways_to_hold(truck)]
        seeks_shorter = truck in self._changed
        _, _, trips = min(ways, key=lambda way: (way[0], way[1] * seeks_shorter))
        return trips

    def _ways_to_hold(self, truck: str) -> Iterator[_Held]:
        same = self._unchanged(truck)
        held = dict(enumerate(at for trip in same for at in (trip.load_at, trip.unload_at)))
        yield held
        if held:
            yield {}
        # A load that must follow another closely may fit only where one has been taken out.
        left = [
            trip
            for name, trips in self._before.items()
            if name in self._changed or name not in self._tours
            for trip in trips[len(self._unchanged(name)) if name in self._tours else 0 :]
            if self._day.order_by_name[trip.order].max_gap_min is not None
        ]
        pours = {}
        for index, stop in list(enumerate(self._tours[truck]))[len(same) :]:
            if was := next((trip for trip in left if trip.order == stop.order), None):
                left.remove(was)
                pours[2 * index + 1] = was.unload_at
        if pours:
            yield held | pours

    def _run(self, truck: str, held: _Held) -> tuple[int, int, list[Trip]]:
        """The minutes by which it breaks rules, the minutes out, and its trips."""
        stops, settled = self._tours[truck], 2 * len(self._day.commitments.leading_of(truck))
        clock = self._calendar.among_others(self._free, truck, stops)
        visits = [clock.visits[index] for index in range(clock.frame.count)]
        for index, minute in held.items():
            if index >= settled:
                visits[index].opens, visits[index].held = max(visits[index].opens, minute), True
        late, out = time_tour(clock, clock.frame.ready)
        if late:
            # Without closing times a late truck gets its true times, for the checker to name.
            visits[0].opens = visits[0].at
            for visit in visits[settled:]:
                visit.closes = NEVER
            run_tour(clock, clock.frame.ready)
        trips = [
            Trip(truck=truck, position=position, load_kg=0, **stop._asdict(), **times._asdict())
            for position, (stop, times) in enumerate(zip(stops, times_of(clock), strict=True), 1)
        ]
        return late + self._excess_gaps(trips), out, trips

    def _excess_gaps(self, trips: Sequence[Trip]) -> int:
        day, excess = self._day, 0
        for name in {trip.order for trip in trips}:
            if (most := day.order_by_name[name].max_gap_min) is not None:
                tours = (trips, *self._timed.values())
                spans = sorted(unloading(day, t) for tour in tours for t in tour if t.order == name)
                excess += sum(max(0, b.start - a.end - most) for a, b in pairwise(spans))
        return excess
