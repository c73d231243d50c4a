import math
from dataclasses import replace

import pytest

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.packing import pack, unpack
from sdvrp_core._solve.jobs.between import between_seconds, finished
from sdvrp_core._solve.jobs.job import start_plans
from sdvrp_core._solve.jobs.messages import Assignment
from tests.present.days import curve, main_plans, solved, with_between
from tests.solve.solving import sample


def test_a_run_finds_a_plan_in_between_and_leaves_the_main_plans_no_worse():
    day = sample("day02")
    shortest, fewest = plans = start_plans(day, effort=1.5).wait().result()
    between = Comparison(plans).between
    assert between.violations == ()
    assert fewest.figures.pairs < between.figures.pairs < shortest.figures.pairs
    for plan in plans:
        (alone,) = start_plans(day, [plan.objective], effort=1.5).wait().result()
        assert plan.value <= alone.value


def test_its_time_comes_out_of_the_limit():
    day = sample("day02")
    seconds = between_seconds(day, ["duration", "trucks"], "joint", 10)
    task = Assignment(day=day, time_limit=10, seed=0, between_seconds=seconds)
    assert 0 < seconds < 1
    assert task.seconds_to_solve(compiled_at=math.inf) + seconds == pytest.approx(10)
    assert between_seconds(day, ["duration", "trucks"], "three-stage", 10) == 0
    assert between_seconds(day, ["trucks", "cost"], "joint", 10) == 0


def test_a_plan_that_is_no_bargain_is_not_offered():
    shortest, _, knee, last = curve().plans
    fewest = replace(last, objective="trucks")
    assert Comparison(finished([shortest, fewest], knee)).between.trips == knee.trips
    # 5 pairs for 60 of the 82 minutes that take it down to 3.
    dear = solved(shortest.day, T0=["O1", "O2"], F1=["O1"], F2=["O2"], F3=["O3", "O3"])
    assert finished([shortest, fewest], dear)[0].between is None


def test_a_find_that_beats_a_main_plan_takes_its_place():
    plans = main_plans()
    better = solved(plans[0].day, T1=["O1", "O1", "O2"])
    assert [plan.trips for plan in finished(plans, better)] == [better.trips] * 2


def test_it_is_saved_with_the_plans():
    plans = with_between()
    assert Comparison(unpack(pack(plans[0].day, plans)).plans).between == plans[0].between
