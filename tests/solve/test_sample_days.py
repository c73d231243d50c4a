import csv
from dataclasses import replace
from pathlib import Path

import pytest

from sdvrp_core._solve.bound.flow_bound import flow_bound
from sdvrp_core._solve.bound.prover import Prover
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.first_plan import find_first_plan
from tests.solve.solving import sample, solved

with (Path(__file__).parents[2] / "benchmarks" / "best_known.csv").open() as file:
    BEST_KNOWN = {(r["day"], r["objective"]): int(r["value"]) for r in csv.DictReader(file)}


@pytest.mark.parametrize(("name", "objective"), [key for key in BEST_KNOWN if "x10" not in key[0]])
def test_no_bound_exceeds_the_best_known_value(name, objective):
    day = sample(name)
    instance = Instance(day, objective, Mode(truck_limit=day.settings.max_trucks))
    search, incumbent = Search(instance, 0), Incumbent(instance, "joint", Budget())
    find_first_plan(search, incumbent, Budget(effort=2))
    assert incumbent.whole
    Prover(search, incumbent).bound(Budget(effort=1))
    assert incumbent.plan.bound <= BEST_KNOWN[name, objective]
    if objective == "duration":
        assert incumbent.plan.bound >= 0.95 * BEST_KNOWN[name, objective]


@pytest.mark.parametrize("name", ["day05x10", "day18x10"])
def test_the_bound_of_a_ten_times_day(name):
    bound = flow_bound(Instance(sample(name), "duration", Mode()), Budget())
    assert 0.88 <= bound / BEST_KNOWN[name, "duration"] <= 1


def test_joint_beats_the_three_stages_that_it_ran():
    plan = solved(sample("day22"), effort=3)
    assert plan.bound <= plan.value < plan.three_stage_value
    assert plan.value <= 1.01 * BEST_KNOWN["day22", "duration"]


def test_a_seed_with_a_fixed_effort_repeats_the_plan():
    first, again, other = (solved(sample("day12"), effort=0.5, seed=seed) for seed in (7, 7, 8))
    assert first == again
    assert first.trips != other.trips


def test_windows_around_a_known_plan_still_give_a_whole_plan():
    known = solved(sample("day05"), effort=1)
    orders = []
    for order in known.day.orders:
        times = [trip.unload_at for trip in known.trips if trip.order == order.order]
        orders.append(replace(order, earliest=min(times) - 60, latest=max(times) + 60))
    plan = solved(replace(known.day, orders=tuple(orders)), effort=2)
    assert plan.status in ("feasible", "optimal")
    assert plan.bound <= known.value
    assert plan.value <= 1.02 * known.value
