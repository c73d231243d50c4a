"""A plan that the user makes or edits by hand."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.own_plan import HandPlan, own_plan
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.trip import Stop

Tours = Mapping[str, list[Stop]]
_UNDO_STEPS = 50


@dataclass(frozen=True, kw_only=True)
class OwnPlan:
    day: Day
    made_from: Day | None
    tours: Tours
    objective: Objective = "duration"  # whose limits it is held to
    brought: HandPlan | None = None  # its times hold until the tours are changed
    copied: Plan | None = None
    earlier: tuple[Tours, ...] = ()
    edits: int = 0

    @classmethod
    def copy_of(cls, plan: Plan, made_from: Day | None) -> "OwnPlan":
        brought = HandPlan.of(plan)
        return cls(
            day=plan.day,
            made_from=made_from,
            tours=brought.tours,
            objective=plan.objective,
            brought=brought,
            copied=plan,
        )

    @property
    def hand_plan(self) -> HandPlan:
        brought = self.brought
        return brought if brought and brought.tours == self.tours else HandPlan(self.tours)

    @cached_property
    def plan(self) -> Plan:
        plan = own_plan(self.day, self.objective, self.hand_plan)
        if self.copied is None:
            return plan
        # What the copied plan already left short is no fault of the editing.
        declared = declare_shortfalls(plan)
        known = {entry.order: entry for entry in self.copied.unserved}
        unserved = tuple(
            replace(known[entry.order], missing_kg=entry.missing_kg)
            for entry in declared.unserved
            if entry.order in known and entry.missing_kg <= known[entry.order].missing_kg
        )
        idle = tuple(name for name in declared.idle_trucks if name in self.copied.idle_trucks)
        return replace(plan, unserved=unserved, idle_trucks=idle)

    def depots_for(self, truck: str, position: int, order: str) -> list[str]:
        """Where this trip may load."""
        day, shift = self.day, self.day.shifts[truck]
        depots = shift.first_depots if position == 1 else shift.depots
        if day.is_preload(truck, position):
            return list(depots)
        return [depot for depot in depots if day.supplies(depot, day.order_by_name[order].product)]

    def added(self, stop: Stop, truck: str, position: int) -> "OwnPlan":
        return self._edited(_inserted(self.tours, stop, truck, position))

    def removed(self, truck: str, position: int) -> "OwnPlan":
        return self._edited(_without(self.tours, truck, position))

    def moved(self, trip: tuple[str, int], truck: str, position: int, depot: str) -> "OwnPlan":
        stop = Stop(self.tours[trip[0]][trip[1] - 1].order, depot)
        return self._edited(_inserted(_without(self.tours, *trip), stop, truck, position))

    def undone(self) -> "OwnPlan":
        if not self.earlier:
            return self
        return replace(
            self, tours=self.earlier[-1], earlier=self.earlier[:-1], edits=self.edits + 1
        )

    def unknown_in(self, day: Day) -> list[str]:
        """The trucks, orders and depots that it uses and that `day` lacks."""
        trips = [(truck, stop) for truck, stops in self.tours.items() for stop in stops]
        lacking = [
            *(truck for truck, _ in trips if truck not in day.truck_by_name),
            *(stop.order for _, stop in trips if stop.order not in day.order_by_name),
            *(stop.depot for _, stop in trips if stop.depot not in day.depot_by_name),
        ]
        return list(dict.fromkeys(lacking))

    def _edited(self, tours: Tours) -> "OwnPlan":
        earlier = (*self.earlier, self.tours)[-_UNDO_STEPS:]
        tours = {truck: list(self._reloaded(truck, stops)) for truck, stops in tours.items()}
        return replace(self, tours=tours, earlier=earlier, edits=self.edits + 1)

    def _reloaded(self, truck: str, stops: list[Stop]) -> Iterator[Stop]:
        """A trip that an edit puts where its depot cannot be used loads at the usual factory."""
        before = self.tours.get(truck, [])
        for position, stop in enumerate(stops, 1):
            first = position == 1
            stays = stop in (before[:1] if first else before[1:])
            if stays or stop.depot in self.depots_for(truck, position, stop.order):
                yield stop
            else:
                yield stop._replace(depot=self.day.usual_depot(truck, stop.order, first=first))


def _inserted(tours: Tours, stop: Stop, truck: str, position: int) -> Tours:
    stops = tours.get(truck, [])
    return {**tours, truck: [*stops[: position - 1], stop, *stops[position - 1 :]]}


def _without(tours: Tours, truck: str, position: int) -> Tours:
    return {**tours, truck: [*tours[truck][: position - 1], *tours[truck][position:]]}
