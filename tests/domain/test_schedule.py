"""A round trip takes 110 minutes, of which it drives 60. The day starts at 06:00 (360)."""

from sdvrp_core._domain.schedule import Drive, Schedule, schedule, tour_drives
from sdvrp_core._domain.trip import Stop
from tests.builders import make_day, network_day, order, truck

TRIP = Stop("O1", "Factory")


def test_each_drive_belongs_to_a_trip_and_the_tour_is_unbroken():
    day = network_day(None, [truck(home="Yard")])
    assert list(tour_drives(day, "T1", [TRIP, Stop("O1", "East")])) == [
        Drive(0, False, "Yard", "Factory"),
        Drive(0, True, "Factory", "A"),
        Drive(0, False, "A", "East"),
        Drive(1, True, "East", "A"),
        Drive(1, False, "A", "Yard"),
    ]


def test_no_stops_take_no_time():
    assert schedule(make_day(), "T1", []) == Schedule((), 0, 0)


def test_a_truck_that_is_late_anyway_does_not_leave_early_to_wait():
    # It is back at 660, and must be at 460.
    day = make_day([order(earliest=600)], [truck(available_min=100)])
    assert schedule(day, "T1", [TRIP]) == Schedule(((550, 600),), 110, 200)


def test_minutes_past_a_window_and_past_the_driving_limit_add_up():
    day = make_day([order(latest=403)], settings={"max_daily_driving_min": 55})
    assert schedule(day, "T1", [TRIP]).late_min == 7 + 5
