"""Windows and pins that cannot both hold, found before any solving."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, permutations

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.limits import bay_limits
from sdvrp_core._domain.rules import broken_rules
from sdvrp_core._domain.schedule import schedule
from sdvrp_core._domain.trip import Commitments, Delay, Pin, Stop
from sdvrp_core._domain.words import clock, listed

# Rules that trips still to be planned can mend.
_OPEN_RULES = (
    "short_order",
    "must_run",
    "hours",
    "timed_task",
    "daily_driving",
    "whole_order",
    "gap",
)


def contradictions(day: Day) -> list[str]:
    if unknown := [*unknown_names(day), *_places(day)]:
        return unknown
    found = [*_windows(day), *_leading_trips(day), *_pins(day), *_exact_orders(day)]
    return list(dict.fromkeys([*found, *_pinned_windows(day), *_truck_count(day)]))


def unknown_names(day: Day) -> Iterator[str]:
    settled = day.commitments
    for trip in settled.binding:
        for kind, name, known in (
            ("truck", trip.truck, day.truck_by_name),
            ("order", trip.order, day.order_by_name),
            ("depot", trip.depot or day.factories[0], day.depot_by_name),
        ):
            if name not in known:
                yield (
                    f"The trip of {trip.truck} for order {trip.order} is pinned or has begun, "
                    f"but the day no longer has the {kind} {name}."
                )
    for name in settled.closed:
        if name not in day.truck_by_name:
            yield f"The day has no truck named {name}."


def _places(day: Day) -> Iterator[str]:
    for truck in day.trucks:
        if truck.home not in (None, *day.depot_by_name):
            yield f"The home of {truck.truck} is {truck.home}, but the day has no such depot."
    if closed := [limit.place for limit in bay_limits(day) if limit.most < 1]:
        yield f"No truck can be served at {listed(closed)}: a place needs at least one bay."


def _windows(day: Day) -> Iterator[str]:
    for order in day.orders:
        opens, closes = day.window(order)
        if opens > closes:
            opener = f"order {order.order}" if order.earliest == opens else order.customer
            closer = f"order {order.order}" if order.latest == closes else order.customer
            yield (
                f"Order {order.order} has no time to unload: the window of {opener} opens at "
                f"{clock(opens)}, after that of {closer} closes at {clock(closes)}."
            )
        if order.max_gap_min is not None and (order.min_gap_min or 0) > order.max_gap_min:
            yield (
                f"The loads of order {order.order} are to be at least {order.min_gap_min} min "
                f"apart, but at most {order.max_gap_min} min."
            )


def _leading_trips(day: Day) -> Iterator[str]:
    settled = day.commitments
    if not settled.leading:
        return
    alone = replace(day, commitments=Commitments(delays=_past_delays(settled)))
    # The surplus limit and that on trucks for a customer hold here only under same_rules.
    objective_free = {"surplus", "trucks_per_customer"} if not day.settings.same_rules else set()
    for broken in broken_rules(alone, "duration", settled.leading):
        mendable = broken.rule in _OPEN_RULES and broken.truck not in settled.closed
        if not mendable and broken.rule not in {"must_run", *objective_free}:
            yield f"Trips that are pinned or have begun break a rule. {broken.message}"


def _past_delays(settled: Commitments) -> tuple[Delay, ...]:
    return tuple(replace(delay, loads_from=0) for delay in settled.delays)


def _pins(day: Day) -> Iterator[str]:
    for pin in day.commitments.pins:
        truck, order = day.truck_by_name[pin.truck], day.order_by_name[pin.order]
        pinned = f"Order {pin.order} is pinned to {pin.truck}"
        if pin.truck in day.commitments.closed:
            yield f"{pinned}, but that truck takes no further trips."
        elif not day.may_serve(truck, order):
            yield f"{pinned}, but that truck or its driver may not or cannot carry it there."
        elif pin.depot is not None and not _is_preloaded(day, pin):
            if pin.depot in day.rail_depots and not truck.rail:
                yield f"{pinned} from {pin.depot}, but that truck cannot load at a rail depot."
            elif not day.supplies(pin.depot, order.product):
                yield f"{pinned} from {pin.depot}, but that depot has none of its product."


def _is_preloaded(day: Day, pin: Pin) -> bool:
    shift = day.shifts[pin.truck]
    return (shift.home, shift.preload) == (pin.depot, day.order_by_name[pin.order].product)


def _exact_orders(day: Day) -> Iterator[str]:
    carriers = defaultdict(list)
    for trip in day.commitments.binding:
        carriers[trip.order].append(trip.truck)
    for order, trucks in carriers.items():
        if day.order_by_name[order].exact and len(trucks) > 1:
            yield f"Order {order} is exact and takes one trip, but is pinned to {listed(trucks)}."


def _pinned_windows(day: Day) -> Iterator[str]:
    """Two pinned trips that a truck with one depot can make in neither order."""
    # Early breaks are placed by a rule of thumb, which proves nothing.
    day = day.with_settings(break_after_driving_min=None) if day.commitments.pins else day
    for truck in day.trucks:
        pins = day.commitments.pins_of(truck.truck)
        shift = day.shifts[truck.truck]
        if shift.depots != (shift.home,) or shift.preload is not None:
            continue
        first = [trip.stop for trip in day.commitments.leading_of(truck.truck)]
        for count in (1, 2):
            clashes = [
                group
                for group in combinations(pins, count)
                if all(
                    schedule(day, truck.truck, first + pinned_stops(day, turn)).late_min
                    for turn in permutations(group)
                )
            ]
            for group in clashes:
                yield (
                    f"{truck.truck} cannot make {listed(_with_window(day, p) for p in group)} "
                    f"and be back by {clock(day.shifts[truck.truck].deadline)}, as pinned."
                )
            if clashes:
                break


def pinned_stops(day: Day, pins: Iterable[Pin]) -> list[Stop]:
    return [Stop(pin.order, pin.depot or day.usual_depot(pin.truck, pin.order)) for pin in pins]


def _with_window(day: Day, pin: Pin) -> str:
    opens, closes = day.window(day.order_by_name[pin.order])
    limits = [f"from {clock(opens)}"] * (opens > 0) + [f"by {clock(closes)}"] * (closes < 48 * 60)
    return f"order {pin.order}" + (f" (unloading {', '.join(limits)})" if limits else "")


def _truck_count(day: Day) -> Iterator[str]:
    settled, limit = day.commitments, day.settings.max_trucks
    trucks = list(dict.fromkeys(trip.truck for trip in settled.binding))
    if isinstance(limit, int) and len(trucks) > limit:
        yield f"Trips are pinned to {listed(trucks)}, but the limit on trucks is {limit}."
