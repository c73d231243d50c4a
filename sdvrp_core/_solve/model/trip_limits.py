"""How many trips a truck can usefully make, in all and for each order.

Bounds rest on these limits, so each must leave some best plan possible.
"""

from collections import Counter

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.day import Day
from sdvrp_core._solve.kernels.records import Array, Problem


def fill_trip_limits(day: Day, problem: Problem) -> None:
    settled, orders = day.commitments, problem.orders
    number = {order.order: n for n, order in enumerate(day.orders)}
    by_km = bool(problem.trucks["per_km"].any())
    by_driving = bool(day.settings.break_after_driving_min or day.settings.max_daily_driving_min)
    real = problem.depots["preload"] == 0
    direct = [_detours_never_pay(legs[:, real], by_km, by_driving) for legs in problem.legs[:]]
    part_load = np.array([day.settings.part_loads and not order.exact for order in day.orders])
    for index, name in enumerate(day.truck_by_name):
        truck, fit = problem.trucks[index], problem.fits[index, :]
        legs = problem.legs[truck.profile, :]
        may_load = problem.access["may_load"][index] > 0
        places = may_load | (np.arange(len(may_load)) == truck.home)
        work = legs["loading"] + legs["out"] + legs["unloading"]
        supplied = (legs["usable"] > 0) & (may_load | (problem.access["may_start"][index] > 0))
        hours = max(0, truck.longest)
        shortest = np.where(supplied, work, 2**20).min(axis=1) + legs["back"][:, places].min(axis=1)
        load = np.maximum(1, fit["load"])
        enough = -(-orders["need"] // load)
        # A trip that no order needs can still pay, as a way to reach a depot.
        may_drop = direct[truck.profile] and not (truck.tasks or truck.homebound)
        # So can one that bridges a gap between two others.
        needless = (places.sum() > 1 and not may_drop) | (orders["max_gap"] < NEVER)
        enough += needless * np.where(shortest > 0, hours, places.sum() * len(orders))
        kept = Counter(number[t.order] for t in settled.leading_of(name))
        kept += Counter(number[pin.order] for pin in settled.pins_of(name))
        for order, trips in kept.items():
            enough[order] += trips
        most = np.minimum(enough, orders["ceiling"] // load + part_load)
        most = np.where(shortest > 0, np.minimum(most, hours // np.maximum(1, shortest)), most)
        fit["most_trips"] = np.where(fit["load"] > 0, most, 0)
        quickest_first = np.sort(np.repeat(shortest, fit["most_trips"]))
        fitting = int(np.searchsorted(np.cumsum(quickest_first), hours, side="right"))
        truck.most_trips = max(truck.leading, 0 if name in settled.closed else fitting)


def _detours_never_pay(legs: Array, by_km: bool, by_driving: bool) -> bool:
    """Whether no depot is reached more cheaply by way of one more delivery."""
    measures = [(legs["loading"] + legs["out"] + legs["unloading"], legs["back"])]
    measures += [(legs["km_out"], legs["km_back"])] * by_km
    measures += [(legs["out"], legs["back"])] * by_driving
    for to_site, back in measures:
        usable = np.where(legs["usable"], to_site, np.inf)
        between_depots = (usable[:, :, None] + back[:, None, :]).min(axis=0)
        if ((back[:, :, None] + between_depots[None]).min(axis=1) < back).any():
            return False
    return True
