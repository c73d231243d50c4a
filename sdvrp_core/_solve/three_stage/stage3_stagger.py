"""Stage 3 for the fleet as a whole: times at which the tours share bays and keep their gaps."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain

from sdvrp_core._domain.plan import Plan, rank
from sdvrp_core._domain.queueing import Calendar
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.three_stage.terms import Assignment, Terms
from sdvrp_core._solve.tuning import ANNEALING

RULES_BETWEEN_TOURS = ("bays", "gap")


class Staggerer:
    """Anneals starts and sequences, while every truck keeps its trips.

    A trip loads at its order's depot or at the factory.
    """

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self.needed = bool(Calendar(terms.day))

    @cached_property
    def instance(self) -> Instance:
        return Instance(self._terms.day, self._terms.objective, Mode(tours_fixed=True))

    def stagger(self, start: Plan, assignment: Assignment, budget: Budget) -> Plan | None:
        """A valid plan, and no worse than `start` if that is one. None proves nothing."""
        stops = chain((trip.stop for trip in start.trips), *assignment.values())
        instance = self.instance.in_mode(rail_stops=frozenset(stops))
        # The pairs are settled, so only minutes are at stake, under any objective.
        cooling = ANNEALING.afresh("duration")
        run = Search(instance, budget.seed, pool_slots=4).start(
            instance, instance.routes(start), cooling
        )
        found = run.cool(budget)
        plan = instance.plan(found.routes, "three-stage") if found and found.whole else None
        return best_valid([start, plan])


def best_valid(plans: Iterable[Plan | None]) -> Plan | None:
    valid = (plan for plan in plans if plan and not (plan.violations or plan.unserved))
    return min(valid, key=rank, default=None)
