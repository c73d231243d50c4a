"""Stage 2's data: which truck could make which trips, and what is left after the leading ones."""

import math
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._domain.tables import Order, Truck
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.terms import Assignment, Terms


class Option(NamedTuple):
    """Trips that one truck could make for one order, from one depot."""

    truck: str
    stop: Stop
    customer: str
    load_kg: int
    minutes: int  # c_ik
    km: float
    most: int  # l_ik


class TripScore(NamedTuple):
    value: float
    tie: float


class TripProblem:
    """`time_share` is θ, and infinite where (8) is dropped."""

    def __init__(
        self, terms: Terms, allocation: Mapping[str, str], time_share: float, limit: int | None
    ) -> None:
        self.terms, self.day, self.objective = terms, terms.day, terms.objective
        self.allocation, self.time_share, self.truck_limit = allocation, time_share, limit
        self.delivered_kg: Counter[str] = Counter()  # by the leading trips
        self.visited: set[tuple[str, str]] = set()  # their (truck, customer) pairs
        for trip in self.day.commitments.leading:
            self.delivered_kg[trip.order] += trip.load_kg
            self.visited.add((trip.truck, self.day.order_by_name[trip.order].customer))

    def needed_kg(self, order: Order) -> int:
        return max(0, self.day.needed_kg(order) - self.delivered_kg[order.order])

    def room_kg(self, order: Order) -> float:
        """The most that the order may still get."""
        surplus = 0 if order.exact else self.day.settings.surplus_limit(self.objective)
        if surplus is None:
            return math.inf
        return order.quantity_kg + surplus - self.delivered_kg[order.order]

    def allows_part_load(self, order: Order) -> bool:
        """Whether one load may still be a part load: each order has at most one."""
        day = self.day
        begun = (trip for trip in day.commitments.leading if trip.order == order.order)
        all_full = all(t.load_kg >= day.truck_by_name[t.truck].capacity_kg for t in begun)
        return day.settings.part_loads and not order.exact and all_full

    @cached_property
    def hours(self) -> dict[str, float]:
        """The minutes that each truck has for further round trips: θ e_k or e_k."""
        day, hours = self.day, {}
        for name, truck in day.truck_by_name.items():
            shift, leading = day.shifts[name], day.commitments.leading_of(name)
            left: float = shift.longest
            if self.terms.keeps_margin(truck):
                left = self.time_share * max(1, left) + TOLERANCE
            elif shift.preload is not None:
                left += day.handling_min(truck, self.terms.factory, shift.preload)
            spent = sum(self.terms.round_trip(truck, trip.stop).minutes for trip in leading)
            hours[name] = max(0, left - spent)
        return hours

    @cached_property
    def options(self) -> list[Option]:
        """(10): only the pairs of truck and order that can occur get variables."""
        day, factory, options = self.day, self.terms.factory, []
        for truck in day.trucks:
            if truck.truck in day.commitments.closed:
                continue
            pinned = self.terms.pinned_stops(truck.truck)
            wanted = Counter(pin.order for pin in day.commitments.pins_of(truck.truck))
            allocated = (Stop(*stop) for stop in self.allocation.items())
            for stop in dict.fromkeys((*allocated, *pinned)):
                order = day.order_by_name[stop.order]
                if not day.may_serve(truck, order) or not (truck.rail or stop.depot == factory):
                    continue
                trip, load = self.terms.round_trip(truck, stop), day.full_load_kg(truck, order)
                most = pinned[stop]
                if self.allocation[stop.order] == stop.depot:
                    most = max(self._useful_trips(truck, order, trip.minutes), wanted[stop.order])
                if self.terms.needs_preload(stop):
                    on_board = truck.truck not in self.terms.under_way
                    most = min(most, int(on_board and self.terms.may_come_first(truck.truck, stop)))
                if most:
                    options.append(Option(truck.truck, stop, order.customer, load, *trip, most))
        return options

    def _useful_trips(self, truck: Truck, order: Order, minutes: int) -> int:
        load = self.day.full_load_kg(truck, order)
        # A truck that must run may need a trip for an order that is already served.
        enough = max(self.day.shifts[truck.truck].must_run, math.ceil(self.needed_kg(order) / load))
        room = self.room_kg(order) + (load - 1) * self.allows_part_load(order)
        in_time = self.hours[truck.truck] / minutes if minutes else math.inf
        return max(0, math.floor(min(enough, room / load, in_time)))

    def score(self, assignment: Assignment) -> TripScore:
        """Stage 2's objective and its tie-break, for the trips after the leading ones."""
        day, rates, value, tie = self.day, self.terms.rates, 0.0, 0
        for name, stops in assignment.items():
            trips = [self.terms.round_trip(day.truck_by_name[name], stop) for stop in stops]
            minutes, km = map(sum, zip(*trips, strict=True))
            pairs = len({(name, day.order_by_name[s.order].customer) for s in stops} - self.visited)
            value += rates[name].charge(minutes, pairs, km)
            value -= rates[name].fixed * (name in self.terms.under_way)
            tie += pairs if self.objective == "duration" else minutes
        return TripScore(round(value, 6), tie)
