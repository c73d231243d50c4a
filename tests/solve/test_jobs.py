import time
from dataclasses import replace
from itertools import pairwise

import pytest

from sdvrp_core._solve.jobs.job import PlanningError, start_plans, start_tradeoff
from sdvrp_core._solve.jobs.messages import Assignment
from sdvrp_core._solve.jobs.sharing import share_plans
from tests.builders import make_day, make_plan, order, truck
from tests.solve.solving import sample


def test_stop_keeps_the_best_plans_so_far():
    job = start_plans(sample("day18"), time_limit=3600)
    while len((progress := job.wait(0.05)).plans) < 2:
        assert not progress.done
    job.stop()
    ended = job.wait(120)
    assert (ended.done, ended.stopped, ended.error) == (True, True, None)
    for before, after in zip(progress.plans, ended.plans, strict=True):
        assert after.violations == ()
        assert after.value <= before.value


def test_a_proof_ends_the_job_whatever_the_limit():
    ended = start_plans(make_day(), time_limit=3600).wait(120)
    assert ended.done
    assert [plan.status for plan in ended.plans] == ["optimal", "optimal"]


@pytest.mark.parametrize(("compiled_at", "seconds"), [(1000, 100), (0, 75)])
def test_a_slow_start_shortens_the_search_but_compiling_does_not(compiled_at, seconds, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 1000)
    task = Assignment(day=make_day(), time_limit=100, seed=0, asked_at=900)
    assert task.seconds_to_solve(compiled_at) == seconds


@pytest.mark.parametrize(("objective", "words"), [("cost", "cost_per_hour"), ("co2", "co2_kg")])
def test_an_objective_without_its_data_is_refused(objective, words):
    with pytest.raises(PlanningError, match=words):
        start_plans(make_day(), [objective])


@pytest.mark.parametrize(("kg", "taken"), [(25_000, True), (15_000, False)])
def test_the_other_objectives_plan_is_taken_if_better_and_valid(kg, taken):
    day = make_day([order(kg=kg)], [truck(), truck("Slow", kg, drive_factor=2)])
    quick = replace(make_plan(day, "duration", T1=["O1"]), method="joint")
    slow = replace(make_plan(day, "trucks", Slow=["O1"]), method="joint")
    shared = share_plans([quick, slow])
    assert shared[0] == quick
    assert (shared[1].objective, shared[1].trips) == ("trucks", (quick if taken else slow).trips)


def test_the_tradeoff_has_no_dominated_point_and_one_set_of_rules():
    plans = start_tradeoff(sample("day04"), effort=3).wait().result()
    assert len(plans) >= 3
    assert plans[-1].figures.pairs == 17
    assert all(plan.day.settings.same_rules and not plan.violations for plan in plans)
    for shorter, longer in pairwise(plan.figures for plan in plans):
        assert shorter.duration_min < longer.duration_min
        assert shorter.pairs > longer.pairs


def test_the_tradeoff_says_so_if_no_whole_plan_keeps_both_limits():
    with pytest.raises(PlanningError, match="surplus limit"):
        start_tradeoff(make_day([order(kg=12_000)]), effort=1).wait().result()
