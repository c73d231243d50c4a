"""The best plan of a tiny day, by enumeration.

Combinations of tours are tried from the best rank down, until none can beat the best that keeps
the rules that trucks share. The product's checker and figures must then agree with it.
Only the cut of a part load is the product's own, from `assign_loads`.
"""

import math
from collections import Counter
from functools import cache, lru_cache
from itertools import product

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.loads import assign_loads
from sdvrp_core._domain.plan import Plan, rank
from sdvrp_core._domain.trip import Trip
from tests.oracle.together import Ways, bays_of, cheapest_together, spaced_orders
from tests.oracle.tours import valid_tours
from tests.oracle.vehicle import Vehicle, needed_kg


@lru_cache(maxsize=256)
def best_plan(day, objective):
    """The valid plan of least `rank`; partial where no whole plan exists.

    `max_trucks = auto` is no limit, since the solver may raise it.
    """
    vehicles = {truck.truck: Vehicle(day, truck.truck) for truck in day.trucks}

    @cache
    def score(tour):
        minutes = tour.timing.duration_min
        value = vehicles[tour.truck].value(objective, minutes, tour.pairs, tour.km)
        tie = (tour.pairs if objective == "duration" else minutes) + len(tour.stops) / 1024
        return round(value, 9) * bool(tour.stops), tie

    def own_rank(tours):
        value, tie = map(sum, zip(*map(score, tours), strict=True))
        at_home = {tour.truck for tour in tours if not tour.stops} - set(day.commitments.closed)
        idle = sum(vehicles[name].must_run for name in at_home)
        return (*_missing_kg(day, tours), idle, round(value, 6), tie)

    def price(tour):
        value, tie = score(tour)
        return 1e5 * value + tie

    ways = cache(lambda tour: Ways(vehicles[tour.truck], tour, price))
    alike, choices = {}, []
    for name in vehicles:
        # But for their times, tours with the same trips look the same to the rest of the plan.
        by_trips = {}
        for tour in sorted(valid_tours(day, name), key=score):
            by_trips.setdefault(_trips_of(vehicles[name], tour), []).append(tour)
        alike |= {tours[0]: tours for tours in by_trips.values()}
        choices.append([tours[0] for tours in by_trips.values()])

    best, least = None, math.inf
    for tours in sorted(_combinations(day, objective, choices), key=own_rank):
        if best and own_rank(tours) >= own_rank(best):
            break
        if not _keeps_shared_rules(day, objective, _with_part_loads(day, tours), sum):
            continue
        if _serves_in_part(day, tours):
            continue
        if not (bays_of(day) or spaced_orders(day)):
            best = tours
            break
        for variant in product(*map(alike.get, tours)):
            if sum(map(price, variant)) < least and (
                found := cheapest_together(day, map(ways, variant), least)
            ):
                least, best = found[0] - 1e-4, found[1]
    if best is None:
        raise ValueError("The day's commitments contradict its rules.")
    plan = plan_of(day, objective, _with_part_loads(day, best))
    assert plan.violations == ()
    assert rank(plan) == pytest.approx(own_rank(best), abs=1e-5)
    return plan


def _trips_of(vehicle, tour):
    """A preload cannot be cut, so it matters which trip that is."""
    return tour.stops[: vehicle.preloaded], *sorted(tour.stops)


def plan_of(day, objective, tours):
    """The plan that runs these tours at the oracle's times."""
    trips = tuple(
        Trip(
            truck=tour.truck,
            position=index + 1,
            order=stop.order,
            depot=stop.depot,
            load_kg=tour.loads[index],
            load_at=tour.timing.starts[2 * index],
            unload_at=tour.timing.starts[2 * index + 1],
        )
        for tour in tours
        for index, stop in enumerate(tour.stops)
    )
    return declare_shortfalls(Plan(day=day, objective=objective, method="manual", trips=trips))


def _with_part_loads(day, tours):
    if not day.settings.part_loads:
        return tours
    loads = assign_loads(day, {tour.truck: tour.stops for tour in tours})
    return [
        tour._replace(loads=tuple(loads[tour.truck, n] for n in range(len(tour.stops))))
        for tour in tours
    ]


def _combinations(day, objective, choices):
    """One tour for each truck, leaving out what breaks a limit that no further tour can mend."""

    def after_any_cut(kgs):
        return sum(kgs) - (max(kgs) if day.settings.part_loads else 0)

    partial = [()]
    for tours in choices:
        longer = ((*chosen, tour) for chosen in partial for tour in tours)
        partial = [c for c in longer if _keeps_shared_rules(day, objective, c, after_any_cut)]
    return partial


def _keeps_shared_rules(day, objective, tours, total):
    """`total` adds up loads of one order."""
    settings = day.settings
    fleet = settings.max_trucks
    if fleet not in ("auto", "none") and sum(bool(tour.stops) for tour in tours) > fleet:
        return False
    loads, drawn, trucks_at = {}, {}, {}
    for tour in tours:
        for index, (stop, kg) in enumerate(zip(tour.stops, tour.loads, strict=True)):
            on_board = index == 0  # only a preload starts from a rail depot
            loads.setdefault(stop.order, []).append(kg)
            trucks_at.setdefault(day.order_by_name[stop.order].customer, set()).add(tour.truck)
            if day.depot_by_name[stop.depot].kind == "rail" and not on_board:
                drawn.setdefault(stop, []).append(kg)

    limits_surplus = objective == "trucks" or settings.same_rules
    for name, kgs in loads.items():
        order = day.order_by_name[name]
        if order.exact and len(kgs) > 1:
            return False
        if limits_surplus and total(kgs) > order.quantity_kg + settings.max_surplus_kg:
            return False
    taken = {}
    for stop, kgs in drawn.items():
        key = stop.depot, day.order_by_name[stop.order].product
        taken[key] = taken.get(key, 0) + total(kgs)
    for key, kg in taken.items():
        if kg > sum(row.quantity_kg for row in day.stock if (row.depot, row.product) == key):
            return False
    if objective == "trucks" and not settings.same_rules:
        return True
    return all(len(trucks) <= settings.max_trucks_per_customer for trucks in trucks_at.values())


def _delivered_kg(tours):
    """A cut never makes an order short, so full loads tell."""
    delivered = Counter()
    for tour in tours:
        for stop, kg in zip(tour.stops, tour.loads, strict=True):
            delivered[stop.order] += kg
    return delivered


def _serves_in_part(day, tours):
    """Against `whole_orders`, which spares an order that is pinned or has begun."""
    delivered, settled = _delivered_kg(tours), day.commitments
    begun = {trip.order for trip in settled.leading + settled.pins}
    free = [order for order in day.orders if day.settings.whole_orders and order.order not in begun]
    return any(0 < delivered[order.order] < needed_kg(day, order) for order in free)


def _missing_kg(day, tours):
    """By falling priority."""
    delivered = _delivered_kg(tours)
    missing = dict.fromkeys(sorted({order.priority for order in day.orders}, reverse=True), 0)
    for order in day.orders:
        if delivered[order.order] < needed_kg(day, order):
            missing[order.priority] += order.quantity_kg - delivered[order.order]
    return missing.values()
