"""A round trip takes 110 minutes, of which it drives 60. The day starts at 06:00 (360)."""

from dataclasses import replace

from sdvrp_core._domain.schedule import Drive, Schedule, schedule, tour_drives
from sdvrp_core._domain.tables import Task
from sdvrp_core._domain.trip import Stop
from tests.builders import depot, make_day, make_plan, network_day, order, truck

TRIP = Stop("O1", "Factory")


def test_each_drive_belongs_to_a_trip_and_the_tour_is_unbroken():
    day = network_day(None, [truck(home="Yard")])
    assert list(tour_drives(day, "T1", [TRIP, Stop("O1", "East"), TRIP])) == [
        Drive(0, False, "Yard", "Factory"),
        Drive(0, True, "Factory", "A"),
        Drive(0, False, "A", "East"),
        Drive(1, True, "East", "A"),
        Drive(1, False, "A", "Factory"),
        Drive(2, True, "Factory", "A"),
        Drive(2, False, "A", "Yard"),
    ]


def test_no_stops_take_no_time():
    assert schedule(make_day(), "T1", []) == Schedule((), 0, 0)
    assert list(tour_drives(make_day(), "T1", [])) == []


def test_a_truck_that_is_late_anyway_does_not_leave_early_to_wait():
    # It is back at 660, and must be at 460.
    day = make_day([order(earliest=600)], [truck(available_min=100)])
    assert schedule(day, "T1", [TRIP]) == Schedule(((550, 600),), 110, 200)


def test_minutes_past_a_window_and_past_the_driving_limit_add_up():
    day = make_day([order(latest=403)], settings={"max_daily_driving_min": 55})
    assert schedule(day, "T1", [TRIP]).late_min == 7 + 5


def test_unloading_must_start_early_enough_to_finish_in_time():
    days = (make_day([order(finish_by=minute)]) for minute in (440, 439))
    assert [schedule(day, "T1", [TRIP]).late_min for day in days] == [0, 1]


def test_a_preload_leaves_before_the_depot_opens_but_the_next_trip_waits_for_that():
    orders = [order(latest=390), order("O2")]
    day = make_day(orders, [truck(preloaded="Cement")], depots=[depot(earliest=500)])
    assert schedule(day, "T1", [TRIP, Stop("O2", "Factory")]).times == ((360, 390), (500, 550))


def test_a_day_can_start_at_midnight():
    plan = make_plan(make_day(None, [truck(start=0, available_min=110)]), T1=["O1"])
    assert (plan.trips[0].load_at, plan.violations, plan.day.shifts["T1"].deadline) == (0, (), 110)


def test_a_truck_loads_at_home_as_soon_as_its_task_there_ends():
    # By way of East it is back at 360 + 15 + 20 + 10 + 30 + 30, for a task until 495.
    day = network_day([order(latest=405), order("O2")])
    day = replace(day, tasks=(Task(truck="T1", minutes=30, when=465),))
    found = schedule(day, "T1", [Stop("O1", "East"), Stop("O2", "Factory")])
    assert found.times == ((375, 405), (495, 545))


def test_a_late_truck_gets_its_true_times_though_its_delay_is_counted_once():
    found = schedule(
        make_day([order(latest=400), order("O2")]), "T1", [TRIP, Stop("O2", "Factory")]
    )
    assert (found.times, found.late_min) == (((360, 410), (470, 520)), 10)
