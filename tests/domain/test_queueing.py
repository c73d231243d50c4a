"""Alone, a truck loads from 06:00 (360) to 380, unloads from 410 to 440, and is back at 470."""

from dataclasses import replace

from sdvrp_core._domain.tables import Customer
from sdvrp_core._domain.trip import Commitments
from tests.builders import depot, make_day, make_plan, order, site, truck

FLEET = [truck(), truck("T2"), truck("T3")]
EACH_ONCE = {"T1": ["O1"], "T2": ["O1"], "T3": ["O1"]}


def times(day, broken=(), **tours):
    plan = make_plan(day, **tours)
    assert [each.rule for each in plan.violations] == list(broken)
    return [(trip.load_at, trip.unload_at) for trip in plan.trips]


def test_trucks_wait_for_their_first_bay_at_home():
    day = make_day(None, FLEET, depots=[depot(bays=1)])
    assert times(day, **EACH_ONCE) == [(360, 410), (380, 430), (400, 450)]
    assert make_plan(day, **EACH_ONCE).value == 3 * 110
    day = make_day(None, FLEET, depots=[depot(bays=2)])
    assert times(day, **EACH_ONCE) == [(360, 410), (360, 410), (380, 430)]


def test_the_first_to_come_is_served_first_and_queueing_counts():
    fleet = [truck(start=370), truck("T2", start=365), truck("T3")]
    day = make_day(None, fleet, customers=[site(bays=1)])
    assert times(day, **EACH_ONCE) == [(370, 470), (365, 440), (360, 410)]
    assert make_plan(day, **EACH_ONCE).value == 3 * 110 + 25 + 50


def test_the_queue_keeps_its_order_over_a_closed_span():
    # T2 comes at 410 and T1 at 415. Neither can start later, for the depot's hours.
    day = make_day(
        None,
        [truck(start=365), truck("T2", drive_factor=0.9)],
        customers=[site(bays=1, closed=((400, 480),))],
        depots=[depot(latest=365)],
    )
    assert times(day, T1=["O1"], T2=["O1"]) == [(365, 510), (365, 480)]


def test_a_turn_that_falls_into_a_closed_span_waits_for_its_end():
    day = make_day(None, FLEET, customers=[site(bays=1, closed=((430, 500),))])
    assert times(day, **EACH_ONCE) == [(360, 410), (360, 500), (360, 530)]


def test_a_truck_that_comes_back_joins_the_queue():
    day = make_day(None, [truck(), truck("T2", start=460)], depots=[depot(bays=1)])
    assert times(day, T1=["O1", "O1"], T2=["O1"]) == [(360, 410), (480, 530), (460, 510)]


def test_loads_keep_their_least_gap():
    day = make_day([order(min_gap_min=10)], FLEET)
    assert times(day, **EACH_ONCE) == [(360, 410), (360, 450), (360, 490)]


def test_loads_are_held_back_if_the_next_would_follow_too_late():
    day = make_day([order(max_gap_min=10)], [*FLEET[:2], truck("T3", start=500)])
    assert [unload_at for _, unload_at in times(day, **EACH_ONCE)] == [470, 510, 550]


def test_a_gap_that_no_holding_back_can_close_is_named():
    day = make_day([order(max_gap_min=79)])
    assert times(day, ["gap"], T1=["O1", "O1"]) == [(360, 410), (470, 520)]


def test_a_late_truck_keeps_its_true_times():
    day = make_day([order(latest=420)], FLEET, customers=[site(bays=1)])
    assert times(day, ["window", "window"], **EACH_ONCE) == [(360, 410), (360, 440), (360, 470)]


def test_trips_that_have_begun_keep_their_bays_and_turns():
    def around_a_begun_trip(day):
        begun = replace(make_plan(day, T2=["O1"]).trips[0], load_at=370, unload_at=420)
        day = replace(day, commitments=Commitments(leading=(begun,)))
        return times(day, T1=["O1"], T2=["O1"])[0]

    assert around_a_begun_trip(make_day(None, FLEET, depots=[depot(bays=1)])) == (390, 440)
    assert around_a_begun_trip(make_day(None, FLEET, customers=[site(bays=1)])) == (360, 450)
    assert around_a_begun_trip(make_day([order(min_gap_min=5)], FLEET)) == (360, 455)


def test_each_order_has_its_own_turns_and_each_place_its_own_bays():
    orders = [order(min_gap_min=10), order("O2", "B", min_gap_min=10)]
    day = make_day(orders, FLEET, depots=[depot(bays=2)])
    assert times(day, T1=["O1"], T2=["O2"], T3=["O2"]) == [(360, 410), (360, 410), (380, 450)]


def test_a_turn_at_the_site_keeps_nobody_from_loading():
    # T2 loads while T1 unloads, and T3 comes to the site after their turns.
    fleet = [truck(), truck("T2", start=415), truck("T3", start=500)]
    day = make_day([order(min_gap_min=10)], fleet)
    assert times(day, **EACH_ONCE) == [(360, 410), (415, 465), (500, 550)]


def test_a_later_trip_queues_at_its_own_site():
    day = make_day(
        [order(), order("O2", "B")],
        [truck(), truck("T2", start=460)],
        customers=[site(), site("B", bays=1)],
    )
    assert times(day, T1=["O1", "O1", "O2"], T2=["O1", "O2"])[2] == (580, 650)  # behind 620


def with_begun(day, *orders):
    begun = make_plan(day, T1=orders).trips
    return replace(day, commitments=Commitments(leading=begun))


def test_the_trip_after_a_begun_one_queues_to_load():
    day = make_day(None, [truck(), truck("T2", start=460)], depots=[depot(bays=1)])
    assert times(with_begun(day, "O1"), T1=["O1", "O1"], T2=["O1"])[1] == (480, 530)


def test_a_begun_trip_is_not_held_back_but_the_next_one_is():
    # T2 can unload at 750, so the load before it starts at 750 − 10 − 30.
    orders = [order("O0"), order(max_gap_min=10), order("O2", max_gap_min=10)]
    fleet = [truck(), truck("T2", start=700), truck("T3", start=700)]
    day = with_begun(make_day(orders, fleet), "O0", "O1")
    found = times(day, ["gap"], T1=["O0", "O1", "O2"], T2=["O2"], T3=["O1"])
    assert found[:3] == [(360, 410), (470, 520), (580, 710)]


def test_loads_that_take_no_time_still_come_one_at_a_time():
    day = make_day([order(min_gap_min=0)], FLEET, customers=[Customer(customer="A", unload_min=0)])
    assert [unload_at for _, unload_at in times(day, **EACH_ONCE)] == [410, 411, 412]


def test_trucks_queue_on_the_second_day_though_another_has_long_gone_home():
    fleet = [truck(start=0, available_min=60), truck("T2", start=1500), truck("T3", start=1500)]
    day = make_day(None, fleet, depots=[depot(bays=1)])
    assert times(day, T2=["O1"], T3=["O1"]) == [(1500, 1550), (1520, 1570)]
