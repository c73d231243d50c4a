"""Times that are spread over several columns, or stand under an unknown header."""

import pytest

from tests.intake.made_files import said, with_orders
from tests.intake.rows.test_times import DAY, hours

TWO = "07:00-17:00 12:00-13:00"


def reading(headers, cells):
    return with_orders(f"customer;t;{headers}\nAlpha;28;{cells}")


@pytest.mark.parametrize(
    ("headers", "cells", "wanted"),
    [
        ("Window 1;Window 2", "07:00-12:00;1-5 pm", TWO),
        ("Window;2nd window", "7-12;13-17", TWO),
        ("Window 1;Window 2", ";13-17", "13:00-17:00"),
        ("From 1;To 1;From 2;To 2", "07:00;12:00;13:00;17:00", TWO),
        ("From 1;To 1;From 2;To 2", "07:00;12:00;;", "07:00-12:00"),
        ("von;bis;von;bis", "07:00;12:00;13:00;17:00", TWO),
        ("Matin;Après-midi", "7h-12h;13h-17h", TWO),
        ("Deliver from;Deliver until", "07:00;12:00", "07:00-12:00"),
        ("Anlieferung von;Anlieferung bis", f"{DAY} 07:00;{DAY} 12:00", f"{DAY} 07:00-12:00"),
        ("Deliver by", "11:00", "-11:00"),
        ("Appt", "1:30-3:30 PM", "13:30-15:30"),
        ("Delivery time", "1:30 PM", "13:30-"),
        ("Lieferdatum;Uhrzeit", f"{DAY};13:30", f"{DAY} 13:30-"),
        ("Created on;Time", "2027-03-01;13:30", "-"),
        ("Date;Time", f"{DAY};13:30:17", f"{DAY} -"),
        ("Lieferzeit", "3", "-"),
        ("Lieferzeit", "24-48h", "-"),
        ("Time on site", "0:45", "-"),
        ("Loading slot", "06:00-07:00", "-"),
    ],
)
def test_times_in_columns_of_their_own(headers, cells, wanted):
    assert hours(reading(headers, cells)) == wanted


def test_a_single_time_is_said_to_be_the_earliest():
    told = 'The earliest start of unloading was read from "Delivery time"'
    assert told in said(reading("Delivery time", "13:30").warnings)


@pytest.mark.parametrize(("header", "cell"), [("Time", "13:30"), ("Godziny", "07:00-12:00")])
def test_times_that_may_be_the_window_are_asked_about(header, cell):
    (problem,) = reading(header, cell).problems
    assert problem.question
    assert header in problem.message
