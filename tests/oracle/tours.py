"""Every tour that a truck can run on its own, with no cap on the trips for an order."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from sdvrp_core._domain.trip import Stop
from tests.oracle.timing import Timing, shortest_timing, tour_steps
from tests.oracle.vehicle import Vehicle


class Tour(NamedTuple):
    truck: str
    stops: tuple
    loads: tuple  # before any cut
    timing: Timing
    pairs: int
    km: float


@lru_cache(maxsize=16)
def valid_tours(day, name):
    """Each with its shortest timing. Staying at home is one, unless the truck has commitments."""
    vehicle, tours = Vehicle(day, name), []
    for stops, steps in sequences(vehicle):
        if not (_keeps_its_rules(vehicle, stops) and _keeps_its_commitments(vehicle, stops)):
            continue
        if timing := shortest_timing(vehicle, steps) if stops else Timing(0, ()):
            orders = [vehicle.orders[stop.order] for stop in stops]
            loads = [trip.load_kg for trip in vehicle.leading]
            loads += map(vehicle.full_load_kg, orders[len(loads) :])
            pairs, km = len({o.customer for o in orders}), sum(step.km for step in steps)
            km += vehicle.drive(vehicle.home, stops[0].depot)[1] if stops else 0
            tours.append(Tour(name, stops, tuple(loads), timing, pairs, km))
    return tours


def sequences(vehicle, stops=None):
    """(stops, steps) of all sequences whose last unloading could end within the truck's hours."""
    if stops is None:
        stops = tuple(Stop(trip.order, trip.depot) for trip in vehicle.leading)
    steps = tour_steps(vehicle, stops)
    worked = sum(step.handling_min for step in steps) + sum(s.driving_min for s in steps[:-1])
    if stops and worked > vehicle.longest:
        return
    yield stops, steps
    for order in vehicle.orders.values():
        if vehicle.may_serve(order) and not (order.exact and order.order in dict(stops)):
            for depot in vehicle.depots(order, first=not stops):
                yield from sequences(vehicle, (*stops, Stop(order.order, depot)))


def _keeps_its_rules(vehicle, stops):
    if not stops:
        return True
    truck, first = vehicle.truck, vehicle.orders[stops[0].order]
    rail_depots = {stop.depot for stop in stops[1:]} - set(vehicle.factories)
    return (
        truck.first_order in (None, first.order)
        and (not vehicle.preloaded or first.product == truck.preloaded)
        and len(rail_depots) <= vehicle.day.settings.max_rail_depots_per_truck
    )


def _keeps_its_commitments(vehicle, stops):
    settled, rest = vehicle.day.commitments, stops[len(vehicle.leading) :]
    if rest and vehicle.name in settled.closed:
        return False
    if rest and vehicle.name in settled.homebound and rest[0].depot != vehicle.home:
        return False
    pins = [Stop(pin.order, pin.depot) for pin in settled.pins if pin.truck == vehicle.name]
    by_order = Counter(pin.order for pin in pins) <= Counter(stop.order for stop in rest)
    return by_order and Counter(pin for pin in pins if pin.depot) <= Counter(rest)
