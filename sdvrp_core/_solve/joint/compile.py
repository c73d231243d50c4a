"""Compile the kernels, or load them from the cache, before any clock starts."""

from functools import cache

import numpy as np
from filelock import FileLock, Timeout

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Customer, Depot, Order, Travel, Truck
from sdvrp_core._solve.instance import Instance
from sdvrp_core._solve.joint.features import Features
from sdvrp_core._solve.joint.pricer import Pricer
from sdvrp_core._solve.kernels.cache import cache_folder, mark_compiled
from sdvrp_core._solve.search import Search

_SMALLEST_DAY = Day(
    orders=(Order(order="order", customer="site", quantity_kg=1),),
    customers=(Customer(customer="site"),),
    trucks=(Truck(truck="truck", capacity_kg=1),),
    depots=(Depot(depot="factory", kind="factory"),),
    travel=(Travel(origin="factory", destination="site", minutes=1),),
)


@cache
def load_kernels() -> None:
    """Processes that start together share the work: each compiles what no other has begun."""
    instance = Instance(_SMALLEST_DAY, "duration", None)
    waiting = []
    for use in (_use_annealing, _use_pricing):
        lock = FileLock(cache_folder() / f"{use.__name__}.lock")
        try:
            with lock.acquire(blocking=False):
                use(instance)
        except Timeout:
            waiting.append((lock, use))
    for lock, use in waiting:
        with lock:
            use(instance)
    mark_compiled()


def _use_annealing(instance: Instance) -> None:
    Search(instance, seed=0, pool_slots=4)


def _use_pricing(instance: Instance) -> None:
    features = Features(instance)
    pricer = Pricer(instance, features)
    pricer.run(0, np.zeros(features.count), pricer.new_pool(4), 0.0, False, 1)
