"""The best plan when not everything can be served: most tonnes, higher priorities first."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

import numpy as np

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.annealing import Heat, Routes, Search

_MINUTES_PER_KG = 0.01
_STEP_BETWEEN_PRIORITIES = 6.0
_MOST_STAGES = 4
_COOLING = 1.0  # seconds for one round on a usual day


def serve_the_most(search: Search, incumbent: Incumbent, budget: Budget, rounds: int) -> None:
    """Each round fills the priorities from the highest down, then shortens the result."""
    instance = search.instance
    levels = np.unique(instance.problem.orders["urgency"])[::-1]
    stages = [part[-1] for part in np.array_split(levels, min(len(levels), _MOST_STAGES))]
    for done in range(rounds):
        if done and (incumbent.whole or budget.spent):
            return
        seconds = min(budget.allowance / (rounds - done), _COOLING * max(0.1, instance.size))
        routes = incumbent.routes if done % 2 else {}
        for stage, urgency in enumerate(stages):
            above = stages[stage - 1] if stage else np.inf
            with _tonnes_first(instance, routes, urgency, above):
                search.start_from(
                    routes, weight=500, idle_allowed=len(instance.day.trucks), firm_fleet=True
                )
                heat = Heat(150 if instance.size < 0.3 else 40, 0.3)
                search.cool(budget.share(1, at_most=0.7 * seconds / len(stages)), heat)
                found = search.best()
            routes = found.routes if found else routes
            incumbent.offer_found(found)
        if incumbent.plan is not None and not incumbent.whole:
            with settling_for(instance, incumbent.routes):
                search.start_from(
                    incumbent.routes,
                    idle_allowed=max(0, len(incumbent.plan.idle_trucks) - done % 2),
                )
                search.cool(budget.share(1, at_most=0.3 * seconds))
                incumbent.offer_found(search.best())


@contextmanager
def _tonnes_first(
    instance: Instance, routes: Routes, urgency: float, above: float
) -> Iterator[None]:
    """Price the missing kg of orders below `above`; the others keep what the routes give them."""
    rules, orders = instance.problem.rules, instance.problem.orders
    open_orders = orders["urgency"] < above
    levels, level = np.unique(orders["urgency"], return_inverse=True)
    steps = np.clip(level - np.searchsorted(levels, urgency), -2, 2)
    orders["short_price"] = open_orders * _MINUTES_PER_KG * _STEP_BETWEEN_PRIORITIES**steps
    scale, tie_price = rules["scale"], rules["tie_price"]
    rules["scale"], rules["tie_price"] = scale / 200, tie_price / 200
    try:
        with settling_for(instance, routes, but=np.flatnonzero(open_orders).tolist()):
            yield
    finally:
        rules["scale"], rules["tie_price"] = scale, tie_price
        orders["short_price"] = 0


@contextmanager
def settling_for(instance: Instance, routes: Routes, but: Collection[int] = ()) -> Iterator[None]:
    """Lower each short order's need to what the routes give it, except for those in `but`."""
    orders = instance.problem.orders
    need = orders["need"].copy()
    delivered = np.zeros_like(need)
    for truck, route in routes.items():
        for order, _ in route:
            delivered[order] += instance.problem.fits["load"][truck, order]
    delivered[list(but)] = need[list(but)]
    orders["need"] = np.minimum(need, delivered)
    try:
        yield
    finally:
        orders["need"] = need
