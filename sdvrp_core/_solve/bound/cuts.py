"""Rounding cuts: loads come whole, so an order or a stock cannot be met by fractions of them."""

from collections.abc import Iterator

import numpy as np

from sdvrp_core._domain.limits import Measure
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.rows import Constraint, covered_trips, kg_delivered, row
from sdvrp_core._solve.kernels.records import Array, Problem
from sdvrp_core._solve.model.problem import NO_CEILING

_LEAST_VIOLATION = 1e-3
_CUTS_PER_ROW = 2
# Divisors tried: parts of a load, equal shares of the limit, and differences between loads.
_MOST_PARTS, _MOST_LOADS, _LEAST_GAP_KG = 4, 8, 200


def violated_cuts(problem: Problem, features: Features, activity: Array) -> Iterator[Constraint]:
    """Cuts against the relaxed plan in which each feature has this activity."""
    for number, order in enumerate(problem.orders[:]):
        kg, delivers = kg_delivered(problem, features, number), features.delivers[:, number]
        yield from _rounded(delivers, np.minimum(kg, order["need"]), order["need"], activity)
        if order["ceiling"] < NO_CEILING and not order["part_load"]:
            yield from _rounded(delivers, -kg, -order["ceiling"], activity)
    for number in np.flatnonzero(problem.limits["measure"] == Measure.KG).tolist():
        (orders, depots), most = covered_trips(problem, number), problem.limits[number].most
        if not problem.orders["part_load"][orders].any():
            loads = problem.fits["load"][:, orders]
            yield from _rounded(features.loads_at[:, orders, depots], -loads, -most, activity)


def _rounded(numbers: Array, kg: Array, least: int, activity: Array) -> Iterator[Constraint]:
    """The most violated mixed-integer roundings of: kg · features ≥ least."""
    amounts = activity[numbers]
    present = (amounts > 1e-6) & (kg != 0)
    if np.all(np.abs(amounts[present] - np.round(amounts[present])) < 1e-6):
        return
    sizes = np.unique(np.abs(kg[present]))
    parts = np.arange(1, _MOST_PARTS + 1)
    gaps = np.abs(np.subtract.outer(sizes, sizes)).ravel()
    shares = (abs(least) + np.sign(-least) * 0.5) / np.arange(1, _MOST_LOADS + 1)
    divisors = np.concatenate(
        [np.divide.outer(sizes, parts).ravel(), shares, gaps[gaps > _LEAST_GAP_KG]]
    )
    divisors = np.unique(np.maximum(1, np.round(divisors)).astype(np.int64))
    weights, needed = _round(kg[present], least, divisors[:, None])
    violation = (needed[:, 0] - weights @ amounts[present]) / np.maximum(1, np.abs(needed[:, 0]))
    taken = np.inf
    for best in np.argsort(-violation, kind="stable")[:_CUTS_PER_ROW]:
        if _LEAST_VIOLATION < violation[best] < taken - 1e-9:
            taken = violation[best]
            weights, needed = _round(kg, least, divisors[best])
            scale = max(1, abs(needed))
            yield row(needed / scale, (numbers, weights / scale))


def _round(kg: Array, least: int, divisor: Array) -> tuple[Array, Array]:
    """In whole numbers throughout, so that no rounding error can make a cut invalid."""
    rest = (least - 1) % divisor + 1
    return kg // divisor + np.minimum(kg % divisor, rest) / rest, -(-least // divisor)
