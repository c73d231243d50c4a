"""Shifts of trucks and drivers, and drivers who are away."""

import pytest

from sdvrp_core._intake.layout.mapping import typed
from sdvrp_core._intake.read import read
from tests.intake.made_files import COMPANY_FILE, said, text

FLEET = "truck,capacity (t),driver\nK1,28,Ann\nK2,28,bob"


def reading_of(trucks, drivers="driver,available_min\nAnn,\nBob,", answers=None):
    files = text("customer;t\nAlpha;28"), text(drivers, "drivers.csv"), text(trucks, "trucks.csv")
    return read(COMPANY_FILE, *files, mapping=typed({}, answers or {}))


def rota(column, trucks=FLEET, **more):
    header, ann, bob = column.split(";")
    return reading_of(trucks, f"driver,{header}\nAnn,{ann}\nBob,{bob}", **more)


@pytest.mark.parametrize(
    "column",
    ["Status;Active;Sick", "Driver status;;on leave", "Available;yes;no", "Urlaub;nein;ja"],
)
def test_the_truck_of_a_driver_who_is_away_is_absent(column):
    reading = rota(column)
    assert reading.day.absence.names == ("K2",)
    assert 'row 3: So the truck "K2" is absent' in said(reading.warnings)


def test_an_unknown_status_of_a_driver_is_asked_about():
    [asked] = rota("Status;Active;Course").problems
    assert rota("Status;Active;Course", answers={asked.question: "keep"}).day.absence is None
    day = rota("Status;Active;Course", answers={asked.question: "leave out"}).day
    assert day.absence.names == ("K2",)


@pytest.mark.parametrize(
    ("column", "start", "minutes"),
    [
        ("Shift end;;11:00", 360, 300),
        ("Shift;;10:00-14:00", 600, 240),
        ("Shift;;22:00-05:00", 1320, 420),
        ("Start;2011;2019", 360, None),
        ("Start;2011-03-01;2019-05-01", 360, None),
    ],
)
def test_a_drivers_shift(column, start, minutes):
    day = rota(column).require()
    assert [truck.start for truck in day.trucks] == [360, start]
    assert [driver.available_min for driver in day.drivers] == [None, minutes]


def test_a_driver_and_a_truck_that_start_at_other_times():
    trucks = "truck,capacity (t),driver,start\nK2,28,Bob,07:00"
    assert rota("Shift;;05:00-12:00", trucks).day.drivers[1].available_min == 300
    [problem] = rota("Shift;;09:00-12:00", trucks).problems
    assert 'row 3, column Shift: The truck "K2" starts before that' in str(problem)


def test_a_trucks_night_shift():
    [truck] = reading_of("truck,capacity (t),Shift\nK1,28,22:00-06:00").day.trucks
    assert (truck.start, truck.available_min) == (1320, 480)


@pytest.mark.parametrize(
    ("header", "cell", "why"),
    [("Shift", "6-10 / 14-18", "is not one shift"), ("Shift end", "5:00", "before its start")],
)
def test_a_shift_is_never_stretched(header, cell, why):
    [problem] = reading_of(f"truck,capacity (t),{header}\nK1,28,{cell}").problems
    assert why in problem.message
    assert (problem.rows, problem.column) == ((2,), header)
