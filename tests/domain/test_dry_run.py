"""A usual trip loads at 06:00, unloads from 06:50 to 07:20, and is back at 07:50."""

import random
from dataclasses import replace

import pytest

from sdvrp_core._domain.dry_run import dry_run
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.tables import Depot, Task
from tests.builders import make_day, make_plan, order, truck


def chances(plan, variation=15):
    assert not plan.violations
    return {(risk.limit, risk.truck): risk.chance for risk in dry_run(plan, variation).risks}


def factory(**more):
    return [Depot(depot="Factory", kind="factory", **more)]


def crowded_plan(rng):
    """Every rule of time at once, and each limit then drawn in to just what the plan needs."""
    orders = [
        order("O1", "A", 75_000, min_gap_min=rng.randrange(20), closed=((420, 440),)),
        order("O2", "B", 75_000, earliest=rng.randrange(400, 520)),
    ]
    day = make_day(
        orders,
        [truck(f"T{n}", home="Yard", available_min=900, latest_start=400) for n in range(3)],
        depots=[
            *factory(bays=rng.choice([1, 2]), closed=((480, 500),)),
            Depot(depot="Yard", kind="yard"),
        ],
        minutes={("Yard", place): rng.randrange(5, 60) for place in ("A", "B", "Factory")},
        settings={
            "site_bays": 1,
            "break_after_driving_min": rng.randrange(50, 150),
            "break_min": 15,
        },
    )
    tours = {f"T{n}": rng.sample(["O1", "O2"], 2) for n in range(3)}
    plan = make_plan(day, **tours)
    starts = {o: sorted(t.unload_at for t in plan.trips if t.order == o) for o in ("O1", "O2")}
    gap = max(starts["O1"][n + 1] - starts["O1"][n] - 30 for n in (0, 1))
    tight = replace(
        day,
        orders=(
            replace(orders[0], max_gap_min=gap, finish_by=starts["O1"][-1] + 30),
            replace(orders[1], latest=starts["O2"][-1]),
        ),
        trucks=tuple(
            replace(day.truck_by_name[name], available_min=run.back_at - min(run.leaves_at, 400))
            for name, run in plan.figures.by_truck.items()
        ),
    )
    return replace(plan, day=tight)


@pytest.mark.parametrize("seed", range(25))
def test_without_variation_a_valid_plan_is_on_time(seed):
    plan = crowded_plan(random.Random(seed))
    assert not plan.violations
    run = dry_run(plan, 0)
    assert (run.trucks_over, run.deliveries_late, run.risks, run.reserve_min) == (0, 0, (), None)
    assert dry_run(plan).trucks_over > 0


def test_a_full_day_overruns_about_every_other_time_and_the_advised_reserve_absorbs_it():
    plan = make_plan(make_day(trucks=[truck(available_min=110)]), T1=["O1"])
    run = dry_run(plan)
    # Four times within 15% of 20, 30, 30 and 30 minutes: a deviation of 4.8, and 95% within 8.
    assert 0.38 < run.trucks_over < 0.54
    assert run.reserve_min == 10
    day = make_day(trucks=[truck(available_min=120)], settings={"reserve_min": 10})
    assert dry_run(make_plan(day, T1=["O1"])).trucks_over < 0.05
    assert run == dry_run(plan) != dry_run(plan, seed=1)


@pytest.mark.parametrize(
    ("limit", "terms"), [("window", {"latest": 410}), ("finish_by", {"finish_by": 440})]
)
def test_a_delivery_on_the_last_minute_is_named(limit, terms):
    assert chances(make_plan(make_day([order(**terms)]), T1=["O1"])) == {
        (limit, "T1"): pytest.approx(0.45, abs=0.1)
    }


def test_a_gap_that_may_grow_too_long_is_named():
    # One truck is back at the site 30 + 20 + 30 minutes after it has unloaded.
    plan = make_plan(make_day([order(kg=50_000, max_gap_min=80)]), T1=["O1", "O1"])
    assert list(chances(plan)) == [("max_gap", "T1")]


def test_a_delay_at_a_bay_passes_to_the_next_truck():
    # T2 drives no distance, and is due on the minute at which it has loaded after T1.
    def plan(bays):
        day = make_day(
            [order(), order("O2", "B", latest=381)],
            [truck("T1"), truck("T2", start=380, handling_factor=0.05)],
            depots=factory(bays=bays),
            minutes={("Factory", "B"): 0},
        )
        return make_plan(day, T1=["O1"], T2=["O2"])

    assert list(chances(plan(bays=1))) == [("window", "T2")]
    assert chances(plan(bays=2)) == {}


def test_just_missing_the_lunch_break_costs_all_of_it():
    day = make_day([order(closed=((410, 470),))], [truck(available_min=140)])
    [risk] = dry_run(make_plan(day, T1=["O1"])).risks
    assert (risk.limit, risk.late_min) == ("hours", pytest.approx(30, abs=2))


def test_a_task_at_a_clock_time_holds_the_truck():
    # The second trip starts at 09:00 however early the first is back, and has no time to spare.
    tasks = [Task(truck="T1", minutes=30, when=510)]
    day = make_day([order(kg=50_000)], [truck(available_min=290)], tasks=tasks)
    assert chances(make_plan(day, T1=["O1", "O1"]))["hours", "T1"] > 0.35


def test_what_has_happened_does_not_vary():
    plan = make_plan(make_day([order(latest=410)]), T1=["O1"])
    assert chances(replace(plan, day=replan_day(plan, 420))) == {}


@pytest.mark.parametrize("variation", [-1, 101, float("nan")])
def test_the_variation_is_a_percentage(variation):
    with pytest.raises(ValueError, match="from 0 to 100"):
        dry_run(make_plan(make_day(), T1=["O1"]), variation)


def test_a_load_that_is_held_back_for_the_next_stays_so():
    day = make_day([order(kg=50_000, max_gap_min=10)], [truck("T1"), truck("T2", start=480)])
    plan = make_plan(day, T1=["O1"], T2=["O1"])
    held = replace(plan.trips[0], load_at=360, unload_at=490)  # it is there from 06:50
    assert chances(replace(plan, trips=(held, plan.trips[1])), variation=0) == {}
