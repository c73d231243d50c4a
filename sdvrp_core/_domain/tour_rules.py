"""The rules that one truck's tour must keep on its own."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sdvrp_core._domain.bays import unloading
from sdvrp_core._domain.clock import NEVER, Span
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Spans, Truck
from sdvrp_core._domain.timeline import Activity, tour_activities
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import clock, hours, listed, tonnes


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str
    truck: str | None = None
    order: str | None = None
    position: int | None = None  # of the truck's trip
    place: str | None = None  # the depot or customer whose limit is broken


def broken_tour_rules(day: Day, truck: Truck, trips: Sequence[Trip]) -> Iterator[Violation]:
    yield from _commitments(day, truck.truck, trips)
    if not trips:
        return
    activities = tour_activities(day, truck.truck, trips)
    for check in (_first_trip, _depots, _permissions, _loads):
        yield from check(day, truck, trips)
    yield from _sequence(day, truck.truck, activities)
    yield from missed_windows(day, [t for t in trips if not day.commitments.is_held_up(t)])
    yield from _hours(day, truck.truck, activities)
    yield from _timed_tasks(day, truck.truck, activities)


def _about(trip: Trip, rule: str, text: str) -> Violation:
    message = f"{trip.truck}, trip {trip.position} (order {trip.order}): {text}."
    return Violation(rule, message, trip.truck, trip.order, trip.position)


def _first_trip(day: Day, truck: Truck, trips: Sequence[Trip]) -> Iterator[Violation]:
    first, shift = trips[0], day.shifts[truck.truck]
    preload = shift.preload
    if first.depot not in shift.first_depots:
        places = listed(shift.first_depots, joint="or")
        yield _about(first, "first_at_factory", f"a first trip must load at {places}")
    if truck.first_order not in (None, first.order):
        yield _about(first, "first_order", f"order {truck.first_order} must come first")
    if preload not in (None, day.order_by_name[first.order].product):
        yield _about(first, "preload", f"the preloaded {preload} must be delivered first")


def _depots(day: Day, truck: Truck, trips: Sequence[Trip]) -> Iterator[Violation]:
    loaded = [trip for trip in trips if not day.is_preload(trip.truck, trip.position)]
    at_rail = [trip for trip in loaded if trip.depot in day.rail_depots]
    for trip in loaded:
        product = day.order_by_name[trip.order].product
        if day.depot_by_name[trip.depot].kind == "yard":
            yield _about(trip, "product", f"{trip.depot} is a yard, where nothing is loaded")
        elif trip.depot not in day.shifts[truck.truck].depots:
            yield _about(trip, "rail_truck", f"this truck cannot load at {trip.depot}")
        elif trip.depot in day.factories and not day.supplies(trip.depot, product):
            yield _about(trip, "product", f"{trip.depot} does not make {product or 'the product'}")
    count, limit = len({trip.depot for trip in at_rail}), day.settings.max_rail_depots_per_truck
    if truck.rail and count > limit:
        text = f"{truck.truck} loads at {count} rail depots; the limit is {limit}."
        yield Violation("rail_depots", text, truck.truck)


def _permissions(day: Day, truck: Truck, trips: Sequence[Trip]) -> Iterator[Violation]:
    shift = day.shifts[truck.truck]
    if not shift.has_driver:
        yield Violation("driver", f"{truck.driver} may not drive {truck.truck}.", truck.truck)
    for trip in trips:
        order = day.order_by_name[trip.order]
        if order.customer in shift.barred_customers:
            text = f"the truck or its driver may not serve {order.customer}"
            yield _about(trip, "barred_customer", text)
        if order.product in shift.barred_products:
            text = f"the truck or its driver may not carry {order.product}"
            yield _about(trip, "barred_product", text)


def _loads(day: Day, truck: Truck, trips: Sequence[Trip]) -> Iterator[Violation]:
    for trip in trips:
        if not 0 < trip.load_kg <= truck.capacity_kg:
            text = f"a load of {tonnes(trip.load_kg)} on a truck of {tonnes(truck.capacity_kg)}"
            yield _about(trip, "capacity", text)
    first = trips[0]
    full = day.full_load_kg(truck, day.order_by_name[first.order])
    if (
        day.is_preload(truck.truck, 1)
        and first.load_kg < full
        and not day.commitments.leading_of(truck.truck)
    ):
        yield _about(first, "preload", f"all {tonnes(full)} of the preload must be delivered")


def _sequence(day: Day, truck: str, activities: Sequence[Activity]) -> Iterator[Violation]:
    ready = day.shifts[truck].ready
    if activities[0].start < ready:
        text = f"{truck} starts at {clock(activities[0].start)}, but is ready at {clock(ready)}."
        yield Violation("too_early", text, truck)
    not_before = day.commitments.not_before or 0
    if ready <= activities[0].start < not_before and not day.commitments.leading_of(truck):
        yield Violation("too_early", f"{truck} cannot start before {clock(not_before)}.", truck)
    for before, after in pairwise(activities):
        if after.start < before.end:
            text = (
                f"{truck}, trip {after.position}: is to {after.kind} at {clock(after.start)}, "
                f"but reaches {after.place} at {clock(before.end)}."
            )
            yield Violation("too_early", text, truck, position=after.position)


def missed_windows(day: Day, trips: Sequence[Trip]) -> Iterator[Violation]:
    for trip in trips:
        order = day.order_by_name[trip.order]
        unloads = f"unloading starts at {clock(trip.unload_at)}"
        for fault in _outside(trip.unload_at, day.window(order), day.closed(order), "the window"):
            yield _about(trip, "window", f"{unloads}, {fault}")
        if order.finish_by is not None and (ends := unloading(day, trip).end) > order.finish_by:
            text = f"unloading ends at {clock(ends)}, but must by {clock(order.finish_by)}"
            yield _about(trip, "finish_by", text)
        if not day.is_preload(trip.truck, trip.position):
            hours_there, closed = (
                day.loading_hours(trip.depot),
                day.depot_by_name[trip.depot].closed,
            )
            for fault in _outside(trip.load_at, hours_there, closed, trip.depot):
                yield _about(
                    trip, "depot_hours", f"loading starts at {clock(trip.load_at)}, {fault}"
                )


def _outside(minute: int, window: Span, closed: Spans, what: str) -> Iterator[str]:
    if minute < window.start:
        yield f"before {what} opens at {clock(window.start)}"
    if minute > window.end:
        yield f"after {what} closes at {clock(window.end)}"
    for start, end in closed:
        if start < minute < end:
            yield f"while {what} is closed from {clock(start)} to {clock(end)}"


def _hours(day: Day, truck: str, activities: Sequence[Activity]) -> Iterator[Violation]:
    back, deadline = activities[-1].end, day.shifts[truck].due_back(activities[0].start)
    if back > deadline:
        text = (
            f"{truck} is back at {clock(back)}, {hours(back - deadline)} after it must be "
            f"({clock(deadline)})."
        )
        yield Violation("hours", text, truck)
    driven = sum(step.minutes for step in activities if step.kind.startswith("drive"))
    limit = day.settings.max_daily_driving_min or NEVER
    if driven > limit:
        text = f"{truck} drives {hours(driven)}; the daily limit is {hours(limit)}."
        yield Violation("daily_driving", text, truck)


def _timed_tasks(day: Day, truck: str, activities: Sequence[Activity]) -> Iterator[Violation]:
    home = day.shifts[truck].home
    for task in day.shifts[truck].timed_tasks:
        if any(step.start < task.end and task.start < step.end for step in activities):
            text = (
                f"{truck} is not free at {home} for its task from {clock(task.start)} "
                f"to {clock(task.end)}."
            )
            yield Violation("timed_task", text, truck)


def _commitments(day: Day, truck: str, trips: Sequence[Trip]) -> Iterator[Violation]:
    settled, home = day.commitments, day.shifts[truck].home
    leading = settled.leading_of(truck)
    rest = trips[len(leading) :]
    if list(trips[: len(leading)]) != leading:
        text = f"{truck} does not keep the trips that are pinned or have begun."
        yield Violation("pin", text, truck)
    if rest and truck in settled.closed:
        yield _about(rest[0], "pin", "this truck may take no further trip")
    if rest and truck in settled.homebound and rest[0].depot != home:
        yield _about(rest[0], "pin", f"the truck is already on its way to {home}")
    loads_from = settled.loads_from(truck)
    if rest and (leading or settled.delays_of(truck)) and rest[0].load_at < loads_from:
        yield _about(rest[0], "too_early", f"it cannot load before {clock(loads_from)}")
    pins = settled.pins_of(truck)
    lacking = Counter(pin.order for pin in pins) - Counter(trip.order for trip in rest)
    from_depot = Counter((pin.order, pin.depot) for pin in pins if pin.depot is not None)
    elsewhere = from_depot - Counter((trip.order, trip.depot) for trip in rest)
    for order in dict.fromkeys([*lacking, *(order for order, _ in elsewhere)]):
        yield Violation("pin", f"{truck} lacks its pinned trip for order {order}.", truck, order)
