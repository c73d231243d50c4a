"""Who stands at which bay, and when."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from sdvrp_core._domain.clock import Span
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.trip import Trip


class Peak(NamedTuple):
    trucks: int
    at: int  # the first minute with so many


def loading(day: Day, trip: Trip) -> Span:
    """Empty for a preload."""
    if day.is_preload(trip.truck, trip.position):
        return Span(trip.load_at, trip.load_at)
    truck, order = day.truck_by_name[trip.truck], day.order_by_name[trip.order]
    return Span(trip.load_at, trip.load_at + day.handling_min(truck, trip.depot, order.product))


def unloading(day: Day, trip: Trip) -> Span:
    truck, order = day.truck_by_name[trip.truck], day.order_by_name[trip.order]
    minutes = day.handling_min(truck, order.customer, order.product)
    return Span(trip.unload_at, trip.unload_at + minutes)


def stays(day: Day, trips: Iterable[Trip]) -> dict[str, list[Span]]:
    """The minutes for which each depot and customer has a truck at a bay."""
    spans = defaultdict(list)
    for trip in trips:
        spans[trip.depot].append(loading(day, trip))
        spans[day.order_by_name[trip.order].customer].append(unloading(day, trip))
    return spans


def peak(spans: Iterable[Span]) -> Peak:
    """The most at once. A bay is free again in the minute in which a truck finishes."""
    changes = sorted(change for start, end in spans for change in ((start, 1), (end, -1)))
    most, present = Peak(0, 0), 0
    for minute, change in changes:
        present += change
        if present > most.trucks:
            most = Peak(present, minute)
    return most
