"""Turn a plan into a day with commitments: pinned trips, or those already begun."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from sdvrp_core._domain.contradictions import contradictions
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.incidents import (
    LONGEST_DELAY_MIN,
    on_board,
    with_delay,
    with_losses_written_off,
    with_orders_cancelled,
)
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.timeline import tour_activities
from sdvrp_core._domain.trip import Breakdown, Commitments, Pin, Trip

__all__ = ["REPLAN_SECONDS", "contradictions", "pin", "pin_of", "replan_day"]

REPLAN_SECONDS = 3.0


def pin(plan: Plan, *, trips: Iterable[Trip] = (), trucks: Iterable[str] = ()) -> Day:
    """The plan's day with these trips tied to their trucks, and these trucks' days fixed.

    Earlier pins are dropped. After a replanning, begun trips and closed trucks stay.
    """
    whole = tuple(dict.fromkeys(trucks))
    _require_known("truck", whole, plan.day.truck_by_name)
    before = plan.day.commitments
    if before.not_before is None and not (before.breakdowns or before.delays):
        before = Commitments()
    fixed = [trip for name in whole for trip in plan.tours.get(name, ())]
    leading = tuple(dict.fromkeys([*before.leading, *fixed]))
    settled = replace(
        before,
        pins=tuple(pin_of(trip) for trip in dict.fromkeys(trips) if trip not in leading),
        leading=leading,
        closed=tuple(dict.fromkeys([*before.closed, *whole])),
        preferred=(),
        earlier=plan.trips,
    )
    return replace(plan.day, commitments=settled)


def pin_of(trip: Trip) -> Pin:
    return Pin(trip.truck, trip.order, trip.depot, trip.position)


def replan_day(
    plan: Plan,
    now: int | None,
    *,
    broken: Iterable[str] = (),
    stranded: Iterable[str] = (),
    late: Mapping[str, int] | None = None,
    cancelled: Iterable[str] = (),
    day: Day | None = None,
) -> Day:
    """The day as it stands at `now`: begun trips stay, and the others are preferred as they are.

    With no `now`, nothing has begun. `day` is the day as it is known now, with any new orders.
    A `broken` truck delivers what it has loaded, a `stranded` one does not; neither takes a
    further trip. `late` gives minutes by truck.
    """
    day, before, late = day or plan.day, plan.day.commitments, late or {}
    breakdowns = _breakdowns(plan, now, broken, stranded)
    dropped = list(cancelled)
    _require_known("order", dropped, day.order_by_name)
    _require_late(day, late, breakdowns)
    dropped += [name for name in before.cancelled if name in day.order_by_name]
    wanted = day.order_by_name.keys() - dropped
    # A pinned day that can no longer be driven as it is leaves its trips pinned.
    pinned = (*before.pinned_trucks, *day.commitments.pinned_trucks)
    losing = {t.truck for t in plan.trips if t.order in dropped and t.load_at >= (now or 0)}
    loosened = [truck for truck in pinned if truck in late or truck in losing]
    closed = dict.fromkeys([*(truck for truck in pinned if truck not in loosened), *breakdowns])
    leading: list[Trip] = []
    homebound = []
    for truck, trips in plan.tours.items():
        if breakdown := breakdowns.get(truck):
            leading += [t for t in trips if t.load_at < (breakdown.at or 0) and t != breakdown.lost]
        elif truck in closed:
            leading += trips
        else:
            bound, drives_home = _bound_trips(plan, trips, now or 0, wanted)
            leading += bound
            homebound += [truck] * drives_home
    kept = set(leading)
    open_trips = [
        trip
        for trips in plan.tours.values()
        for trip in trips
        if trip not in kept and trip.truck not in closed
        if day.knows(trip) and trip.order in wanted
    ]
    pins = [p for p in _pins_still_open(day, leading, breakdowns) if p.order not in dropped]
    settled = Commitments(
        pins=(*pins, *(pin_of(trip) for trip in open_trips if trip.truck in loosened)),
        leading=tuple(leading),
        closed=tuple(closed),
        homebound=tuple(homebound),
        not_before=now,
        preferred=tuple(map(pin_of, open_trips)),
        earlier=(*leading, *open_trips),
        breakdowns=tuple(breakdowns.values()),
        delays=before.delays,
        cancelled=tuple({trip.order: None for trip in leading if trip.order in dropped}),
    )
    rest = replace(with_orders_cancelled(day, dropped, leading), commitments=settled)
    rest = with_losses_written_off(rest, plan.day)
    for truck, minutes in late.items():
        # Where the day lacks what a begun trip needs, solving names the contradiction.
        if all(map(rest.knows, leading)):
            rest = with_delay(rest, plan, truck, minutes)
    return rest


def _require_known(kind: str, names: Iterable[str], known: Collection[str]) -> None:
    if unknown := [name for name in names if name not in known]:
        raise ValueError(f"The day has no {kind} named {unknown[0]}.")


def _require_late(day: Day, late: Mapping[str, int], broken: Collection[str]) -> None:
    _require_known("truck", late, day.truck_by_name)
    for truck, minutes in late.items():
        if not (isinstance(minutes, int) and 0 < minutes <= LONGEST_DELAY_MIN):
            raise ValueError(
                f"{truck} cannot be {minutes!r} minutes late. "
                f"Give a whole number from 1 to {LONGEST_DELAY_MIN}."
            )
        if truck in broken:
            raise ValueError(f"{truck} has broken down, so it cannot be late as well.")


def _breakdowns(
    plan: Plan, now: int | None, broken: Iterable[str], stranded: Iterable[str]
) -> dict[str, Breakdown]:
    found = {each.truck: each for each in plan.day.commitments.breakdowns}
    for truck in broken:
        found.setdefault(truck, Breakdown(truck, now))
    for truck in stranded:
        known = found.get(truck, Breakdown(truck, now))
        found[truck] = replace(known, lost=known.lost or on_board(plan, truck, now))
    return found


def _bound_trips(
    plan: Plan, trips: Sequence[Trip], now: int, wanted: Collection[str]
) -> tuple[list[Trip], bool]:
    """The trips that a truck has begun or is on its way to, and whether it is driving home."""
    truck = trips[0].truck
    begun = [trip for trip in trips if trip.load_at < now]
    following = trips[len(begun) : len(begun) + 1]
    if begun and not _has_left_site(plan, begun[-1], now):
        return begun, False
    if begun and not (following and following[0].depot != plan.day.shifts[truck].home):
        return begun, True
    if begun or plan.figures.by_truck[truck].leaves_at < now:
        # On its way to a depot, the truck is bound to the trip that loads there.
        begun += [trip for trip in following if trip.order in wanted]
    return begun, False


def _has_left_site(plan: Plan, trip: Trip, now: int) -> bool:
    steps = tour_activities(plan.day, trip.truck, plan.tours[trip.truck])
    return any(s.kind == "unload" and s.position == trip.position and s.end < now for s in steps)


def _pins_still_open(day: Day, leading: list[Trip], broken: Collection[str]) -> list[Pin]:
    pins = [pinned for pinned in day.commitments.pins if pinned.truck not in broken]
    for trip in leading if pins else ():
        if trip not in day.commitments.leading:
            met = (Pin(trip.truck, trip.order, trip.depot), Pin(trip.truck, trip.order))
            if found := next((pinned for pinned in met if pinned in pins), None):
                pins.remove(found)
    return pins
