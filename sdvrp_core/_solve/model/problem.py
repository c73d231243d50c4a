"""A day's tables as the kernels' records."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median
from typing import Any

import numpy as np

from sdvrp_core._domain import limits, tables, trip
from sdvrp_core._domain.clock import NEVER, Step
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import objective_rates
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.shift import Span
from sdvrp_core._solve.kernels import records
from sdvrp_core._solve.kernels.records import NONE, Array, Problem, packed, ragged, zeros
from sdvrp_core._solve.model.trip_limits import fill_trip_limits
from sdvrp_core._solve.tuning import WORTH

NO_LIMIT = 2**30
NO_CEILING = 2**50


class Numbering:
    """The number by which the kernels know each order, depot and customer."""

    def __init__(self, day: Day) -> None:
        depots = sorted(day.depots, key=lambda depot: depot.kind == "rail")
        customers = dict.fromkeys(order.customer for order in day.orders)
        self.orders = {order.order: n for n, order in enumerate(day.orders)}
        self.depots = {depot.depot: n for n, depot in enumerate(depots)}
        self.customers = {name: n for n, name in enumerate(customers)}


def build_problem(day: Day, objective: Objective, numbers: Numbering) -> Problem:
    """The day as it is, without the limits that trucks share."""
    profiles = {_profile(day, truck): truck for truck in day.trucks}
    legs: Any = np.stack([_legs(day, truck, numbers) for truck in profiles.values()])
    orders = _orders(day, objective, numbers)
    windows = bool((orders["opens"] > 0).any() or (orders["closes"] < NEVER).any())
    pins = [_pins(day, truck.truck, numbers) for truck in day.trucks]
    trucks = _trucks(day, objective, numbers, list(profiles), windows)
    trucks["pins"] = [len(row) for row in pins]
    depots = [
        records.Depot(rail=name in day.rail_depots, unrestricted=name in day.factories)
        for name in numbers.depots
    ]
    problem = Problem(
        rules=_rules(day, objective, trucks, legs),
        trucks=trucks,
        orders=orders,
        depots=packed(records.Depot, depots),
        fits=_fits(day),
        access=ragged(records.Access, [_access(day, truck, numbers) for truck in day.trucks]),
        legs=legs,
        limits=zeros(records.Limit, 0),
        limits_of=np.zeros((0, 0, 0), np.int64),
        leading=ragged(records.Leading, [_leading(day, name, numbers) for name in day.shifts]),
        pins=ragged(records.Pin, pins),
        tasks=ragged(Span, [shift.timed_tasks for shift in day.shifts.values()]),
        steps=zeros(Step, 0),
    )
    fill_trip_limits(day, problem)
    return problem._replace(steps=zeros(Step, max(1, trucks["most_trips"].max())))


def with_limits(
    problem: Problem, day: Day, numbers: Numbering, shared: Sequence[limits.Limit]
) -> Problem:
    rows, covering = [], np.zeros((len(day.orders), len(numbers.depots), len(shared) + 1), bool)
    for number, limit in enumerate(shared):
        concerned = [limit.concerns(order) for order in day.orders]
        depots = slice(None) if limit.depot is None else numbers.depots[limit.depot]
        covering[concerned, depots, number] = True
        most = min(limit.most, NO_CEILING)
        if limit.measure == limits.Measure.KG:
            most += sum(_spared_kg(day, t) for t in limit.covered(day, day.commitments.leading))
        rows.append(records.Limit(measure=limit.measure, most=most))
    first = np.argsort(~covering, axis=2, kind="stable")[:, :, : covering.sum(axis=2).max()]
    limits_of = np.where(np.take_along_axis(covering, first, axis=2), first, NONE)
    return problem._replace(
        limits=packed(records.Limit, rows), limits_of=np.ascontiguousarray(limits_of)
    )


def _spared_kg(day: Day, settled: trip.Trip) -> int:
    """The kernels count full loads, so limits shift by what a settled trip carries less."""
    full = day.full_load_kg(day.truck_by_name[settled.truck], day.order_by_name[settled.order])
    return full - settled.load_kg


def _orders(day: Day, objective: Objective, numbers: Numbering) -> Any:
    surplus = day.settings.surplus_limit(objective)
    levels = sorted({order.priority for order in day.orders})
    # Each priority outweighs those below it, as far as a float's digits reach.
    base = math.floor(1e9 ** (1 / max(1.5, len(levels) - 1)) + 0.5)
    spared: Counter[str] = Counter()
    for settled in day.commitments.leading:
        spared[settled.order] += _spared_kg(day, settled)
    rows = []
    for order in day.orders:
        opens, closes = day.window(order)
        allowed, quantity = 0 if order.exact else surplus, order.quantity_kg + spared[order.order]
        row = records.Order(
            customer=numbers.customers[order.customer],
            opens=opens,
            closes=closes,
            part_load=day.settings.part_loads and not (order.exact or spared[order.order]),
            quantity=quantity,
            need=day.needed_kg(order) + spared[order.order],
            ceiling=NO_CEILING if allowed is None else quantity + allowed,
            urgency=float(base) ** levels.index(order.priority),
        )
        rows.append(row)
    return packed(records.Order, rows)


def _profile(day: Day, truck: tables.Truck) -> tuple[object, ...]:
    named = any(row.truck == truck.truck for row in day.handling)
    return truck.type, truck.drive_factor, truck.handling_factor, named and truck.truck


def _trucks(
    day: Day, objective: Objective, numbers: Numbering, profiles: list[Any], windows: bool
) -> Any:
    def only(depots: Sequence[str]) -> int:
        return numbers.depots[depots[0]] if len(depots) == 1 else NONE

    settled, rates, rows = day.commitments, objective_rates(day, objective), []
    for truck in day.trucks:
        name, shift = truck.truck, day.shifts[truck.truck]
        leading = settled.leading_of(name)
        row = records.Truck(
            profile=profiles.index(_profile(day, truck)),
            home=numbers.depots[shift.home],
            only_depot=only(_open_depots(day, name)),
            only_start=only(shift.first_depots),
            ready=shift.ready if leading else max(shift.ready, settled.not_before or 0),
            deadline=shift.deadline,
            latest_start=leading[0].load_at if leading else NEVER,
            timed=windows or bool(shift.timed_tasks or leading),
            preloaded=shift.preload is not None,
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
    for depot in numbers.depots:
        row = records.Access(depot in depots, depot in shift.first_depots, 0, 0)
        if row.may_start and depot != shift.home:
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
        for depot in numbers.depots
    }
    products = {order.product for order in day.orders}
    supply = {
        (depot, product): (day.supplies(depot, product), day.handling_min(truck, depot, product))
        for depot in numbers.depots
        for product in products
    }
    rows = []
    for order in day.orders:
        unloading = day.handling_min(truck, order.customer, order.product)
        for depot in numbers.depots:
            rows.append((*supply[depot, order.product], unloading, *roads[order.customer, depot]))
    legs: Array = packed(records.Leg, rows)
    return legs.reshape(len(day.orders), len(numbers.depots))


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
        records.Leading(numbers.orders[t.order], numbers.depots[t.depot], t.load_at, t.unload_at)
        for t in day.commitments.leading_of(truck)
    ]


def _pins(day: Day, truck: str, numbers: Numbering) -> list[records.Pin]:
    def counted(pins: Iterable[trip.Pin], binding: bool) -> list[records.Pin]:
        counts: Counter[tuple[int, int]] = Counter()
        for pin in pins:
            if pin.truck == truck:
                counts[numbers.orders[pin.order], NONE] += 1
                if pin.depot is not None:
                    counts[numbers.orders[pin.order], numbers.depots[pin.depot]] += 1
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
    change_min = WORTH.change_among_pairs_min if objective == "trucks" else WORTH.change_min
    rules = records.Rules(
        rail_depots=min(settings.max_rail_depots_per_truck, NO_LIMIT),
        break_after=settings.break_after_driving_min or NEVER,
        break_min=settings.break_min,
        daily_driving=settings.max_daily_driving_min or NEVER,
        not_before=day.commitments.not_before or 0,
        pairs_break_ties=objective == "duration",
        scale=scale,
        tie_price=WORTH.tie_min(objective),
        change_price=change_min / scale,
    )
    return packed(records.Rules, [rules])[0]
