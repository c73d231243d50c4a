"""Prove that no plan serves a set of orders in full."""

import math
from collections.abc import Collection

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Objective
from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.prover import fits_in_memory
from sdvrp_core._solve.bound.recombine import recombine
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.bound.rows import fleet_limit, shared_rules
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.annealing import new_pool

_MOST_TOURS = 6000
_MARGIN = 1e-4


def proven_impossible(
    day: Day, objective: Objective, budget: Budget, leaving_out: Collection[str] = ()
) -> bool:
    """With every tour free of charge, a bound above zero means that there is no plan at all."""
    instance = Instance(day, objective, day.settings.hard_truck_limit)
    if not fits_in_memory(instance):
        return False
    problem = instance.problem
    for free in ("per_minute", "per_pair", "per_km", "fixed", "must_run"):
        problem.trucks[free] = 0
    problem.rules["change_price"] = 0
    problem.orders["need"][[order.order in leaving_out for order in day.orders]] = 0
    features = Features(instance)
    rows = shared_rules(instance, features) + fleet_limit(instance, features)
    relaxation = Relaxation(instance, features, rows, slack_price=1)
    relaxation.tighten(Columns.of(new_pool(instance, 1), problem), budget, enough=_MARGIN)
    if relaxation.bound > _MARGIN:
        return True
    if relaxation.certificate is None:
        return False
    columns = relaxation.tours_within(_MARGIN - relaxation.bound, _MOST_TOURS, budget)
    if columns is None:
        return False
    outcome = recombine(instance, features, rows + relaxation.cuts, columns, math.inf, budget)
    return outcome.finished and outcome.routes is None
