"""Bound the best plan, and recombine tours to improve it or prove it optimal."""

import math
from collections.abc import Sequence

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.recombine import recombine, suits_tree
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.bound.rows import Constraint, fleet_limit, shared_rules
from sdvrp_core._solve.bound.tree import Outcome, TourTree
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance, Routes
from sdvrp_core._solve.search.annealing import Search, pool_of
from sdvrp_core._solve.tuning import ANNEALING, PROVING


def fits_in_memory(instance: Instance) -> bool:
    problem = instance.problem
    may_load = problem.access["may_load"]
    arcs = (may_load @ problem.legs["usable"][0].sum(axis=0)) @ may_load.sum(axis=1)
    per_fit = problem.fits["most_trips"].max() + 1 + len(problem.depots)
    return bool(problem.fits["load"].size * per_fit + 3 * arcs <= PROVING.most_features)


class Prover:
    def __init__(self, search: Search, incumbent: Incumbent) -> None:
        self._search, self._incumbent = search, incumbent
        self._instance = instance = incumbent.instance
        self._features = Features(instance)
        self._rules = shared_rules(instance, self._features)
        # An estimated limit can be raised, so the bound must hold without it.
        self._estimated = instance.day.settings.max_trucks == "auto"
        self._hard = self._rules + ([] if self._estimated else self._fleet)
        self._relaxation = Relaxation(
            instance, self._features, self._hard, max(1, incumbent.cutoff)
        )
        self._decided = -math.inf  # no listed plan lies below this
        self.exhausted = False  # no better plan keeps the limits in force

    def bound(self, budget: Budget) -> None:
        budget.on_step("Working out how much better any plan could be")
        count = int(PROVING.starting_tours * max(1, self._instance.size))
        count = min(count, PROVING.most_starting_tours)
        start = Columns.joined([self._best_tours(), self._searched().best(count)])
        self._relaxation.tighten(start, budget, enough=self._incumbent.cutoff)
        self._incumbent.raise_bound(self._relaxation.bound)

    def prove(self, budget: Budget) -> None:
        """Solve over every tour that a plan up to a target could use, for rising targets.

        Each raises the bound or finds the best plan, and is far quicker than the next.
        """
        relaxation, incumbent = self._relaxation, self._incumbent
        if relaxation.certificate is None or incumbent.proven or self._decided == math.inf:
            return
        budget.on_step("Trying to prove that no plan is better")
        gap = incumbent.cutoff - relaxation.bound
        few = relaxation.tours_within(gap, PROVING.few_tours, budget) is not None
        while not (budget.spent or incumbent.proven or self.exhausted):
            target = incumbent.cutoff if few else self._next_target()
            if target <= self._decided or (columns := self._listed(target, budget)) is None:
                return
            outcome = self._choose(self._hard, columns, target, budget)
            if outcome.routes is not None:
                self._offer(outcome.routes, budget)
            incumbent.raise_bound(outcome.bound)
            if not outcome.finished:
                return
            self._decided = target if outcome.routes is None else math.inf
            if outcome.routes is not None and not incumbent.proven and self._estimated:
                self._within_estimate(budget)

    def recombine(self, budget: Budget) -> None:
        """Solve over the most promising tours of all searches so far. It proves nothing."""
        relaxation, cutoff = self._relaxation, self._incumbent.cutoff
        columns = self._searched()
        if relaxation.certificate is not None and columns.size:
            columns = columns.take(relaxation.surcharges(columns) < cutoff - relaxation.bound)
        columns = Columns.joined([self._best_tours(), columns.best(self._most_tours(budget))])
        outcome = self._choose(self._rules + self._fleet, columns, cutoff, budget)
        if outcome.routes is not None:
            self._offer(outcome.routes, budget)

    @property
    def _fleet(self) -> list[Constraint]:
        """The limit in force, which may have been raised since the start."""
        return fleet_limit(self._incumbent.instance, self._features)

    def _next_target(self) -> float:
        floor, cutoff = self._relaxation.bound, self._incumbent.cutoff
        reached = max(0, self._decided - floor)
        reach = max(PROVING.first_reach * (cutoff - floor), PROVING.reach_growth * reached)
        if reach > PROVING.last_reach * (cutoff - floor):
            return cutoff
        return min(cutoff, self._incumbent.next_target(floor + reach))

    def _within_estimate(self, budget: Budget) -> None:
        """The best plan of all has too many trucks, so seek the best of those that have not."""
        cutoff = self._incumbent.cutoff
        if self._fleet and (columns := self._listed(cutoff, budget)) is not None:
            outcome = self._choose(self._rules + self._fleet, columns, cutoff, budget)
            if outcome.routes is not None:
                self._offer(outcome.routes, budget)
            self.exhausted = outcome.finished and outcome.bound >= self._incumbent.cutoff

    def _listed(self, target: float, budget: Budget) -> Columns | None:
        relaxation = self._relaxation
        return relaxation.tours_within(target - relaxation.bound, self._most_tours(budget), budget)

    def _most_tours(self, budget: Budget) -> int:
        if suits_tree(self._instance.problem, self._hard):
            return PROVING.most_listed_tours
        return int(
            PROVING.scip_tours_per_second * (1 + min(budget.allowance, PROVING.scip_seconds))
        )

    def _choose(
        self, rules: Sequence[Constraint], columns: Columns, cutoff: float, budget: Budget
    ) -> Outcome:
        instance, relaxation = self._instance, self._relaxation
        rows = [*rules, *relaxation.cuts]
        if relaxation.certificate is None or not suits_tree(instance.problem, rules):
            return recombine(instance, self._features, rows, columns, cutoff, budget)
        tree = TourTree(instance.problem, self._features, rows, columns)
        surcharges = relaxation.surcharges(columns)
        return tree.search(cutoff, self._incumbent.step, budget, relaxation.bound, surcharges)

    def _offer(self, routes: Routes, budget: Budget) -> None:
        incumbent = self._incumbent
        incumbent.offer_unlimited(self._instance.plan(routes))
        instance = incumbent.instance
        if instance.problem.rules.queues:
            # These tours were chosen as if each had the bays to itself.
            run = self._search.start(instance, routes, ANNEALING.refining(instance.objective))
            incumbent.offer_found(run.cool(PROVING.staggering.of(budget, instance.size)))

    def _searched(self) -> Columns:
        return Columns.of(self._search.pool, self._instance.problem)

    def _best_tours(self) -> Columns:
        return Columns.of(pool_of(self._instance, self._incumbent.routes), self._instance.problem)
