import json

import pytest

from benchmarks.compare import main
from benchmarks.peers.compact import solve_compact
from benchmarks.peers.program import solve_on_cp_sat, solve_on_highs
from benchmarks.peers.tables import report
from sdvrp_core._solve.budget import Budget
from tests.oracle.brute_force import best_plan
from tests.oracle.days import random_day


@pytest.mark.parametrize(
    ("library", "solver"), [("highspy", solve_on_highs), ("ortools", solve_on_cp_sat)]
)
@pytest.mark.parametrize("seed", range(12))
def test_the_compact_program_equals_brute_force(seed, library, solver):
    pytest.importorskip(library, reason="needs the `benchmark` extra")
    day = random_day(seed).with_settings(part_loads=False)
    objective = ("duration", "trucks")[seed % 2]
    best = best_plan(day, objective)
    plan = solve_compact(day, objective, Budget.of(60), solver, lambda _: None)
    if best.status == "partial":
        assert plan is None
    else:
        assert not plan.violations
        assert plan.value == pytest.approx(best.value)


def test_the_summary_leaves_out_invalid_plans_and_times_the_race():
    def result(method, status, trace):
        run = {"day": "day01", "objective": "trucks", "method": method, "status": status}
        return run | {"value": trace[-1][1], "gap": None, "trace": trace}

    text = report(
        [
            result("printed", "invalid", [(1, 15)]),
            result("highs", "feasible", [(2, 30), (8, 20)]),
            result("joint", "feasible", [(0.1, 21), (0.5, 19), (3, 18)]),
        ]
    )
    assert "| study as printed, SCIP | 0 of 1 | – |" in text
    # The best known value is 16.
    assert "| compact MIP, HiGHS | 1 of 1 | +25.00% | +25.00% | 0 | +11.11% |" in text
    assert "| compact MIP, HiGHS | 1 of 1 | 8.00 | 0.50 | 0.50 | 16.0 |" in text


def test_a_run_is_stored_once_and_resumed_after_an_interruption(tmp_path, capsys):
    pytest.importorskip("resource", reason="the benchmark measures memory as Unix does")
    results = tmp_path / "results.jsonl"
    results.write_text('{"format": 1, "day": "da')
    command = ["--days", "day19", "--methods", "printed", "--objectives", "duration"]
    for _ in range(2):
        assert main([*command, "--time-limit", "60", "--results", str(results)]) == 0
        assert "| day19 | 17 | 15 | 1 |" in capsys.readouterr().out
    _, stored = results.read_text().splitlines()
    assert json.loads(stored)["stage_2_gap"] == pytest.approx(0, abs=1e-6)
