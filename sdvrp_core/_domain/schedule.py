"""Give a truck's sequence of stops its times."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sdvrp_core._domain.clock import NEVER, Step, best_start, rest_min, run_tour
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.trip import Stop, Times, Trip


class Drive(NamedTuple):
    trip: int  # the index of the trip that it belongs to
    loaded: bool
    origin: str
    destination: str


def tour_drives(day: Day, truck: str, stops: Sequence[Stop | Trip]) -> Iterator[Drive]:
    """Every drive of a tour, from home back to home."""
    home = day.shifts[truck].home
    # A first load at a rail depot breaks a rule, and no road from home need lead there.
    if stops and stops[0].depot not in (home, *day.rail_depots):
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
    preloaded = day.shifts[truck_name].preload is not None
    parts = []
    for index, stop in enumerate(stops):
        order = day.order_by_name[stop.order]
        next_depot = (
            stops[index + 1].depot if index + 1 < len(stops) else day.shifts[truck_name].home
        )
        loading = day.handling_min(truck, stop.depot, order.product)
        parts.append(
            TripMinutes(
                loading=0 if index == 0 and preloaded else loading,
                out=day.drive_min(truck, stop.depot, order.customer),
                unloading=day.handling_min(truck, order.customer, order.product),
                back=day.drive_min(truck, order.customer, next_depot),
                next_depot=next_depot,
            )
        )
    return parts


def schedule(day: Day, truck: str, stops: Sequence[Stop]) -> Schedule:
    """The shortest way to run these stops in this order, starting as early as that allows."""
    if not stops:
        return Schedule((), 0, 0)
    shift, settings = day.shifts[truck], day.settings
    leading = day.commitments.leading_of(truck)

    breaks = settings.break_after_driving_min or NEVER, settings.break_min
    steps, driven = [], 0
    for index, part in enumerate(trip_minutes(day, truck, stops)):
        opens, closes = day.window(day.order_by_name[stops[index].order])
        release = day.commitments.not_before or 0
        if index < len(leading):
            release = leading[index].load_at
            opens = closes = leading[index].unload_at
        at_site = driven + part.out
        steps.append(
            Step(
                at_home=stops[index].depot == shift.home,
                release=release,
                to_site=part.loading + part.out + rest_min(driven, part.out, *breaks),
                opens=opens,
                closes=closes,
                to_next=part.unloading + part.back + rest_min(at_site, part.back, *breaks),
            )
        )
        driven = at_site + part.back

    tasks = shift.timed_tasks
    latest_start = leading[0].load_at if leading else NEVER
    start, out, late = best_start(
        steps, len(steps), tasks, len(tasks), shift.ready, latest_start, shift.deadline
    )
    # Without closing times a late truck gets its true times, for the checker to name.
    for step in steps:
        step.closes = NEVER
    run_tour(steps, len(steps), tasks, len(tasks), start)
    return Schedule(
        times=tuple(Times(step.load_at, step.unload_at) for step in steps),
        duration_min=out - rest_min(0, driven, *breaks),
        late_min=late + max(0, driven - (settings.max_daily_driving_min or NEVER)),
    )
