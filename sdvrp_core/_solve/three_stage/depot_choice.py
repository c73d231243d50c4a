"""Stage 1's data: which depots could supply each order, and at what cost."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.trip import Pin, Stop
from sdvrp_core._solve.three_stage.terms import RoundTrips, keeps_margin, travel_rates


class DepotChoice:
    """The study's D_ij, for the factory and for each rail depot that could do better."""

    def __init__(self, day: Day, objective: Objective, round_trips: RoundTrips) -> None:
        self.day, self._round_trips = day, round_trips
        closed = day.commitments.closed
        self._rail_trucks = [
            t for t in day.trucks if keeps_margin(day, t) and t.truck not in closed
        ]
        self._hours = {
            name: day.settings.rail_time_share * (shift.deadline - shift.ready) + TOLERANCE
            for name, shift in day.shifts.items()
        }
        self._surplus_limit = (
            None if day.settings.part_loads else day.settings.surplus_limit(objective)
        )
        self.ordered_kg = {order.order: order.quantity_kg for order in day.orders}
        self.stock_kg = Counter(day.stock_kg)
        for trip in day.commitments.leading:
            self.ordered_kg[trip.order] = max(0, self.ordered_kg[trip.order] - trip.load_kg)
            self.stock_kg[self.shelf(trip.stop)] -= trip.load_kg

        # One fleet prices all of an order's depots, so that they compare like for like.
        rates, fleet = travel_rates(day, objective), self._rail_trucks or day.trucks
        alike = defaultdict(list)
        for truck in fleet:
            alike[round_trips.kind(truck), rates[truck.truck]].append(truck)

        def mean_cost(stop: Stop) -> float:
            trips = ((r, len(ts), round_trips.of(ts[0], stop)) for (_, r), ts in alike.items())
            return sum(n * r.charge(t.minutes, 0, t.km) for r, n, t in trips) / len(fleet)

        self.cost: dict[Stop, float] = {}
        self._least_minutes: dict[Stop, int] = {}
        settled = _settled_depots(day)
        for order in day.orders:
            home = Stop(order.order, day.factories[0])
            self.cost[home] = mean_cost(home)
            for depot in day.depot_by_name:
                stop = Stop(order.order, depot)
                minutes = self._rail_minutes(order, depot)
                is_open = minutes is not None and settled[order.order] <= {depot}
                if is_open and (cost := mean_cost(stop)) < self.cost[home]:
                    self.cost[stop], self._least_minutes[stop] = cost, minutes or 0
        self.rail_options = [stop for stop in self.cost if stop.depot != day.factories[0]]

    def shelf(self, stop: Stop) -> tuple[str, str]:
        return stop.depot, self.day.order_by_name[stop.order].product

    def saving(self, stop: Stop) -> float:
        return self.cost[Stop(stop.order, self.day.factories[0])] - self.cost[stop]

    def rail_workload(self, stops: Iterable[Stop]) -> float:
        """The least share of the rail trucks' bookable hours that these options would take."""
        hours = sum(max(0, self._hours[truck.truck]) for truck in self._rail_trucks)
        return sum(self._least_minutes.get(stop, 0) for stop in stops) / max(1, hours)

    def _rail_minutes(self, order: Order, depot: str) -> int | None:
        """The least time that rail trucks need to serve the order there; None if they cannot."""
        day, stop, kg = self.day, Stop(order.order, depot), self.ordered_kg[order.order]
        if not 0 < kg <= self.stock_kg[self.shelf(stop)] or depot == day.factories[0]:
            return None
        able = [
            (day.full_load_kg(truck, order), minutes)
            for truck in self._rail_trucks
            if day.may_serve(truck, order)
            and (minutes := self._round_trips.of(truck, stop).minutes) <= self._hours[truck.truck]
        ]
        if not able:
            return None
        trips = math.ceil(max(1, kg - day.settings.max_remainder_kg) / max(able)[0])
        if self._surplus_limit is not None and trips * min(able)[0] > kg + self._surplus_limit:
            return None
        return trips * min(minutes for _, minutes in able)


def _settled_depots(day: Day) -> dict[str, set[str]]:
    """The depots that first orders and commitments tie each order to."""
    depots = defaultdict(set)
    for truck in day.trucks:
        if truck.first_order is not None:
            depots[truck.first_order].add(day.factories[0])
    # A first trip says nothing about its order's depot, since it always loads at the factory.
    begun = (
        Pin(trip.truck, trip.order, trip.depot if trip.position > 1 else None)
        for trip in day.commitments.leading
    )
    for pin in (*begun, *day.commitments.pins):
        if depot := pin.depot if day.truck_by_name[pin.truck].rail else day.factories[0]:
            depots[pin.order].add(depot)
    return depots
