"""A day as arrays for the kernels, and the way back to names."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from statistics import median
from typing import Any

import numpy as np

from sdvrp_core._domain.build import Tours
from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import objective_rates
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Truck
from sdvrp_core._domain.trip import Pin, Stop
from sdvrp_core._solve.kernels import records
from sdvrp_core._solve.kernels.records import FACTORY, NONE, Records
from sdvrp_core._solve.model.trip_limits import fill_trip_limits

NO_LIMIT = 2**30
NO_CEILING = 2**50
# The search counts in minutes. These say what other things are worth to it.
PAIR_MINUTES = 300.0
CHANGE_MINUTES = 20.0

Route = tuple[tuple[int, int], ...]  # (order, depot) of each trip, by number


class Instance:
    def __init__(self, day: Day, objective: Objective, truck_limit: int | None) -> None:
        self.day, self.objective = day, objective
        self.depots = [
            day.factories[0],
            *(d.depot for d in day.depots if d.depot != day.factories[0]),
        ]
        self.customers = list(dict.fromkeys(order.customer for order in day.orders))
        self._order_number = {order.order: n for n, order in enumerate(day.orders)}
        self._products = list(dict.fromkeys(order.product for order in day.orders))
        orders = self._orders()
        trucks, legs = self._trucks_and_legs(orders)
        fits = self._fits()
        leading = self._leading(trucks)
        wishes = self._wishes(trucks)
        stock = [day.stock_kg.get((d, p), 0) for p in self._products for d in self.depots]
        self._allow_for_cut_loads(orders, stock)
        fill_trip_limits(day, trucks, orders, fits, legs)
        self.longest_tour = max(1, int(trucks["most_trips"].max()))
        self.problem = records.Problem(
            rules=self._rules(trucks, legs),
            trucks=trucks,
            orders=orders,
            fits=fits,
            legs=legs,
            stock=np.array(stock, np.int64),
            leading=leading,
            wishes=wishes,
            tasks=_ragged([shift.timed_tasks for shift in day.shifts.values()], records.SPAN),
            steps=np.zeros(self.longest_tour, records.STEP),
        )
        self.limit_trucks(truck_limit)
        # The work that a search needs, against that of a usual day of 50 trips.
        trips = np.ceil(orders["need"] / max(1, fits["load"].max())).sum()
        self.size = max(0.04, float(trips) / 50)

    def limit_trucks(self, limit: int | None) -> None:
        self.truck_limit = limit
        self.problem.rules["trucks"] = NO_LIMIT if limit is None else min(limit, NO_LIMIT)

    def fix_depots(self, allocation: Mapping[str, str], time_share: float) -> None:
        """Narrow the problem to the study's stage 2."""
        rules, trucks, _, fits, legs, *_ = self.problem
        rail = trucks["rail"] > 0
        for number, order in enumerate(self.day.orders):
            depot = self.depots.index(allocation[order.order])
            legs["usable"][:, number] = np.arange(len(self.depots)) == depot
            leg = legs[trucks["profile"], number, depot]
            parts = (leg[part] for part in ("loading", "out", "unloading", "back"))
            fits["round_trip"][:, number] = sum(parts)
            if depot != FACTORY:
                fits["load"][~rail, number] = 0
        if math.isfinite(time_share):
            budget = time_share * (trucks["deadline"] - trucks["ready"])
            trucks["round_trip_budget"][rail] = np.maximum(0, budget[rail] + 1e-9)
        rules["by_round_trips"] = True

    def tours(self, routes: Mapping[int, Route]) -> dict[str, list[Stop]]:
        return {
            self.day.trucks[truck].truck: [
                Stop(self.day.orders[order].order, self.depots[depot]) for order, depot in route
            ]
            for truck, route in routes.items()
            if route
        }

    def routes(self, tours: Tours) -> dict[int, Route]:
        return {
            number: tuple((self._order_number[o], self.depots.index(d)) for o, d in tours[name])
            for number, name in enumerate(self.day.truck_by_name)
            if tours.get(name)
        }

    def _orders(self) -> Records:
        day, settings = self.day, self.day.settings
        surplus = settings.surplus_limit(self.objective)
        levels = sorted({order.priority for order in day.orders})
        # Each priority outweighs those below it, as far as a float's digits reach.
        base = math.floor(1e9 ** (1 / max(1.5, len(levels) - 1)) + 0.5)
        customer_number = {name: n for n, name in enumerate(self.customers)}
        already_cut = {
            trip.order
            for trip in day.commitments.leading
            if trip.load_kg < day.truck_by_name[trip.truck].capacity_kg
        }
        rows = np.zeros(len(day.orders), records.ORDER)
        for row, order in zip(rows, day.orders, strict=True):
            row["customer"] = customer_number[order.customer]
            row["stock_row"] = self._products.index(order.product) * len(self.depots)
            row["opens"], row["closes"] = day.window(order)
            row["quantity"], row["need"] = order.quantity_kg, day.needed_kg(order)
            allowed = 0 if order.exact else surplus
            row["ceiling"] = NO_CEILING if allowed is None else order.quantity_kg + allowed
            row["may_cut"] = settings.part_loads and not (order.exact or order.order in already_cut)
            row["urgency"] = float(base) ** levels.index(order.priority)
        return rows

    def _allow_for_cut_loads(self, orders: Records, stock: list[int]) -> None:
        """The kernels count full loads, so limits shift by what settled trips carry less."""
        day = self.day
        for trip in day.commitments.leading:
            order = orders[self._order_number[trip.order]]
            full = day.full_load_kg(day.truck_by_name[trip.truck], day.order_by_name[trip.order])
            for limit in ("quantity", "need", "ceiling"):
                order[limit] += full - trip.load_kg
            stock[order["stock_row"] + self.depots.index(trip.depot)] += full - trip.load_kg

    def _trucks_and_legs(self, orders: Records) -> tuple[Records, Records]:
        day, settled = self.day, self.day.commitments
        rates = objective_rates(day, self.objective)
        named = {row.truck for row in day.handling}
        has_windows = bool((orders["opens"] > 0).any() or (orders["closes"] < NEVER).any())
        profiles: dict[object, int] = {}
        legs: list[Records] = []
        rows = np.zeros(len(day.trucks), records.TRUCK)
        for row, truck in zip(rows, day.trucks, strict=True):
            name, shift = truck.truck, day.shifts[truck.truck]
            profile = (
                truck.type,
                truck.drive_factor,
                truck.handling_factor,
                name in named and name,
            )
            if profile not in profiles:
                profiles[profile] = len(legs)
                legs.append(self._legs(truck))
            leading = settled.leading_of(name)
            row["profile"] = profiles[profile]
            row["rail"] = truck.rail and day.settings.max_rail_depots_per_truck > 0
            row["ready"] = shift.ready if leading else max(shift.ready, settled.not_before or 0)
            row["deadline"] = shift.deadline
            row["latest_start"] = leading[0].load_at if leading else NEVER
            row["tasks"] = len(shift.timed_tasks)
            row["timed"] = has_windows or bool(shift.timed_tasks) or bool(leading)
            row["preloaded"] = shift.preload is not None
            row["must_run"] = shift.must_run and name not in settled.closed
            row["homebound"] = name in settled.homebound
            row["round_trip_budget"] = NO_LIMIT
            row["per_minute"], row["per_pair"], row["per_km"], row["fixed"] = rates[name]
            row["pair_weight"] = rates[name].per_pair if self.objective == "trucks" else 1
        return rows, np.stack(legs)

    def _legs(self, truck: Truck) -> Records:
        day = self.day
        roads = {
            (customer, depot): (
                day.drive_km(truck, depot, customer) or 0,
                day.drive_km(truck, customer, depot) or 0,
                day.drive_min(truck, depot, customer),
                day.drive_min(truck, customer, depot),
            )
            for customer in self.customers
            for depot in self.depots
        }
        loading = {
            (d, p): day.handling_min(truck, d, p) for d in self.depots for p in self._products
        }
        rows = []
        for order in day.orders:
            unloading = day.handling_min(truck, order.customer, order.product)
            for depot in self.depots:
                km_out, km_back, out, back = roads[order.customer, depot]
                usable = (
                    depot == day.factories[0] or day.stock_kg.get((depot, order.product), 0) > 0
                )
                load = loading[depot, order.product]
                rows.append((usable, load, out, unloading, back, km_out, km_back))
        return np.array(rows, records.LEG).reshape(len(day.orders), len(self.depots))

    def _fits(self) -> Records:
        day = self.day
        fits = np.zeros((len(day.trucks), len(day.orders)), records.FIT)
        for row, truck in zip(fits, day.trucks, strict=True):
            preload = day.shifts[truck.truck].preload
            row["load"] = [day.may_serve(truck, o) * day.full_load_kg(truck, o) for o in day.orders]
            row["may_lead"] = [
                preload in (None, o.product) and truck.first_order in (None, o.order)
                for o in day.orders
            ]
        return fits

    def _leading(self, trucks: Records) -> Records:
        rows = [
            [
                (self._order_number[t.order], self.depots.index(t.depot), t.load_at, t.unload_at)
                for t in self.day.commitments.leading_of(name)
            ]
            for name in self.day.truck_by_name
        ]
        trucks["leading"] = [len(row) for row in rows]
        return _ragged(rows, records.LEADING)

    def _wishes(self, trucks: Records) -> Records:
        def wishes(pins: Iterable[Pin], truck: str, binding: bool) -> list[tuple[int, ...]]:
            counts: Counter[tuple[int, int]] = Counter()
            for pin in pins:
                if pin.truck == truck:
                    counts[self._order_number[pin.order], NONE] += 1
                    if pin.depot is not None:
                        counts[self._order_number[pin.order], self.depots.index(pin.depot)] += 1
            return [(*wish, count, binding) for wish, count in counts.items()]

        settled = self.day.commitments
        rows = [
            wishes(settled.pins, name, True) + wishes(settled.preferred, name, False)
            for name in self.day.truck_by_name
        ]
        trucks["wishes"] = [len(row) for row in rows]
        return _ragged(rows, records.WISH)

    def _rules(self, trucks: Records, legs: Records) -> Any:
        settings = self.day.settings
        rules = np.zeros(1, records.RULES)[0]
        rules["rail_depots"] = min(settings.max_rail_depots_per_truck, NO_LIMIT)
        per_customer = settings.customer_truck_limit(self.objective)
        rules["trucks_per_customer"] = min(per_customer or NO_LIMIT, NO_LIMIT)
        rules["break_after"] = settings.break_after_driving_min or NEVER
        rules["break_min"] = settings.break_min
        rules["daily_driving"] = settings.max_daily_driving_min or NEVER
        rules["not_before"] = self.day.commitments.not_before or 0
        rules["pairs_break_ties"] = self.objective == "duration"
        rules["tie_price"] = {"duration": 0.05, "trucks": 1.0}.get(self.objective, 0.002)
        rules["pair_limit"] = NO_LIMIT
        trip = legs["loading"] + legs["out"] + legs["unloading"] + legs["back"]
        km_per_minute = (legs["km_out"] + legs["km_back"]).sum() / max(1, trip.sum())
        per_minute = (
            trucks["per_minute"]
            + trucks["per_km"] * km_per_minute
            + trucks["per_pair"] / PAIR_MINUTES
            + trucks["fixed"] / 2000
        )
        own = [not truck.rented for truck in self.day.trucks]
        usual = per_minute[own] if any(own) else per_minute
        rules["scale"] = 1 / median(usual[usual > 0].tolist() or [1])
        change_minutes = CHANGE_MINUTES * (5 if self.objective == "trucks" else 1)
        rules["change_price"] = change_minutes / rules["scale"]
        return rules


def _ragged(rows: list[Any], dtype: np.dtype[Any]) -> Records:
    table = np.zeros((len(rows), max(1, *map(len, rows))), dtype)
    for number, row in enumerate(rows):
        for place, record in enumerate(row):
            table[number, place] = tuple(record)
    return table
