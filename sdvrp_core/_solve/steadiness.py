"""Keep a replan close to the plan that the drivers already have."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.retiming import retimed, standing_plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.trip import Trip

_NEW_TIMES = 0.5  # for a truck that keeps its trips, where a trip at another depot counts 1


class Steadiness:
    def __init__(self, day: Day, objective: Objective) -> None:
        self._day, self._settled = day, day.commitments
        self.earlier = standing_plan(day, objective) if day.commitments.earlier else None

    def changes(self, plan: Plan) -> float:
        """2 for a trip that left its truck and 1 for another depot, as the search counts them."""
        if not (preferred := self._settled.preferred):
            return 0
        leading = set(self._settled.leading)
        free = [trip for trip in plan.trips if trip not in leading]
        moved = Counter((p.truck, p.order) for p in preferred)
        moved -= Counter((t.truck, t.order) for t in free)
        reloaded = Counter((p.truck, p.order, p.depot) for p in preferred if p.depot)
        reloaded -= Counter((t.truck, t.order, t.depot) for t in free)
        alike = self._alike(plan).items()
        shuffled = sum(_timed(trips) != _timed(plan.tours[truck]) for truck, trips in alike)
        return moved.total() + reloaded.total() + _NEW_TIMES * shuffled

    def differs(self, plan: Plan) -> bool:
        return self.earlier is not None and plan.trips != self.earlier.trips

    def versions(self, plan: Plan) -> Iterator[Plan]:
        """The plan, and the same loads on the same trucks with more of the earlier times.

        The search puts no price on sequences and times, and changes them in passing.
        """
        yield plan
        alike = self._alike(plan) if self._settled.preferred else {}
        if all(_timed(trips) == _timed(plan.tours[truck]) for truck, trips in alike.items()):
            return
        others = {truck: trips for truck, trips in plan.tours.items() if truck not in alike}
        before = {**others, **alike}
        tours = {truck: [trip.stop for trip in trips] for truck, trips in before.items()}
        # Trucks with new work take the bays that are left, or keep those that the search gave them.
        for anew in dict.fromkeys([tuple(others), ()]):
            yield replace(plan, trips=retimed(self._day, plan.objective, tours, before, anew).trips)

    def _alike(self, plan: Plan) -> Mapping[str, Sequence[Trip]]:
        """The earlier tours of the trucks that still make the same trips, in whatever sequence."""
        return {
            truck: trips
            for truck, trips in (self.earlier.tours if self.earlier else {}).items()
            if Counter(t.stop for t in trips) == Counter(t.stop for t in plan.tours.get(truck, ()))
        }


def _timed(trips: Sequence[Trip]) -> list[tuple[object, ...]]:
    return [(trip.stop, trip.load_at, trip.unload_at) for trip in trips]
