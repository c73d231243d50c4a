"""The joint method's schedules: improve a whole plan until it is proven or time is up."""

from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.prover import Prover, fits_in_memory
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.estimate import weigh_estimate
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.tuning import ANNEALING, LARGE_DAY, REPLANNING, USUAL_DAY, Cooling

_SEARCHING = "Searching for better plans"


def improve(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    instance = incumbent.instance
    incumbent.raise_bound(simple_bound(instance))
    budget.on_step(_SEARCHING)
    if instance.day.commitments.preferred:
        # Few changes matter as well as the value, so there is nothing to prove.
        weigh_estimate(search, incumbent, REPLANNING.estimate.of(budget, instance.size))
        for share in REPLANNING.refinings:
            _refine(search, incumbent, share.of(budget, instance.size))
    elif instance.size > LARGE_DAY.size:
        _large_day(search, incumbent, budget)
    else:
        _usual_day(search, incumbent, budget)


def _usual_day(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    size, queues = incumbent.instance.size, incumbent.instance.problem.rules.queues
    # Also where the value is already proven, for the tie-break.
    _anneal(search, incumbent, USUAL_DAY.first_cooling.of(budget, size))
    weigh_estimate(search, incumbent, USUAL_DAY.estimate.of(budget, size))
    prover = _bounded(search, incumbent, budget)
    while not _finished(incumbent, prover, budget):
        if prover:
            prover.prove(USUAL_DAY.proof.of(budget))
            if _finished(incumbent, prover, budget):
                break
        budget.on_step(_SEARCHING)
        for _ in range(USUAL_DAY.coolings_per_round):
            _anneal(search, incumbent, USUAL_DAY.cooling.of(budget, size))
        if prover and not (queues or _finished(incumbent, prover, budget)):
            prover.recombine(USUAL_DAY.recombining.of(budget))
        if budget.allowance < USUAL_DAY.last_seconds:
            _refine(search, incumbent, budget)
        if budget.effort is not None:
            break
    if prover and prover.improved:  # SCIP minimises the value alone
        _refine(search, incumbent, USUAL_DAY.tie_break.of(budget, size))


def _large_day(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    instance = incumbent.instance
    has_time_to_prove = budget.allowance >= LARGE_DAY.proving_seconds * instance.size**2
    if instance.objective != "trucks":
        incumbent.raise_bound(flow_bound(instance, LARGE_DAY.flow_bound.of(budget)))
    cooling = LARGE_DAY.cooling_before_bound if has_time_to_prove else LARGE_DAY.cooling
    _anneal(search, incumbent, cooling.of(budget))
    weigh_estimate(search, incumbent, LARGE_DAY.estimate.of(budget))
    prover = _bounded(search, incumbent, budget) if has_time_to_prove else None
    if prover and not _finished(incumbent, prover, budget):
        prover.prove(USUAL_DAY.proof.of(budget))
    if not _finished(incumbent, prover, budget) or (prover and prover.improved):
        budget.on_step(_SEARCHING)
        rest = budget if budget.effort is None else LARGE_DAY.refining_by_effort.of(budget)
        _refine(search, incumbent, rest)


def _bounded(search: Search, incumbent: Incumbent, budget: Budget) -> Prover | None:
    """Bound the value by column generation, where that can still be of use."""
    if incumbent.proven or budget.spent or not fits_in_memory(incumbent.instance):
        return None
    prover = Prover(search, incumbent)
    prover.bound(USUAL_DAY.bound.of(budget))
    return prover


def _finished(incumbent: Incumbent, prover: Prover | None, budget: Budget) -> bool:
    return incumbent.proven or budget.spent or (prover is not None and prover.exhausted)


def _anneal(
    search: Search, incumbent: Incumbent, budget: Budget, cooling: Cooling | None = None
) -> None:
    incumbent.offer_found(search.start(incumbent.instance, incumbent.routes, cooling).cool(budget))


def _refine(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    _anneal(search, incumbent, budget, ANNEALING.refining(incumbent.instance.objective))
