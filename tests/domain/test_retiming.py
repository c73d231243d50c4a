"""A truck unloads 50 minutes after it starts to load, and can load again 60 after that."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.build import build_plan, stops_of
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.retiming import retimed, standing_plan
from sdvrp_core._domain.trip import Stop, Times
from tests.builders import depot, make_day, order, truck

FLEET = [truck(), truck("T2"), truck("T3")]
ONE_BAY = [depot(bays=1)]


def timed(day, **trips):
    """Each trip is (order, load_at, unload_at)."""
    tours = {name: [Stop(each[0], "Factory") for each in tour] for name, tour in trips.items()}
    times = {name: [Times(*each[1:]) for each in tour] for name, tour in trips.items()}
    return build_plan(day, "duration", "joint", tours, times)


def times(plan):
    return {name: [(t.load_at, t.unload_at) for t in trips] for name, trips in plan.tours.items()}


def changed(plan, **orders):
    tours = {name: [Stop(each, "Factory") for each in tour] for name, tour in orders.items()}
    return times(retimed(plan.day, "duration", stops_of(plan) | tours, plan.tours))


def test_a_changed_tour_sheds_its_waiting_and_another_keeps_its_own():
    plan = timed(make_day(None, FLEET), T1=[("O1", 360, 450)], T2=[("O1", 360, 450)])
    assert changed(plan, T1=["O1", "O1"]) == {"T1": [(360, 410), (470, 520)], "T2": [(360, 450)]}


def test_a_changed_tour_keeps_its_first_times_where_others_are_no_shorter():
    plan = timed(make_day(), T1=[("O1", 500, 550)])
    assert changed(plan, T1=["O1", "O1"]) == {"T1": [(500, 550), (610, 660)]}


@pytest.mark.parametrize("now", [None, 361])
def test_a_truck_that_gives_way_moves_only_the_trip_that_must(now):
    # T3 makes its window only if it loads at 660, so T1's third trip follows at 680.
    fleet = [truck(), truck("T3", start=660)]
    day = make_day([order(), order("O2", latest=710)], fleet, depots=ONE_BAY)
    plan = timed(day, T1=[("O1", 360, 420), ("O1", 500, 580), ("O1", 660, 710)])
    assert changed(replace(plan, day=replan_day(plan, now)), T3=["O2"]) == {
        "T1": [(360, 420), (500, 580), (680, 730)],
        "T3": [(660, 710)],
    }


def test_others_give_way_to_close_a_gap():
    # Behind T2, T3 would unload at 450, ten minutes after T1 has finished.
    fleet = [*FLEET[:2], truck("T3", start=390)]
    orders = [order(kg=50_000, max_gap_min=5), order("O2", "B"), order("Unserved")]
    day = make_day(orders, fleet, depots=ONE_BAY)
    plan = timed(day, T1=[("O1", 360, 410)], T2=[("O2", 380, 430)])
    assert changed(plan, T3=["O1"]) == {"T1": [(360, 410)], "T2": [(410, 460)], "T3": [(390, 440)]}


def test_a_later_load_of_a_pour_takes_the_turn_that_another_truck_has_left():
    day = make_day([order(kg=75_000, max_gap_min=25), order("O2", "B")], FLEET)
    plan = timed(
        day,
        T1=[("O1", 615, 665)],
        T2=[("O1", 560, 610), ("O1", 670, 720)],
        T3=[("O2", 360, 410)],
    )
    after = changed(plan, T2=["O1"], T3=["O2", "O1"])
    assert [[at for _, at in trips] for trips in after.values()] == [[665], [610], [410, 720]]


def test_a_truck_that_is_late_anyway_does_not_leave_early_to_wait():
    day = make_day([order(earliest=600)], [truck(available_min=100)])
    assert changed(timed(day), T1=["O1"]) == {"T1": [(550, 600)]}


def test_what_stands_of_a_plan_is_timed_anew_only_where_a_trip_is_gone_or_a_rule_broken():
    day = make_day([order(), order("O2"), order("O3")], FLEET)
    plan = timed(
        day,
        T1=[("O2", 360, 410), ("O1", 470, 560)],
        T2=[("O3", 360, 450)],
        T3=[("O1", 360, 450)],
    )
    known = replace(day, orders=(*day.orders[:2], order("O3", latest=420)))
    rest = replan_day(plan, None, cancelled=["O2"], day=known)
    assert times(standing_plan(rest, "duration")) == {
        "T1": [(360, 410)],
        "T2": [(360, 410)],
        "T3": [(360, 450)],
    }


def test_a_late_truck_gets_its_true_times():
    day = make_day([order(latest=400), order("O2")])
    assert changed(timed(day), T1=["O1", "O2"]) == {"T1": [(360, 410), (470, 520)]}


def test_a_changed_tour_queues_behind_the_others_wherever_it_is_listed():
    plan = timed(make_day(None, FLEET, depots=ONE_BAY), T2=[("O1", 370, 430)])
    tours = {"T3": [Stop("O1", "Factory")], **stops_of(plan)}
    assert times(retimed(plan.day, "duration", tours, plan.tours)) == times(plan) | {
        "T3": [(390, 440)]
    }


def test_two_loads_of_a_pour_take_the_two_turns_that_were_left():
    day = make_day([order(kg=100_000, max_gap_min=35)], FLEET)
    plan = timed(
        day, T1=[("O1", 500, 550), ("O1", 620, 670)], T2=[("O1", 555, 605), ("O1", 675, 725)]
    )
    after = changed(plan, T2=[], T3=["O1", "O1"])
    assert [at for _, at in after["T3"]] == [605, 725]
