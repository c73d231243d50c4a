"""Stage 2's variables, each with its value in the starting solution."""

from collections import Counter, defaultdict
from functools import cached_property
from typing import Any

from pyscipopt import SCIP_PARAMSETTING, quicksum

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.scip import new_model
from sdvrp_core._solve.three_stage.terms import Assignment, pinned_stops, starts_at_factory
from sdvrp_core._solve.three_stage.tour import may_come_first
from sdvrp_core._solve.three_stage.trip_problem import Option, TripProblem


class OutOfTimeError(Exception):
    """The budget ended while the program was being built."""


class TripModel:
    """u and y for each option, x for each new (truck, customer) pair, w for each truck."""

    def __init__(self, problem: TripProblem, start: Assignment | None, budget: Budget) -> None:
        self._budget = budget
        self.check_budget()
        self.problem, self.day, self.start = problem, problem.day, start or {}
        self.scip = new_model("trips to trucks")
        self.scip.setParam("limits/memory", 500)
        self.scip.setPresolve(SCIP_PARAMSETTING.FAST)
        if start:
            self.scip.setHeuristics(SCIP_PARAMSETTING.FAST)  # they seldom beat the start
        self._at_start: list[tuple[Any, float]] = []
        self._firsts_matter = False
        self.of_truck: dict[str, list[Option]] = defaultdict(list)
        self.of_order: dict[str, list[Option]] = defaultdict(list)
        self.of_pair: dict[tuple[str, str], list[Option]] = defaultdict(list)
        self.u: dict[Option, Any] = {}
        self.y: dict[Option, Any] = {}
        for option in problem.options:
            self.of_truck[option.truck].append(option)
            self.of_order[option.stop.order].append(option)
            self.of_pair[option.truck, option.customer].append(option)
            trips = self.trips_at_start(option)
            self.y[option] = self.u[option] = self.binary(trips > 0)
            if option.most > 1:
                self.u[option] = self.variable("I", option.most, trips)
        self.x = {
            pair: self.binary(any(map(self.trips_at_start, options)))
            for pair, options in self.of_pair.items()
            if pair not in problem.visited
        }
        self.w = {truck: self.binary(truck in self.start) for truck in self.of_truck}

    def check_budget(self) -> None:
        if self._budget.spent:
            raise OutOfTimeError

    def variable(self, kind: str, most: float | None, at_start: float) -> Any:
        variable = self.scip.addVar(vtype=kind, ub=most)
        self._at_start.append((variable, at_start))
        return variable

    def binary(self, at_start: bool) -> Any:
        return self.variable("B", 1, at_start)

    def require(self, constraint: Any) -> None:
        self.scip.addCons(constraint)

    def trips_at_start(self, option: Option) -> int:
        return self.start.get(option.truck, ()).count(option.stop)

    def is_first_at_start(self, option: Option) -> bool:
        return self.start.get(option.truck, ())[:1] == (option.stop,)

    def moves_when_first(self, option: Option) -> bool:
        """Whether this trip loads at the factory instead of its rail depot if it comes first."""
        return option.stop.depot != self.day.factories[0] and starts_at_factory(
            self.day, option.truck
        )

    @cached_property
    def f(self) -> dict[Option, Any]:
        """Which trip each rail truck makes first. Only feedback from stage 3 needs to know."""
        self._firsts_matter, first = True, {}
        for truck, options in self.of_truck.items():
            if not self.day.truck_by_name[truck].rail:
                continue
            pinned = pinned_stops(self.day, truck)
            allowed = [option for option in options if may_come_first(self.day, truck, option.stop)]
            for option in allowed:
                first[option] = self.binary(self.is_first_at_start(option))
                kept = pinned[option.stop] * self.moves_when_first(option)
                self.require(first[option] + kept <= self.u[option])
                self.require(first[option] <= self.y[option])
            self.require(quicksum(first[option] for option in allowed) == self.w[truck])
        return first

    def offer_start(self) -> None:
        """SCIP checks the start itself, and drops it if it breaks a row."""
        if self.start:
            solution = self.scip.createSol()
            for variable, value in self._at_start:
                self.scip.setSolVal(solution, variable, value)
            self.scip.addSol(solution)

    def best_assignment(self) -> Assignment:
        solution, assignment = self.scip.getBestSol(), {}
        first = self.f if self._firsts_matter else {}

        def value(variable: Any) -> int:
            return round(float(self.scip.getSolVal(solution, variable)))

        for truck, options in self.of_truck.items():
            trips = Counter({option: value(self.u[option]) for option in options})
            in_order = sorted(trips.elements(), key=lambda o: o not in first or not value(first[o]))
            if in_order:
                assignment[truck] = tuple(option.stop for option in in_order)
        return assignment
