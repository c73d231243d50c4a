"""Improve a whole plan until it is proven optimal or the budget is spent."""

from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.prover import Prover, fits_in_memory
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.search.annealing import Heat, Search

_COOLING = 1.3  # seconds on a usual day
_LARGE = 3  # from this size, one long cooling beats several short ones
_PROVING = 1.5  # seconds, times the size squared: what column generation needs to be of use
_COOLINGS_PER_ROUND = 2


def improve(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    instance = search.instance
    size = instance.size
    incumbent.raise_bound(simple_bound(instance.problem))
    budget.on_step("Searching for better plans")
    if instance.day.commitments.preferred:
        # Few changes matter as well as the value, so there is nothing to prove.
        for fraction in (0.4, 1):
            _cool(search, incumbent, budget.share(fraction, at_most=_COOLING * size), afresh=False)
        return
    # Also where the value is already proven, for the tie-break.
    first = budget.share(0.2, at_most=_COOLING * size)
    has_time_to_prove = budget.allowance >= _PROVING * size**2 or size <= _LARGE
    if size > _LARGE:
        if instance.objective != "trucks":
            incumbent.raise_bound(flow_bound(instance, budget.share(0.15)))
        first = budget.share(0.4 if has_time_to_prove else 0.85)
    _cool(search, incumbent, first, afresh=True)
    if incumbent.proven or budget.spent:
        return
    prover = Prover(search, incumbent) if has_time_to_prove and fits_in_memory(instance) else None
    if prover:
        budget.on_step("Working out how much better any plan could be")
        prover.bound(budget.share(0.55))
    tried_at = None
    while not (incumbent.proven or budget.spent or (prover and prover.exhausted)):
        if prover and tried_at != incumbent.cutoff:
            budget.on_step("Trying to prove that no plan is better")
            if prover.prove(budget.share(0.5)):
                tried_at = incumbent.cutoff
                if incumbent.proven or prover.exhausted:
                    break
        budget.on_step("Searching for better plans")
        if size > _LARGE:
            _cool(
                search, incumbent, budget.share(1 if budget.effort is None else 0.2), afresh=False
            )
        else:
            for _ in range(_COOLINGS_PER_ROUND):
                _cool(search, incumbent, budget.share(0.35, at_most=_COOLING * size), afresh=True)
            if prover and not incumbent.proven and not budget.spent:
                prover.recombine(budget.share(0.7, at_most=_COOLING))
            if budget.allowance < 0.5:
                _cool(search, incumbent, budget, afresh=False)
        if budget.effort is not None:
            break
    # SCIP minimises the value alone.
    if prover and prover.improved:
        _cool(search, incumbent, budget.share(1, at_most=0.4 * size), afresh=False)


def _cool(search: Search, incumbent: Incumbent, budget: Budget, afresh: bool) -> None:
    """Anneal from the best plan: hot enough to leave it for good, or only to refine it."""
    hot, cold = search.heat
    search.start_from(incumbent.routes, weight=100 if afresh else 20 * hot)
    search.cool(budget, search.heat if afresh else Heat(3 * cold, cold / 3))
    incumbent.offer_found(search.best())
