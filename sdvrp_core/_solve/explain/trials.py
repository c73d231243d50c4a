"""Verify remedies by solving the changed day, within a budget that counts all the work."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.remedy import apply_changes, combined
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.explain.causes import own_cause
from sdvrp_core._solve.explain.remedies import Changes, Ladder
from sdvrp_core._solve.explain.single_trip import Reach
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.rebuilding import Rebuilding
from sdvrp_core._solve.search.state import Found
from sdvrp_core._solve.tuning import ANNEALING, REMEDIES, Share


class Verified(NamedTuple):
    """The changed day has a checked plan that serves the orders."""

    changes: Changes
    takes_kg: dict[str, int]  # from other orders
    # Whether an order that is still short could claim the same trucks. If none can, every best
    # plan of the changed day serves the orders.
    contested: bool
    # Orders that are still short and could get more, and those with loads that they could claim.
    rivals: tuple[str, ...]
    at_risk: tuple[str, ...]
    cause: str = ""


class Trials:
    def __init__(self, plan: Plan, budget: Budget) -> None:
        self._plan, self._budget = plan, budget

    @property
    def spent(self) -> bool:
        return self._budget.spent

    def part(self, share: Share) -> "Trials":
        return Trials(self._plan, share.of(self._budget))

    def smallest(
        self, orders: Collection[str], ladders: Iterable[Ladder], besides: Changes = ()
    ) -> Verified | None:
        """The lowest rung that works, of the first ladder whose top works."""
        for rungs, cause, aids in ladders:
            if self.spent:
                break
            if not rungs:
                continue
            parts = [rungs, *([(), *aid] for aid in aids)]
            if best := self._lowest(orders, parts, besides):
                return best._replace(cause=cause)
        return None

    def _lowest(
        self, orders: Collection[str], parts: Sequence[Sequence[Changes]], besides: Changes
    ) -> Verified | None:
        """From the top of every ladder, go down each in turn as far as works."""

        def tried(steps: Sequence[int]) -> Verified | None:
            rungs = (part[step] for part, step in zip(parts, steps, strict=True))
            return self.verify(combined(chain(besides, *rungs)), orders)

        works = [len(part) - 1 for part in parts]
        best = tried(works)
        for n in range(len(parts)):
            fails = -1
            while best and works[n] - fails > 1 and not self.spent:
                middle = (fails + works[n]) // 2
                if lower := tried([*works[:n], middle, *works[n + 1 :]]):
                    best, works[n] = lower, middle
                else:
                    fails = middle
        return best

    def verify(
        self, changes: Changes, orders: Collection[str], may_take: bool = False
    ) -> Verified | None:
        """Unless it `may_take`, no other order gets less than it has."""
        plan, day = self._plan, apply_changes(self._plan.day, changes)
        self._budget.charge(
            REMEDIES.setup_seconds
            + REMEDIES.seconds_per_fit * len(day.trucks) * len(day.orders)
            + REMEDIES.seconds_per_row * (len(day.trucks) + len(day.orders) + len(plan.trips))
        )
        idle = [name for name in plan.idle_trucks if day.shifts[name].must_run]
        mode = Mode(
            truck_limit=day.settings.hard_truck_limit,
            idle_allowed=len(idle),
            value_share=REMEDIES.pairs_value_share if plan.objective == "trucks" else 1,
        )
        instance = Instance(day, plan.objective, mode)
        reach = Reach(instance)
        if any(own_cause(reach, order) for order in orders):
            return None
        found = self._search(instance, orders, may_take)
        if found is None or (found.short and not may_take):
            return None
        trial = instance.plan(found.routes)
        before = {short.order: short.missing_kg for short in plan.unserved}
        lost = {
            short.order: short.missing_kg - before.get(short.order, 0) for short in trial.unserved
        }
        takes = {order: kg for order, kg in lost.items() if kg > 0}
        if trial.violations or lost.keys() & orders or (takes and not may_take):
            return None
        rank = {order.order: order.priority for order in day.orders}
        rivals = [o for o in lost if not ((cause := own_cause(reach, o)) and cause.no_trip)]
        rivals.sort(key=lambda order: -rank[order])

        def yields(order: str) -> bool:
            return any(rank[rival] >= rank[order] for rival in rivals[:2] if rival != order)

        loaded = (o for o in rank if plan.figures.kg_by_order[o] and o not in orders)
        at_risk = tuple(filter(yields, loaded))
        lowest = min((rank[order] for order in at_risk), default=math.inf)
        claiming = tuple(o for o in rivals if rank[o] >= lowest and at_risk != (o,))
        return Verified(changes, takes, any(map(yields, orders)), claiming, at_risk)

    def _search(self, instance: Instance, orders: Collection[str], may_take: bool) -> Found | None:
        routes, seed = instance.routes(self._plan), self._budget.seed % 2**62
        instance = instance.settling_for(routes, but=[instance.numbers.orders[o] for o in orders])
        seconds = REMEDIES.trial_seconds if len(orders) == 1 else REMEDIES.trial_for_all_seconds
        seconds *= min(max(REMEDIES.least_size, instance.size), REMEDIES.most_size)
        anneals = not (instance.by_orders or may_take or instance.size > REMEDIES.most_size)
        rebuilding = Rebuilding(instance, seed, routes)
        found = rebuilding.construct()
        if found is None or found.short:
            turn = self._budget.share(1, at_most=seconds * (REMEDIES.rebuilding if anneals else 1))
            found = rebuilding.cool(turn, until_served=True)
        if (found and not found.short) or not anneals:
            return found
        cooling = replace(ANNEALING.afresh(instance.objective), penalty=REMEDIES.penalty)
        run = Search(instance, seed, pool_slots=4).start(instance, routes, cooling)
        return run.cool(
            self._budget.share(1, at_most=seconds * (1 - REMEDIES.rebuilding)), until_whole=True
        )
