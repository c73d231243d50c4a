"""Feedback for stage 2: a truck's day as it is really driven, not as a sum of round trips."""

from collections import Counter, defaultdict
from typing import Any, NamedTuple

from pyscipopt import quicksum

from sdvrp_core._domain.clock import NEVER, breaks_due
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.schedule import trip_minutes
from sdvrp_core._domain.tables import Truck
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.terms import starts_at_factory
from sdvrp_core._solve.three_stage.trip_model import TripModel
from sdvrp_core._solve.three_stage.trip_problem import Option


class Leg(NamedTuple):
    """How often a truck loads at one depot, serves an order, and drives on to another depot."""

    stop: Stop
    to: str
    count: Any
    at_start: int


def within_true_hours(m: TripModel) -> None:
    """Rule 4 and daily driving. It sees every minute but those spent waiting."""
    day, settings = m.day, m.day.settings
    for name, options in m.of_truck.items():
        m.check_budget()
        truck, shift = day.truck_by_name[name], day.shifts[name]
        legs = _rail_legs(m, name, options) if truck.rail else _factory_legs(m, options)
        drives = [_driving(day, truck, leg) for leg in legs]
        driving = quicksum(minutes * leg.count for minutes, leg in zip(drives, legs, strict=True))
        busy = driving + quicksum(_handling(day, truck, leg.stop) * leg.count for leg in legs)
        if every := settings.break_after_driving_min:
            driven = sum(minutes * leg.at_start for minutes, leg in zip(drives, legs, strict=True))
            breaks = m.variable("I", None, breaks_due(driven, every))
            m.require(driving <= every * (breaks + 1))
            busy += settings.break_min * breaks
        if (limit := settings.max_daily_driving_min or NEVER) < NEVER:
            m.require(driving <= limit)
        free = _free_from(day, truck)
        tasks = sum(
            max(0, min(end, shift.deadline) - max(at, free)) for at, end in shift.timed_tasks
        )
        hours = shift.deadline - free - tasks
        if shift.preload is not None and not day.commitments.leading_of(name):
            hours += day.handling_min(truck, day.factories[0], shift.preload)
        m.require(busy <= max(0, hours) * m.w[name])


def _factory_legs(m: TripModel, options: list[Option]) -> list[Leg]:
    return [Leg(o.stop, m.day.factories[0], m.u[o], m.trips_at_start(o)) for o in options]


def _rail_legs(m: TripModel, truck: str, options: list[Option]) -> list[Leg]:
    """A flow between depots: as many trips drive on to a depot as load there afterwards."""
    factory = m.day.factories[0]
    depots = list(dict.fromkeys([factory, *(option.stop.depot for option in options)]))
    stops = list(m.start.get(truck, ()))
    if stops and starts_at_factory(m.day, truck):
        stops[0] = Stop(stops[0].order, factory)
    at_start = Counter(zip(stops, [*(stop.depot for stop in stops[1:]), factory], strict=False))

    trips, reloads = defaultdict(list), defaultdict(list)
    for option in options:
        first = m.f.get(option, 0)
        reloads[option.stop.depot].append((option, m.u[option] - first))
        if m.moves_when_first(option) and option in m.f:
            trips[Stop(option.stop.order, factory)].append(first)
            trips[option.stop].append(m.u[option] - first)
        else:
            trips[option.stop].append(m.u[option])
    legs = []
    for stop, counts in trips.items():
        onward = [
            Leg(stop, to, m.variable("C", None, at_start[stop, to]), at_start[stop, to])
            for to in depots
        ]
        m.require(quicksum(leg.count for leg in onward) == quicksum(counts))
        legs += onward
    for depot in depots[1:]:
        arrivals = quicksum(leg.count for leg in legs if leg.to == depot)
        m.require(arrivals == quicksum(count for _, count in reloads[depot]))
        # A truck that reloads here also leaves this depot, and the rail depots altogether.
        there = m.binary(any(stop.depot == depot for stop in stops[1:]))
        for option, count in reloads[depot]:
            m.require(count <= option.most * there)
            m.require(m.y[option] - m.f.get(option, 0) <= there)
        away = [leg.count for leg in legs if leg.stop.depot == depot != leg.to]
        home = [leg.count for leg in legs if leg.stop.depot != factory == leg.to]
        m.require(quicksum(away) >= there)
        m.require(quicksum(home) >= there)
    return legs


def _driving(day: Day, truck: Truck, leg: Leg) -> int:
    customer = day.order_by_name[leg.stop.order].customer
    return day.drive_min(truck, leg.stop.depot, customer) + day.drive_min(truck, customer, leg.to)


def _handling(day: Day, truck: Truck, stop: Stop) -> int:
    order = day.order_by_name[stop.order]
    return sum(day.handling_min(truck, at, order.product) for at in (stop.depot, order.customer))


def _free_from(day: Day, truck: Truck) -> int:
    """The earliest time at which the truck could load its next trip."""
    free = day.shifts[truck.truck].ready
    if leading := day.commitments.leading_of(truck.truck):
        last = trip_minutes(day, truck.truck, [trip.stop for trip in leading])[-1]
        customer = day.order_by_name[leading[-1].order].customer
        at_factory = not truck.rail or starts_at_factory(day, truck.truck)
        depots = [day.factories[0]] if at_factory else day.depot_by_name
        nearest = min(day.drive_min(truck, customer, depot) for depot in depots)
        free = leading[-1].unload_at + last.unloading + nearest
    return max(free, day.commitments.not_before or 0)
