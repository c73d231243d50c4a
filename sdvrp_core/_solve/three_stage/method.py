"""The three-stage method: depots, then trucks, then the sequence of each truck's trips.

Where stage 2 finds no answer, the method goes back to stage 1 and loosens its terms.
"""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Mapping
from statistics import fmean
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.parameters import PARAMETERS
from sdvrp_core._solve.three_stage.report import StageLog
from sdvrp_core._solve.three_stage.stage1_depots import DepotProblem, allocate_depots
from sdvrp_core._solve.three_stage.stage2_problem import TripProblem
from sdvrp_core._solve.three_stage.stage2_solver import TripSolver
from sdvrp_core._solve.three_stage.stage3_solver import Sequencer
from sdvrp_core._solve.three_stage.terms import Terms


def solve_three_stage(
    day: Day,
    objective: Objective,
    budget: Budget,
    *,
    truck_limit: int | None,
    fallback: Plan | None,
) -> Plan | None:
    """A whole valid plan, or None if none was found.

    `fallback` is any whole valid plan. It tells stage 1 which orders to keep at the factory when
    stage 2 finds no answer, and its trips are the last resort.
    """
    terms = Terms(day, objective)
    sequencer = Sequencer(terms, budget)
    log = StageLog(sequencer, budget, truck_limit)
    if fallback is not None and truck_limit is not None and len(fallback.tours) > truck_limit:
        if day.settings.max_trucks == "auto":
            truck_limit = len(fallback.tours)
        else:
            fallback = None
    staggering = sequencer.staggerer.needed
    if solver := _first_answer(sequencer, log, budget, truck_limit, fallback):
        _improve(
            solver, budget.share(PARAMETERS.before_last_stagger_share) if staggering else budget
        )
    elif fallback is not None:
        budget.on_step("Stage 3: putting each truck's trips in order")
        log.solver = None
        log.offer(sequencer.sequence(terms.assignment_of(fallback), fallback))
    if (best := log.incumbent) and staggering and best.plan is not best.alone and not budget.spent:
        budget.on_step("Stage 3: staggering the tours")
        seconds = PARAMETERS.last_stagger_seconds * sequencer.staggerer.instance.size
        part = budget.share(PARAMETERS.last_stagger_share, at_most=seconds)
        log.offer(sequencer.stagger(best, best.plan, part))
    return log.describe(log.incumbent) if log.incumbent else None


def _first_answer(
    sequencer: Sequencer, log: StageLog, budget: Budget, limit: int | None, fallback: Plan | None
) -> TripSolver | None:
    """Go from stage 1 to stage 2, and back for as long as stage 2 finds nothing."""
    began = time.monotonic()
    budget.on_step("Stage 1: choosing a depot for each order")
    depots = DepotProblem(sequencer.terms)
    first = log.first_allocation = allocate_depots(depots, budget)
    log.allocation, log.depot_seconds = first, time.monotonic() - began
    attempts = _attempts(depots, first.depot_of, limit, fallback)
    for number, (rail_options, time_share, truck_limit) in enumerate(attempts):
        if budget.spent:
            break
        log.allocation = first
        if rail_options is not None:
            budget.on_step("Stage 1 again: keeping more orders at the factory")
            log.allocation = allocate_depots(depots, budget, rail_options)
            log.depot_seconds += log.allocation.seconds
        budget.on_step("Stages 2 and 3: giving trips to trucks, and putting them in order")
        trips = TripProblem(sequencer.terms, log.allocation.depot_of, time_share, truck_limit)
        solver = log.solver = TripSolver(trips, sequencer, log.offer)
        _seek(solver, budget, len(attempts) - number, fallback, own_terms=number == 0)
        if solver.incumbent is not None:
            return solver
    return None


def _seek(
    solver: TripSolver, budget: Budget, attempts_left: int, fallback: Plan | None, own_terms: bool
) -> None:
    """Look for any answer of stage 2, and leave time for the attempts to come."""
    p, one_pass = PARAMETERS, _pass_seconds(solver.problem.day)
    share = max(p.first_share, 1 / (attempts_left + p.spare_attempts))
    solver.search(budget.share(share, at_most=one_pass), fallback)
    passes = p.retry_passes_with_fallback if fallback else p.retry_passes
    retry = budget.share(p.retry_share / attempts_left, at_most=passes * one_pass)
    if solver.incumbent is None and retry.allowance > p.retry_least_passes * one_pass:
        solver.search(retry, fallback)
    # With a fallback in hand, only the study's own terms are worth the program's time.
    if solver.incumbent is None and (own_terms or fallback is None):
        brief = budget.share(p.first_mip_share, at_most=p.first_mip_seconds)
        mip = brief if fallback else budget.share(1 / attempts_left)
        if solver.can_pay_for_mip(mip):
            solver.solve(mip, first_only=True)


def _improve(solver: TripSolver, budget: Budget) -> None:
    """Search on from the first answer, then solve stage 2's program, then break its ties."""
    p, day, whole = PARAMETERS, solver.problem.day, budget.allowance
    if day.commitments.preferred:
        return  # a better value would come with more changes to the earlier plan
    start, one_pass = solver.incumbent.plan if solver.incumbent else None, _pass_seconds(day)
    if not solver.can_pay_for_mip(budget.share(p.mip_share)):
        solver.search(budget.share(p.search_alone_share, p.search_alone_passes * one_pass), start)
        return
    solver.search(budget.share(p.warm_start_share, p.warm_start_scale * one_pass**2), start)
    budget.on_step("Stage 2: looking for better trips, and for a proof")
    solver.solve(budget.share(p.mip_share))
    ties = budget.share(p.ties_share, at_most=p.ties_share_of_whole * whole)
    if solver.can_pay_for_mip(ties):
        budget.on_step("Stage 2: breaking ties")
        solver.solve(ties, ties=True)


def _pass_seconds(day: Day) -> float:
    capacity = fmean(truck.capacity_kg for truck in day.trucks)
    trips = sum(max(1, order.quantity_kg / capacity) for order in day.orders)
    return max(PARAMETERS.least_pass_seconds, PARAMETERS.pass_seconds_per_trip * trips)


class Attempt(NamedTuple):
    rail_options: frozenset[Stop] | None  # those left open to stage 1; None is all
    time_share: float
    truck_limit: int | None


def _attempts(
    depots: DepotProblem, first: Mapping[str, str], truck_limit: int | None, fallback: Plan | None
) -> list[Attempt]:
    """From the study's own terms to the loosest: fewer rail orders, no margin, more trucks."""
    day, margin = depots.day, depots.day.settings.rail_time_share
    at_rail = [Stop(*stop) for stop in first.items() if stop[1] != depots.terms.factory]
    at_rail.sort(key=depots.saving, reverse=True)
    if fallback is None:
        steps = PARAMETERS.retreat_steps
        fewer = [at_rail[: len(at_rail) * step // steps] for step in range(steps - 1, 0, -1)]
    else:
        fewer = [_without_doubtful(at_rail, fallback), _as_driven(depots, fallback)]

    def leave_open(stops: list[Stop]) -> frozenset[Stop] | None:
        return None if set(stops) == set(at_rail) else frozenset(stops)

    attempts = [Attempt(None, margin, truck_limit)] * (depots.rail_workload(at_rail) <= 1)
    attempts += [Attempt(leave_open(_packable(depots, s)), margin, truck_limit) for s in fewer]
    loose = math.inf if any(map(depots.terms.keeps_margin, day.trucks)) else margin
    choices = [leave_open(kept) for kept in (at_rail, fewer[-1], [])]
    attempts += [Attempt(kept, loose, truck_limit) for kept in choices]
    if fallback is None and day.settings.max_trucks == "auto" and truck_limit is not None:
        for limit in (math.ceil(PARAMETERS.fleet_growth * truck_limit), len(day.trucks)):
            raised = max(truck_limit, min(limit, len(day.trucks)))
            attempts += [Attempt(kept, loose, raised) for kept in (choices[0], choices[-1])]
    return list(dict.fromkeys(attempts))


def _packable(depots: DepotProblem, best_first: list[Stop]) -> list[Stop]:
    kept = list(best_first)
    while kept and depots.rail_workload(kept) > PARAMETERS.packable_workload:
        kept.pop()
    return kept


def _without_doubtful(at_rail: list[Stop], fallback: Plan) -> list[Stop]:
    """Drop some of the orders for which the fallback needs trucks without rail gear."""
    trucks = fallback.day.truck_by_name
    trips = Counter(trip.order for trip in fallback.trips)
    by_road = Counter(trip.order for trip in fallback.trips if not trucks[trip.truck].rail)
    surest_first = sorted(at_rail, key=lambda stop: by_road[stop.order] / trips[stop.order])
    doubtful = sum(by_road[stop.order] > 0 for stop in at_rail)
    return surest_first[: len(at_rail) - math.ceil(doubtful / PARAMETERS.retreat_steps)]


def _as_driven(depots: DepotProblem, fallback: Plan) -> list[Stop]:
    """The orders that the fallback serves from one rail depot alone, first trips aside."""
    trucks, loads_at = depots.day.truck_by_name, defaultdict(set)
    for trip in fallback.trips:
        if trip.position > 1 or not trucks[trip.truck].rail:
            loads_at[trip.order].add(trip.depot)
    kept = [stop for stop in depots.rail_options if loads_at[stop.order] == {stop.depot}]
    return sorted(kept, key=depots.saving, reverse=True)
