"""Tiny days with every tour listed by the oracle, so that a part of the bound is tested alone.

A whole solve hides most faults of a part: another part makes up for them, or the search has found
the best plan already.
"""

from collections import Counter
from functools import cache

import numpy as np

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.rows import fleet_limit, shared_rules
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.records import Stop, Tour, zeros
from sdvrp_core._solve.model.instance import Instance, Mode
from tests.oracle.brute_force import best_plan
from tests.oracle.tours import valid_tours
from tests.oracle.vehicle import Vehicle


@cache
def _valued_tours(day, objective):
    """(truck's number, stops, value)"""
    vehicles = [Vehicle(day, truck.truck) for truck in day.trucks]
    return [
        (number, tour.stops, one.value(objective, tour.timing.duration_min, tour.pairs, tour.km))
        for number, one in enumerate(vehicles)
        for tour in valid_tours(day, one.name)
        if tour.stops
    ]


class Enumerated:
    def __init__(self, day, objective="duration"):
        self.day, self.objective = day, objective
        self.instance = Instance(day, objective, Mode(truck_limit=day.settings.hard_truck_limit))
        self.problem, self.features = self.instance.problem, Features(self.instance)
        self.rows = shared_rules(self.instance, self.features)
        self.rows += fleet_limit(self.instance, self.features)
        self.tours = self._columns()

    @property
    def best(self):
        return best_plan(self.day, self.objective)

    def _columns(self):
        """The cheapest sequence of each set of trips, within the limits on useful trips."""
        most, cheapest = self.problem.fits["most_trips"], {}
        for truck, stops, value in sorted(_valued_tours(self.day, self.objective), key=_value):
            route = self.instance.routes({self.day.trucks[truck].truck: stops})[truck]
            trips = Counter(order for order, *_ in route)
            if all(count <= most[truck, order] for order, count in trips.items()):
                cheapest.setdefault((truck, *sorted(route)), (truck, route, value))
        count = len(cheapest)
        tours, stops = zeros(Tour, count), zeros(Stop, count, self.instance.longest_tour)
        for n, (truck, route, value) in enumerate(cheapest.values()):
            tours[n].truck, tours[n].length, tours[n].value = truck, len(route), value
            stops[n, : len(route)] = [(*trip, 0, 0) for trip in route]
        return Columns(tours, stops, np.arange(count), np.zeros(count))

    def no_tours(self):
        return self.tours.take([])

    def activity(self, plan):
        """The plan's features, counted without `Features.of`."""
        features, activity = self.features, np.zeros(self.features.count)
        for truck, route in self.instance.routes(plan).items():
            activity[features.used[truck]] = 1
            for order, trips in Counter(order for order, *_ in route).items():
                activity[features.delivers[truck, order, trips]] = 1
                activity[features.serves[truck, self.problem.orders[order].customer]] = 1
            trips = plan.tours[self.day.trucks[truck].truck]
            for (order, depot, *_), trip in zip(route, trips, strict=True):
                activity[features.loads_at[truck, order, depot]] += 1
                if self.problem.orders[order].part_load:
                    full = self.problem.fits[truck, order].load
                    activity[features.spared[order, depot]] += full - trip.load_kg
        return activity


def _value(tour):
    return tour[-1]


def stopping_after(checks):
    """A budget whose user presses Stop once it has been asked so often."""
    answers = iter([False] * checks)
    return Budget(stopped=lambda: next(answers, True))


def keeps(rows, activity):
    return all(row.weights @ activity[row.features] >= row.least - 1e-9 for row in rows)


def trips_of(columns):
    """For each tour: its truck, and then its (order, depot) in rising order."""
    return [
        (int(tour.truck), *sorted(stop[:2] for stop in stops[: tour.length].tolist()))
        for tour, stops in zip(columns.tours, columns.stops, strict=True)
    ]
