"""Prove that no plan serves a set of orders in full."""

import math
from collections.abc import Collection

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.prover import fits_in_memory
from sdvrp_core._solve.bound.recombine import recombine
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.bound.rows import bay_minutes, fleet_limit, shared_rules
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.state import new_pool
from sdvrp_core._solve.tuning import PROVING

_MARGIN = 1e-4


def proven_impossible(
    instance: Instance, budget: Budget, leaving_out: Collection[str] = ()
) -> bool:
    """With every tour free of charge, a bound above zero means that there is no plan at all."""
    if not fits_in_memory(instance):
        return False
    day = instance.day
    wanted = [n for n, order in enumerate(day.orders) if order.order not in leaving_out]
    instance = instance.in_mode(any_plan=True, truck_limit=day.settings.hard_truck_limit)
    instance = instance.settling_for({}, but=wanted)
    features = Features(instance)
    rows = shared_rules(instance, features) + fleet_limit(instance, features)
    rows += bay_minutes(instance, features)
    relaxation = Relaxation(instance, features, rows, slack_price=1)
    relaxation.tighten(Columns.of(new_pool(instance, 1), instance.problem), budget, enough=_MARGIN)
    if relaxation.bound > _MARGIN:
        return True
    if relaxation.certificate is None:
        return False
    columns = relaxation.tours_within(
        _MARGIN - relaxation.bound, PROVING.tours_for_impossible, budget
    )
    if columns is None:
        return False
    outcome = recombine(instance, features, rows + relaxation.cuts, columns, math.inf, budget)
    return outcome.finished and outcome.routes is None
