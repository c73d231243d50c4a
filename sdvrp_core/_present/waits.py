"""Each truck's day with the cause of every wait: what kept it from starting in that minute."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal

from sdvrp_core._domain.bays import stays, unloading
from sdvrp_core._domain.clock import Span
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.tables import Spans
from sdvrp_core._domain.timeline import Activity, timeline, tour_activities

Cause = Literal["delay", "hours", "gap", "bay"]


@dataclass(frozen=True)
class Step(Activity):
    cause: Cause | None = None  # of a wait; None if the place could have served the truck
    on_the_way: bool = False  # to its place, rather than at it


def truck_days(plan: Plan) -> dict[str, list[Step]]:
    yard = _Yard(plan)
    return {truck: list(yard.steps(truck)) for truck in plan.tours}


def queueing_min(steps: Iterable[Step]) -> int:
    return sum(step.minutes for step in steps if step.cause == "bay")


def trucks_by_minute(spans: Iterable[Span]) -> Counter[int]:
    return Counter(minute for span in spans for minute in range(*span))


class _Yard:
    def __init__(self, plan: Plan) -> None:
        self._plan, day = plan, plan.day
        self._at_bays = {
            place: trucks_by_minute(spans)
            for place, spans in stays(day, plan.trips).items()
            if day.bays(place) is not None
        }
        self._unloadings: dict[str, list[Span]] = defaultdict(list)
        for trip in plan.trips:
            if day.order_by_name[trip.order].spaced:
                self._unloadings[trip.order].append(unloading(day, trip))

    def steps(self, truck: str) -> Iterator[Step]:
        day, trips = self._plan.day, self._plan.tours[truck]
        tour = tour_activities(day, truck, trips)
        following = dict(pairwise(tour))
        for activity in timeline(day, truck, trips):
            step = Step(**vars(activity))
            if step.kind == "wait":
                after = tour[tour.index(activity) :]
                visit = next(other for other in after if other.kind in ("load", "unload"))
                order = trips[(visit.position or 1) - 1].order
                yield from self._by_cause(step, visit, order, self._late(truck, tour, visit))
            else:
                moving = following[activity] if step.kind == "break" else step
                yield replace(step, on_the_way=moving.kind.startswith("drive"))

    def _late(self, truck: str, tour: Sequence[Activity], visit: Activity) -> range:
        """The minutes by which reports put off this visit, which was then the truck's next."""
        starts = [other.start for other in tour if other.kind in ("load", "unload")]
        previous = max((start for start in starts if start < visit.start), default=-1)
        delays = self._plan.day.commitments.delays_of(truck)
        delays = [delay for delay in delays if previous < (delay.at or 0) <= visit.start]
        end = max((delay.loads_from or visit.start for delay in delays), default=0)
        return range(end - sum(delay.minutes for delay in delays), end)

    def _by_cause(
        self, wait: Step, visit: Activity, order_name: str, late: range
    ) -> Iterator[Step]:
        day = self._plan.day
        order, own = day.order_by_name[order_name], Span(visit.start, visit.end)
        closed: Spans
        if visit.kind == "load":
            opens = day.loading_hours(visit.place).start
            closed, earlier = day.depot_by_name[visit.place].closed, []
        else:
            opens, closed = day.window(order).start, day.closed(order)
            earlier = [span for span in self._unloadings[order_name] if span.start < own.start]
        turn = max((span.end + (order.min_gap_min or 0) for span in earlier), default=0)
        bays, present = day.bays(visit.place), self._at_bays.get(visit.place, Counter())

        def cause(minute: int) -> Cause | None:
            if minute in late:
                return "delay"
            if minute < opens or any(start < minute < end for start, end in closed):
                return "hours"
            if minute < turn:
                return "gap"
            # A bay that another truck is to take before this one would be done is not free.
            needed = range(minute, min(minute + visit.minutes, own.start))
            return "bay" if bays and any(present[at] >= bays for at in needed) else None

        for why, run in groupby(range(wait.start, wait.end), cause):
            minutes = list(run)
            start, end = minutes[0], minutes[-1] + 1
            yield replace(wait, start=start, end=end, cause=why, on_the_way=why == "delay")
