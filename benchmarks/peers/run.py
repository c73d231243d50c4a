"""One run of one method, in this process. Reads its job as JSON, and prints its result as JSON."""

import importlib
import json
import os
import resource
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from benchmarks.peers.compact import solve_compact
from benchmarks.peers.printed import solve_as_printed
from benchmarks.peers.program import solve_on_cp_sat, solve_on_highs
from sdvrp_core import read_day
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.compile import load_kernels
from sdvrp_core._solve.solve import solve

_LIBRARIES = {"printed": "cvxpy", "highs": "highspy", "cp-sat": "ortools.sat.python.cp_model"}


def run(job: dict[str, Any]) -> dict[str, Any]:
    day, method = read_day(job["path"]), job["method"]
    # Reading, compiling and importing a peer's solver are outside the clock.
    if method in _LIBRARIES:
        importlib.import_module(_LIBRARIES[method])
    else:
        load_kernels()
    trace: list[tuple[float, float]] = []
    began = time.monotonic()

    def note(value: float) -> None:
        if not trace or value < trace[-1][1] - 1e-6:
            trace.append((round(time.monotonic() - began, 3), round(value, 6)))

    plan = _solve(day, job, note)
    seconds = time.monotonic() - began
    result = {
        "orders": len(day.orders),
        "customers": len({order.customer for order in day.orders}),
        "preloaded": sum(truck.preloaded is not None for truck in day.trucks),
        "seconds": round(seconds, 2),
        "peak_mb": _peak_mb(),
        "status": "no plan" if plan is None else plan.status,
    }
    if plan is None:
        return result
    note(plan.value)
    return result | _figures(plan) | {"trace": trace}


def _solve(day: Day, job: dict[str, Any], note: Callable[[float], None]) -> Plan | None:
    method, objective = job["method"], job["objective"]
    budget = Budget.of(job["time_limit"], job["seed"])
    if method == "printed":
        return solve_as_printed(day, objective, budget)
    if method in ("highs", "cp-sat"):
        solver = solve_on_highs if method == "highs" else solve_on_cp_sat
        return solve_compact(day, objective, budget, solver, note)

    def on_plan(plan: Plan) -> None:
        if plan.status in ("optimal", "feasible"):
            note(plan.value)

    return solve(day, objective, method, replace(budget, on_plan=on_plan))


def _figures(plan: Plan) -> dict[str, Any]:
    stage = next((stage for stage in plan.stages if stage.stage == 2), None)
    stage_gap = None
    if stage and stage.value and stage.bound is not None:
        stage_gap = max(0, 1 - stage.bound / stage.value)
    return {
        "value": plan.value,
        "gap": plan.gap,
        "stage_2_gap": stage_gap,
        "duration_min": plan.figures.duration_min,
        "deliveries": plan.figures.deliveries,
        "trucks_used": plan.figures.trucks_used,
        "pairs": plan.figures.pairs,
        "surplus_kg": plan.figures.largest_surplus_kg,
        "trips": [asdict(trip) for trip in plan.trips],
        "broken_rules": sorted({violation.rule for violation in plan.violations}),
    }


def _peak_mb() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return round(peak / (2**20 if sys.platform == "darwin" else 2**10))


if __name__ == "__main__":
    job = json.load(sys.stdin)
    if job["core"] is not None:
        os.sched_setaffinity(0, {job["core"]})
    print(json.dumps(run(job)))
