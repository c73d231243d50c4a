"""The best plan when not everything can be served: most tonnes, higher priorities first."""

from collections.abc import Collection

import numpy as np

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance, Routes
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.rebuilding import Rebuilding
from sdvrp_core._solve.tuning import SHORT_DAY


def serve_the_most(search: Search, incumbent: Incumbent, budget: Budget, rounds: int) -> None:
    """Each round fills the priorities from the highest down, then shortens the result."""
    instance = incumbent.instance
    levels = np.unique(instance.problem.orders["level"])
    stages = [part[-1] for part in np.array_split(levels, min(len(levels), SHORT_DAY.most_stages))]
    cooling = SHORT_DAY.small_cooling if instance.size < SHORT_DAY.small_size else SHORT_DAY.cooling
    longest = SHORT_DAY.round_seconds * max(SHORT_DAY.least_size, instance.size)
    for done in range(rounds):
        if done and (incumbent.whole or budget.spent):
            return
        seconds = min(budget.allowance / (rounds - done), longest)
        routes = incumbent.routes if done % 2 else {}
        for level, above in zip(stages, [-1, *stages], strict=False):
            run = search.start(_tonnes_first(instance, routes, level, above), routes, cooling)
            found = run.cool(budget.share(1, at_most=SHORT_DAY.filling * seconds / len(stages)))
            routes = found.routes if found else routes
            incumbent.offer_found(found)
        if not incumbent.whole:
            turn = budget.share(1, at_most=(1 - SHORT_DAY.filling) * seconds)
            shorten(search, incumbent, turn, fewer_idle=done % 2)


def rebuild(
    search: Search, incumbent: Incumbent, budget: Budget, impossible: Collection[str] = ()
) -> None:
    """Construct a plan, whatever the time left, and rebuild it while other orders are short."""
    instance = incumbent.instance
    run = Rebuilding(instance, search.new_seed(), incumbent.routes)
    incumbent.offer_found(run.construct())
    excused = [instance.numbers.orders[order] for order in impossible]
    incumbent.offer_found(run.cool(budget, excused=excused, until_served=True))


def top_up(search: Search, incumbent: Incumbent) -> None:
    """Add every load that still fits, so that no order is short beside a truck that could go."""
    for afresh in (True, False):
        if incumbent.plan is not None and incumbent.plan.unserved:
            routes = _without_short_orders(incumbent) if afresh else incumbent.routes
            run = Rebuilding(incumbent.instance, search.new_seed(), routes)
            incumbent.offer_found(run.construct())


def _without_short_orders(incumbent: Incumbent) -> Routes:
    """Under a surplus limit, an order's loads so far may leave no room for any other."""
    assert incumbent.plan is not None
    instance = incumbent.instance
    short = {instance.numbers.orders[entry.order] for entry in incumbent.plan.unserved}
    kept = np.maximum(1, instance.problem.trucks["leading"])  # a first trip may be imposed
    return {
        truck: tuple(
            stop for n, stop in enumerate(route) if n < kept[truck] or stop[0] not in short
        )
        for truck, route in incumbent.routes.items()
    }


def shorten(search: Search, incumbent: Incumbent, budget: Budget, fewer_idle: int = 0) -> None:
    """Lower the value of a partial plan, which keeps its tonnes."""
    if incumbent.plan is not None:
        idle = max(0, len(incumbent.plan.idle_trucks) - fewer_idle)
        settled = incumbent.instance.settling_for(incumbent.routes).in_mode(idle_allowed=idle)
        incumbent.offer_found(search.start(settled, incumbent.routes).cool(budget))


def _tonnes_first(instance: Instance, routes: Routes, level: int, above: int) -> Instance:
    """Price the missing kg of orders below `above`; the others keep what the routes give them."""
    levels = instance.problem.orders["level"]
    open_orders, steps = levels > above, np.clip(level - levels, -2, 2)
    return instance.settling_for(routes, but=np.flatnonzero(open_orders)).in_mode(
        short_prices=open_orders * SHORT_DAY.minutes_per_kg * SHORT_DAY.priority_step**steps,
        value_share=SHORT_DAY.value_share,
        idle_allowed=len(instance.day.trucks),
    )
