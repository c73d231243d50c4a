"""The incumbent plan, with each stage's result and a note on every departure from the study."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

from sdvrp_core._domain.plan import TOLERANCE, Plan, Stage, rank
from sdvrp_core._domain.words import counted, listed
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.stage1_depots import Allocation
from sdvrp_core._solve.three_stage.stage2_solver import TripSolver
from sdvrp_core._solve.three_stage.stage3_solver import Candidate, Sequencer
from sdvrp_core._solve.three_stage.terms import Result

_NAMES = ("Depot allocation", "Trips to trucks", "Sequencing")
_LAST_RESORT = (
    "No plan was found by choosing depots first and trucks second. These trips come from a "
    "search over depots and trucks together; stage 3 put them in order."
)


class StageLog:
    """Keeps the best valid plan, and reports each better one to the budget."""

    first_allocation: Allocation
    allocation: Allocation  # the one that stage 2 works from

    def __init__(self, sequencer: Sequencer, budget: Budget, truck_limit: int | None) -> None:
        self._sequencer, self._budget, self._first_limit = sequencer, budget, truck_limit
        self._began = time.monotonic()
        self.depot_seconds = 0.0
        self.solver: TripSolver | None = None  # None while the trips are not stage 2's own
        self.incumbent: Candidate | None = None

    def offer(self, candidate: Candidate) -> None:
        better = self.incumbent is None or rank(candidate.plan) < rank(self.incumbent.plan)
        if better and not candidate.plan.violations:
            self.incumbent = candidate
            self._budget.on_plan(self.describe(candidate))

    def describe(self, candidate: Candidate) -> Plan:
        limit = self.solver.problem.truck_limit if self.solver else self._first_limit
        if limit is not None and self._first_limit is not None:
            limit = max(self._first_limit, len(candidate.plan.tours))
        results = (self._depots(), self._trips(candidate), self._sequencing(candidate))
        seconds, in_stage3 = time.monotonic() - self._began, self._sequencer.seconds
        spent = (self.depot_seconds, seconds - self.depot_seconds - in_stage3, in_stage3)
        stages = tuple(
            Stage(stage=n, name=name, status=status, value=value, bound=bound, seconds=spent[n - 1])
            for n, name, (status, value, bound) in zip((1, 2, 3), _NAMES, results, strict=True)
        )
        notes = tuple(self._notes(candidate, limit))
        plan = candidate.plan
        return replace(plan, stages=stages, notes=notes, truck_limit=limit, seconds=seconds)

    def _depots(self) -> Result:
        return self.allocation.result if self.solver else Result("not used")

    def _trips(self, candidate: Candidate) -> Result:
        if self.solver is None:
            return Result("no answer")
        value, bound = self.solver.problem.score(candidate.assignment).value, self.solver.bound
        slack = TOLERANCE * max(1, value)
        if bound is not None and bound > value + slack:
            bound = None  # the heuristic counts rail depots as driven, so it can leave the program
        if bound is not None and bound >= value - slack:
            return Result("optimal", value, value)
        return Result("feasible" if self.solver.mip_ran else "heuristic", value, bound)

    def _sequencing(self, candidate: Candidate) -> Result:
        """Other trucks only ever hold a tour up, so the best tours alone are a bound."""
        value, alone = self._driven(candidate.plan), self._driven(candidate.alone)
        on_time = not candidate._replace(plan=candidate.alone).faults
        if not (candidate.proven and on_time) or candidate.kept_first or alone > value:
            return Result("feasible", value)
        return Result("optimal" if alone == value else "feasible", value, alone)

    def _driven(self, plan: Plan) -> float:
        rates, tours = self._sequencer.terms.travel_rates, plan.figures.by_truck.items()
        return round(sum(rates[k].charge(t.duration_min, 0, t.km or 0) for k, t in tours), 6)

    def _notes(self, candidate: Candidate, limit: int | None) -> Iterator[str]:
        yield from self._departures(self.solver, candidate) if self.solver else [_LAST_RESORT]
        if self._first_limit is not None and limit != self._first_limit:
            yield (
                f"No plan was found with the estimated {counted(self._first_limit, 'truck')}, "
                f"so the limit was raised to {limit}."
            )

    def _departures(self, solver: TripSolver, candidate: Candidate) -> Iterator[str]:
        problem, feedback, first = solver.problem, solver.feedback, self.first_allocation.depot_of
        if self._depots().status == "heuristic":
            yield "Time was short, so depots were chosen by a quick rule, not by the solver."
        if moved := [order for order, depot in first.items() if problem.allocation[order] != depot]:
            yield (
                "No way was found to give the trips to trucks from the depots first chosen, so "
                f"another depot supplies order{'s' * (len(moved) > 1)} {listed(moved)}."
            )
        if math.isinf(problem.time_share):
            share = problem.day.settings.rail_time_share
            yield (
                f"No plan was found with rail trucks booked for at most {share:.0%} of their "
                "hours, so that margin was dropped. Every truck is still back in time."
            )
        if self._trips(candidate).status == "heuristic":
            yield "Trips were given to trucks by a quick search, not by the solver."
        for answers, fault in (
            (feedback.late_answers, "kept a truck out too long or missed a time"),
            (feedback.crowded_answers, "could not be staggered to fit the bays and gaps"),
            (feedback.other_answers, "overdrew a depot's stock or overfilled an order"),
        ):
            if answers:
                yield f"Stage 2 was solved again after {counted(answers, 'answer')} that {fault}."
        if problem.score(candidate.assignment).value > solver.score.value + TOLERANCE:
            yield (
                f"Stage 2's best answer ({solver.score.value:,.6g}) was no better once its trips "
                "were put in order, so another was kept."
            )
