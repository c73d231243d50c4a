"""The best plan of a tiny day, by enumeration. It shares no code with the solvers.

Every tour that fits in a truck's hours is listed, with no cap on trips for an order. Their
combinations are put to the rule checker from the best rank down, until it accepts one. Times and
loads are those that `build_plan` gives.
"""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import pytest

from sdvrp_core._domain.build import build_plan, declare_shortfalls
from sdvrp_core._domain.objective import objective_rates
from sdvrp_core._domain.plan import rank
from sdvrp_core._domain.schedule import trip_minutes
from sdvrp_core._domain.tour_rules import broken_tour_rules
from sdvrp_core._domain.trip import Stop


class Tour(NamedTuple):
    truck: str
    stops: tuple
    loads: tuple  # before any cut
    minutes: int
    pairs: int
    km: float


@lru_cache(maxsize=256)
def best_plan(day, objective):
    """The valid plan of least `rank`; partial where no whole plan exists."""
    rates = objective_rates(day, objective)

    def score(tour):
        value = rates[tour.truck].charge(tour.minutes, tour.pairs, tour.km) if tour.stops else 0
        return round(value, 9), tour.pairs if objective == "duration" else tour.minutes

    choices = []
    for truck in day.truck_by_name:
        # Tours with the same trips in another order look the same to the rest of the plan.
        worst_first = sorted(valid_tours(day, truck), key=score, reverse=True)
        choices.append({tuple(sorted(tour.stops)): tour for tour in worst_first}.values())

    def expected_rank(tours):
        value, tie = map(sum, zip(*map(score, tours), strict=True))
        return (*_shortfalls(day, tours), round(value, 6), tie)

    for tours in sorted(_combinations(day, objective, choices), key=expected_rank):
        stops = {tour.truck: tour.stops for tour in tours}
        plan = declare_shortfalls(build_plan(day, objective, "manual", stops))
        if not plan.violations:
            assert rank(plan) == pytest.approx(expected_rank(tours), abs=1e-5)
            return plan
    raise ValueError("The day's commitments contradict its rules.")


@lru_cache(maxsize=16)
def valid_tours(day, name):
    """Every tour that the truck can run on its own, the empty one included."""
    truck, tours = day.truck_by_name[name], []
    leading = day.commitments.leading_of(name)
    for stops in _sequences(day, truck, tuple(trip.stop for trip in leading)):
        plan = build_plan(day, "duration", "manual", {name: stops})
        if any(broken_tour_rules(day, truck, plan.trips)):
            continue
        loads = [trip.load_kg for trip in leading]
        loads += [day.full_load_kg(truck, day.order_by_name[s.order]) for s in stops[len(loads) :]]
        total = plan.figures
        tours.append(
            Tour(name, stops, tuple(loads), total.duration_min, total.pairs, total.km or 0)
        )
    return tours


def _sequences(day, truck, stops):
    shift = day.shifts[truck.truck]
    parts = trip_minutes(day, truck.truck, stops)
    worked = sum(sum(part[:4]) for part in parts) - (parts[-1].back if parts else 0)
    if stops and worked > shift.deadline - shift.ready:
        return
    yield stops
    for order in day.orders:
        if not day.may_serve(truck, order) or (order.exact and order.order in dict(stops)):
            continue
        stocked = [depot for depot, product in day.stock_kg if product == order.product]
        for depot in [day.factories[0], *(stocked if truck.rail and stops else ())]:
            yield from _sequences(day, truck, (*stops, Stop(order.order, depot)))


def _combinations(day, objective, choices):
    """One tour for each truck, leaving out what breaks a limit that no further tour can mend."""
    partial = [()]
    for tours in choices:
        longer = ((*chosen, tour) for chosen in partial for tour in tours)
        partial = [chosen for chosen in longer if not _beyond_repair(day, objective, chosen)]
    return partial


def _beyond_repair(day, objective, tours):
    settings = day.settings
    fleet, visitors = settings.max_trucks, settings.customer_truck_limit(objective)
    if isinstance(fleet, int) and sum(bool(tour.stops) for tour in tours) > fleet:
        return True
    loads, drawn, trucks_at = {}, {}, {}
    for tour in tours:
        for stop, kg in zip(tour.stops, tour.loads, strict=True):
            loads.setdefault(stop.order, []).append(kg)
            trucks_at.setdefault(day.order_by_name[stop.order].customer, set()).add(tour.truck)
            if stop.depot != day.factories[0]:
                drawn.setdefault(stop, []).append(kg)

    def least(kgs):
        return sum(kgs) - (max(kgs) if settings.part_loads else 0)

    surplus = settings.surplus_limit(objective)
    for name, kgs in loads.items():
        order = day.order_by_name[name]
        if order.exact and len(kgs) > 1:
            return True
        if surplus is not None and least(kgs) > order.quantity_kg + surplus:
            return True
    stock = dict(day.stock_kg)
    for stop, kgs in drawn.items():
        stock[stop.depot, day.order_by_name[stop.order].product] -= least(kgs)
    if any(kg < 0 for kg in stock.values()):
        return True
    return visitors is not None and any(len(trucks) > visitors for trucks in trucks_at.values())


def _shortfalls(day, tours):
    """The leading part of `rank`: kg missing by falling priority, then idle trucks."""
    delivered = Counter()
    for tour in tours:
        for stop, kg in zip(tour.stops, tour.loads, strict=True):
            delivered[stop.order] += kg
    missing = dict.fromkeys(sorted({order.priority for order in day.orders}, reverse=True), 0)
    for order in day.orders:
        if delivered[order.order] < day.needed_kg(order):
            missing[order.priority] += order.quantity_kg - delivered[order.order]
    at_home = {tour.truck for tour in tours if not tour.stops} - set(day.commitments.closed)
    return *missing.values(), sum(day.shifts[truck].must_run for truck in at_home)
