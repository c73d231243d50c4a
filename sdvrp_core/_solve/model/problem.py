"""A day's tables as the kernels' records."""

import copy
from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from sdvrp_core._domain import limits, tables, trip
from sdvrp_core._domain.clock import NEVER, Frame, Span, Visit
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import objective_rates
from sdvrp_core._domain.queueing import Calendar
from sdvrp_core._domain.settings import Objective
from sdvrp_core._solve.kernels import records
from sdvrp_core._solve.kernels.records import NONE, Array, Problem, packed, ragged, zeros
from sdvrp_core._solve.model.trip_limits import fill_trip_limits
from sdvrp_core._solve.tuning import WORTH

NO_LIMIT = 2**30
NO_CEILING = 2**50


class Source(NamedTuple):
    """Where a load comes from."""

    depot: str
    preload: bool = False  # it is on board, at this home


class Numbering:
    """The number by which the kernels know each order, customer and source."""

    def __init__(self, day: Day) -> None:
        depots = sorted(day.depots, key=lambda depot: depot.kind == "rail")
        homes = [shift.home for shift in day.shifts.values() if shift.preload is not None]
        sources = [*(Source(d.depot) for d in depots), *(Source(home, True) for home in homes)]
        customers = dict.fromkeys(order.customer for order in day.orders)
        self.orders = {order.order: n for n, order in enumerate(day.orders)}
        self.sources = {source: n for n, source in enumerate(dict.fromkeys(sources))}
        self.customers = {name: n for n, name in enumerate(customers)}
        self._day = day

    def depot(self, name: str) -> int:
        return self.sources[Source(name)]

    def source(self, truck: str, position: int, depot: str) -> int:
        """That of a truck's trip."""
        preload = Source(depot, self._day.is_preload(truck, position))
        return self.sources.get(preload, self.depot(depot))


def build_problem(day: Day, objective: Objective, numbers: Numbering) -> Problem:
    """The day as it is, without the limits that trucks share."""
    calendar, gates = Calendar(day), _Gates()
    profiles = {_profile(day, truck): truck for truck in day.trucks}
    legs: Any = np.stack([_legs(day, truck, numbers) for truck in profiles.values()])
    orders = _orders(day, objective, numbers, calendar, gates)
    depots = _depots(day, numbers, calendar, gates)
    hours = bool(gates) or (orders["finish_by"] < NEVER).any()
    hours |= any((t["opens"] > 0).any() or (t["closes"] < NEVER).any() for t in (orders, depots))
    pins = [_pins(day, truck.truck, numbers) for truck in day.trucks]
    trucks = _trucks(day, objective, numbers, list(profiles), bool(hours))
    trucks["pins"] = [len(row) for row in pins]
    rules = _rules(day, objective, trucks, legs)
    rules.queues = bool(calendar) or (rules.break_after < NEVER and trucks["timed"].any())
    problem = Problem(
        rules=rules,
        trucks=trucks,
        orders=orders,
        depots=depots,
        fits=_fits(day),
        access=ragged(records.Access, [_access(day, truck, numbers) for truck in day.trucks]),
        legs=legs,
        limits=zeros(records.Limit, 0),
        limits_of=np.zeros((0, 0, 0), np.int64),
        leading=ragged(records.Leading, [_leading(day, name, numbers) for name in day.shifts]),
        pins=ragged(records.Pin, pins),
        tasks=ragged(Span, [shift.timed_tasks for shift in day.shifts.values()]),
        closed=ragged(Span, list(gates)),
        free=np.array(calendar.free() or np.zeros((0, 0)), np.int16),
        frame=zeros(Frame, 1)[0],
        visits=zeros(Visit, 0),
    )
    fill_trip_limits(day, problem)
    return problem._replace(visits=zeros(Visit, 2 * max(1, trucks["most_trips"].max())))


class _Gates(dict[tuple[tuple[int, int], ...], int]):
    """A number for each set of closed spans."""

    def number(self, spans: tuple[tuple[int, int], ...]) -> int:
        return self.setdefault(spans, len(self)) if spans else NONE


def _depots(day: Day, numbers: Numbering, calendar: Calendar, gates: _Gates) -> Any:
    rows = []
    for name, preload in numbers.sources:
        hours, closed = day.loading_hours(name), day.depot_by_name[name].closed
        row = records.Depot(
            opens=hours.start,
            closes=hours.end,
            gate=gates.number(closed),
            bay=calendar.bays.get(name, NONE),
            rail=name in day.rail_depots,
            unrestricted=name in day.factories and hours == (0, NEVER) and not closed,
        )
        rows.append(records.Depot(preload=True) if preload else row)
    return packed(records.Depot, rows)


def with_limits(
    problem: Problem, day: Day, numbers: Numbering, shared: Sequence[limits.Limit]
) -> Problem:
    rows, covering = [], np.zeros((len(day.orders), len(numbers.sources), len(shared) + 1), bool)
    for number, limit in enumerate(shared):
        concerned = [limit.concerns(order) for order in day.orders]
        there = slice(None) if limit.depot is None else numbers.depot(limit.depot)
        covering[concerned, there, number] = True
        most = min(limit.most, NO_CEILING)
        if limit.measure == limits.Measure.KG:
            most += sum(_spared_kg(day, t) for t in limit.covered(day, day.commitments.leading))
        rows.append(records.Limit(measure=limit.measure, most=most))
    first = np.argsort(~covering, axis=2, kind="stable")[:, :, : covering.sum(axis=2).max()]
    limits_of = np.where(np.take_along_axis(covering, first, axis=2), first, NONE)
    depots = copy.copy(problem.depots)
    depots["unrestricted"][[numbers.depot(limit.depot) for limit in shared if limit.depot]] = False
    return problem._replace(
        depots=depots, limits=packed(records.Limit, rows), limits_of=np.ascontiguousarray(limits_of)
    )


def _spared_kg(day: Day, settled: trip.Trip) -> int:
    """The kernels count full loads, so limits shift by what a settled trip carries less."""
    full = day.full_load_kg(day.truck_by_name[settled.truck], day.order_by_name[settled.order])
    return full - settled.load_kg


def _orders(
    day: Day, objective: Objective, numbers: Numbering, calendar: Calendar, gates: _Gates
) -> Any:
    surplus = day.settings.surplus_limit(objective)
    levels = sorted({order.priority for order in day.orders}, reverse=True)
    begun = {settled.order for settled in day.commitments.binding}
    spared: Counter[str] = Counter()
    for settled in day.commitments.leading:
        spared[settled.order] += _spared_kg(day, settled)
    rows = []
    for order in day.orders:
        opens, closes = day.window(order)
        allowed, quantity = 0 if order.exact else surplus, order.quantity_kg + spared[order.order]
        whole = day.settings.whole_orders and order.order not in begun
        row = records.Order(
            customer=numbers.customers[order.customer],
            opens=opens,
            closes=closes,
            finish_by=NEVER if order.finish_by is None else order.finish_by,
            gate=gates.number(day.closed(order)),
            bay=calendar.bays.get(order.customer, NONE),
            turn=calendar.turns.get(order.order, NONE),
            at_once=1 if order.spaced else day.bays(order.customer) or NO_LIMIT,
            min_gap=order.min_gap_min or 0,
            max_gap=NEVER if order.max_gap_min is None else order.max_gap_min,
            part_load=day.settings.part_loads and not (order.exact or spared[order.order]),
            quantity=quantity,
            need=day.needed_kg(order) + spared[order.order],
            ceiling=NO_CEILING if allowed is None else quantity + allowed,
            all_or_nothing=day.needed_kg(order) if whole else 0,
            level=levels.index(order.priority),
        )
        rows.append(row)
    return packed(records.Order, rows)


def _profile(day: Day, truck: tables.Truck) -> tuple[object, ...]:
    named = any(row.truck == truck.truck for row in day.handling)
    return truck.type, truck.drive_factor, truck.handling_factor, named and truck.truck


def _trucks(
    day: Day, objective: Objective, numbers: Numbering, profiles: list[Any], hours: bool
) -> Any:
    settled, rates, rows = day.commitments, objective_rates(day, objective), []
    for truck in day.trucks:
        name, shift = truck.truck, day.shifts[truck.truck]
        leading = settled.leading_of(name)
        depots, starts = _open_depots(day, name), shift.first_depots
        ready = shift.ready if leading else max(shift.ready, settled.not_before or 0)
        row = records.Truck(
            profile=profiles.index(_profile(day, truck)),
            home=numbers.depot(shift.home),
            only_depot=numbers.depot(depots[0]) if len(depots) == 1 else NONE,
            only_start=numbers.source(name, 1, starts[0]) if len(starts) == 1 else NONE,
            ready=ready,
            not_before=settled.loads_from(name),
            deadline=shift.deadline,
            longest=min(shift.longest, shift.deadline - ready),
            timed=hours or bool(shift.timed_tasks or leading or settled.delays_of(name)),
            must_run=shift.must_run and name not in settled.closed,
            homebound=name in settled.homebound,
            tasks=len(shift.timed_tasks),
            leading=len(leading),
            round_trip_budget=NO_LIMIT,
            pair_weight=rates[name].per_pair if objective == "trucks" else 1,
            **rates[name]._asdict(),
        )
        rows.append(row)
    return packed(records.Truck, rows)


def _open_depots(day: Day, truck: str) -> list[str]:
    barred = () if day.settings.max_rail_depots_per_truck else day.rail_depots
    return [depot for depot in day.shifts[truck].depots if depot not in barred]


def _access(day: Day, truck: tables.Truck, numbers: Numbering) -> list[records.Access]:
    shift, depots, rows = day.shifts[truck.truck], _open_depots(day, truck.truck), []
    for depot, preload in numbers.sources:
        may_start = depot in shift.first_depots and preload == (shift.preload is not None)
        row = records.Access(depot in depots and not preload, may_start, 0, 0)
        if may_start:
            row.minutes = day.drive_min(truck, shift.home, depot)
            row.km = day.drive_km(truck, shift.home, depot) or 0
        rows.append(row)
    return rows


def _legs(day: Day, truck: tables.Truck, numbers: Numbering) -> Array:
    roads = {
        (customer, depot): (
            day.drive_min(truck, depot, customer),
            day.drive_min(truck, customer, depot),
            day.drive_km(truck, depot, customer) or 0,
            day.drive_km(truck, customer, depot) or 0,
        )
        for customer in numbers.customers
        for depot in day.depot_by_name
    }
    products = {order.product for order in day.orders}
    supply = {
        (depot, product): (day.supplies(depot, product), day.handling_min(truck, depot, product))
        for depot in day.depot_by_name
        for product in products
    }
    rows = []
    for order in day.orders:
        unloading = day.handling_min(truck, order.customer, order.product)
        for depot, preload in numbers.sources:
            usable, loading = (True, 0) if preload else supply[depot, order.product]
            rows.append((usable, loading, unloading, *roads[order.customer, depot]))
    legs: Array = packed(records.Leg, rows)
    return legs.reshape(len(day.orders), len(numbers.sources))


def _fits(day: Day) -> Any:
    fits = zeros(records.Fit, len(day.trucks), len(day.orders))
    for row, truck in zip(fits, day.trucks, strict=True):
        preload = day.shifts[truck.truck].preload
        row["load"] = [day.may_serve(truck, o) * day.full_load_kg(truck, o) for o in day.orders]
        row["may_lead"] = [
            preload in (None, o.product) and truck.first_order in (None, o.order)
            for o in day.orders
        ]
    return fits


def _leading(day: Day, truck: str, numbers: Numbering) -> list[records.Leading]:
    return [
        records.Leading(
            numbers.orders[t.order],
            numbers.source(truck, t.position, t.depot),
            t.load_at,
            t.unload_at,
        )
        for t in day.commitments.leading_of(truck)
    ]


def _pins(day: Day, truck: str, numbers: Numbering) -> list[records.Pin]:
    def counted(pins: Iterable[trip.Pin], binding: bool) -> list[records.Pin]:
        counts: Counter[tuple[int, int]] = Counter()
        for pin in pins:
            if pin.truck == truck:
                counts[numbers.orders[pin.order], NONE] += 1
                if pin.depot is not None:
                    counts[numbers.orders[pin.order], numbers.depot(pin.depot)] += 1
        return [records.Pin(*key, count, binding) for key, count in counts.items()]

    return counted(day.commitments.pins, True) + counted(day.commitments.preferred, False)


def _rules(day: Day, objective: Objective, trucks: Any, legs: Any) -> Any:
    settings = day.settings
    minutes = legs["loading"] + legs["out"] + legs["unloading"] + legs["back"]
    km_per_minute = (legs["km_out"] + legs["km_back"]).sum() / max(1, minutes.sum())
    per_minute = (
        trucks["per_minute"]
        + trucks["per_km"] * km_per_minute
        + trucks["per_pair"] / WORTH.pair_min
        + trucks["fixed"] / WORTH.fixed_cost_min
    )
    own = [not truck.rented for truck in day.trucks]
    usual = per_minute[own] if any(own) else per_minute
    scale = 1 / median(usual[usual > 0].tolist() or [1])
    trucks["dearness"] = np.where(per_minute > 0, per_minute * scale, 1)
    change_min = WORTH.change_among_pairs_min if objective == "trucks" else WORTH.change_min
    rules = records.Rules(
        rail_depots=min(settings.max_rail_depots_per_truck, NO_LIMIT),
        break_after=settings.break_after_driving_min or NEVER,
        break_min=settings.break_min,
        daily_driving=settings.max_daily_driving_min or NEVER,
        queues=False,
        pairs_break_ties=objective == "duration",
        scale=scale,
        tie_price=WORTH.tie_min(objective),
        change_price=change_min / scale,
    )
    return packed(records.Rules, [rules])[0]
