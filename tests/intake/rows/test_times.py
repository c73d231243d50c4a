import datetime

import pytest

from sdvrp_core._intake.drafts.day_tables import day_json
from tests.intake.made_files import COMPANY, said, with_orders, with_sheets, xlsx

DAY = "2027-03-15"


def reading(**cells):
    header = [name.replace("_", " ") for name in cells]
    return with_orders(
        xlsx({"Orders": [["customer", "kg", *header], ["Alpha", 9000, *cells.values()]]})
    )


def hours(found):
    day = day_json(found.require())
    order = day["orders"][0]
    window = f"{order.get('earliest') or ''}-{order.get('latest') or ''}"
    return " ".join(filter(None, [day["date"], window, order.get("closed")]))


@pytest.mark.parametrize(
    ("wanted", "cells"),
    [
        ("13:00-15:00", "1-3 pm|1 - 3 P.M.|1pm-3|1:00 to 3:00 PM|1p-3p|between 1 and 3 pm|13-3 pm"),
        ("08:00-11:00", "8-11 am|8 am-11|0800-1100|de 8h à 11h|von 8 bis 11 Uhr|8 a 11|8.00~11.00"),
        ("11:00-13:00", "11-1 pm|11 am - 1|11am-1pm"),
        ("09:00-12:00", "9-12 pm|9-12 am|9 am-12|9-noon|09:00:00-12:00:00"),
        ("12:00-14:30", "12-2:30 pm|noon-2:30|12 pm - 2.30 pm"),
        ("07:00-15:00", "7-3 pm|7 am-3|07:00-3 pm"),
        ("22:00-26:00", "10 pm-2 am|10-2 am|10 pm - 2"),
        ("18:00-24:00", "18:00-00:00|6 pm-midnight|6 pm - 12 am"),
        ("14:00-", "14:00-|from 2 pm|after 14:00|ab 14 Uhr|dès 14h"),
        ("-10:00", "-10:00|before 10 am|by 10|bis 10 Uhr|until 10:00|avant 10h"),
        ("07:00-14:00", "7-12, 11-14|7-10; 10-14"),
        (
            "07:00-17:00 12:00-13:00",
            "07:00-12:00, 13:00-17:00|7-12 am / 1-5 pm|13-17 & 7-12|7h-12h et 13h-17h"
            "|07:00-12:00 13:00-17:00|7-12\n13-17|7-12 or 13-17",
        ),
        ("06:00-16:00 08:00-10:00; 12:00-14:00", "6-8; 10-12; 14-16"),
        (
            f"{DAY} 07:00-12:00",
            "2027-03-15 07:00-12:00|15.03.2027 07:00 - 15.03.2027 12:00|3/15/2027 7-12 pm"
            "|Mo, 15.03.27, 7-12 Uhr|March 15, 2027 7 am to noon|07:00-12:00 15/03/2027"
            "|2027-03-15T07:00 to 2027-03-15T12:00",
        ),
        (f"{DAY} 22:00-26:00", "15.03.2027 22:00 bis 16.03.2027 02:00"),
    ],
)
def test_windows(wanted, cells):
    cells = cells.split("|")
    rows = [["customer", "kg", "window"], *(["Alpha", 9000, cell] for cell in cells)]
    day = day_json(with_orders(xlsx({"Orders": rows})).require())
    for cell, order in zip(cells, day["orders"], strict=True):
        window = f"{order.get('earliest') or ''}-{order.get('latest') or ''}"
        assert " ".join(filter(None, [day["date"], window, order.get("closed")])) == wanted, cell


def at(day, hour, minute=0, second=0):
    return datetime.datetime(2027, 3, day, hour, minute, second)


@pytest.mark.parametrize(
    ("cells", "wanted", "told"),
    [
        ({"date": at(15, 13, 30)}, f"{DAY} 13:30-", "read as the earliest"),
        ({"date": "3/15/2027 1:30 PM"}, f"{DAY} 13:30-", "read as the earliest"),
        ({"date": "15.03.2027 13h30"}, f"{DAY} 13:30-", "read as the earliest"),
        ({"date": "2027-03-15T13:30:00+01:00"}, f"{DAY} 13:30-", "read as the earliest"),
        ({"date": 46461.5625}, f"{DAY} 13:30-", "read as the earliest"),
        ({"date": at(15, 9), "latest": "12:00"}, f"{DAY} 09:00-12:00", "read as the earliest"),
        ({"date": "15.03.2027 07:00-09:00"}, f"{DAY} 07:00-09:00", "read as the window"),
        ({"date": at(15, 13, 30, 12)}, f"{DAY} -", "like a time of entry"),
        ({"date": "2027-03-15T13:30:00Z"}, f"{DAY} -", "not understood"),
        ({"date": "15 March 2027 afternoon"}, f"{DAY} 12:00-", "read as the window"),
        ({"date": at(15, 13), "window": "7-9"}, f"{DAY} 07:00-09:00", "window of its own"),
        ({"date": at(15, 13), "latest": "9:00"}, f"{DAY} -09:00", "window of its own"),
        ({"date": "2027-03-15 00:00:00"}, f"{DAY} -", ""),
        ({"earliest": at(15, 7), "latest": at(15, 12)}, f"{DAY} 07:00-12:00", "day of delivery"),
        ({"earliest": at(15, 22), "latest": at(16, 2)}, f"{DAY} 22:00-26:00", "day of delivery"),
        ({"earliest": at(15, 7), "latest": at(18, 12)}, f"{DAY} 07:00-", "several days"),
        (
            {"date": DAY, "earliest": at(14, 7), "latest": at(15, 9)},
            f"{DAY} -09:00",
            "several days",
        ),
        ({"date": DAY, "earliest": at(15, 7)}, f"{DAY} 07:00-", ""),
        ({"date": DAY, "earliest": at(16, 2)}, f"{DAY} 26:00-", ""),
        ({"date": DAY, "earliest": at(1, 7)}, f"{DAY} 07:00-", "far from the order's own"),
        ({"earliest": "1899-12-30 07:00", "latest": "0001-01-01 09:00"}, "07:00-09:00", ""),
        ({"earliest_(min)": 420, "latest_min": 720}, "07:00-12:00", ""),
        ({"window": "1-3"}, "01:00-03:00", "Add pm"),
        ({"delivery_time": "1-3 pm"}, "13:00-15:00", ""),
        ({"window_(min)": "420-720"}, "07:00-12:00", ""),
        ({"window": "7-12", "earliest": "8:00"}, "08:00-12:00", "It differs"),
        ({"window": "7-12, 13-17", "closed": "9-10"}, "07:00-17:00 09:00-10:00; 12:00-13:00", ""),
    ],
)
def test_each_part_of_a_cell_is_used_or_named(cells, wanted, told):
    found = reading(**cells)
    assert hours(found) == wanted
    assert told in said(found.warnings)
    assert any(warning.column for warning in found.warnings) == bool(told)


@pytest.mark.parametrize(
    ("cells", "why"),
    [
        ({"window": "Mon-Fri 7-12"}, "not understood"),
        ({"window": "7-12 if dry"}, "not understood"),
        ({"window": "7-12, 17-13"}, "after it closes"),
        ({"date": DAY, "earliest": at(16, 9)}, "lies after the day of the order"),
        ({"date": DAY, "latest": at(14, 9)}, "lies before the day of the order"),
        ({"date": "15.03.2027 - 17.03.2027"}, "cannot be read as a date"),
    ],
)
def test_what_cannot_be_shared_out_is_refused(cells, why):
    [problem] = reading(**cells).problems
    assert why in problem.message


def test_the_dates_in_the_times_choose_the_orders():
    content = "customer;kg;earliest\nAlpha;900;2027-03-15 07:00\nGamma;800;2027-03-16 08:00"
    assert with_orders(content).problems[0].choices == (DAY, "2027-03-16")
    [order] = with_orders(content, date="2027-03-16").require().orders
    assert (order.customer, order.earliest) == ("Gamma", 480)


def test_a_site_has_two_windows_too_but_no_date():
    header, *rows = COMPANY["Customers"]
    found = with_sheets(
        Customers=[[*header, "window"], *([*r, f"{DAY} 7-12, 13-17"] for r in rows)]
    )
    site = found.require().customers[0]
    assert (site.earliest, site.latest, site.closed) == (420, 1020, ((720, 780),))
    assert "hold on every day" in said(found.warnings)
