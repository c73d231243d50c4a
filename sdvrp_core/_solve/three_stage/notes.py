"""Every departure from the plain three stages, in a dispatcher's words."""

import math
from collections.abc import Iterator, Mapping

from sdvrp_core._domain.plan import TOLERANCE, Stage
from sdvrp_core._domain.words import counted, listed
from sdvrp_core._solve.three_stage.sequencer import Outcome
from sdvrp_core._solve.three_stage.trip_problem import TripProblem
from sdvrp_core._solve.three_stage.trips import TripSolver

LAST_RESORT = (
    "No plan was found by choosing depots first and trucks second. These trips come from a "
    "search over depots and trucks together; stage 3 put them in order."
)


def depot_notes(problem: TripProblem, first: Mapping[str, str], stage: Stage) -> Iterator[str]:
    if stage.status == "heuristic":
        yield "Time was short, so depots were chosen by a quick rule, not by the solver."
    if moved := [order for order, depot in first.items() if problem.allocation[order] != depot]:
        yield (
            "No way was found to give the trips to trucks from the depots first chosen, so "
            f"another depot supplies {'order' if len(moved) == 1 else 'orders'} {listed(moved)}."
        )


def trip_notes(solver: TripSolver, outcome: Outcome, stage: Stage) -> Iterator[str]:
    problem, feedback = solver.problem, solver.feedback
    if math.isinf(problem.time_share):
        share = problem.day.settings.rail_time_share
        yield (
            f"No plan was found with rail trucks booked for at most {share:.0%} of their hours, "
            "so that margin was dropped. Every truck is still back in time."
        )
    if stage.status == "heuristic":
        yield "Trips were given to trucks by a quick search, not by the solver."
    for answers, fault in (
        (feedback.late_answers, "kept a truck out too long or missed a time"),
        (feedback.other_answers, "overdrew a depot's stock or overfilled an order"),
    ):
        if answers:
            yield f"Stage 2 was solved again after {counted(answers, 'answer')} that {fault}."
    if problem.score(outcome.assignment).value > solver.score.value + TOLERANCE:
        yield (
            f"Stage 2's best answer ({solver.score.value:,.6g}) was no better once its trips "
            "were put in order, so another was kept."
        )


def fleet_notes(estimate: int | None, limit: int | None) -> Iterator[str]:
    if estimate is not None and limit != estimate:
        yield (
            f"No plan was found with the estimated {counted(estimate, 'truck')}, "
            f"so the limit was raised to {limit}."
        )
