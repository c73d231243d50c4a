"""A lower bound that costs nothing: each order and customer served in its cheapest way."""

import numpy as np

from sdvrp_core._solve.bound.fewest_trucks import least_pair_values
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance


def simple_bound(instance: Instance) -> float:
    problem = instance.problem
    trucks, orders, legs = problem.trucks, problem.orders, problem.legs
    access = problem.access["may_load"] + problem.access["may_start"]
    reached = np.where(access[:, None, :] * legs["usable"][trucks["profile"]], 0, np.inf)

    def least(there: Array, back: Array) -> Array:
        profile = trucks["profile"]
        return (reached + there[profile]).min(axis=2) + back.min(axis=2)[profile]

    minutes = least(legs["loading"] + legs["out"] + legs["unloading"], legs["back"])
    km = least(legs["km_out"], legs["km_back"])
    loads = problem.fits["load"] * np.isfinite(minutes)
    minutes, km = np.where(loads > 0, minutes, 0), np.where(loads > 0, km, 0)
    charge = trucks["per_minute"][:, None] * minutes + trucks["per_km"][:, None] * km
    charge = np.where(loads > 0, charge, np.inf)
    by_trips = np.ceil(orders["need"] / np.maximum(1, loads.max(axis=0))) * charge.min(axis=0)
    by_kg = orders["need"] * (charge / np.maximum(1, loads)).min(axis=0)
    pairs = least_pair_values(problem).sum() if trucks["per_pair"].any() else 0
    return float(np.maximum(by_trips, by_kg).sum() + pairs)
