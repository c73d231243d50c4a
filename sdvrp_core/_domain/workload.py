"""What can be said before planning: lower bounds on the trucks' time, so never a false alarm."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Order, Truck


@dataclass(frozen=True)
class Workload:
    needed_min: int  # no plan serves the orders that are within reach in less
    available_min: int
    out_of_reach: tuple[Order, ...]  # a single trip is longer than any truck's day

    @property
    def exceeds_fleet(self) -> bool:
        return self.needed_min > self.available_min


def workload(day: Day) -> Workload:
    """Each order by its quickest truck and depot, with no waiting and no end to rail stock."""
    fleet = [truck for truck in day.trucks if day.shifts[truck.truck].has_driver]
    kinds = _equally_fast(day, fleet)

    @cache
    def least(kind: int, customer: str, product: str) -> float:
        return _least_trip_min(day, kinds[kind][0], customer, product)

    needed, out_of_reach = 0.0, []
    for order in day.orders:
        trips = [
            (minutes, day.full_load_kg(truck, order), day.shifts[truck.truck].longest)
            for kind, trucks in enumerate(kinds)
            if (minutes := least(kind, order.customer, order.product)) < math.inf
            for truck in trucks
            if day.may_serve(truck, order)
        ]
        if fitting := [(minutes, kg) for minutes, kg, longest in trips if minutes <= longest]:
            need = day.needed_kg(order)
            fewest = math.ceil(need / max(kg for _, kg in fitting))
            by_trips = fewest * min(minutes for minutes, _ in fitting)
            needed += max(by_trips, min(need * minutes // kg for minutes, kg in fitting))
        elif trips:
            out_of_reach.append(order)
    available = sum(max(0, day.shifts[truck.truck].longest) for truck in fleet)
    return Workload(int(needed), available, tuple(out_of_reach))


def _equally_fast(day: Day, fleet: list[Truck]) -> list[list[Truck]]:
    with_own_times = {row.truck for row in day.handling}
    kinds = defaultdict(list)
    for truck in fleet:
        shift = day.shifts[truck.truck]
        speed = (truck.type, truck.drive_factor, truck.handling_factor)
        own = truck.truck if truck.truck in with_own_times else None
        kinds[speed, own, shift.home, shift.depots, shift.preload].append(truck)
    return list(kinds.values())


def _least_trip_min(day: Day, truck: Truck, customer: str, product: str) -> float:
    """From the start of loading until the truck reaches its next depot or its home."""
    shift = day.shifts[truck.truck]
    ways_there = [
        day.handling_min(truck, depot, product) + day.drive_min(truck, depot, customer)
        for depot in shift.depots
        if day.supplies(depot, product)
    ]
    if shift.preload == product:
        ways_there.append(day.drive_min(truck, shift.home, customer))
    onwards = min(day.drive_min(truck, customer, place) for place in (shift.home, *shift.depots))
    return min(ways_there, default=math.inf) + day.handling_min(truck, customer, product) + onwards
