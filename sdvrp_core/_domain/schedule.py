"""One truck's sequence of stops: its drives, and its times if it had the day to itself."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sdvrp_core._domain.clock import NEVER, NONE, Clock, Frame, Span, Visit, run_tour, time_tour
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.trip import Stop, Times, Trip


class Drive(NamedTuple):
    trip: int  # the index of the trip that it belongs to
    loaded: bool
    origin: str
    destination: str


def _starts_from(day: Day, truck: str, depot: str) -> str:
    # A first load elsewhere than at a factory breaks a rule, and no road from home need lead there.
    return day.shifts[truck].home if depot in day.factories else depot


def approach_min(day: Day, truck: str, depot: str) -> int:
    """The drive from home to the first depot."""
    return day.drive_min(day.truck_by_name[truck], _starts_from(day, truck, depot), depot)


def tour_drives(day: Day, truck: str, stops: Sequence[Stop | Trip]) -> Iterator[Drive]:
    """Every drive of a tour, from home back to home."""
    home = day.shifts[truck].home
    if stops and _starts_from(day, truck, stops[0].depot) != stops[0].depot:
        yield Drive(0, False, home, stops[0].depot)
    for index, stop in enumerate(stops):
        customer = day.order_by_name[stop.order].customer
        onward = stops[index + 1].depot if index + 1 < len(stops) else home
        yield Drive(index, True, stop.depot, customer)
        yield Drive(index, False, customer, onward)


class TripMinutes(NamedTuple):
    loading: int
    out: int
    unloading: int
    back: int
    next_depot: str


@dataclass(frozen=True)
class Schedule:
    times: tuple[Times, ...]
    duration_min: int
    late_min: int  # past windows, the end of the day and the daily driving limit, together


def trip_minutes(day: Day, truck_name: str, stops: Sequence[Stop]) -> list[TripMinutes]:
    """The four parts of each trip, without waits and breaks."""
    truck = day.truck_by_name[truck_name]
    home = day.shifts[truck_name].home
    parts = []
    for index, stop in enumerate(stops):
        order = day.order_by_name[stop.order]
        next_depot = stops[index + 1].depot if index + 1 < len(stops) else home
        loading = day.handling_min(truck, stop.depot, order.product)
        parts.append(
            TripMinutes(
                loading=0 if day.is_preload(truck_name, index + 1) else loading,
                out=day.drive_min(truck, stop.depot, order.customer),
                unloading=day.handling_min(truck, order.customer, order.product),
                back=day.drive_min(truck, order.customer, next_depot),
                next_depot=next_depot,
            )
        )
    return parts


def tour_clock(day: Day, truck: str, stops: Sequence[Stop]) -> Clock:
    """The tour's visits, with no bays. `kernels/timing.py` fills the same for the search."""
    shift, settings, settled = day.shifts[truck], day.settings, day.commitments
    leading, not_before = settled.leading_of(truck), settled.loads_from(truck)
    visits: list[Visit] = []
    closed: list[Sequence[Span]] = []
    last_turn: dict[str, int] = {}
    for index, part in enumerate(trip_minutes(day, truck, stops)):
        order, depot = day.order_by_name[stops[index].order], stops[index].depot
        load = Visit(opens=not_before, closes=NEVER, minutes=part.loading, drive=part.out)
        load.at_home = depot == shift.home
        if not day.is_preload(truck, index + 1):
            opens, load.closes = day.loading_hours(depot)
            load.opens, load.gate = max(opens, not_before), len(visits)
        opens, closes = day.window(order)
        if order.finish_by is not None:
            closes = min(closes, order.finish_by - part.unloading)
        unload = Visit(opens=opens, closes=closes, minutes=part.unloading, drive=part.back)
        unload.gate = len(visits) + 1
        if order.spaced:
            unload.spacing = order.spacing(part.unloading)
            unload.follows, last_turn[order.order] = last_turn.get(order.order, NONE), unload.gate
        if index < len(leading):
            for visit, at in ((load, leading[index].load_at), (unload, leading[index].unload_at)):
                visit.opens, visit.closes, visit.gate = at, at, NONE
        visits += [load, unload]
        closed += [[Span(*span) for span in day.depot_by_name[depot].closed], day.closed(order)]
    frame = Frame(
        count=len(visits),
        tasks=len(shift.timed_tasks),
        approach=approach_min(day, truck, stops[0].depot),
        ready=shift.ready if leading else max(shift.ready, settled.not_before or 0),
        deadline=shift.deadline,
        longest=shift.longest,
        break_after=settings.break_after_driving_min or NEVER,
        break_min=settings.break_min,
    )
    return Clock(frame, visits, shift.timed_tasks, closed, [])


def times_of(clock: Clock) -> tuple[Times, ...]:
    visits = clock.visits
    return tuple(Times(visits[n].at, visits[n + 1].at) for n in range(0, clock.frame.count, 2))


def schedule(day: Day, truck: str, stops: Sequence[Stop]) -> Schedule:
    """The shortest way to run these stops in this order, starting as early as that allows."""
    if not stops:
        return Schedule((), 0, 0)
    clock = tour_clock(day, truck, stops)
    frame, visits = clock.frame, [clock.visits[n] for n in range(clock.frame.count)]
    late, out = time_tour(clock, frame.ready)
    if late:
        # Without closing times a late truck gets its true times, for the checker to name.
        visits[0].opens = visits[0].at
        for visit in visits:
            visit.closes = NEVER
        run_tour(clock, frame.ready)
    driven = frame.approach + sum(visit.drive for visit in visits)
    late += max(0, driven - (day.settings.max_daily_driving_min or NEVER))
    return Schedule(times_of(clock), out, late)
