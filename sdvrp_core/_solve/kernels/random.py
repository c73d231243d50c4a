"""Random numbers and hashes. The caller owns the state, so that a seed repeats a run.

The arithmetic is unsigned: the compiler assumes that signed numbers never overflow.
"""

import math

import numpy as np

from sdvrp_core._solve.kernels.jit import inlined
from sdvrp_core._solve.kernels.records import Totals

# Knuth's constants for a 64-bit linear congruential generator.
_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_HALF = np.uint64(33)


@inlined
def bits(totals: Totals) -> int:
    """31 random bits."""
    state = np.uint64(totals.random) * _MULTIPLIER + _INCREMENT
    totals.random = int(np.int64(state))
    return int(np.int64(state >> _HALF))


@inlined
def scaled(random: int, count: int) -> int:
    return (random * count) >> 31


@inlined
def uniform(totals: Totals) -> float:
    """Above 0, up to 1."""
    return (bits(totals) + 1) / 2**31


@inlined
def allowance_at(totals: Totals, temperature: float) -> float:
    """How much worse a move may make the plan, by the Metropolis rule."""
    return -temperature * math.log(uniform(totals))


@inlined
def scrambled(number: int) -> np.uint64:
    mixed = np.uint64(number) * _MULTIPLIER + _INCREMENT
    mixed = (mixed ^ (mixed >> _HALF)) * _MULTIPLIER
    return mixed ^ (mixed >> _HALF)
