"""A cause is a proof: brute force never serves an order that has one."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from sdvrp_core._domain.bays import peak, stays, unloading
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.tables import Depot
from sdvrp_core._solve.explain.causes import causes_at_one_customer, causes_of_their_own
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.rebuilding import Rebuilding
from tests.builders import make_day, make_plan, order, truck
from tests.oracle.brute_force import best_plan
from tests.oracle.days import random_day
from tests.oracle.yard_days import yard_day

SEEDS = 120


def causes(day, objective="duration"):
    return causes_of_their_own(Instance(day, objective, Mode()))


def served_if_first(day, objective, name):
    orders = tuple(replace(row, priority=row.order == name) for row in day.orders)
    plan = best_plan(replace(day, orders=orders), objective)
    return name not in [short.order for short in plan.unserved]


def test_no_order_with_a_cause_can_be_served():
    objective = "duration"
    days = [yard_day(seed) for seed in range(15)] + [random_day(n, timed=True) for n in range(30)]
    claims = [(seed, name) for seed, day in enumerate(days) for name in causes(day, objective)]
    assert len(claims) > 3
    assert not [claim for claim in claims if served_if_first(days[claim[0]], objective, claim[1])]


@pytest.mark.parametrize(("kg", "named"), [(55_000, []), (56_000, ["O1", "O2"])])
def test_a_customers_orders_share_its_trucks(kg, named):
    # One truck brings four loads, and each order may lack 5 t.
    orders, fleet = [order(kg=55_000), order("O2", kg=kg)], [truck(), truck("T2")]
    day = make_day(orders, fleet, settings={"max_trucks_per_customer": 1})
    assert list(causes_at_one_customer(Instance(day, "duration", Mode()))) == named
    assert causes(day) == {}


def tightened(plan, rng):
    """The day with limits moved right up to what the plan does, each by the toss of a coin."""
    day = plan.day

    def some(row, **columns):
        return replace(row, **{k: v for k, v in columns.items() if rng.random() < 0.7})

    def hours(spans):
        first, last = min(spans).start, max(spans).start
        return {"earliest": first, "latest": last, "closed": ((first - 9, first), (last, last + 9))}

    def order_row(row):
        spans = sorted(unloading(day, trip) for trip in plan.trips if trip.order == row.order)
        gaps = [after.start - before.end for before, after in pairwise(spans)]
        if gaps and min(gaps) >= 0:
            row = some(row, min_gap_min=min(gaps), max_gap_min=max(gaps))
        return some(row, **hours(spans), finish_by=max(s.end for s in spans)) if spans else row

    def truck_row(row):
        used = plan.figures.by_truck.get(row.truck)
        spare = day.shifts[row.truck].deadline - used.back_at if used else row.available_min - 1
        return some(row, available_min=row.available_min - spare * (row.latest_start is None))

    at = stays(day, plan.trips)
    return replace(
        day,
        orders=tuple(map(order_row, day.orders)),
        trucks=tuple(map(truck_row, day.trucks)),
        depots=tuple(some(d, **hours(at[d.depot])) if at[d.depot] else d for d in day.depots),
        customers=tuple(some(c, bays=peak(at[c.customer]).trucks or 1) for c in day.customers),
    )


@pytest.mark.parametrize("breaks", [False, True])
def test_no_cause_where_a_checked_plan_only_just_serves_the_order(breaks):
    served = 0
    for seed in range(SEEDS):
        day = yard_day(seed) if seed % 3 else random_day(seed, timed=True)
        if breaks:
            day = day.with_settings(break_after_driving_min=20 + seed % 70, break_min=15)
        instance = Instance(day, "duration", Mode())
        plan = instance.plan(Rebuilding(instance, seed).construct().routes)
        plan = replace(plan, day=tightened(plan, Random(seed)))
        if not plan.violations:
            whole = plan.day.order_by_name.keys() - {short.order for short in plan.unserved}
            assert not whole & causes(plan.day).keys(), (seed, causes(plan.day))
            served += len(whole)
    assert served > SEEDS


def test_a_depot_may_be_reached_sooner_by_way_of_another_order():
    day = make_day(
        [order(latest=520), order("O2", "B", product="Lime")],
        [truck()],
        depots=[
            Depot(depot="Factory", kind="factory", products=("Lime",)),
            Depot(depot="Far", kind="factory"),
        ],
        minutes={("Factory", "Far"): 200, ("Far", "A"): 30, ("Far", "B"): 30},
    )
    assert causes(day) == {}  # B is left at 07:20, Far at 08:10
    early = replace(day, orders=(order(latest=519), day.orders[1]))
    assert "before 08:40" in causes(early)["O1"]


@pytest.mark.parametrize(("reopens", "named"), [(760, False), (761, True)])
def test_a_pour_cannot_pause_for_longer_than_its_gap(reopens, named):
    # The first load may start at 12:00 and end at 12:30, and the next must follow by 12:40.
    pour = order(kg=75_000, earliest=700, finish_by=840, max_gap_min=10, closed=((720, reopens),))
    day = make_day([pour], [truck(name) for name in "TUV"])
    assert ("cannot pause from 12:00" in causes(day).get("O1", "")) == named


@pytest.mark.parametrize(("now", "named"), [(400, False), (401, True)])
def test_a_pour_that_a_breakdown_breaks_off(now, named):
    # The first load ends at 07:20. Another truck needs 50 minutes to be there by 07:30.
    day = make_day(
        [order(kg=50_000, max_gap_min=10)], [truck(), truck("T2", start=400), truck("T3")]
    )
    rest = replan_day(make_plan(day, T1=["O1"], T2=["O1"]), now, broken=["T2"])
    rest = replace(
        rest, commitments=replace(rest.commitments, leading=rest.commitments.leading[:1])
    )
    assert ("No truck can be there before 07:31" in causes(rest).get("O1", "")) == named


@pytest.mark.parametrize(("minutes", "surplus_named"), [(540, True), (110, False)])
def test_hours_are_not_blamed_for_what_the_surplus_limit_does(minutes, surplus_named):
    # Two loads of 27 t are 9 t too many, and T2 has time for one of 10 t.
    fleet = [truck(kg=27_000, available_min=minutes), truck("T2", 10_000, available_min=110)]
    cause = causes(make_day([order(kg=45_000)], fleet), "trucks")["O1"]
    assert "37 t at most" in cause
    assert ("max_surplus_kg" in cause) == surplus_named


def with_breaks(orders, out, **columns):
    settings = {"break_after_driving_min": 100}
    return make_day(orders, [truck(**columns)], minutes={("Factory", "A"): out}, settings=settings)


def test_a_break_on_the_way_puts_off_the_arrival():
    assert causes(with_breaks([order(latest=545)], 120)) == {}
    assert "before 09:05, counting 45 min" in causes(with_breaks([order(latest=544)], 120))["O1"]


def test_a_wait_at_the_site_serves_as_the_break():
    # There by 07:40, it rests until 10:00, unloads, and is back at 11:50.
    assert causes(with_breaks([order(earliest=600)], 80, available_min=350)) == {}
    assert causes(with_breaks([order(earliest=600)], 80, available_min=349))


def test_a_preload_that_changes_nothing_is_not_named():
    day = make_day([order(), order("O2", "B", closed=((0, 900),), latest=800)])
    day = replace(day, trucks=(truck(preloaded="Cement"),))
    assert "preloaded" not in causes(day)["O2"]


@pytest.mark.parametrize(
    ("start", "columns", "hint"),
    [
        (1320, {"earliest": 60, "latest": 120}, "25:00–26:00."),
        (1320, {"finish_by": 120}, "26:00."),
        (360, {"earliest": 60, "latest": 120}, ""),
    ],
)
def test_a_night_shift_is_told_how_to_write_the_next_morning(start, columns, hint):
    cause = causes(make_day([order(**columns)], [truck(start=start)]))["O1"]
    assert cause.partition("If the next morning is meant, write ")[2] == hint


@pytest.mark.parametrize(("kg", "named"), [(305_000, False), (306_000, True)])
def test_a_limit_that_more_trucks_would_meet_is_named(kg, named):
    assert ("max_trucks_per_customer" in causes(make_day([order(kg=kg)]))["O1"]) == named
