"""What the three stages share: round trips, what they cost, and the form of stage 2's answer."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import Rates, objective_rates
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Truck
from sdvrp_core._domain.trip import Stop

# Each truck's trips after its leading ones, in a suggested order. A stop names the depot that
# its order is allocated to, even where the trip comes first and so loads at the factory.
Assignment = Mapping[str, tuple[Stop, ...]]


class RoundTrip(NamedTuple):
    minutes: int
    km: float


class RoundTrips:
    """The study's c_ik, worked out once for trucks that drive and handle alike."""

    def __init__(self, day: Day) -> None:
        self._day = day
        self._named = {row.truck for row in day.handling}
        self._known: dict[tuple[object, Stop], RoundTrip] = {}

    def kind(self, truck: Truck) -> object:
        own_times = truck.truck in self._named and truck.truck
        return truck.type, truck.drive_factor, truck.handling_factor, own_times

    def of(self, truck: Truck, stop: Stop) -> RoundTrip:
        key = (self.kind(truck), stop)
        if key not in self._known:
            day, order = self._day, self._day.order_by_name[stop.order]
            ways = ((stop.depot, order.customer), (order.customer, stop.depot))
            self._known[key] = RoundTrip(
                day.round_trip_min(truck, order, stop.depot),
                sum(day.drive_km(truck, *way) or 0 for way in ways),
            )
        return self._known[key]


def travel_rates(day: Day, objective: Objective) -> dict[str, Rates]:
    """What stages 1 and 3 minimise: plain minutes, unless the objective is money or CO2."""
    if objective in ("duration", "trucks"):
        return dict.fromkeys(day.truck_by_name, Rates(per_minute=1))
    return {
        name: rates._replace(fixed=0) for name, rates in objective_rates(day, objective).items()
    }


def keeps_margin(day: Day, truck: Truck) -> bool:
    """Whether the truck is in the study's KF, and so falls under (8)."""
    return truck.rail and day.settings.max_rail_depots_per_truck > 0


def pinned_stops(day: Day, truck: str) -> Counter[Stop]:
    """The truck's pins that name a depot."""
    pins = day.commitments.pins_of(truck)
    return Counter(Stop(pin.order, pin.depot) for pin in pins if pin.depot is not None)


def starts_at_factory(day: Day, truck: str) -> bool:
    """Whether the truck's next trip loads at the factory, wherever its order is allocated."""
    return truck in day.commitments.homebound or not day.commitments.leading_of(truck)


def assignment_of(plan: Plan, allocation: Mapping[str, str] | None = None) -> Assignment:
    """A plan's trips as stage 2 sees them; without an allocation, at the depots where they load."""
    day, assignment = plan.day, {}
    for truck, trips in plan.tours.items():
        stops = [trip.stop for trip in trips[len(day.commitments.leading_of(truck)) :]]
        if not stops:
            continue
        first = stops[0]
        pinned = stops.count(first) <= pinned_stops(day, truck)[first]
        if allocation and starts_at_factory(day, truck) and not pinned:
            stops[0] = Stop(first.order, allocation[first.order])
        assignment[truck] = tuple(stops)
    return assignment
