"""A round trip takes 110 minutes. From 06:00 (360), a truck unloads at 410 and loads at 470."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sdvrp_core as sdvrp
from sdvrp_core._domain.packing import pack, unpack
from sdvrp_core._domain.replan import pin, replan_day
from sdvrp_core._domain.tables import Task
from tests.builders import depot, make_day, make_plan, order, site, truck
from tests.oracle.days import random_day
from tests.solve.solving import sample, solved

FLEET = [truck("T1", rail=True), truck("T2")]
ORDERS = [order(), order("O2", "B")]
PLAN = make_plan(make_day(ORDERS, FLEET), T1=["O1", "O2"])


def replanned(plan, now, **happened):
    return solved(replan_day(plan, now, **happened), effort=0.2)


def trips(plan):
    return [(trip.truck, trip.order, trip.load_at, trip.unload_at) for trip in plan.trips]


def test_a_stranded_load_is_planned_anew_and_a_broken_trucks_still_arrives():
    after = replanned(PLAN, 400, stranded=["T1"])
    assert (list(after.tours), after.unserved) == (["T2"], ())
    assert "T1 broke down at 06:40" in after.notes[0]
    assert "25 t for order O1 do not arrive" in after.notes[0]
    after = replanned(PLAN, 400, broken=["T1"])
    assert trips(after) == [("T1", "O1", 360, 410), ("T2", "O2", 400, 450)]
    assert "still arrive" in after.notes[0]


def test_a_load_that_is_being_unloaded_has_arrived():
    assert replanned(PLAN, 411, stranded=["T1"]).tours["T1"] == PLAN.trips[:1]


def test_a_breakdown_holds_through_later_replans_and_saving():
    first = replanned(PLAN, 400, stranded=["T1"])
    [saved] = unpack(pack(first.day, [first])).plans
    later = replanned(saved, 600)
    assert later.day.commitments.breakdowns == first.day.commitments.breakdowns
    assert later.trips == first.trips


@pytest.mark.parametrize(
    ("now", "times"),
    [
        (None, [(400, 450), (510, 560)]),
        (400, [(360, 450), (510, 560)]),  # on its way, loaded
        (420, [(360, 410), (510, 560)]),  # unloading
        (460, [(360, 410), (510, 560)]),  # driving back
    ],
)
def test_a_late_trucks_next_visit_is_so_much_later(now, times):
    after = replanned(PLAN, now, late={"T1": 40})
    assert [trip[2:] for trip in trips(after)] == times
    assert list(after.tours) == ["T1"]


def test_what_a_late_truck_would_miss_goes_to_another():
    plan = make_plan(make_day([order(), order("O2", "B", latest=530)], FLEET), T1=["O1", "O2"])
    after = replanned(plan, 420, late={"T1": 40})
    assert trips(after) == [("T1", "O1", 360, 410), ("T2", "O2", 420, 470)]


def test_what_its_load_on_board_misses_is_told_and_stops_no_replan():
    fleet = [truck(available_min=250), truck("T2")]
    tasks = [Task(truck="T1", minutes=10, when=470)]
    day = make_day([order(latest=420), order("O2", "B")], fleet, tasks=tasks)
    after = replanned(make_plan(day, T1=["O1", "O2"]), 400, late={"T1": 200})
    assert trips(after) == [("T1", "O1", 360, 610), ("T2", "O2", 400, 450)]
    assert "back 1 h 00 min after its hours end" in after.notes[0]
    assert "10:10, after the window closes at 07:00" in after.notes[1]
    assert replanned(after, 500).trips == after.trips


def test_a_late_load_queues_behind_one_that_has_begun():
    day = make_day([order(kg=50_000)], FLEET, customers=[site(bays=1)], depots=[depot()])
    plan = make_plan(day, T1=["O1"], T2=["O1"])  # they unload at 410 and 440
    assert replanned(plan, 400, late={"T1": 20}).tours["T1"][0].unload_at == 470


def test_a_cancelled_order_keeps_only_what_is_loaded():
    plan = make_plan(make_day([order(kg=50_000), order("O2", "B")], FLEET), T1=["O1", "O1", "O2"])
    after = replanned(plan, 400, cancelled=["O1"])
    assert trips(after) == [("T1", "O1", 360, 410), ("T1", "O2", 470, 520)]
    assert "O1 is cancelled. The 25 t" in after.notes[0]
    assert [row.order for row in replanned(plan, None, cancelled=["O1"]).day.orders] == ["O2"]


def test_a_pinned_truck_loses_a_cancelled_trip_and_keeps_the_others():
    rest = replan_day(replace(PLAN, day=pin(PLAN, trucks=["T1"])), None, cancelled=["O1"])
    assert [(each.truck, each.order) for each in rest.commitments.pins] == [("T1", "O2")]
    assert [trip[:2] for trip in trips(solved(rest, effort=0.2))] == [("T1", "O2")]


@pytest.mark.parametrize(
    ("happened", "why"),
    [
        ({"late": {"T9": 5}}, "no truck named T9"),
        ({"late": {"T1": -5}}, "cannot be -5 minutes late"),
        ({"late": {"T1": 5}, "broken": "T1"}, "has broken down"),
        ({"cancelled": "O9"}, "no order named O9"),
        ({"new_orders": [{"customer": "A", "tonnes": 5}]}, "no column 'tonnes'"),
        ({"new_orders": [{"customer": "Nobody", "quantity_kg": 25_000}]}, "Nobody"),
    ],
)
def test_the_api_refuses_what_cannot_have_happened(happened, why):
    with pytest.raises(ValueError, match=why):
        sdvrp.replan(PLAN, "06:40", **happened)


def test_the_api_takes_it_all_in_one_call():
    plan = make_plan(make_day(ORDERS, [*FLEET, truck("T3")]), T1=["O1"], T2=["O2"])
    new = [{"customer": "B", "product": "Cement", "quantity_kg": "25 t", "earliest": "12:00"}]
    after = sdvrp.replan(plan, "06:40", stranded="T1", late={"T2": 5}, new_orders=new, time_limit=1)
    unloads = {trip.order: trip.unload_at for trip in after.trips}
    assert (sorted(unloads), unloads["O2"]) == (["New 1", "O1", "O2"], 415)
    assert unloads["New 1"] >= 720
    assert "T1" not in after.tours


def test_planning_the_rest_changes_nothing_unless_that_pays():
    day = make_day([order(f"O{n}", "A") for n in range(9)], [truck(f"T{n}") for n in range(4)])
    plan = make_plan(day, T1=["O7", "O2", "O5"], T2=["O8", "O0"], T3=["O3", "O6", "O1", "O4"])
    pinned = pin(plan, trips=plan.trips[:1])
    assert solved(pinned, effort=0.2).trips == plan.trips
    assert replanned(plan, None, day=pinned).trips == plan.trips
    # A rented truck counts ten times.
    dear = replace(day, trucks=tuple(replace(t, rented=t.truck == "T2") for t in day.trucks))
    after = replanned(replace(plan, day=dear), None)
    assert "T2" not in after.tours
    assert after.tours["T3"] == plan.tours["T3"]


def test_on_a_day_with_bays_a_breakdown_leaves_the_others_their_times():
    plan = solved(sample("network/day02"), effort=0.5)
    broken = max(plan.tours, key=lambda name: plan.tours[name][-1].load_at)
    after = solved(replan_day(plan, 361, stranded=[broken]), effort=0.5)

    def stops(each, name):
        return sorted(trip.stop for trip in each.tours.get(name, ()))

    alike = [name for name in plan.tours if stops(plan, name) == stops(after, name)]
    assert len(alike) >= 3
    assert sum(plan.tours[name] != after.tours[name] for name in alike) <= 1


@settings(derandomize=True, max_examples=12, deadline=None, database=None)
@given(seed=st.integers(0, 10_000), now=st.integers(360, 700), minutes=st.integers(1, 200))
def test_a_late_truck_never_stops_a_replan(seed, now, minutes):
    plan = solved(random_day(seed, timed=True), effort=0.2)
    for name in list(plan.tours)[:1]:
        after = replanned(plan, now, late={name: minutes})
        was, is_now = (
            [at for t in each.tours.get(name, ()) for at in (t.load_at, t.unload_at) if at >= now]
            for each in (plan, after)
        )
        assert after.violations == ()
        assert not (was and is_now) or is_now[0] >= was[0] + minutes
