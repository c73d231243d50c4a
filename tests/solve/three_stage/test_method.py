from dataclasses import replace
from pathlib import Path

import pytest

from sdvrp_core import read_day
from sdvrp_core._domain.plan import rank
from sdvrp_core._domain.trip import Commitments, Pin
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.method import solve_three_stage
from tests.builders import make_day, make_plan, order, truck
from tests.oracle.brute_force import best_plan
from tests.solve.three_stage.helpers import SEEDS, limit_of, mixed_case

DAYS = Path(__file__).parents[3] / "data" / "days"


def solve(day, objective, budget, fallback=None):
    return solve_three_stage(day, objective, budget, truck_limit=limit_of(day), fallback=fallback)


@pytest.mark.parametrize("seed", SEEDS[:24])
def test_a_tiny_day_gets_a_valid_plan_if_it_has_one(seed):
    day, objective = mixed_case(seed)
    best, reported = best_plan(day, objective), []
    fallback = best if best.status == "feasible" else None
    plan = solve(day, objective, Budget(effort=0.5, on_plan=reported.append), fallback)
    if fallback is None:
        assert plan is None
        assert not reported
        return
    assert (plan.status, plan.method, plan.bound) == ("feasible", "three-stage", None)
    assert rank(plan) >= rank(best)
    assert plan.trips == reported[-1].trips
    assert [rank(p) for p in reported] == sorted({rank(p) for p in reported}, reverse=True)
    assert all(p.status == "feasible" for p in reported)
    assert [stage.stage for stage in plan.stages] == [1, 2, 3]
    for stage in plan.stages:
        assert stage.bound is None or stage.bound <= stage.value
        assert stage.status != "optimal" or stage.bound == stage.value


def test_a_day_that_the_printed_method_cannot_plan_gets_the_same_plan_twice():
    day = read_day(DAYS / "day23.xlsx")
    first, second = (solve(day, "duration", Budget(effort=1, seed=3)) for _ in range(2))
    assert first.status == "feasible"
    assert first.trips == second.trips


def test_stopping_keeps_the_plan_so_far_and_skips_the_program():
    reported, steps = [], []
    budget = Budget(effort=600, on_plan=reported.append, on_step=steps.append)
    budget = replace(budget, stopped=lambda: bool(reported))
    plan = solve(read_day(DAYS / "day01.xlsx"), "duration", budget)
    assert plan.trips == reported[0].trips
    assert plan.stages[1].status == "heuristic"
    assert "Trips were given to trucks by a quick search, not by the solver." in plan.notes
    assert steps[0].startswith("Stage 1")


def test_without_any_time_the_fallback_is_still_a_plan():
    day = make_day()
    assert solve(day, "duration", Budget.of(0)) is None
    assert solve(day, "duration", Budget.of(0), make_plan(day, T1=["O1"])).value == 110


def test_ties_go_to_fewer_pairs_and_to_the_shorter_duration():
    day = make_day([order(kg=75_000)], [truck(), truck("T2"), truck("T3", drive_factor=1.5)])
    assert solve(day, "duration", Budget(effort=1)).figures.pairs == 1
    assert solve(day, "trucks", Budget(effort=1)).figures.duration_min == 330


def test_a_replan_keeps_the_earlier_trucks_where_a_change_saves_little():
    earlier = Commitments(preferred=(Pin("T2", "O1", "Factory"),))
    day = make_day(trucks=[truck(), truck("T2", drive_factor=1.05)], commitments=earlier)
    assert list(solve(day, "duration", Budget(effort=1)).tours) == ["T2"]
