"""T1 loads at 06:00 (360) and 470, unloads at 410 and 520, and is back at 580."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.incidents import incident_notes, on_board
from sdvrp_core._domain.replan import pin, replan_day
from sdvrp_core._domain.retiming import standing_plan
from sdvrp_core._domain.tables import Stock, Task
from sdvrp_core._domain.trip import Breakdown, Delay, Pin
from tests.builders import depot, make_day, make_plan, network_day, order, site, truck

FLEET = [truck(rail=True), truck("T2")]
ORDERS = [order(), order("O2", "B")]
PLAN = make_plan(make_day(ORDERS, FLEET), T1=["O1", "O2"])


def times(trips):
    return [(trip.load_at, trip.unload_at) for trip in trips]


def after(plan, now, **happened):
    return standing_plan(replan_day(plan, now, **happened), "duration")


def test_a_load_is_on_board_from_the_start_of_loading_to_that_of_unloading():
    first = PLAN.trips[0]
    found = [on_board(PLAN, "T1", now) for now in (None, 360, 361, 410, 411)]
    assert found == [None, None, first, first, None]
    assert on_board(PLAN, "T2", 400) is None


@pytest.mark.parametrize(
    ("now", "how", "kept", "load"),
    [
        (410, "broken", 1, " Its 25 t for order O1 still arrive."),
        (411, "broken", 1, ""),
        (470, "broken", 1, ""),
        (410, "stranded", 0, " Its 25 t for order O1 do not arrive."),
        (411, "stranded", 1, ""),
    ],
)
def test_a_breakdown_says_what_becomes_of_the_load(now, how, kept, load):
    day = replan_day(PLAN, now, **{how: ["T1"]})
    assert day.commitments.leading == PLAN.trips[:kept]
    (note,) = incident_notes(day)
    assert note.endswith(f":{now % 60} and takes no further trip.{load}")


def test_a_breakdown_before_the_day_has_no_time():
    day = replan_day(PLAN, None, broken=["T1"])
    assert incident_notes(day) == ["T1 broke down and takes no further trip."]


def test_a_second_report_keeps_the_time_of_the_first_and_its_lost_load():
    lost = (Breakdown("T1", 400, PLAN.trips[0]),)
    broken = after(PLAN, 400, broken=["T1"])
    assert replan_day(broken, 405, stranded=["T1"]).commitments.breakdowns == lost
    stranded = after(PLAN, 400, stranded=["T1"])
    assert replan_day(stranded, 500, broken=["T1"], stranded=["T1"]).commitments.breakdowns == lost


def test_a_stranded_load_is_gone_from_the_rail_depots_stock():
    def left(kg, now, **lorry):
        stock = [Stock(depot="R", product="Cement", quantity_kg=kg)]
        day = make_day(ORDERS, [truck(rail=True, **lorry)], rail="R", stock=stock)
        plan = make_plan(day, T1=[("O1", lorry.get("home", "Factory")), ("O2", "R")])
        return replan_day(plan, now, stranded=["T1"]).stock_kg

    assert left(60_000, 471) == {("R", "Cement"): 35_000}
    assert left(20_000, 471) == {("R", "Cement"): 0}
    assert left(60_000, 361) == {("R", "Cement"): 60_000}  # that load is the factory's
    assert left(60_000, 361, home="R", preloaded="Cement") == {("R", "Cement"): 60_000}


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        (None, [(400, 450), (510, 560)]),
        (400, [(360, 450), (510, 560)]),  # on its way, loaded
        (410, [(360, 450), (510, 560)]),  # due to unload
        (411, [(360, 410), (510, 560)]),  # unloading
        (460, [(360, 410), (510, 560)]),  # driving back
        (500, [(360, 410), (470, 560)]),
    ],
)
def test_a_late_trucks_next_visit_is_so_much_later(now, expected):
    plan = after(PLAN, now, late={"T1": 40})
    assert (times(plan.trips), plan.violations) == (expected, ())


def test_a_truck_with_nothing_left_to_do_is_late_from_when_it_would_be_free():
    def free(name, now):
        return replan_day(PLAN, now, late={name: 40}).commitments.loads_from(name)

    # T1 is back at 580, and T2 ready at 360.
    assert [free("T1", 560), free("T1", 600), free("T2", None), free("T2", 500)] == [
        at + 40 for at in (580, 600, 360, 500)
    ]


def test_a_delay_is_told_and_holds_for_its_own_truck_only():
    day = replan_day(PLAN, 460, late={"T1": 40})
    assert incident_notes(day) == ["T1 is 40 min late as of 07:40."]
    assert [day.commitments.loads_from(name) for name in ("T1", "T2")] == [510, 460]
    too_soon = replace(PLAN, day=day).violations
    assert [each.message for each in too_soon] == [
        "T1, trip 2 (order O2): it cannot load before 08:30."
    ]


def test_what_the_load_on_board_misses_is_told_and_breaks_no_rule():
    # It unloads at 610 and is back at 670, which is 60 past its hours. Its task waits for it.
    tasks = [Task(truck="T1", minutes=10, when=470)]
    day = make_day([order(latest=420)], [truck(available_min=250)], tasks=tasks)
    plan = after(make_plan(day, T1=["O1"]), 400, late={"T1": 200})
    assert (times(plan.trips), plan.violations) == ([(360, 610)], ())
    assert plan.day.shifts["T1"].timed_tasks == ((670, 680),)
    assert incident_notes(plan.day) == [
        "T1 is 3 h 20 min late as of 06:40. It will be back 1 h 00 min after its hours end.",
        "T1, trip 1 (order O1): unloading starts at 10:10, after the window closes at 07:00. "
        "Tell the customer.",
    ]


def on_its_way(now, minutes, wanted=None, **lorry):
    """It leaves the yard at 360, loads at 385, unloads at 435 and is back at 505."""
    day = network_day([order(**wanted or {})], [truck(home="Yard", **lorry)])
    return replan_day(make_plan(day, T1=["O1"]), now, late={"T1": minutes}).commitments


@pytest.mark.parametrize("limit", [{"wanted": {"latest": 475}}, {"available_min": 185}])
def test_a_trip_not_yet_loaded_is_put_off_while_it_keeps_its_limits_and_else_given_up(limit):
    kept, given_up = on_its_way(385, 40, **limit), on_its_way(385, 41, **limit)
    assert times(kept.leading) == [(425, 475)]
    assert kept.delays == (Delay(truck="T1", at=385, minutes=40, loads_from=425, back_at=545),)
    assert given_up.leading == ()
    assert given_up.delays == (Delay(truck="T1", at=385, minutes=41, loads_from=426),)


def test_a_late_load_queues_behind_one_that_has_begun():
    day = make_day([order(kg=50_000)], FLEET, customers=[site(bays=1)])
    plan = make_plan(day, T1=["O1"], T2=["O1"])  # they unload at 410 and 440
    assert times(after(plan, 400, late={"T1": 20}).trips) == [(360, 470), (360, 440)]


def test_a_late_truck_waits_for_the_depot_to_reopen_and_unloads_so_much_later():
    day = network_day(None, [truck(home="Yard")])
    day = replace(day, depots=(depot(closed=((400, 445),)), *day.depots[1:]))
    rest = replan_day(make_plan(day, T1=["O1"]), 370, late={"T1": 20})
    assert times(rest.commitments.leading) == [(445, 495)]


def test_the_hours_of_a_truck_that_may_begin_late_run_from_when_it_left():
    plan = make_plan(make_day(None, [truck(available_min=110, latest_start=480)]), T1=["O1"])
    (delay,) = replan_day(plan, 400, late={"T1": 40}).commitments.delays
    assert delay.overtime_min == 40


@pytest.mark.parametrize("minutes", [0, 721, 2.5])
def test_a_delay_is_whole_minutes_up_to_twelve_hours(minutes):
    assert len(replan_day(PLAN, 400, late={"T1": 1, "T2": 720}).commitments.delays) == 2
    with pytest.raises(ValueError, match=f"cannot be {minutes} minutes late"):
        replan_day(PLAN, 400, late={"T1": minutes})


def test_a_cancelled_order_keeps_only_what_is_loaded_also_through_a_later_replanning():
    day = make_day([order(kg=100_000), ORDERS[1]], FLEET)
    plan = after(make_plan(day, T1=["O1", "O1", "O2"], T2=["O1", "O1"]), 400, cancelled=["O1"])
    assert [trip.order for trip in plan.trips] == ["O1", "O2", "O1"]
    for rest in (plan.day, replan_day(plan, 420)):
        assert rest.orders == (order(kg=50_000), ORDERS[1])
        assert incident_notes(rest) == [
            "Order O1 is cancelled. The 50 t that had been loaded for it stay in the plan."
        ]


def test_an_order_cancelled_before_any_loading_goes_with_its_pins_and_first_orders():
    day = make_day(ORDERS, [truck(first_order="O1"), truck("T2", first_order="O2")])
    plan = make_plan(day, T1=["O1"], T2=["O2"])
    rest = replan_day(replace(plan, day=pin(plan, trips=plan.trips)), None, cancelled=["O1"])
    assert (rest.orders, incident_notes(rest)) == ((ORDERS[1],), [])
    assert [each.first_order for each in rest.trucks] == [None, "O2"]
    assert rest.commitments.pins == (Pin("T2", "O2", "Factory"),)


@pytest.mark.parametrize(
    ("now", "happened", "closed", "pins"),
    [
        (470, {"cancelled": ["O2"]}, (), []),
        (471, {"cancelled": ["O2"]}, ("T1",), []),  # it has loaded, so its day stands
        (None, {"cancelled": ["O1"]}, (), ["O2"]),
        (400, {"late": {"T1": 5}}, (), ["O2"]),
        (400, {"late": {"T2": 5}}, ("T1",), []),
    ],
)
def test_a_pinned_day_that_cannot_stand_leaves_its_trips_pinned(now, happened, closed, pins):
    settled = replan_day(replace(PLAN, day=pin(PLAN, trucks=["T1"])), now, **happened).commitments
    assert (settled.closed, [each.order for each in settled.pins]) == (closed, pins)


@pytest.mark.parametrize("later", [False, True])
def test_a_stranded_load_does_not_return_to_the_stock_when_its_order_is_cancelled(later):
    stock = [Stock(depot="R", product="Cement", quantity_kg=60_000)]
    plan = make_plan(make_day(ORDERS, FLEET, rail="R", stock=stock), T1=["O1", ("O2", "R")])
    plan = after(plan, 471, stranded=["T1"], cancelled=[] if later else ["O2"])
    plan = after(plan, 480, cancelled=["O2"] if later else [])
    assert plan.day.stock_kg == replan_day(plan, 490).stock_kg == {("R", "Cement"): 35_000}


def test_a_stranded_second_load_from_the_factory_takes_from_no_stock():
    assert replan_day(PLAN, 471, stranded=["T1"]).stock_kg == {}


@pytest.mark.parametrize("happened", [{"late": {"X": 5}}, {"cancelled": ["X"]}])
def test_a_report_must_name_a_truck_or_an_order_of_the_day(happened):
    with pytest.raises(ValueError, match="named X"):
        replan_day(PLAN, 400, **happened)


def test_only_a_load_that_was_held_up_is_told_to_miss_its_window():
    plan = after(PLAN, 400, late={"T1": 40})
    assert len(incident_notes(replace(plan.day, orders=(ORDERS[1],)))) == 1  # just the delay
    narrowed = replace(PLAN.day, orders=(order(latest=400), ORDERS[1]))
    assert incident_notes(replan_day(PLAN, 400, day=narrowed)) == []
