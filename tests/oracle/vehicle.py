"""What the tables say about one truck. It reads rows, never the look-ups of `Day`."""

import math
from fractions import Fraction
from functools import cache

import numpy as np

from sdvrp_core._domain.tables import Driver


@cache
def whole_minutes(*factors):
    """The product, rounded half up in exact arithmetic."""
    return math.floor(math.prod(Fraction(str(factor)) for factor in factors) + Fraction(1, 2))


def needed_kg(day, order):
    return max(1, order.quantity_kg - (0 if order.exact else day.settings.max_remainder_kg))


def _done(minutes, edge, step, busy):
    """Where a task ends that starts as near to `edge` as `busy` allows; step -1 goes backwards."""
    while not busy.isdisjoint(range(*sorted((edge, edge + step * minutes)))):
        edge += step
    return edge + step * minutes


class Vehicle:
    def __init__(self, day, name):
        self.day, self.name = day, name
        self.truck = truck = next(row for row in day.trucks if row.truck == name)
        self.orders = {row.order: row for row in day.orders}
        self.customers = {row.customer: row for row in day.customers}
        self._roads = {(row.origin, row.destination, row.type): row for row in day.travel}
        self._driver = driver = next(
            (row for row in day.drivers if row.driver == truck.driver), Driver(driver="")
        )
        self.factories = [row.depot for row in day.depots if row.kind == "factory"]
        self.places = {row.depot: row for row in day.depots}
        self.home = truck.home or self.factories[0]
        kept = (trip for trip in day.commitments.leading if trip.truck == name)
        self.leading = sorted(kept, key=lambda trip: trip.position)

        self._tasks = tasks = [row for row in day.tasks if row.truck == name]
        self.timed_tasks, self._busy = [], set()
        for task in sorted((t for t in tasks if isinstance(t.when, int)), key=lambda t: t.when):
            ends = _done(task.minutes, task.when, 1, self._busy)
            self.timed_tasks.append((ends - task.minutes, ends))
            self._busy.update(range(ends - task.minutes, ends))
        self.due = self._due_by_minute_of_leaving()
        self.longest = (self.due - np.arange(len(self.due))).max()

        self._has_driver = not driver.trucks or name in driver.trucks
        self.preloaded = any(o.product == truck.preloaded and self.may_serve(o) for o in day.orders)
        self.must_run = self._has_driver and (self.preloaded or truck.first_order is not None)
        self.drive, self.handling_min = cache(self.drive), cache(self.handling_min)

    def _due_by_minute_of_leaving(self):
        """When the truck must be back; -1 where it cannot leave yet."""
        truck = self.truck
        hours = min(m for m in (truck.available_min, self._driver.available_min) if m is not None)
        last = max(truck.start, truck.latest_start or 0)
        due = np.full(last + hours + 1, -1)
        for begins in range(truck.start, last + 1):
            ready, ends = begins, begins + hours
            for task in self._tasks:
                ready = _done(task.minutes, ready, 1, self._busy) if task.when == "start" else ready
            for task in reversed(self._tasks):
                ends = _done(task.minutes, ends, -1, self._busy) if task.when == "end" else ends
            # A shift that begins late still holds its tasks at a clock time.
            if begins == truck.start or self._busy.isdisjoint(range(truck.start, ready)):
                due[ready:] = ends - self.day.settings.reserve_min
        due[: 0 if self.leading else self.day.commitments.not_before or 0] = -1
        return due

    def minutes_out(self, leaves, back):
        tasks = (ends - begins for begins, ends in self.timed_tasks if leaves <= begins < back)
        return back - leaves - sum(tasks)

    def may_serve(self, order):
        return (
            self._has_driver
            and order.customer not in self.truck.barred_customers + self._driver.barred_customers
            and order.product not in self.truck.barred_products + self._driver.barred_products
            and self.full_load_kg(order) <= self.truck.capacity_kg
        )

    def full_load_kg(self, order):
        return order.quantity_kg if order.exact else self.truck.capacity_kg

    def depots(self, order, *, first):
        if first and self.preloaded:
            return [self.home]
        stocked = dict.fromkeys(row.depot for row in self.day.stock if row.product == order.product)
        made = (self.places[name] for name in self.factories)
        making = [row.depot for row in made if order.product in (row.products or [order.product])]
        return making + (list(stocked) if self.truck.rail and not first else [])

    def drive(self, origin, destination):
        """(minutes, km); an unknown distance counts as none."""
        if origin == destination:
            return 0, 0
        ways = [(origin, destination), (destination, origin)]
        typed, general = (
            next((self._roads[*way, kind] for way in ways if (*way, kind) in self._roads), None)
            for kind in (self.truck.type, None)
        )
        road = typed or general
        km = general.km if road.km is None and general else road.km
        return whole_minutes(road.minutes, 1 if road.type else self.truck.drive_factor), km or 0

    def handling_min(self, place, product):
        rows = [
            row
            for row in self.day.handling
            if row.location == place
            and row.truck in (None, self.name)
            and row.product in (None, product)
        ]
        if rows:
            return whole_minutes(min(rows, key=lambda r: (not r.truck, not r.product)).minutes)
        if place in self.customers:
            minutes = self.customers[place].unload_min
        else:
            minutes = self.places[place].load_min
        factors = [row.handling_factor for row in self.day.products if row.product == product]
        return whole_minutes(minutes, self.truck.handling_factor, *factors)

    def value(self, objective, minutes, pairs, km):
        """What the objective charges for the day of this truck, if it is used."""
        truck, settings = self.truck, self.day.settings
        if objective == "cost":
            running = (truck.cost_per_hour or 0) * minutes / 60 + (truck.cost_per_km or 0) * km
            return running + (truck.fixed_cost or 0)
        if objective == "co2":
            return truck.co2_kg_per_km * km
        weight = settings.rented_penalty if truck.rented else 1
        if settings.weight_by_emissions:
            fleet = [row.co2_kg_per_km for row in self.day.trucks]
            weight *= truck.co2_kg_per_km * len(fleet) / sum(fleet)
        return weight * (minutes if objective == "duration" else pairs)
