"""Stage 2's data: which truck could make which trips, and what is left after the leading ones."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import objective_rates
from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order, Truck
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.terms import Assignment, RoundTrips, keeps_margin, pinned_stops


class Option(NamedTuple):
    """Trips that one truck could make for one order, from one depot."""

    truck: str
    stop: Stop
    customer: str
    load_kg: int
    minutes: int  # c_ik
    km: float
    most: int  # l_ik


class Score(NamedTuple):
    value: float
    tie: float


@dataclass(frozen=True, kw_only=True)
class TripProblem:
    day: Day
    objective: Objective
    allocation: Mapping[str, str]
    time_share: float  # θ; infinite where (8) is dropped
    truck_limit: int | None
    round_trips: RoundTrips

    @cached_property
    def delivered_kg(self) -> Counter[str]:
        delivered: Counter[str] = Counter()
        for trip in self.day.commitments.leading:
            delivered[trip.order] += trip.load_kg
        return delivered

    @cached_property
    def visited(self) -> set[tuple[str, str]]:
        """The (truck, customer) pairs of the leading trips."""
        orders = self.day.order_by_name
        return {(t.truck, orders[t.order].customer) for t in self.day.commitments.leading}

    def needed_kg(self, order: Order) -> int:
        return max(0, self.day.needed_kg(order) - self.delivered_kg[order.order])

    def room_kg(self, order: Order) -> float:
        """The most that the order may still get."""
        surplus = 0 if order.exact else self.day.settings.surplus_limit(self.objective)
        if surplus is None:
            return math.inf
        return order.quantity_kg + surplus - self.delivered_kg[order.order]

    def may_cut(self, order: Order) -> bool:
        day = self.day
        return (
            day.settings.part_loads
            and not order.exact
            and not any(
                trip.order == order.order
                and trip.load_kg < day.truck_by_name[trip.truck].capacity_kg
                for trip in day.commitments.leading
            )
        )

    @cached_property
    def hours(self) -> dict[str, float]:
        """The minutes that each truck has for further round trips: θ e_k or e_k."""
        day, hours = self.day, {}
        for name, truck in day.truck_by_name.items():
            shift, leading = day.shifts[name], day.commitments.leading_of(name)
            left: float = shift.deadline - shift.ready
            if keeps_margin(day, truck):
                left = self.time_share * max(1, left) + TOLERANCE
            elif shift.preload is not None:
                left += day.handling_min(truck, day.factories[0], shift.preload)
            spent = sum(self.round_trips.of(truck, trip.stop).minutes for trip in leading)
            hours[name] = max(0, left - spent)
        return hours

    @cached_property
    def options(self) -> list[Option]:
        """(10): only the pairs of truck and order that can occur get variables."""
        day, options = self.day, []
        for truck in day.trucks:
            if truck.truck in day.commitments.closed:
                continue
            pinned = pinned_stops(day, truck.truck)
            wanted = Counter(pin.order for pin in day.commitments.pins_of(truck.truck))
            allocated = (Stop(*stop) for stop in self.allocation.items())
            for stop in dict.fromkeys((*allocated, *pinned)):
                order = day.order_by_name[stop.order]
                if not day.may_serve(truck, order) or not (
                    truck.rail or stop.depot == day.factories[0]
                ):
                    continue
                trip, load = self.round_trips.of(truck, stop), day.full_load_kg(truck, order)
                most = pinned[stop]
                if self.allocation[stop.order] == stop.depot:
                    most = max(self._useful_trips(truck, order, trip.minutes), wanted[stop.order])
                if most:
                    options.append(Option(truck.truck, stop, order.customer, load, *trip, most))
        return options

    def _useful_trips(self, truck: Truck, order: Order, minutes: int) -> int:
        load = self.day.full_load_kg(truck, order)
        # A truck that must run may need a trip for an order that is already served.
        enough = max(self.day.shifts[truck.truck].must_run, math.ceil(self.needed_kg(order) / load))
        room = self.room_kg(order) + (load - 1) * self.may_cut(order)
        in_time = self.hours[truck.truck] / minutes if minutes else math.inf
        return max(0, math.floor(min(enough, room / load, in_time)))

    def score(self, assignment: Assignment) -> Score:
        """Stage 2's objective and its tie-break, for the trips after the leading ones."""
        day, rates = self.day, objective_rates(self.day, self.objective)
        value, tie = 0.0, 0
        for name, stops in assignment.items():
            trips = [self.round_trips.of(day.truck_by_name[name], stop) for stop in stops]
            minutes, km = map(sum, zip(*trips, strict=True))
            pairs = len({(name, day.order_by_name[s.order].customer) for s in stops} - self.visited)
            value += rates[name].charge(minutes, pairs, km)
            value -= rates[name].fixed * bool(day.commitments.leading_of(name))
            tie += pairs if self.objective == "duration" else minutes
        return Score(round(value, 6), tie)
