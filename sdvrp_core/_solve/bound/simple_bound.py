"""A lower bound that costs nothing: each order and customer served in its cheapest way."""

import numpy as np

from sdvrp_core._solve.bound.rows import fewest_trucks
from sdvrp_core._solve.model.instance import Instance


def simple_bound(instance: Instance) -> float:
    problem = instance.problem
    trucks, orders, legs = problem.trucks, problem.orders, problem.legs
    usable = np.where(legs["usable"], 0, np.inf)
    from_depot = legs["out"] + legs["unloading"]
    back = legs["back"].min(axis=2)
    loaded = ((usable + from_depot + legs["loading"]).min(axis=2) + back)[trucks["profile"]]
    preloaded = (from_depot.min(axis=2) + back)[trucks["profile"]]
    minutes = np.where(trucks["preloaded"][:, None], preloaded, loaded)
    km = (legs["km_out"].min(axis=2) + legs["km_back"].min(axis=2))[trucks["profile"]]
    charge = trucks["per_minute"][:, None] * minutes + trucks["per_km"][:, None] * km
    loads = problem.fits["load"]
    charge = np.where(loads > 0, charge, np.inf)
    by_trips = np.ceil(orders["need"] / np.maximum(1, loads.max(axis=0))) * charge.min(axis=0)
    by_kg = orders["need"] * (charge / np.maximum(1, loads)).min(axis=0)
    pairs = fewest_trucks(problem).sum() * trucks["per_pair"].min()
    return float(np.maximum(by_trips, by_kg).sum() + pairs)
