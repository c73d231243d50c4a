"""Random numbers from a state that the caller owns, so that a seed repeats a run."""

from sdvrp_core._solve.kernels.jit import inlined
from sdvrp_core._solve.kernels.layout import Record


@inlined
def bits(totals: Record) -> int:
    """The top 31 bits of a 64-bit linear congruential generator (Knuth's constants)."""
    totals.random = totals.random * 6364136223846793005 + 1442695040888963407
    return int((totals.random >> 33) & 0x7FFFFFFF)


@inlined
def scaled(random: int, count: int) -> int:
    return (random * count) >> 31
