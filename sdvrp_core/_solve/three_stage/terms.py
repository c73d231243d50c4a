"""What the stages share: the factory, round trips and their cost, and stage 2's answer."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from sdvrp_core._domain.clock import Span
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import Rates, objective_rates
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order, Truck
from sdvrp_core._domain.trip import Stop

Stops = tuple[Stop, ...]

# Each truck's trips after its leading ones, in a suggested sequence. A stop names the depot
# that its order is allocated to, even where the trip comes first and so loads at the factory.
Assignment = Mapping[str, Stops]


class Result(NamedTuple):
    """How a stage ended, in that stage's own terms."""

    status: str
    value: float | None = None
    bound: float | None = None


class RoundTrip(NamedTuple):
    minutes: int
    km: float


class Terms:
    """A day and an objective as the study sees them."""

    def __init__(self, day: Day, objective: Objective) -> None:
        self.day, self.objective = day, objective
        self.factory = day.factories[0]  # the study knows one; every truck lives there
        self.under_way = {trip.truck for trip in day.commitments.leading}
        self.rates = objective_rates(day, objective)
        # Stages 1 and 3 minimise plain minutes, unless the objective is money or CO2.
        self.travel_rates = {
            truck: rates._replace(fixed=0) if objective in ("cost", "co2") else Rates(per_minute=1)
            for truck, rates in self.rates.items()
        }
        self._with_own_times = {row.truck for row in day.handling}
        self._round_trips: dict[tuple[object, Stop], RoundTrip] = {}

    def kind(self, truck: Truck) -> object:
        """Trucks of one kind drive and handle alike."""
        own_times = truck.truck in self._with_own_times and truck.truck
        return truck.type, truck.drive_factor, truck.handling_factor, own_times

    def round_trip(self, truck: Truck, stop: Stop) -> RoundTrip:
        """The study's c_ik, worked out once for each kind of truck."""
        if (key := (self.kind(truck), stop)) not in self._round_trips:
            day, order = self.day, self.day.order_by_name[stop.order]
            ways = ((stop.depot, order.customer), (order.customer, stop.depot))
            km = sum(day.drive_km(truck, *way) or 0 for way in ways)
            self._round_trips[key] = RoundTrip(day.round_trip_min(truck, order, stop.depot), km)
        return self._round_trips[key]

    def stock_key(self, stop: Stop) -> tuple[str, str]:
        return stop.depot, self.day.order_by_name[stop.order].product

    def keeps_margin(self, truck: Truck) -> bool:
        """Whether the truck is in the study's KF, and so falls under (8)."""
        return truck.rail and self.day.settings.max_rail_depots_per_truck > 0

    def pinned_stops(self, truck: str) -> Counter[Stop]:
        """The truck's pins that name a depot."""
        pins = self.day.commitments.pins_of(truck)
        return Counter(Stop(pin.order, pin.depot) for pin in pins if pin.depot is not None)

    def starts_at_factory(self, truck: str) -> bool:
        """Whether the truck's next trip loads at the factory, wherever its order is allocated."""
        return truck in self.day.commitments.homebound or truck not in self.under_way

    def may_come_first(self, truck: str, stop: Stop) -> bool:
        """Whether the preload, the first order and the factory let this be the next trip."""
        day, order = self.day, self.day.order_by_name[stop.order]
        if truck in self.under_way:
            return self.is_made(stop.order) or not self.starts_at_factory(truck)
        vehicle, preload = day.truck_by_name[truck], day.shifts[truck].preload
        if vehicle.first_order not in (None, stop.order):
            return False
        if preload is None:
            return self.is_made(stop.order)
        most = day.settings.surplus_limit(self.objective)
        surplus = day.full_load_kg(vehicle, order) - order.quantity_kg  # it is never lightened
        return preload == order.product and (most is None or surplus <= most)

    def is_made(self, order: str) -> bool:
        """Whether the factory makes the order's product."""
        return self.day.supplies(self.factory, self.day.order_by_name[order].product)

    def needs_preload(self, stop: Stop) -> bool:
        return stop.depot == self.factory and not self.is_made(stop.order)

    def window(self, truck: Truck, order: Order) -> Span:
        """When this truck may start to unload, so that it also finishes in time."""
        opens, closes = self.day.window(order)
        if order.finish_by is not None:
            unloading = self.day.handling_min(truck, order.customer, order.product)
            closes = min(closes, order.finish_by - unloading)
        return Span(opens, closes)

    def minutes_from(self, truck: str, free: int) -> int:
        """The most that the truck can work from this clock time, tasks aside."""
        shift, leading = self.day.shifts[truck], self.day.commitments.leading_of(truck)
        free = max(free, shift.ready)
        due = shift.due_back(leading[0].load_at) if leading else shift.deadline
        tasks = sum(max(0, min(end, due) - max(at, free)) for at, end in shift.timed_tasks)
        return max(0, min(shift.longest, due - free - tasks))

    def assignment_of(self, plan: Plan, allocation: Mapping[str, str] | None = None) -> Assignment:
        """A plan's trips as stage 2 sees them; without an allocation, where they really load."""
        assignment = {}
        for truck, trips in plan.tours.items():
            if stops := [t.stop for t in trips[len(self.day.commitments.leading_of(truck)) :]]:
                first = stops[0]
                pinned = stops.count(first) <= self.pinned_stops(truck)[first]
                if allocation and self.starts_at_factory(truck) and not pinned:
                    stops[0] = Stop(first.order, allocation[first.order])
                assignment[truck] = tuple(stops)
        return assignment
