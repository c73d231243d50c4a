"""An integer program that either HiGHS or CP-SAT can solve."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sdvrp_core._solve.budget import Budget

Terms = Mapping[int, int]  # coefficients by variable
_CP_SAT_WORKERS = 8  # its neighbourhood searches need several, even on one core


class Answer(NamedTuple):
    values: Sequence[int]
    bound: float


@dataclass
class Program:
    uppers: list[int] = field(default_factory=list)
    costs: list[float] = field(default_factory=list)
    rows: list[tuple[float, Terms, float]] = field(default_factory=list)

    def variable(self, upper: int, cost: float = 0) -> int:
        self.uppers.append(upper)
        self.costs.append(cost)
        return len(self.costs) - 1

    def row(self, terms: Terms, *, least: float = -math.inf, most: float = math.inf) -> None:
        self.rows.append((least, terms, most))


Solver = Callable[[Program, Budget, Callable[[float], None]], Answer | None]


def solve_on_highs(
    program: Program, budget: Budget, on_value: Callable[[float], None]
) -> Answer | None:
    import highspy

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    count = len(program.costs)
    highs.addVars(count, [0] * count, program.uppers)
    highs.changeColsCost(count, list(range(count)), program.costs)
    highs.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kInteger] * count)
    for least, terms, most in program.rows:
        highs.addRow(least, most, len(terms), list(terms), list(terms.values()))
    options = {"threads": 1, "mip_rel_gap": 0.0, "random_seed": budget.seed}
    for name, value in (options | {"time_limit": budget.seconds_left}).items():
        highs.setOptionValue(name, value)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: on_value(event.data_out.objective_function_value)
    )
    highs.run()
    if not highs.getSolution().value_valid:
        return None
    values = [round(value) for value in highs.getSolution().col_value]
    return Answer(values, highs.getInfo().mip_dual_bound)


def solve_on_cp_sat(
    program: Program, budget: Budget, on_value: Callable[[float], None]
) -> Answer | None:
    from ortools.sat.python import cp_model

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            on_value(self.objective_value)

    model, weighted_sum = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    variables = [model.new_int_var(0, upper, "") for upper in program.uppers]
    for least, terms, most in program.rows:
        total = weighted_sum([variables[index] for index in terms], list(terms.values()))
        model.add_linear_constraint(total, int(max(least, -(2**50))), int(min(most, 2**50)))
    whole = all(cost == int(cost) for cost in program.costs)
    model.minimize(weighted_sum(variables, [*map(int, program.costs)] if whole else program.costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = _CP_SAT_WORKERS
    solver.parameters.random_seed = budget.seed
    solver.parameters.max_time_in_seconds = budget.seconds_left
    if solver.solve(model, Watcher()) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return Answer([solver.value(variable) for variable in variables], solver.best_objective_bound)
