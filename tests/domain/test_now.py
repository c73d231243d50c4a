import datetime
from dataclasses import replace

import pytest

import sdvrp_core
from sdvrp_core._domain.now import minute_at_work, minute_meant, possible_minutes
from sdvrp_core._domain.replan import replan_day
from tests.builders import make_day, make_plan, order, truck

DAY, NIGHT, BOTH = (6, 6), (22, 22), (6, 22)


def plan_of(starts):
    trucks = [truck(f"T{n}", start=hour * 60) for n, hour in enumerate(starts, 1)]
    return make_plan(make_day([order(kg=50_000)], trucks), T1=["O1", "O1"])


@pytest.mark.parametrize(
    ("starts", "now", "hour"),
    [
        (DAY, "05:00", 5),
        (DAY, "1:00", 1),
        (DAY, "10:30:59", 10.5),
        (DAY, "T1030", 10.5),
        (NIGHT, "01:00", 25),
        (NIGHT, "25:00", 25),
        (NIGHT, "00:00", 24),
        (NIGHT, datetime.time(1), 25),
        (NIGHT, "20:00", 20),
        (NIGHT, "23:30", 23.5),
        (NIGHT, "24:00", 24),
        (BOTH, "01:00", 25),
        (BOTH, "10:30", 10.5),
        (BOTH, "05:00 day 1", 5),
        (BOTH, "05:00 day 2", 29),
    ],
)
def test_a_time_is_read_by_the_fleets_hours(starts, now, hour):
    assert minute_meant(plan_of(starts), now) == hour * 60


@pytest.mark.parametrize(
    ("starts", "now"), [(BOTH, "05:00"), (BOTH, "06:30"), (NIGHT, "08:00"), ((15, 15), "00:15")]
)
def test_a_time_that_fits_both_days_is_not_guessed(starts, now):
    with pytest.raises(ValueError, match=f'"{now} day 1" or "{now} day 2"'):
        minute_meant(plan_of(starts), now)


def test_an_earlier_replanning_settles_the_day():
    plan = plan_of(BOTH)
    assert minute_meant(replace(plan, day=replan_day(plan, 23 * 60)), "06:30") == 30.5 * 60
    plan = plan_of((14, 14))
    assert minute_meant(replace(plan, day=replan_day(plan, 22 * 60)), "00:15") == 24.25 * 60


@pytest.mark.parametrize(
    "now", ["", "soon", "48:00", "10:60", "24:00 day 2", "930", "1030", 630, None]
)
def test_a_bad_time_is_refused(now):
    with pytest.raises(ValueError, match="cannot be read as a time of day"):
        minute_meant(plan_of(DAY), now)


@pytest.mark.parametrize("now", ["01:00", "25:00"])
def test_replanning_after_midnight_keeps_begun_trips(now):
    plan = plan_of(NIGHT)
    assert sdvrp_core.replan(plan, now, broken=["T1"], time_limit=0.3).trips == plan.trips


@pytest.mark.parametrize(
    ("starts", "now", "minutes"),
    [
        # Work is from 22:00 to 07:00, and a dispatcher may be there three hours before and after.
        (NIGHT, "07:00", (1440 + 420,)),
        (NIGHT, "07:01", (421, 1440 + 421)),
        (NIGHT, "10:00", (600, 1440 + 600)),
        (NIGHT, "10:01", (601,)),
        (BOTH, "02:59", (1440 + 179,)),
        (BOTH, "03:00", (180, 1440 + 180)),
        ((14, 14), "00:15", (15,)),  # work ends at 23:00, so nobody replans after midnight
    ],
)
def test_both_days_fit_only_around_the_hours_of_work(starts, now, minutes):
    assert possible_minutes(plan_of(starts), now) == minutes


def test_the_minute_of_the_last_replanning_is_not_yet_past():
    plan = plan_of(BOTH)
    assert possible_minutes(replace(plan, day=replan_day(plan, 390)), "06:30") == (390, 1440 + 390)


@pytest.mark.parametrize(
    ("dated", "moment", "minute"),
    [
        (True, "2026-03-02 21:59", None),
        (True, "2026-03-02 22:00", 22 * 60),
        (True, "2026-03-03 07:00", 31 * 60),
        (True, "2026-03-03 07:01", None),
        (True, "2026-03-03 22:30", None),
        (False, "2026-03-03 22:30", 22 * 60 + 30),
    ],
)
def test_a_moment_has_a_minute_only_while_the_plans_trucks_work(dated, moment, minute):
    plan = plan_of(NIGHT)
    plan = replace(plan, day=replace(plan.day, date=datetime.date(2026, 3, 2) if dated else None))
    assert minute_at_work(plan, datetime.datetime.fromisoformat(moment)) == minute


def test_the_hours_are_those_of_the_day_as_it_is_known_now():
    plan, night = plan_of(DAY), plan_of(NIGHT).day
    assert minute_meant(plan, "01:00", night) == 25 * 60
    with pytest.raises(ValueError, match="work from 22:00 day 1 to 07:00 day 2"):
        minute_meant(plan, "08:00", night)
