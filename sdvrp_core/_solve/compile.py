"""Compile the kernels, or load them from the cache, before any clock starts."""

import gc
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache

import numpy as np
from filelock import FileLock, Timeout

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Customer, Depot, Order, Travel, Truck
from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.pricer import Pricer
from sdvrp_core._solve.bound.rows import shared_rules
from sdvrp_core._solve.bound.tree import TourTree
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.cache import cache_folder, is_compiled
from sdvrp_core._solve.kernels.jit import marking_the_cache
from sdvrp_core._solve.kernels.proving.pricing import Request
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import pool_of
from sdvrp_core._solve.search.rebuilding import Rebuilding
from sdvrp_core._solve.search.state import new_pool

_POLL_SECONDS = 0.2
_SMALLEST_DAY = Day(
    orders=(Order(order="order", customer="site", quantity_kg=1),),
    customers=(Customer(customer="site"),),
    trucks=(Truck(truck="truck", capacity_kg=1),),
    depots=(Depot(depot="factory", kind="factory"),),
    travel=(Travel(origin="factory", destination="site", minutes=1),),
)


@cache
def load_kernels() -> bool:
    """Whether they had to be compiled.

    Processes that start together share the work: each compiles what no other has begun.
    """
    thresholds, compiled = gc.get_threshold(), False
    gc.set_threshold(100_000)  # compiling makes millions of objects; collecting them is slow
    try:
        instance = Instance(_SMALLEST_DAY, "duration", Mode())
        parts = [_anneal, _rebuild, _price, _branch]
        with marking_the_cache():
            while parts:
                part = parts.pop(0)
                lock = FileLock(cache_folder() / f"{part.__name__}.lock", timeout=_POLL_SECONDS)
                try:
                    with nullcontext() if is_compiled() else lock:
                        _in_one_stack_block(part, instance)
                except Timeout:
                    parts.append(part)
                compiled |= not is_compiled()
    finally:
        gc.set_threshold(*thresholds)
    return compiled


def _anneal(instance: Instance) -> None:
    pool_of(instance, {})


def _price(instance: Instance) -> None:
    features = Features(instance)
    request = Request(truck=0, threshold=0, list_all=False, most_steps=1)
    Pricer(instance, features).run(
        request, np.zeros(features.count), new_pool(instance, 4), Budget()
    )


def _rebuild(instance: Instance) -> None:
    Rebuilding(instance, 0)


def _branch(instance: Instance) -> None:
    features = Features(instance)
    columns = Columns.of(new_pool(instance, 1), instance.problem)
    TourTree(instance.problem, features, shared_rules(instance, features), columns).search(
        0, 1, Budget()
    )


def _in_one_stack_block(part: Callable[[Instance], None], instance: Instance) -> None:
    part(instance)


# CPython maps and unmaps a small block each time a call crosses the end of its frame stack, which
# costs numba's deep recursion up to a third of its time. One huge frame makes the block huge.
_in_one_stack_block.__code__ = _in_one_stack_block.__code__.replace(co_stacksize=2**17)
