"""Rounding cuts: loads come whole, so an order or a stock cannot be met by fractions of them."""

from collections.abc import Iterator

import numpy as np

from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.rows import Row, kg_delivered, row, stock_users
from sdvrp_core._solve.kernels.records import Problem, Records
from sdvrp_core._solve.model.instance import NO_CEILING

_LEAST_VIOLATION = 1e-3
_CUTS_PER_ROW = 2


def violated_cuts(problem: Problem, features: Features, activity: Records) -> Iterator[Row]:
    """Cuts against the relaxed plan in which each feature has this activity."""
    for number, order in enumerate(problem.orders):
        kg, delivers = kg_delivered(problem, features, number), features.delivers[:, number]
        yield from _rounded(delivers, np.minimum(kg, order["need"]), order["need"], activity)
        if order["ceiling"] < NO_CEILING and not order["may_cut"]:
            yield from _rounded(delivers, -kg, -order["ceiling"], activity)
    for orders, depot, stock in stock_users(problem):
        if not problem.orders["may_cut"][orders].any():
            loads = problem.fits["load"][:, orders]
            yield from _rounded(features.loads_at[:, orders, depot], -loads, -stock, activity)


def _rounded(numbers: Records, kg: Records, least: int, activity: Records) -> Iterator[Row]:
    """The most violated mixed-integer roundings of: kg · features ≥ least."""
    amounts = activity[numbers]
    present = (amounts > 1e-6) & (kg != 0)
    if np.all(np.abs(amounts[present] - np.round(amounts[present])) < 1e-6):
        return
    sizes = np.unique(np.abs(kg[present]))
    parts = np.arange(1, 5)
    gaps = np.abs(np.subtract.outer(sizes, sizes)).ravel()
    shares = (abs(least) + np.sign(-least) * 0.5) / np.arange(1, 9)
    divisors = np.concatenate([np.divide.outer(sizes, parts).ravel(), shares, gaps[gaps > 200]])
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


def _round(kg: Records, least: int, divisor: Records) -> tuple[Records, Records]:
    """In whole numbers throughout, so that no rounding error can make a cut invalid."""
    rest = (least - 1) % divisor + 1
    return kg // divisor + np.minimum(kg % divisor, rest) / rest, -(-least // divisor)
