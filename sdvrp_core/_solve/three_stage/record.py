"""The best plan so far, with an account of each stage."""

import time
from dataclasses import replace

from sdvrp_core._domain.plan import TOLERANCE, Plan, Stage, rank
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.depots import STAGE_NAME, Allocation
from sdvrp_core._solve.three_stage.notes import LAST_RESORT, depot_notes, fleet_notes, trip_notes
from sdvrp_core._solve.three_stage.sequencer import Outcome, Sequencer
from sdvrp_core._solve.three_stage.trips import TripSolver

_TRIPS_NAME = "Trips to trucks"


class Record:
    def __init__(self, sequencer: Sequencer, budget: Budget, truck_limit: int | None) -> None:
        self._sequencer, self._budget, self._first_limit = sequencer, budget, truck_limit
        self._began = time.monotonic()
        self._allocations: list[Allocation] = []
        self._depot_seconds = 0.0
        self.solver: TripSolver | None = None  # None while the trips are not stage 2's own
        self.best: Outcome | None = None

    def allocated(self, allocation: Allocation, seconds: float) -> None:
        self._allocations.append(allocation)
        self._depot_seconds += seconds

    def offer(self, outcome: Outcome) -> None:
        if self.best is None or rank(outcome.plan) < rank(self.best.plan):
            self.best = outcome
            self._budget.on_plan(self.describe(outcome))

    def describe(self, outcome: Outcome) -> Plan:
        limit = self.solver.problem.truck_limit if self.solver else self._first_limit
        if limit is not None and self._first_limit is not None:
            limit = max(self._first_limit, len(outcome.plan.tours))
        stages = (self._depots(), self._trips(outcome), self._sequencing(outcome))
        notes = [LAST_RESORT]
        if self.solver is not None:
            first = self._allocations[0].depot_of
            notes = [*depot_notes(self.solver.problem, first, stages[0])]
            notes += trip_notes(self.solver, outcome, stages[1])
        notes += fleet_notes(self._first_limit, limit)
        seconds = time.monotonic() - self._began
        return replace(
            outcome.plan, stages=stages, notes=tuple(notes), truck_limit=limit, seconds=seconds
        )

    def _depots(self) -> Stage:
        if self.solver is None:
            return _without_answer(1, STAGE_NAME, "not used", self._depot_seconds)
        return replace(self._allocations[-1].stage, seconds=self._depot_seconds)

    def _trips(self, outcome: Outcome) -> Stage:
        seconds = time.monotonic() - self._began - self._depot_seconds - self._sequencer.seconds
        if self.solver is None:
            return _without_answer(2, _TRIPS_NAME, "no answer", seconds)
        value, bound = self.solver.problem.score(outcome.assignment).value, self.solver.bound
        status = "feasible" if self.solver.mip_ran else "heuristic"
        slack = TOLERANCE * max(1, value)
        if bound is not None and bound > value + slack:
            bound = None  # the heuristic counts rail depots as driven, so it can leave the program
        elif bound is not None and bound >= value - slack:
            status, bound = "optimal", value
        return Stage(
            stage=2, name=_TRIPS_NAME, status=status, value=value, bound=bound, seconds=seconds
        )

    def _sequencing(self, outcome: Outcome) -> Stage:
        rates, by_truck = self._sequencer.rates, outcome.plan.figures.by_truck
        value = sum(
            rates[name].charge(t.duration_min, 0, t.km or 0) for name, t in by_truck.items()
        )
        proven = outcome.proven and not outcome.kept_first
        return Stage(
            stage=3,
            name="Sequencing",
            status="optimal" if proven else "feasible",
            value=round(value, 6),
            bound=round(value, 6) if proven else None,
            seconds=self._sequencer.seconds,
        )


def _without_answer(stage: int, name: str, status: str, seconds: float) -> Stage:
    return Stage(stage=stage, name=name, status=status, value=None, bound=None, seconds=seconds)
