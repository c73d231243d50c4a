"""The rule checker. Every plan passes through it, whoever made it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import pairwise

from sdvrp_core._domain.bays import unloading
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.limits import shared_limits
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.tour_rules import Violation, broken_tour_rules
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import clock, counted, hours, tonnes

__all__ = ["Violation", "broken_rules", "short_orders"]


def broken_rules(
    day: Day,
    objective: Objective,
    trips: Sequence[Trip],
    excused_orders: Set[str] = frozenset(),
    excused_trucks: Set[str] = frozenset(),
) -> tuple[Violation, ...]:
    """Every broken rule. A partial plan declares its short orders and its idle trucks."""
    if unknown := tuple(_unknown_names(day, trips)):
        return unknown
    tours: dict[str, list[Trip]] = defaultdict(list)
    for trip in sorted(trips, key=lambda trip: trip.position):
        tours[trip.truck].append(trip)
    used = set(tours)
    return (
        *(v for truck in day.trucks for v in broken_tour_rules(day, truck, tours[truck.truck])),
        *_orders(day, objective, trips, excused_orders),
        *_shared(day, objective, trips),
        *_must_run(day, used, excused_trucks),
    )


def short_orders(day: Day, delivered_kg: Mapping[str, int]) -> dict[str, int]:
    """The kg missing from each order that is not served within its tolerance."""
    return {
        order.order: order.quantity_kg - delivered_kg.get(order.order, 0)
        for order in day.orders
        if delivered_kg.get(order.order, 0) < day.needed_kg(order)
    }


def _unknown_names(day: Day, trips: Sequence[Trip]) -> Iterator[Violation]:
    for trip in trips:
        for kind, name, known in (
            ("truck", trip.truck, day.truck_by_name),
            ("order", trip.order, day.order_by_name),
            ("depot", trip.depot, day.depot_by_name),
        ):
            if name not in known:
                yield Violation("unknown_name", f"The day has no {kind} named {name}.")


def _orders(
    day: Day, objective: Objective, trips: Sequence[Trip], excused: Set[str]
) -> Iterator[Violation]:
    loads: dict[str, list[Trip]] = defaultdict(list)
    for trip in trips:
        loads[trip.order].append(trip)
    surplus_limit = day.settings.surplus_limit(objective)
    begun = {trip.order for trip in day.commitments.binding}
    for name, order in day.order_by_name.items():
        kg = sum(trip.load_kg for trip in loads[name])
        gets = f"Order {name} gets {tonnes(kg)} of {tonnes(order.quantity_kg)}"
        short = f"so it is short by {tonnes(order.quantity_kg - kg)}"
        if not loads[name]:
            if name not in excused:
                yield Violation("short_order", f"Order {name} gets no trip, {short}.", order=name)
            continue
        if order.exact:
            if len(loads[name]) > 1 or kg != order.quantity_kg:
                text = f"{gets} in {counted(len(loads[name]), 'trip')}; it must be exact, in one."
                yield Violation("exact_order", text, order=name)
            continue
        if kg < day.needed_kg(order) and name not in excused:
            allowed = tonnes(day.settings.max_remainder_kg)
            text = f"{gets}, {short}; at most {allowed} may be left over."
            yield Violation("short_order", text, order=name)
        elif kg < day.needed_kg(order) and day.settings.whole_orders and name not in begun:
            text = f"{gets}; an order that cannot be served in full must get nothing."
            yield Violation("whole_order", text, order=name)
        yield from _gaps(day, order, loads[name])
        if surplus_limit is not None and kg - order.quantity_kg > surplus_limit:
            text = f"{gets}; the surplus may be {tonnes(surplus_limit)} at most."
            yield Violation("surplus", text, order=name)
        light = sum(t.load_kg < day.truck_by_name[t.truck].capacity_kg for t in loads[name])
        if light > day.settings.part_loads:
            allowed = "only one is" if day.settings.part_loads else "none is"
            text = f"Order {name} has {counted(light, 'part load')}; {allowed} allowed."
            yield Violation("part_load", text, order=name)


def _gaps(day: Day, order: Order, trips: Sequence[Trip]) -> Iterator[Violation]:
    least, most = order.min_gap_min or 0, order.max_gap_min
    for one, after in pairwise(sorted(unloading(day, trip) for trip in trips if order.spaced)):
        gap = after.start - one.end
        if gap < least or (most is not None and gap > most):
            limit = f"at least {hours(least)}" if gap < least else f"at most {hours(most or 0)}"
            text = (
                f"Order {order.order}: one unloading ends at {clock(one.end)} and the next starts "
                f"at {clock(after.start)}; the gap must be {limit}."
            )
            yield Violation("gap", text, order=order.order)


def _shared(day: Day, objective: Objective, trips: Sequence[Trip]) -> Iterator[Violation]:
    by_place: dict[str, list[Trip]] = defaultdict(list)
    for trip in trips:
        for place in {"", trip.depot, day.order_by_name[trip.order].customer}:
            by_place[place].append(trip)
    for limit in shared_limits(day, objective, day.settings.hard_truck_limit):
        if message := limit.breach(day, by_place[limit.place]):
            yield Violation(limit.rule, message, place=limit.place or None)


def _must_run(day: Day, used: Set[str], excused: Set[str]) -> Iterator[Violation]:
    for name, shift in day.shifts.items():
        if shift.must_run and name not in used | excused and name not in day.commitments.closed:
            why = "is preloaded" if shift.preload is not None else "has a first order"
            yield Violation("must_run", f"{name} {why}, so it must be used.", truck=name)
