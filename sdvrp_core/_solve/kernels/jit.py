"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from sdvrp_core._domain import clock
from sdvrp_core._solve.kernels.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Without reference counting, arrays pass between small functions at no cost.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def entry(function: Function) -> Function:
    """A kernel that Python calls. It is cached on disk with all that it calls."""
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder())
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = before


def inner(function: Function) -> Function:
    """A kernel that only kernels call; leaving out the Python wrapper saves compile time."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """An inner kernel that is small or has one caller, and is merged into it."""
    compiled = numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)
    return cast(Function, compiled)


for _shared in (clock.breaks_due, clock.rest_min, clock.run_tour, clock.best_start):
    register_jitable(_nrt=False, error_model="numpy")(_shared)
