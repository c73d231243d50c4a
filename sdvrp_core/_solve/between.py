"""One plan between the two main ones: the shortest, once each pair has a price in minutes."""

from dataclasses import replace

from sdvrp_core._domain.build import without_needless_trips
from sdvrp_core._domain.plan import Plan
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.tuning import BETWEEN


def find_between(shortest: Plan, fewest: Plan, budget: Budget) -> Plan | None:
    """A checked plan under the rules of `shortest`, with no more surplus than the ends allow.

    It may turn out to be no better than the ends.
    """
    budget.on_step("Looking for a plan in between")
    extra = replace(fewest, objective="duration").value - shortest.value
    mean_price = extra / (shortest.figures.pairs - fewest.figures.pairs)
    mode = Mode(truck_limit=shortest.truck_limit, pair_min=BETWEEN.price_share * mean_price)
    day = shortest.day
    surplus = max(day.settings.max_surplus_kg, shortest.figures.largest_surplus_kg)
    instance = Instance(
        day.with_settings(same_rules=True, max_surplus_kg=surplus), "duration", mode
    )
    search = Search(instance, budget.seed, pool_slots=4)
    found = search.start(instance, instance.routes(shortest), BETWEEN.cooling).cool(budget)
    plan = replace(instance.plan(found.routes), day=day) if found else None
    return without_needless_trips(plan) if plan and plan.status == "feasible" else None
