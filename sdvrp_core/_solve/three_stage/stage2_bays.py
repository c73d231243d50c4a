"""Rows that every answer keeps whose tours can be staggered."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pyscipopt import quicksum

from sdvrp_core._domain.clock import Span
from sdvrp_core._solve.three_stage.stage2_model import TripModel
from sdvrp_core._solve.three_stage.stage2_problem import Option


class Workload(NamedTuple):
    """A truck's minutes of work and breaks."""

    minutes: Any
    at_start: int


def loading_slots(m: TripModel, workloads: Mapping[str, Workload]) -> None:
    """Only as many tours start in a slot as the factory has bays; later ones have fewer hours."""
    day, terms = m.day, m.terms
    bays = day.bays(terms.factory)
    loading = [k for k in workloads if k not in terms.under_way and day.shifts[k].preload is None]
    if bays is None or bays >= len(loading):
        return
    slots = _slots(m, loading, math.ceil(len(loading) / bays))
    hours = {k: [terms.minutes_from(k, slot) for slot in slots] for k in loading}
    # Whatever times the start has, it also fits if the most pressed trucks go first.
    used = [k for k in loading if k in m.start]
    used.sort(key=lambda k: sum(left >= workloads[k].at_start for left in hours[k]))
    slot_at_start = {k: place // bays for place, k in enumerate(used)}
    starts = {k: [m.binary(slot_at_start.get(k) == n) for n in range(len(slots))] for k in loading}
    for k in loading:
        m.require(quicksum(starts[k]) == m.w[k])
        left = quicksum(h * s for h, s in zip(hours[k], starts[k], strict=True))
        m.require(workloads[k].minutes <= left)
    for in_slot in zip(*starts.values(), strict=True):
        m.require(quicksum(in_slot) <= bays)


def _slots(m: TripModel, trucks: list[str], count: int) -> list[int]:
    """The earliest minute at which a bay can begin its first, second, ... loading."""
    day, factory = m.day, m.terms.factory
    quickest = min(
        day.handling_min(day.truck_by_name[k], factory, day.order_by_name[o.stop.order].product)
        for k in trucks
        for o in m.of_truck[k]
    )
    opens, closes = day.loading_hours(factory)
    slots, minute = [], max(opens, min(day.shifts[k].ready for k in trucks))
    for _ in range(count):
        for start, end in sorted(day.depot_by_name[factory].closed):
            minute = end if start < minute < end else minute
        slots.append(minute)
        minute += quickest
    return [slot for slot in slots if slot <= closes]


def unloadings_fit(m: TripModel) -> None:
    """A site's bays, and an order's least gap, leave room for so many minutes of unloading."""
    day = m.day
    at_site: dict[str, list[list[Option]]] = defaultdict(list)
    stays = {option: _stay(m, option) for option in m.u}

    def span_of(options: Iterable[Option]) -> Span:
        starts, ends = zip(*(stays[option].within for option in options), strict=True)
        return Span(min(starts), max(*starts, *ends))

    for order in day.orders:
        options = m.of_order[order.order]
        at_site[order.customer] += [options] if options else []
        if options and order.spaced:
            (start, end), gap = span_of(options), order.min_gap_min or 0
            taken = quicksum((stays[o].minutes + gap) * m.u[o] for o in options)
            m.require(taken <= end - start + gap)
    for customer, by_order in at_site.items():
        if by_order and (bays := day.bays(customer)) is not None:
            there = [option for options in by_order for option in options]
            for start, end in dict.fromkeys(map(span_of, [*by_order, there])):
                inside = [o for o in there if start <= stays[o].within.start]
                inside = [o for o in inside if stays[o].within.end <= end]
                taken = quicksum(stays[o].minutes * m.u[o] for o in inside)
                m.require(taken <= bays * (end - start))


class Stay(NamedTuple):
    minutes: int
    within: Span


def _stay(m: TripModel, option: Option) -> Stay:
    day, shift = m.day, m.day.shifts[option.truck]
    truck, order = day.truck_by_name[option.truck], day.order_by_name[option.stop.order]
    minutes = day.handling_min(truck, order.customer, order.product)
    depots = (m.terms.factory, option.stop.depot)
    out = min(
        day.drive_min(truck, depot, order.customer)
        + day.handling_min(truck, depot, order.product) * (shift.preload != order.product)
        for depot in depots
    )
    back = min(day.drive_min(truck, order.customer, depot) for depot in shift.depots)
    opens, closes = m.terms.window(truck, order)
    return Stay(
        minutes, Span(max(opens, shift.ready + out), min(closes + minutes, shift.deadline - back))
    )
