"""Bound the best plan, and let SCIP recombine tours to improve it or prove it optimal."""

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.recombine import recombine
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.bound.rows import fleet_limit, shared_rules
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
        self._fleet = fleet_limit(instance, self._features)
        # An estimated limit can be raised, so the bound must hold without it.
        self._estimated = instance.day.settings.max_trucks == "auto"
        rows = self._rules + ([] if self._estimated else self._fleet)
        self._relaxation = Relaxation(instance, self._features, rows, max(1, incumbent.cutoff))
        self._tried_at: float | None = None  # the cutoff of the last attempt at a proof
        self.improved = False
        self.exhausted = False  # no better plan keeps the limits in force

    def bound(self, budget: Budget) -> None:
        budget.on_step("Working out how much better any plan could be")
        count = int(PROVING.starting_tours * max(1, self._instance.size))
        count = min(count, PROVING.most_starting_tours)
        start = Columns.joined([self._best_tours(), self._searched().best(count)])
        self._relaxation.tighten(start, budget, enough=self._incumbent.cutoff)
        self._incumbent.raise_bound(self._relaxation.bound)

    def prove(self, budget: Budget) -> None:
        """Solve over every tour that a better plan could use, unless there are too many."""
        relaxation, incumbent = self._relaxation, self._incumbent
        if relaxation.certificate is None or self._tried_at == incumbent.cutoff:
            return
        budget.on_step("Trying to prove that no plan is better")
        most = int(
            min(PROVING.most_listed_tours, PROVING.tours_per_second * (1 + budget.allowance))
        )
        cutoff = incumbent.cutoff
        columns = relaxation.tours_within(cutoff - relaxation.bound, most, budget)
        if columns is None:
            return
        rows = self._rules + relaxation.cuts
        outcome = recombine(
            self._instance, self._features, rows + self._fleet, columns, cutoff, budget
        )
        if outcome.routes is not None:
            self._offer(outcome.routes, budget)
        self.exhausted = outcome.finished and outcome.bound >= incumbent.cutoff
        self._tried_at = incumbent.cutoff
        if self._estimated and self._fleet:
            if not outcome.finished:
                return
            outcome = recombine(self._instance, self._features, rows, columns, cutoff, budget)
            if outcome.routes is not None:
                incumbent.offer_unlimited(self._instance.plan(outcome.routes))
        incumbent.raise_bound(outcome.bound)

    def recombine(self, budget: Budget) -> None:
        """Solve over the most promising tours of all searches so far. It proves nothing."""
        relaxation, incumbent = self._relaxation, self._incumbent
        columns = self._searched()
        if relaxation.certificate is not None and columns.size:
            columns = columns.take(
                relaxation.surcharges(columns) < incumbent.cutoff - relaxation.bound
            )
        columns = columns.best(int(PROVING.tours_per_second * budget.allowance))
        columns = Columns.joined([self._best_tours(), columns])
        rows = self._rules + relaxation.cuts + self._fleet
        outcome = recombine(self._instance, self._features, rows, columns, incumbent.cutoff, budget)
        if outcome.routes is not None:
            self._offer(outcome.routes, budget)

    def _offer(self, routes: Routes, budget: Budget) -> None:
        instance = self._instance
        taken = self._incumbent.offer(instance.plan(routes))
        if instance.problem.rules.queues:
            # These tours were chosen as if each had the bays to itself.
            run = self._search.start(instance, routes, ANNEALING.refining(instance.objective))
            self._incumbent.offer_found(run.cool(PROVING.staggering.of(budget, instance.size)))
        self.improved |= taken

    def _searched(self) -> Columns:
        return Columns.of(self._search.pool, self._instance.problem)

    def _best_tours(self) -> Columns:
        return Columns.of(pool_of(self._instance, self._incumbent.routes), self._instance.problem)
