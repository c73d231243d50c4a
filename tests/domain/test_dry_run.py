"""A usual trip loads at 06:00, unloads from 06:50 to 07:20, and is back at 07:50."""

import random
from dataclasses import replace

import pytest

from sdvrp_core._domain.dry_run import dry_run
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.tables import Customer, Depot, Task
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
    day = make_day([order(latest=410), order("O2")], [truck(available_min=290)], tasks=tasks)
    plan = make_plan(day, T1=["O1", "O2"])
    assert chances(plan)["hours", "T1"] > 0.35
    assert chances(plan, variation=0) == {}


def test_what_has_happened_does_not_vary():
    plan = make_plan(make_day([order(latest=410)]), T1=["O1"])
    assert chances(replace(plan, day=replan_day(plan, 420))) == {}


@pytest.mark.parametrize("variation", [-1, 101, float("nan")])
def test_the_variation_is_a_percentage(variation):
    plan = make_plan(make_day(), T1=["O1"])
    assert dry_run(plan, 100).risks == ()  # at worst 220 minutes of 540
    with pytest.raises(ValueError, match="from 0 to 100"):
        dry_run(plan, variation)


def test_a_load_that_is_held_back_for_the_next_stays_so():
    day = make_day([order(kg=50_000, max_gap_min=10)], [truck("T1"), truck("T2", start=480)])
    plan = make_plan(day, T1=["O1"], T2=["O1"])
    held = replace(plan.trips[0], load_at=360, unload_at=490)  # it is there from 06:50
    assert chances(replace(plan, trips=(held, plan.trips[1])), variation=0) == {}


def test_the_totals_add_up_the_risks_which_name_their_trips_the_likeliest_first():
    orders = [order(latest=413), order("O2", latest=410)]
    fleet = [truck(available_min=114), truck("T2", available_min=110)]
    run = dry_run(make_plan(make_day(orders, fleet), T1=["O1"], T2=["O2"]))
    found = {(risk.truck, risk.position, risk.order): risk.chance for risk in run.risks}
    assert list(found.values()) == sorted(found.values(), reverse=True)
    assert run.trucks_over == pytest.approx(found["T1", None, None] + found["T2", None, None])
    assert run.deliveries_late == pytest.approx(found["T1", 1, "O1"] + found["T2", 1, "O2"])


def test_lateness_is_the_mean_of_the_replays_that_are_late():
    # 2% of the drive are 0.6 minutes, of which the last 0.1 round up: one time in twelve.
    [risk] = dry_run(make_plan(make_day([order(latest=410)]), T1=["O1"]), 2).risks
    assert (risk.late_min, risk.chance) == (1, pytest.approx(1 / 12, abs=0.03))


def test_a_late_load_passes_its_delay_on_through_the_least_gap():
    day = make_day([order(kg=50_000, min_gap_min=20, latest=460)], [truck(), truck("T2")])
    assert list(chances(make_plan(day, T1=["O1"], T2=["O1"]))) == [("window", "T2")]


@pytest.mark.parametrize("terms", [{"max_gap_min": 0}, {"closed": ((410, 470),), "latest": 410}])
def test_a_limit_that_is_kept_to_the_minute_is_no_risk_without_variation(terms):
    day = make_day([order(kg=50_000, **terms)], [truck(), truck("T2")])
    assert chances(make_plan(day, T1=["O1"], T2=["O1"]), variation=0) == {}


def test_a_break_does_not_vary():
    # Two drives of a minute, which 15% cannot change, and a break between them.
    day = make_day(
        None,
        [truck(available_min=47)],
        minutes={("Factory", "A"): 1},
        depots=factory(load_min=0),
        customers=[Customer(customer="A", unload_min=0)],
        settings={"break_after_driving_min": 1},
    )
    assert chances(make_plan(day, T1=["O1"])) == {}


def test_a_third_truck_waits_for_the_first_of_two_bays():
    # The depot closes at 06:20. Each of the two before it is late 5 times in 12, both 25 in 144.
    fleet = [truck(f"T{n}") for n in (1, 2, 3)]
    day = make_day([order(kg=75_000)], fleet, depots=factory(bays=2, latest=380))
    assert chances(make_plan(day, T1=["O1"], T2=["O1"], T3=["O1"])) == {
        ("depot_hours", "T3"): pytest.approx(25 / 144, abs=0.05)
    }


def test_a_truck_that_takes_no_time_to_load_needs_no_bay():
    day = make_day(
        [order(), order("O2", "B", latest=395)],
        [truck(), truck("T2", start=365, handling_factor=0)],
        depots=factory(bays=1),
    )
    assert chances(make_plan(day, T1=["O1"], T2=["O2"]), variation=0) == {}
