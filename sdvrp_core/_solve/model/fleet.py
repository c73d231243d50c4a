"""How many trucks a plan may use."""

import math
from statistics import fmean

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order

_MARGIN = 1.1


def estimate_truck_count(day: Day, objective: Objective) -> int:
    """The study's estimate (29) of the trucks that the day needs."""
    share = day.settings.rail_time_share
    availability = fmean(
        day.shifts[truck.truck].available_min * (share if truck.rail else 1) for truck in day.trucks
    )
    ordered = sum(order.quantity_kg for order in day.orders)
    round_trip = sum(_round_trip(day, order) * order.quantity_kg for order in day.orders) / ordered
    capacity = fmean(truck.capacity_kg for truck in day.trucks)
    needed = _MARGIN * ordered * round_trip / max(1, capacity * availability)
    spare = 2 if objective == "trucks" else 1
    preloaded = sum(shift.preload is not None for shift in day.shifts.values())
    return min(len(day.trucks), max(preloaded, math.ceil(needed - 1e-9) + spare))


def truck_limit(day: Day, objective: Objective) -> int | None:
    """What the setting max_trucks comes to before any raising."""
    setting = day.settings.max_trucks
    if setting == "auto":
        settled = day.commitments
        committed = {trip.truck for trip in settled.leading}
        committed |= {pin.truck for pin in (*settled.pins, *settled.preferred)}
        committed |= {name for name, shift in day.shifts.items() if shift.must_run}
        # A closed truck takes no more work, so another may step in.
        spare = len(committed.intersection(settled.closed))
        estimate = max(estimate_truck_count(day, objective), len(committed))
        return min(len(day.trucks), estimate + spare)
    return None if setting == "none" else setting


def _round_trip(day: Day, order: Order) -> float:
    """The fleet's mean round trip from the nearest depot that could supply the order."""
    kinds = {(t.type, t.drive_factor, t.handling_factor): t for t in day.trucks}
    fleet = [(t.type, t.drive_factor, t.handling_factor) for t in day.trucks]
    has_rail = any(truck.rail for truck in day.trucks)

    def mean_from(depot: str) -> float:
        minutes = {kind: day.round_trip_min(truck, order, depot) for kind, truck in kinds.items()}
        return fmean(minutes[kind] for kind in fleet)

    return min(
        mean_from(depot)
        for depot in day.depot_by_name
        if depot in day.factories
        or (has_rail and day.stock_kg.get((depot, order.product), 0) >= order.quantity_kg)
    )
