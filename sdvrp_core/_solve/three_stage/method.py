"""The three-stage method: depots, then trucks, then the order of each truck's trips."""

import time
from statistics import fmean

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.attempts import attempts
from sdvrp_core._solve.three_stage.depot_choice import DepotChoice
from sdvrp_core._solve.three_stage.depots import allocate_depots
from sdvrp_core._solve.three_stage.record import Record
from sdvrp_core._solve.three_stage.sequencer import Sequencer
from sdvrp_core._solve.three_stage.terms import RoundTrips, assignment_of
from sdvrp_core._solve.three_stage.trip_problem import TripProblem
from sdvrp_core._solve.three_stage.trips import TripSolver

_SECONDS_PER_TRIP = 0.005  # for the heuristic to find a first answer


def solve_three_stage(
    day: Day, objective: Objective, budget: Budget, *, truck_limit: int | None, witness: Plan | None
) -> Plan | None:
    """A whole valid plan, or None if none was found.

    `witness` is any whole valid plan. It tells stage 1 which orders to keep at the factory when
    stage 2 finds no answer, and its trips are the last resort.
    """
    sequencer = Sequencer(day, objective, budget)
    record = Record(sequencer, budget, truck_limit)
    if witness is not None and truck_limit is not None and len(witness.tours) > truck_limit:
        if day.settings.max_trucks == "auto":
            truck_limit = len(witness.tours)
        else:
            witness = None
    if solver := _first_answer(sequencer, record, budget, truck_limit, witness):
        _improve(solver, budget)
    elif witness is not None:
        budget.on_step("Stage 3: putting each truck's trips in order")
        record.solver = None
        outcome = sequencer.sequence(assignment_of(witness))
        if not outcome.plan.violations:
            record.offer(outcome)
    return record.describe(record.best) if record.best else None


def _first_answer(
    sequencer: Sequencer,
    record: Record,
    budget: Budget,
    truck_limit: int | None,
    witness: Plan | None,
) -> TripSolver | None:
    """Go from stage 1 to stage 2, and back for as long as stage 2 finds nothing."""
    day, objective, began = sequencer.day, sequencer.objective, time.monotonic()
    budget.on_step("Stage 1: choosing a depot for each order")
    round_trips = RoundTrips(day)
    choice = DepotChoice(day, objective, round_trips)
    first = allocate_depots(choice, budget)
    record.allocated(first, time.monotonic() - began)
    ladder = attempts(choice, first.depot_of, truck_limit, witness)
    for number, attempt in enumerate(ladder):
        if budget.spent:
            break
        allocation = first
        if attempt.rail_options is not None:
            budget.on_step("Stage 1 again: keeping more orders at the factory")
            allocation = allocate_depots(choice, budget, attempt.rail_options)
        record.allocated(allocation, 0 if allocation is first else allocation.stage.seconds)
        budget.on_step("Stages 2 and 3: giving trips to trucks, and putting them in order")
        problem = TripProblem(
            day=day,
            objective=objective,
            allocation=allocation.depot_of,
            time_share=attempt.time_share,
            truck_limit=attempt.truck_limit,
            round_trips=round_trips,
        )
        solver = record.solver = TripSolver(problem, sequencer, record.offer)
        _seek(solver, budget, len(ladder) - number, witness, own_terms=number == 0)
        if solver.best is not None:
            return solver
    return None


def _seek(
    solver: TripSolver, budget: Budget, attempts_left: int, witness: Plan | None, *, own_terms: bool
) -> None:
    """Look for any answer of stage 2, and leave time for the attempts to come."""
    quick = _quick_seconds(solver.problem.day)
    solver.search(budget.share(max(0.25, 1 / (attempts_left + 0.5)), at_most=quick), witness)
    longer = budget.share(0.5 / attempts_left, at_most=(5 if witness else 20) * quick)
    if solver.best is None and longer.allowance > 2 * quick:
        solver.search(longer, witness)
    # With a witness in hand, only the study's own terms are worth the program's time.
    exact = budget.share(0.15, at_most=3) if witness else budget.share(1 / attempts_left)
    if solver.best is None and (own_terms or witness is None) and solver.can_pay_for_mip(exact):
        solver.solve(exact, first_only=True)


def _improve(solver: TripSolver, budget: Budget) -> None:
    day, whole = solver.problem.day, budget.allowance
    if day.commitments.preferred:
        return  # a better value would come with more changes to the earlier plan
    start, quick = solver.best.plan if solver.best else None, _quick_seconds(day)
    if not solver.can_pay_for_mip(budget.share(0.8)):
        solver.search(budget.share(0.85, at_most=20 * quick), start)
        return
    solver.search(budget.share(0.2, at_most=25 * quick**2), start)
    budget.on_step("Stage 2: looking for better trips, and for a proof")
    solver.solve(budget.share(0.8))
    ties = budget.share(0.95, at_most=0.3 * whole)
    if solver.can_pay_for_mip(ties):
        budget.on_step("Stage 2: breaking ties")
        solver.solve(ties, ties=True)


def _quick_seconds(day: Day) -> float:
    capacity = fmean(truck.capacity_kg for truck in day.trucks)
    trips = sum(max(1, order.quantity_kg / capacity) for order in day.orders)
    return max(0.02, _SECONDS_PER_TRIP * trips)
