from dataclasses import replace

import pytest

from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.tables import Customer, Travel
from sdvrp_core._travel.complete import complete_travel
from sdvrp_core._travel.estimate import Estimate, Timing, calibrate
from tests.builders import truck
from tests.travel.places import FACTORY, day_of, north, of_severity, road


def test_a_pair_that_is_not_listed_is_estimated_and_the_day_says_so():
    day, findings = complete_travel(day_of([north("A", 70)]))
    (row,) = day.travel
    # 70 km straight are 91 km of road: 78 min at 70 km/h, and 6 min at the ends.
    assert (row.minutes, row.km, row.source, row.km_estimated) == (84, 91, "estimate", True)
    assert "70 km/h (the default)" in findings[0].message
    assert "for 1 route " in day_cautions(day)[0]


def test_one_direction_serves_for_both():
    back = Travel(origin="A", destination="Factory", minutes=50, km=60)
    day, findings = complete_travel(day_of([north("A", 40)], [back]))
    assert (day.travel, findings) == ((back,), [])


def test_a_set_speed_wins_over_calibration_and_replaces_earlier_estimates():
    day, _ = complete_travel(day_of([north("A", 50), north("B", 20)], [road("B", 90)]))
    day, findings = complete_travel(day.with_settings(estimate_speed_kmh=39))
    assert [row.minutes for row in day.travel] == [90, 106]  # 65 km at 39 km/h, and 6 min
    assert "39 km/h (as set)" in findings[0].message


def test_running_it_again_changes_nothing():
    once, _ = complete_travel(day_of([north("A", 50), north("B", 20)], [road("B", 40)]))
    assert complete_travel(once)[0] == once


def test_given_rows_calibrate_time_and_distance_despite_slips():
    customers = [north(f"C{km}", km) for km in range(10, 90, 4)]
    rows = [road(f"C{km}", 10 + 2 * km, km=1.6 * km) for km in range(10, 90, 4)]
    rows[3] = replace(rows[3], minutes=3000, km=30_000)
    rows[9] = replace(rows[9], minutes=300)
    day, findings = complete_travel(day_of([*customers, north("New", 100)], rows))
    assert day.travel[-1].minutes == pytest.approx(210, rel=0.02)
    assert day.travel[-1].km == 160
    assert "calibrated on 19 known travel times" in findings[0].message


def test_implausible_and_very_short_rows_calibrate_nothing():
    assert calibrate([Timing(50, 1.2), Timing(50, 4000), Timing(0, 5), Timing(9, 0)]) == Estimate()


def test_missing_km_come_from_the_other_direction_or_from_coordinates():
    back = Travel(origin="A", destination="Factory", minutes=50, km=60)
    rows = [road("A", 45), back, road("B", 30)]
    day, _ = complete_travel(day_of([north("A", 40), north("B", 20)], rows))
    assert [(r.km, r.km_estimated, r.source) for r in day.travel] == [
        (60, True, "given"),
        (60, False, "given"),
        (30, True, "given"),  # at the detour of A, 1.5
    ]


@pytest.mark.parametrize(("other_type", "estimated"), [("silo", False), (None, True)])
def test_a_row_for_one_truck_type_serves_only_that_type(other_type, estimated):
    trucks = [truck("T1", type="silo"), truck("T2", type=other_type)]
    day = day_of([north("A", 40)], [road("A", 55, type="silo")], trucks=trucks)
    day, _ = complete_travel(day)
    assert (day.road(trucks[1], "Factory", "A").source == "estimate") == estimated
    assert day.drive_min(trucks[0], "A", "Factory") == 55


def test_full_travel_needs_no_coordinates():
    nowhere = replace(FACTORY, lat=None, lon=None)
    day = day_of([Customer(customer="A")], [road("A", 30)], [nowhere])
    assert complete_travel(day) == (day, [])


@pytest.mark.parametrize(
    ("lat", "lon", "column", "words"),
    [(None, None, "lat", "no position"), (46.5, None, "lon", "no position"), (0, 0, "lat", "0/0")],
)
def test_a_place_that_cannot_be_estimated_is_named(lat, lon, column, words):
    _, findings = complete_travel(day_of([Customer(customer="A", lat=lat, lon=lon), north("B", 9)]))
    (error,) = of_severity(findings, "error")
    assert (error.table, error.name, error.column) == ("Customers", "A", column)
    assert words in error.message
    assert "Factory" in error.message


def test_a_customer_without_an_order_needs_no_position():
    day = day_of([north("A", 10)])
    day, findings = complete_travel(
        replace(day, customers=(*day.customers, Customer(customer="Z")))
    )
    assert len(day.travel) == 1
    assert not of_severity(findings, "error")
