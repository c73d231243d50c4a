"""Cuts from the hull of all ways in which up to three trucks can serve one order.

A cut gives each amount that a truck can bring a weight, so that every way weighs 1 or more and the
relaxed plan less. A small linear program finds the weights, where rounding has only a few to try.
"""

from collections.abc import Iterator

import numpy as np
from pyscipopt import LP

from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.rows import Constraint, kg_delivered, row
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.model.problem import NO_CEILING
from sdvrp_core._solve.tuning import PROVING, WORK

_TRUCKS = 3
_LEAST_VIOLATION = 2e-3
_WAYS_PER_ROUND = 60


def violated_hull_cuts(
    instance: Instance, features: Features, activity: Array, budget: Budget
) -> Iterator[Constraint]:
    problem = instance.problem
    limit = instance.day.settings.customer_truck_limit(instance.objective)
    for number, order in enumerate(problem.orders[:]):
        if not order.need:  # no truck at all would be a way, and weigh nothing
            continue
        kg, delivers = kg_delivered(problem, features, number), features.delivers[:, number]
        ceiling = NO_CEILING if order.part_load else order.ceiling
        kg = np.minimum(kg, order.need) if ceiling >= NO_CEILING else kg
        amounts, which = np.unique(kg, return_inverse=True)  # the first is 0
        present = np.bincount(which.ravel(), activity[delivers].ravel(), len(amounts))
        used = np.concatenate([[0], np.flatnonzero(present[1:] > 1e-6) + 1])
        if budget.spent or len(amounts) > PROVING.most_amounts or len(used) < 3:
            continue
        # Where more trucks may come, any four must weigh 1.
        more_trucks = (limit is None or limit > _TRUCKS) and _TRUCKS * amounts[1] < order.need
        least = 1 / (_TRUCKS + 1) if more_trucks else 0
        for chosen in (used, np.arange(len(amounts))):  # first only the amounts in use, for speed
            ways = _ways(amounts[chosen], order.need, ceiling)
            weights = _lightest(ways, present[chosen], least, budget)
            if weights @ present[chosen] > 1 - _LEAST_VIOLATION:
                break
        else:
            yield row(1, (delivers, weights[which].reshape(kg.shape)))


def _ways(amounts: Array, need: int, ceiling: int) -> Array:
    """Each sorted triple of amounts, by their numbers, that serves the order."""
    first, second, third = np.ix_(*[np.arange(len(amounts))] * _TRUCKS)
    total = amounts[first] + amounts[second] + amounts[third]
    serving = (need <= total) & (total <= ceiling) & (first <= second) & (second <= third)
    return np.argwhere(serving & ((first == 0) | (total - amounts[first] < need)))


def _lightest(ways: Array, present: Array, least: float, budget: Budget) -> Array:
    """Weights that make what is present lightest, and all else as light as that allows."""
    count, program = len(present), LP()
    lower, upper = [0.0] + [least] * (count - 1), [0.0] + [1.0] * (count - 1)
    program.addCols([[]] * count, (present + 1e-3).tolist(), lower, upper)
    weights = np.array(lower)
    while len(ways) and (weighed := weights[ways].sum(axis=1)).min() < 1 - 1e-5:
        light = np.flatnonzero(weighed < 1 - 1e-5)
        light = light[np.argsort(weighed[light], kind="stable")][: 20 * _WAYS_PER_ROUND]
        added = ways[light[:: max(1, len(light) // _WAYS_PER_ROUND)]].tolist()
        entries = [[(number, float(way.count(number))) for number in set(way)] for way in added]
        program.addRows(entries, [1.0] * len(added), [program.infinity()] * len(added))
        program.solve()
        budget.charge(WORK.hull_round)
        weights = np.clip(program.getPrimal(), lower, upper)
    # Scaled so that no tolerance of the solver can make the cut invalid.
    return weights / min(1.0, weights[ways].sum(axis=1).min(initial=1.0))
