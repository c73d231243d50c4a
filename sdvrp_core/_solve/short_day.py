"""The schedule for a day on which no whole plan turns up at once."""

from collections.abc import Collection

from sdvrp_core._solve.bound.impossible import proven_impossible
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.first_plan import seek_whole
from sdvrp_core._solve.search.partial import rebuild, serve_the_most, shorten, top_up
from sdvrp_core._solve.tuning import FIRST_PLAN, SHORT_DAY


def serve_what_can_be(
    search: Search, incumbent: Incumbent, budget: Budget, impossible: Collection[str]
) -> bool:
    """Search on. True if it is proven that even the orders not impossible cannot all be served."""
    day = incumbent.instance.day
    if day.settings.max_trucks == "auto":
        incumbent.limit_trucks(len(day.trucks))
    instance = incumbent.instance
    budget.on_step("Serving as many tonnes as can be")
    share = SHORT_DAY.by_orders if instance.by_orders else SHORT_DAY.first_rebuilding
    rebuild(search, incumbent, share.of(budget), impossible)
    # Rebuilding can miss a pin, and on a small day the best mix of orders served in part.
    loose_ends = day.commitments.binding or instance.size < SHORT_DAY.small_size
    if not incumbent.whole and (loose_ends or not instance.by_orders):
        serve_the_most(search, incumbent, SHORT_DAY.first_round.of(budget), rounds=1)
    proven = False
    if not _only_short(incumbent, impossible):
        proven = proven_impossible(instance, SHORT_DAY.proof.of(budget), impossible)
    if not (proven or impossible or incumbent.whole or instance.by_orders):
        patient = SHORT_DAY.seeking_whole.of(budget)
        seek_whole(search, incumbent, patient, FIRST_PLAN.patient_seconds)
    if incumbent.whole:
        return proven
    delivered = incumbent.plan.figures.kg_by_order if incumbent.plan else {}
    out_of_reach = [order for order in impossible if not delivered.get(order)]
    if instance.by_orders:
        shorten(search, incumbent, SHORT_DAY.shortening_by_orders.of(budget, instance.size))
    elif _only_short(incumbent, out_of_reach) and instance.size >= SHORT_DAY.small_size:
        shorten(search, incumbent, SHORT_DAY.shortening.of(budget, instance.size))
    else:
        rebuild(search, incumbent, SHORT_DAY.further_rebuilding.of(budget, instance.size))
        serve_the_most(search, incumbent, SHORT_DAY.further_rounds.of(budget), SHORT_DAY.rounds)
    top_up(search, incumbent)
    return proven


def _only_short(incumbent: Incumbent, orders: Collection[str]) -> bool:
    plan = incumbent.plan
    return plan is not None and all(short.order in orders for short in plan.unserved)
