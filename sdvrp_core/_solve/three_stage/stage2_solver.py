"""Stage 2: give trips to trucks, and solve again where stage 3 cannot drive the answer."""

import math
from collections.abc import Callable
from dataclasses import replace

from sdvrp_core._domain.plan import TOLERANCE, Plan
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.scip import optimise
from sdvrp_core._solve.search.heuristic import quick_plan
from sdvrp_core._solve.three_stage.parameters import PARAMETERS
from sdvrp_core._solve.three_stage.stage2_cuts import CUTS
from sdvrp_core._solve.three_stage.stage2_feedback import Feedback
from sdvrp_core._solve.three_stage.stage2_model import (
    RULES,
    OutOfTimeError,
    TripModel,
    tie_break,
    total_charge,
)
from sdvrp_core._solve.three_stage.stage2_problem import TripProblem, TripScore
from sdvrp_core._solve.three_stage.stage3_solver import Candidate, Sequencer
from sdvrp_core._solve.three_stage.terms import Assignment


class TripSolver:
    """Keeps stage 2's best answer that stage 3 could drive, and hands on each valid plan."""

    def __init__(
        self, problem: TripProblem, sequencer: Sequencer, on_valid: Callable[[Candidate], None]
    ) -> None:
        self.problem, self._sequencer, self._on_valid = problem, sequencer, on_valid
        self.feedback = Feedback(problem, sequencer)
        self.incumbent: Candidate | None = None
        self.score = TripScore(math.inf, math.inf)
        self.bound: float | None = None  # infinite where there is no answer
        self.mip_ran = False

    @property
    def proven(self) -> bool:
        return self.bound is not None and self.bound >= self.score.value - TOLERANCE

    def can_pay_for_mip(self, budget: Budget) -> bool:
        day = self.problem.day
        depots = len(set(self.problem.allocation.values()))
        per_order = sum(1 + t.rail * depots * PARAMETERS.options_per_rail_depot for t in day.trucks)
        most = min(PARAMETERS.most_options, budget.allowance * PARAMETERS.options_per_second)
        # Only the heuristic weighs changes to an earlier plan.
        return not day.commitments.preferred and len(day.orders) * per_order <= most

    def search(self, budget: Budget, start: Plan | None) -> None:
        """The heuristic, on stage 2's own choices and objective."""
        problem = self.problem
        if budget.spent:
            return
        plan = quick_plan(
            problem.day,
            problem.objective,
            budget.quiet(),
            truck_limit=problem.truck_limit,
            allocation=problem.allocation,
            time_share=problem.time_share,
            start=start,
        )
        if plan is not None:
            self._sequence(problem.terms.assignment_of(plan, problem.allocation), plan)

    def solve(self, budget: Budget, *, ties: bool = False, first_only: bool = False) -> None:
        """The program; with `ties`, its tie-break among answers as good as the best so far."""
        while True:
            try:
                m = self._build(budget, ties)
            except OutOfTimeError:
                return
            rejected = self._run(m, budget, first_only)
            if not ties and self.feedback.sound:
                self._note_bound(m)
            m.scip.free()  # its event handler would keep it until the next garbage collection
            if rejected is None or (self.proven and not ties):
                return
            self.feedback.learn(rejected)

    def _build(self, budget: Budget, ties: bool) -> TripModel:
        m = TripModel(self.problem, self.incumbent.assignment if self.incumbent else None, budget)
        for family in (*RULES, *CUTS, self.feedback.add_rows):
            family(m)
            m.check_budget()
        if ties:
            m.require(total_charge(m) <= self.score.value + TOLERANCE)
        m.scip.setObjective(tie_break(m) if ties else total_charge(m))
        m.offer_start()
        return m

    def _run(self, m: TripModel, budget: Budget, first_only: bool) -> Candidate | None:
        """Sequence each new answer, and stop at the first that breaks a rule."""
        rejected: list[Candidate] = []

        def check() -> None:
            if not rejected and (candidate := self._sequence(m.best_assignment())).plan.violations:
                rejected.append(candidate)

        def stopped() -> bool:
            return bool(rejected or (first_only and self.incumbent)) or budget.stopped()

        self.mip_ran = True
        optimise(m.scip, replace(budget, stopped=stopped), check)
        if m.scip.getNSols():
            check()  # an answer from presolving raises no event
        return rejected[0] if rejected else None

    def _note_bound(self, m: TripModel) -> None:
        bound = math.inf if m.scip.getStatus() == "infeasible" else m.scip.getDualbound()
        if bound >= 0:
            self.bound = max(self.bound or 0, bound)

    def _sequence(self, assignment: Assignment, timed: Plan | None = None) -> Candidate:
        candidate = self._sequencer.sequence(assignment, timed)
        if not candidate.plan.violations:
            if (score := self.problem.score(assignment)) < self.score:
                self.incumbent, self.score = candidate, score
            self._on_valid(candidate)
        return candidate
