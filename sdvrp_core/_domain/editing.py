"""Change a plan by hand. The result may break rules, but never what is settled."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.incidents import incident_notes
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.replan import pin_of, replan_day
from sdvrp_core._domain.retiming import retimed
from sdvrp_core._domain.trip import Pin, Stop, Trip
from sdvrp_core._domain.words import clock

NO_TRUCK_YET = "No truck has been given this load yet."


class EditError(ValueError):
    """The change is not made; the message says why."""


class Place(NamedTuple):
    truck: str
    position: int  # from 1


class _Leg(NamedTuple):
    stop: Stop
    pinned: bool = False
    is_new_here: bool = False


def moved(plan: Plan, source: Place, target: Place) -> Plan:
    """`target` is where the trip is afterwards. A pin moves with its trip."""
    tours = _legs(plan)
    leg = _taken(plan, tours, source)
    _put(plan, tours, leg, target)
    return _rebuilt(plan, tours)


def added(plan: Plan, order: str, target: Place) -> Plan:
    if order not in plan.day.order_by_name:
        raise EditError(f"The day has no order named {order}.")
    tours = _legs(plan)
    _put(plan, tours, _Leg(Stop(order, "")), target)
    return _rebuilt(plan, tours)


def removed(plan: Plan, source: Place) -> Plan:
    tours = _legs(plan)
    _taken(plan, tours, source)
    return _rebuilt(plan, tours)


def loading_at(plan: Plan, source: Place, depot: str) -> Plan:
    tours = _legs(plan)
    leg = _taken(plan, tours, source)
    if depot not in depots_for(plan.day, source, leg.stop.order):
        raise EditError(f"This trip cannot load at {depot}.")
    _put(plan, tours, leg._replace(stop=leg.stop._replace(depot=depot)), source)
    return _rebuilt(plan, tours)


def with_trip_pinned(plan: Plan, place: Place, pinned: bool) -> Plan:
    _taken(plan, _legs(plan), place)
    trip = plan.tours[place.truck][place.position - 1]
    trips = [other for other in pinned_trips(plan) if other != trip] + [trip] * pinned
    return _with_pins(plan, trips, plan.day.commitments.pinned_trucks)


def with_truck_pinned(plan: Plan, truck: str, pinned: bool) -> Plan:
    settled = plan.day.commitments
    if truck not in settled.pinned_trucks:
        _require_open(plan.day, truck)
    trucks = [other for other in settled.pinned_trucks if other != truck] + [truck] * pinned
    return _with_pins(plan, [trip for trip in pinned_trips(plan) if trip.truck != truck], trucks)


def under_way(plan: Plan, now: int | None) -> Plan:
    """The same trips, of which those begun by `now` are settled."""
    require_no_earlier(plan, now)
    return replace(plan, day=replan_day(plan, now), bound=None)


def require_no_earlier(plan: Plan, now: int | None) -> None:
    settled = plan.day.commitments
    times = [each.at or 0 for reports in (settled.breakdowns, settled.delays) for each in reports]
    if (now or 0) < (last := max(times, default=0)):
        raise EditError(
            f"A breakdown or a delay was reported at {clock(last)}, so it cannot be earlier "
            "than that. Undo the report to go back."
        )
    for trip in settled.leading:
        if trip.order in settled.cancelled and (now or 0) <= trip.load_at:
            raise EditError(
                f"Order {trip.order} was cancelled after {trip.truck} had loaded for it at "
                f"{clock(trip.load_at)}, so it must be later than that. Undo the report to go back."
            )


def pinned_trips(plan: Plan) -> list[Trip]:
    """The trip that meets each pin."""
    settled, found = plan.day.commitments, list[Trip]()
    for pin in settled.pins:
        free = plan.tours.get(pin.truck, ())[len(settled.leading_of(pin.truck)) :]
        like = [t for t in free if t.order == pin.order and pin.depot in (None, t.depot)]
        like.sort(key=lambda trip: trip.position != pin.position)
        found += [trip for trip in like if trip not in found][:1]
    return found


def depots_for(day: Day, place: Place, order: str) -> list[str]:
    """Where a trip in this place of a truck's day may load."""
    shift, settled = day.shifts[place.truck], day.commitments
    if day.is_preload(*place):
        return list(shift.first_depots)
    depots = shift.first_depots if place.position == 1 else shift.depots
    if place.truck in settled.homebound:
        is_next = place.position == len(settled.leading_of(place.truck)) + 1
        depots = (shift.home,) if is_next else depots
    return [depot for depot in depots if day.supplies(depot, day.order_by_name[order].product)]


def owning_up(plan: Plan, before: Plan) -> Plan:
    """Declare short orders. Those that were short before, and by no less, keep their reasons."""
    declared = declare_shortfalls(plan)
    known = {entry.order: entry for entry in before.unserved}
    unserved = tuple(
        replace(known[entry.order], missing_kg=entry.missing_kg)
        if entry.order in known and entry.missing_kg <= known[entry.order].missing_kg
        else replace(entry, reason=NO_TRUCK_YET)
        for entry in declared.unserved
    )
    return replace(
        plan,
        unserved=unserved,
        idle_trucks=tuple(name for name in declared.idle_trucks if name in before.idle_trucks),
        notes=tuple(incident_notes(plan.day)),
    )


def _legs(plan: Plan) -> dict[str, list[_Leg]]:
    pinned = set(pinned_trips(plan))
    return {
        truck: [_Leg(trip.stop, trip in pinned) for trip in plan.tours.get(truck, ())]
        for truck in plan.day.truck_by_name
    }


def _require_open(day: Day, truck: str) -> None:
    if truck not in day.truck_by_name:
        raise EditError(f"The day has no truck named {truck}.")
    if day.commitments.breakdown_of(truck):
        raise EditError(f"{truck} has broken down.")
    if truck in day.commitments.closed:
        raise EditError(f"{truck} is pinned. Unpin it to change its day.")


def _taken(plan: Plan, tours: dict[str, list[_Leg]], source: Place) -> _Leg:
    truck, position = source
    _require_open(plan.day, truck)
    if not 1 <= position <= len(tours[truck]):
        raise EditError(f"{truck} has no trip {position}.")
    if position <= len(plan.day.commitments.leading_of(truck)):
        raise EditError(f"Trip {position} of {truck} has begun, so it stays as it is.")
    return tours[truck].pop(position - 1)


def _put(plan: Plan, tours: dict[str, list[_Leg]], leg: _Leg, target: Place) -> None:
    truck, position = target
    _require_open(plan.day, truck)
    if not 1 <= position <= len(tours[truck]) + 1:
        raise EditError(f"{truck} has no place {position} in its day.")
    if position <= len(plan.day.commitments.leading_of(truck)):
        raise EditError(f"No trip can come before one that {truck} has begun.")
    tours[truck].insert(position - 1, leg._replace(is_new_here=True))


def _rebuilt(plan: Plan, tours: dict[str, list[_Leg]]) -> Plan:
    day = plan.day
    stops = {truck: list(_reloaded(plan, truck, legs)) for truck, legs in tours.items()}
    pins = tuple(
        Pin(truck, *stops[truck][index], index + 1)
        for truck, legs in tours.items()
        for index, leg in enumerate(legs)
        if leg.pinned
    )
    if day.commitments.pins:
        day = replace(day, commitments=replace(day.commitments, pins=pins))
    return owning_up(retimed(day, plan.objective, stops, plan.tours), plan)


def _reloaded(plan: Plan, truck: str, legs: list[_Leg]) -> Iterator[Stop]:
    """A trip that an edit puts where its depot cannot be used loads at the usual factory."""
    day, before = plan.day, plan.tours.get(truck, ())
    for position, (stop, _, is_new_here) in enumerate(legs, 1):
        stays = not is_new_here and stop in (trip.stop for trip in before[position - 1 : position])
        depots = [] if stays else depots_for(day, Place(truck, position), stop.order)
        if stays or stop.depot in depots:
            yield stop
        else:
            usual = day.usual_depot(truck, stop.order, first=position == 1)
            yield stop._replace(depot=usual if usual in depots or not depots else depots[0])


def _with_pins(plan: Plan, trips: Iterable[Trip], trucks: Iterable[str]) -> Plan:
    settled = plan.day.commitments
    closed = (*(each.truck for each in settled.breakdowns), *trucks)
    settled = replace(settled, pins=tuple(map(pin_of, trips)), closed=closed)
    marked = replace(plan, day=replace(plan.day, commitments=settled))
    # A bound that was proven under other pins need not hold.
    return replace(plan, day=replan_day(marked, settled.not_before), bound=None)
