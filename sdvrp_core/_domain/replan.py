"""Turn a plan into a day with commitments: pinned trips, or those already begun."""

from collections.abc import Iterable
from dataclasses import replace

from sdvrp_core._domain.contradictions import contradictions
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.timeline import tour_activities
from sdvrp_core._domain.trip import Commitments, Pin, Trip

__all__ = ["REPLAN_SECONDS", "contradictions", "pin", "replan_day"]

REPLAN_SECONDS = 3.0


def pin(plan: Plan, *, trips: Iterable[Trip] = (), trucks: Iterable[str] = ()) -> Day:
    """The plan's day with these trips tied to their trucks, and these trucks' days fixed.

    Earlier pins are dropped. After a replanning, begun trips and closed trucks stay.
    """
    whole = tuple(dict.fromkeys(trucks))
    if unknown := [name for name in whole if name not in plan.day.truck_by_name]:
        raise ValueError(f"The day has no truck named {unknown[0]}.")
    before = plan.day.commitments
    if before.not_before is None:
        before = Commitments()
    fixed = [trip for name in whole for trip in plan.tours.get(name, ())]
    leading = tuple(dict.fromkeys([*before.leading, *fixed]))
    settled = replace(
        before,
        pins=tuple(
            Pin(t.truck, t.order, t.depot) for t in dict.fromkeys(trips) if t not in leading
        ),
        leading=leading,
        closed=tuple(dict.fromkeys([*before.closed, *whole])),
        preferred=(),
        earlier=plan.trips,
    )
    return replace(plan.day, commitments=settled)


def replan_day(plan: Plan, now: int, *, broken: Iterable[str] = (), day: Day | None = None) -> Day:
    """The day as it stands at `now`: begun trips stay, and the others are preferred as they are.

    `day` is the day as it is known now, with any new orders. A broken truck finishes the trip
    that it has begun and takes no other.
    """
    day = day or plan.day
    out_of_action = tuple(dict.fromkeys(broken))
    before = plan.day.commitments
    leading: list[Trip] = []
    homebound = []
    for truck, trips in plan.tours.items():
        begun = [trip for trip in trips if trip.load_at < now]
        if truck in out_of_action:
            leading += begun
            continue
        if truck in before.closed:
            leading += trips
            continue
        if not begun and plan.figures.by_truck[truck].leaves_at < now:
            # On its way from home to a factory, the truck is bound to the trip that loads there.
            begun = [trip for trip in trips[:1] if trip.order in day.order_by_name]
        elif begun and _has_left_site(plan, begun[-1], now):
            following = trips[len(begun) : len(begun) + 1]
            # On its way to another depot, the truck is bound to the trip that loads there.
            if following and following[0].depot != plan.day.shifts[truck].home:
                begun += [trip for trip in following if trip.order in day.order_by_name]
            else:
                homebound.append(truck)
        leading += begun
    closed = tuple(dict.fromkeys([*before.closed, *out_of_action]))
    open_trips = [
        Pin(trip.truck, trip.order, trip.depot)
        for trips in plan.tours.values()
        for trip in trips
        if trip not in leading and trip.truck not in closed
    ]
    settled = Commitments(
        pins=_pins_still_open(day, leading, out_of_action),
        leading=tuple(leading),
        closed=closed,
        homebound=tuple(homebound),
        not_before=now,
        preferred=tuple(p for p in open_trips if _is_known(day, p)),
        earlier=tuple(trip for trip in plan.trips if trip in leading or trip.truck not in closed),
    )
    return replace(day, commitments=settled)


def _has_left_site(plan: Plan, trip: Trip, now: int) -> bool:
    steps = tour_activities(plan.day, trip.truck, plan.tours[trip.truck])
    return any(s.kind == "unload" and s.position == trip.position and s.end < now for s in steps)


def _is_known(day: Day, pinned: Pin) -> bool:
    return (
        pinned.order in day.order_by_name
        and pinned.truck in day.truck_by_name
        and pinned.depot in day.depot_by_name
    )


def _pins_still_open(day: Day, leading: list[Trip], broken: tuple[str, ...]) -> tuple[Pin, ...]:
    pins = [pinned for pinned in day.commitments.pins if pinned.truck not in broken]
    for trip in leading:
        if trip not in day.commitments.leading:
            met = (Pin(trip.truck, trip.order, trip.depot), Pin(trip.truck, trip.order))
            if found := next((pinned for pinned in met if pinned in pins), None):
                pins.remove(found)
    return tuple(pins)
