"""The best plan of a tiny day, by enumeration.

Combinations of tours are tried from the best rank down, until one keeps the rules that trucks
share. The product's checker and figures must then agree with it. Only the cut of a part load is
the product's own, from `assign_loads`.
"""

from collections import Counter
from functools import cache, lru_cache

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.loads import assign_loads
from sdvrp_core._domain.plan import Plan, rank
from sdvrp_core._domain.trip import Trip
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
        return round(value, 9) * bool(
            tour.stops
        ), tour.pairs if objective == "duration" else minutes

    def own_rank(tours):
        value, tie = map(sum, zip(*map(score, tours), strict=True))
        at_home = {tour.truck for tour in tours if not tour.stops} - set(day.commitments.closed)
        idle = sum(vehicles[name].must_run for name in at_home)
        return (*_missing_kg(day, tours), idle, round(value, 6), tie)

    choices = []
    for name in vehicles:
        # Tours with the same trips in another order look the same to the rest of the plan.
        # That ends with a rule that ties the times of trucks together.
        worst_first = sorted(valid_tours(day, name), key=score, reverse=True)
        choices.append({tuple(sorted(tour.stops)): tour for tour in worst_first}.values())

    for tours in sorted(_combinations(day, objective, choices), key=own_rank):
        loaded = _with_part_loads(day, tours)
        if _keeps_shared_rules(day, objective, loaded, sum):
            plan = plan_of(day, objective, loaded)
            assert plan.violations == ()
            assert rank(plan) == pytest.approx(own_rank(tours), abs=1e-5)
            return plan
    raise ValueError("The day's commitments contradict its rules.")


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
        for stop, kg in zip(tour.stops, tour.loads, strict=True):
            loads.setdefault(stop.order, []).append(kg)
            trucks_at.setdefault(day.order_by_name[stop.order].customer, set()).add(tour.truck)
            if day.depot_by_name[stop.depot].kind == "rail":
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


def _missing_kg(day, tours):
    """By falling priority. A cut never makes an order short, so full loads tell."""
    delivered = Counter()
    for tour in tours:
        for stop, kg in zip(tour.stops, tour.loads, strict=True):
            delivered[stop.order] += kg
    missing = dict.fromkeys(sorted({order.priority for order in day.orders}, reverse=True), 0)
    for order in day.orders:
        if delivered[order.order] < needed_kg(day, order):
            missing[order.priority] += order.quantity_kg - delivered[order.order]
    return missing.values()
