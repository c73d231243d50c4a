"""The best plan when not everything can be served: most tonnes, higher priorities first."""

import numpy as np

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance, Routes
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.tuning import SHORT_DAY


def serve_the_most(search: Search, incumbent: Incumbent, budget: Budget, rounds: int) -> None:
    """Each round fills the priorities from the highest down, then shortens the result."""
    instance = incumbent.instance
    levels = np.unique(instance.problem.orders["urgency"])[::-1]
    stages = [part[-1] for part in np.array_split(levels, min(len(levels), SHORT_DAY.most_stages))]
    cooling = SHORT_DAY.small_cooling if instance.size < SHORT_DAY.small_size else SHORT_DAY.cooling
    longest = SHORT_DAY.round_seconds * max(SHORT_DAY.least_size, instance.size)
    for done in range(rounds):
        if done and (incumbent.whole or budget.spent):
            return
        seconds = min(budget.allowance / (rounds - done), longest)
        routes = incumbent.routes if done % 2 else {}
        for urgency, above in zip(stages, [np.inf, *stages], strict=False):
            run = search.start(_tonnes_first(instance, routes, urgency, above), routes, cooling)
            found = run.cool(budget.share(1, at_most=SHORT_DAY.filling * seconds / len(stages)))
            routes = found.routes if found else routes
            incumbent.offer_found(found)
        if incumbent.plan is not None and not incumbent.whole:
            idle = max(0, len(incumbent.plan.idle_trucks) - done % 2)
            settled = instance.settling_for(incumbent.routes).in_mode(idle_allowed=idle)
            turn = budget.share(1, at_most=(1 - SHORT_DAY.filling) * seconds)
            incumbent.offer_found(search.start(settled, incumbent.routes).cool(turn))


def _tonnes_first(instance: Instance, routes: Routes, urgency: float, above: float) -> Instance:
    """Price the missing kg of orders below `above`; the others keep what the routes give them."""
    urgencies = instance.problem.orders["urgency"]
    open_orders = urgencies < above
    levels, level = np.unique(urgencies, return_inverse=True)
    steps = np.clip(level - np.searchsorted(levels, urgency), -2, 2)
    return instance.settling_for(routes, but=np.flatnonzero(open_orders)).in_mode(
        short_prices=open_orders * SHORT_DAY.minutes_per_kg * SHORT_DAY.priority_step**steps,
        value_share=SHORT_DAY.value_share,
        idle_allowed=len(instance.day.trucks),
    )
