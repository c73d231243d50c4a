"""Bound the best plan, and let SCIP recombine tours to improve it or prove it optimal."""

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.recombine import recombine
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.bound.rows import fleet_limit, shared_rules
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.annealing import Routes, Search

# Past this, the relaxation would not fit in a gigabyte.
_MOST_FEATURES = 6_000_000
_STARTING_TOURS = 1000
_TOURS_PER_SECOND = 1500  # the size of a model that SCIP may finish
_LISTED_TOURS = 24_000


def fits_in_memory(instance: Instance) -> bool:
    fits, depots = instance.problem.fits, len(instance.depots)
    rail_arcs = int(instance.problem.legs["usable"][0].sum()) * depots
    arcs = int(instance.problem.trucks["rail"].sum()) * rail_arcs + fits.size
    return bool(fits.size * (fits["most_trips"].max() + 1 + depots) + 3 * arcs <= _MOST_FEATURES)


class Prover:
    def __init__(self, search: Search, incumbent: Incumbent) -> None:
        self._search, self._incumbent = search, incumbent
        self._instance = instance = search.instance
        self._features = Features(instance)
        self._rules = shared_rules(instance, self._features)
        self._fleet = fleet_limit(instance, self._features)
        # An estimated limit can be raised, so the bound must hold without it.
        self._estimated = instance.day.settings.max_trucks == "auto"
        rows = self._rules + ([] if self._estimated else self._fleet)
        self._relaxation = Relaxation(instance, self._features, rows, max(1, incumbent.cutoff))
        self.improved = False
        self.exhausted = False  # no better plan keeps the limits in force

    def bound(self, budget: Budget) -> None:
        count = int(_STARTING_TOURS * min(5, max(1, self._instance.size)))
        start = Columns.joined([self._best_tours(), self._searched().best(count)])
        self._relaxation.tighten(start, budget, enough=self._incumbent.cutoff)
        self._incumbent.raise_bound(self._relaxation.bound)

    def prove(self, budget: Budget) -> bool:
        """Solve over every tour that a better plan could use. False if there are too many."""
        relaxation, incumbent = self._relaxation, self._incumbent
        if relaxation.certificate is None:
            return False
        most = int(min(_LISTED_TOURS, _TOURS_PER_SECOND * (1 + budget.allowance)))
        cutoff = incumbent.cutoff
        columns = relaxation.tours_within(cutoff - relaxation.bound, most, budget)
        if columns is None:
            return False
        rows = self._rules + relaxation.cuts
        outcome = recombine(
            self._instance, self._features, rows + self._fleet, columns, cutoff, budget
        )
        taken = outcome.routes is None or self._offer(outcome.routes)
        self.exhausted = outcome.finished and taken
        if self._estimated and self._fleet:
            if not outcome.finished:
                return True
            outcome = recombine(self._instance, self._features, rows, columns, cutoff, budget)
        incumbent.raise_bound(outcome.bound)
        return True

    def recombine(self, budget: Budget) -> None:
        """Solve over the most promising tours of all searches so far. It proves nothing."""
        relaxation, incumbent = self._relaxation, self._incumbent
        columns = self._searched()
        if relaxation.certificate is not None and columns.size:
            columns = columns.take(
                relaxation.surcharges(columns) < incumbent.cutoff - relaxation.bound
            )
        columns = columns.best(int(_TOURS_PER_SECOND * budget.allowance))
        columns = Columns.joined([self._best_tours(), columns])
        rows = self._rules + relaxation.cuts + self._fleet
        outcome = recombine(self._instance, self._features, rows, columns, incumbent.cutoff, budget)
        if outcome.routes is not None:
            self._offer(outcome.routes)

    def _offer(self, routes: Routes) -> bool:
        taken = self._incumbent.offer_routes(routes)
        self.improved |= taken
        return taken

    def _searched(self) -> Columns:
        return Columns.of(self._search.pool, self._instance.problem)

    def _best_tours(self) -> Columns:
        return Columns.of(self._search.pool_of(self._incumbent.routes), self._instance.problem)
