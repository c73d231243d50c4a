"""The joint method's schedules: improve a whole plan until it is proven or time is up."""

from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.prover import Prover, fits_in_memory
from sdvrp_core._solve.bound.simple_bound import simple_bound
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.estimate import weigh_estimate
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.rebuilding import Rebuilding
from sdvrp_core._solve.tuning import (
    ANNEALING,
    LARGE_DAY,
    QUEUEING_DAY,
    REPLANNING,
    USUAL_DAY,
    Cooling,
    UsualDay,
)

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
        schedule = QUEUEING_DAY if instance.problem.rules.queues else USUAL_DAY
        _usual_day(search, incumbent, budget, schedule)


def _usual_day(search: Search, incumbent: Incumbent, budget: Budget, schedule: UsualDay) -> None:
    size = incumbent.instance.size
    _anneal(search, incumbent, schedule.first_cooling.of(budget, size))
    weigh_estimate(search, incumbent, schedule.estimate.of(budget, size))
    prover = _bounded(search, incumbent, schedule.bound.of(budget))
    if prover:
        prover.prove(schedule.proof.of(budget))
    while not _finished(incumbent, prover, budget):
        budget.on_step(_SEARCHING)
        cutoff, rented = incumbent.cutoff, incumbent.trucks_rented
        if budget.allowance < schedule.last_seconds:
            _refine(search, incumbent, budget)
            return
        _anneal(search, incumbent, schedule.cooling.of(budget, size))
        if incumbent.trucks_rented > rented:
            weigh_estimate(search, incumbent, schedule.estimate.of(budget, size))
        if prover and schedule.recombining and not incumbent.proven:
            prover.recombine(schedule.recombining.of(budget))
        if prover and incumbent.cutoff < cutoff:
            prover.prove(schedule.proof.of(budget))
    _break_ties(search, incumbent, budget, schedule)


def _break_ties(search: Search, incumbent: Incumbent, budget: Budget, schedule: UsualDay) -> None:
    """A proof is about the value alone. Under `trucks` the minutes matter nearly as much."""
    instance = incumbent.instance
    budget.on_step("Breaking ties")
    for _ in range(schedule.tie_coolings if instance.objective == "trucks" else 0):
        if budget.allowance >= schedule.last_seconds:
            _anneal(search, incumbent, schedule.cooling.of(budget, instance.size))
    _refine(search, incumbent, schedule.tie_break.of(budget, instance.size))


def _large_day(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    instance = incumbent.instance
    has_time_to_prove = budget.allowance >= LARGE_DAY.proving_seconds * instance.size**2
    cooling = LARGE_DAY.cooling_before_bound if has_time_to_prove else LARGE_DAY.cooling
    if instance.objective != "trucks":
        incumbent.raise_bound(flow_bound(instance, LARGE_DAY.flow_bound.of(budget)))
    if instance.objective == "trucks" and not instance.has_longest_gaps:
        _gather_customers(search, incumbent, cooling.of(budget))
    else:
        _anneal(search, incumbent, cooling.of(budget))
    weigh_estimate(search, incumbent, LARGE_DAY.estimate.of(budget))
    if has_time_to_prove and (prover := _bounded(search, incumbent, LARGE_DAY.bound.of(budget))):
        prover.prove(LARGE_DAY.proof.of(budget))
    budget.on_step(_SEARCHING)
    _refine(
        search,
        incumbent,
        LARGE_DAY.refining.of(budget, instance.size) if incumbent.proven else budget,
    )


def _gather_customers(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    """Linger at the temperatures at which customers still change trucks, and only then shorten."""
    eager = incumbent.instance.in_mode(value_share=LARGE_DAY.gathering_weight)
    run = search.start(eager, incumbent.routes, LARGE_DAY.gathering_cooling)
    incumbent.offer_found(run.cool(LARGE_DAY.gathering.of(budget)))
    _anneal(search, incumbent, budget, LARGE_DAY.shortening_cooling)


def _bounded(search: Search, incumbent: Incumbent, budget: Budget) -> Prover | None:
    """Bound the value by column generation, where that can still be of use."""
    if incumbent.proven or budget.spent or not fits_in_memory(incumbent.instance):
        return None
    prover = Prover(search, incumbent)
    prover.bound(budget)
    return prover


def _finished(incumbent: Incumbent, prover: Prover | None, budget: Budget) -> bool:
    return incumbent.proven or budget.spent or (prover is not None and prover.exhausted)


def _anneal(
    search: Search, incumbent: Incumbent, budget: Budget, cooling: Cooling | None = None
) -> None:
    instance = incumbent.instance
    if cooling is None and instance.has_longest_gaps:
        # Annealing moves single loads, and cannot shift a whole pour.
        rebuilding = Rebuilding(instance, search.new_seed(), incumbent.routes)
        incumbent.offer_found(rebuilding.cool(ANNEALING.rebuilding_first.of(budget)))
    incumbent.offer_found(search.start(instance, incumbent.routes, cooling).cool(budget))


def _refine(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    _anneal(search, incumbent, budget, ANNEALING.refining(incumbent.instance.objective))
