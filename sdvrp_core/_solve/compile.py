"""Compile the kernels, or load them from the cache, before any clock starts."""

import gc
from contextlib import nullcontext
from functools import cache

import numpy as np
from filelock import FileLock

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Customer, Depot, Order, Travel, Truck
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.pricer import Pricer
from sdvrp_core._solve.kernels.cache import cache_folder, is_compiled, mark_compiled
from sdvrp_core._solve.kernels.pricing import Request
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import new_pool, pool_of

_SMALLEST_DAY = Day(
    orders=(Order(order="order", customer="site", quantity_kg=1),),
    customers=(Customer(customer="site"),),
    trucks=(Truck(truck="truck", capacity_kg=1),),
    depots=(Depot(depot="factory", kind="factory"),),
    travel=(Travel(origin="factory", destination="site", minutes=1),),
)


@cache
def load_kernels() -> None:
    """Of processes that start together, one compiles and the others wait for it."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)  # compiling makes millions of objects; collecting them is slow
    try:
        with nullcontext() if is_compiled() else FileLock(cache_folder() / "lock"):
            _use_each_kernel()
            mark_compiled()
    finally:
        gc.set_threshold(*thresholds)


def _use_each_kernel() -> None:
    instance = Instance(_SMALLEST_DAY, "duration", Mode())
    pool_of(instance, {})
    features = Features(instance)
    request = Request(truck=0, threshold=0, list_all=False, most_steps=1)
    Pricer(instance, features).run(request, np.zeros(features.count), new_pool(instance, 4))


# CPython maps and unmaps a small block each time a call crosses the end of its frame stack, which
# costs numba's deep recursion up to a third of its time. One huge frame makes the block huge.
_use_each_kernel.__code__ = _use_each_kernel.__code__.replace(co_stacksize=2**17)
