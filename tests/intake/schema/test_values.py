import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._intake.cells.grid import Fault, Measured, plain
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._intake.schema.values import column_text, read_values

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
QUANTITY, AVAILABLE, START = "Orders.quantity_kg", "Trucks.available_min", "Trucks.start"


def column(name):
    table, _, own = name.partition(".")
    return TABLES[table].column(own)


def values(name, *cells, unit=None):
    cells = list(map(plain, cells))
    found = read_values(column(name), cells, unit).by_cell
    return [found[cell] for cell in cells]


@pytest.mark.parametrize(
    ("name", "unit", "value", "cells"),
    [
        (QUANTITY, "kg", 27440, ["27440", "27,440", "27.440", "27'440", "27’440", "27 440"]),
        (QUANTITY, "kg", 27440, ["27\u202f440,00", "27,440.0", "2.744e4", "27.44 t", "27'440.-"]),
        (QUANTITY, "t", 27440, [27.44, "27,44", "27.440", "27,440", "27440 kg", "27,44 To."]),
        (QUANTITY, None, 27440, [27.44, 27440, "27.440", "27,440", "27,44"]),
        (QUANTITY, "t", 1500, ["1.500", "1,500"]),
        (QUANTITY, "lb", 23587, ["52,000", "52.000", 52000, "26 short tons", "26 STN"]),
        (QUANTITY, None, 25401, ["25 long tons", "56,000 lbs.", "56000 LBR", "56 000 lb(s)"]),
        (QUANTITY, None, 300_000, [Measured(300, "TO"), Measured(300_000, "kg")]),
        # A format that is left over from other data gives way to the header.
        (QUANTITY, "kg", 27440, [Measured(27440, "t"), Measured(27.44, "t"), Measured(27440, "h")]),
        ("Trucks.cost_per_km", "per mile", 2.5, [4.02336, "$4.02336", "CHF 2.50/km"]),
        ("Trucks.cost_per_km", None, 2.5, [2.5, "$4.02336/mi", "4.02336 USD per mile"]),
        ("Products.density", None, 1400, [1400, 1.4, "1,4 t/m³", "1.400 kg/m3", "1.4 kg/l"]),
        ("Customers.lat", None, 46.66, ["4.666E+01", "4,666e1", "466.6E-1"]),
        ("Customers.lon", None, -6.5, ["6.5-", "-6.5E+00"]),
        ("Orders.priority", None, -2, ["2-", "(2)"]),
        ("Orders.date", None, None, ["00.00.0000", "00000000"]),
        (START, "min", 420, [420, "420", "07:00", "0700", "420.0"]),
        (START, None, 420, ["420 min", Measured(420, "min"), "070000", "7a", "700 am"]),
        (START, "pm", 900, [3, "3:00", "15:00"]),
        ("Orders.closed", None, ((660, 780),), ["11-1 pm", "11 am-1", "11a-1p", "11.00 a 13.00"]),
        (AVAILABLE, "min", 510, [510, "8:30", "8h30", "8 h 30 min", "8,5 h", "08:30:00", "510'"]),
        (AVAILABLE, None, 510, [8.5, 510, datetime.time(8, 30), datetime.timedelta(hours=8.5)]),
        (AVAILABLE, "h", 510, [8.5, "8,5", "8:30", "PT08H30M00S", "510 min"]),
        (START, None, 390, ["06:30", "6:30", "6h30", "6.30", "6:30 Uhr", "6:30 AM", "0630", 630]),
        (
            START,
            None,
            390,
            [datetime.time(6, 30), datetime.datetime(2027, 3, 15, 6, 30), 390 / 1440],
        ),
        (
            START,
            None,
            390,
            [datetime.time(6, 29, 59, 999000), datetime.datetime(1899, 12, 30, 6, 30)],
        ),
        (START, None, 840, ["2 pm", "14h", 14, "14 Uhr", "2:00 p.m.", "15.03.2027 14:00"]),
        (START, None, 1440, ["24:00", datetime.date(1900, 1, 1), datetime.timedelta(days=1)]),
        (START, None, 1590, ["26:30", "PT26H30M00S", datetime.datetime(1900, 1, 1, 2, 30)]),
        (START, None, 15, ["12:15 am", "0:15"]),
        ("Orders.exact", None, True, ["Yes", "OUI", "ja", "Sì", "sí", "x", True, 1, "1.0", "WAHR"]),
        ("Orders.exact", None, False, ["no", "Non", "NEIN", "n", False, 0, "falso", "FAUX"]),
        ("Orders.exact", None, None, ["", " ", "-", "n/a", None]),
        ("Orders.order", None, "7", [7, 7.0, "7.0", " 7 "]),
        ("Orders.order", None, "007", ["007"]),
        ("Orders.customer", None, "NA", ["NA"]),
        ("Orders.priority", None, 1, [1, "high", "Hoch"]),
        (
            "Customers.lat",
            None,
            46.5,
            [46.5, "46,5", "46.500", "46.5° N", "46°30'", "N 46°30'00\""],
        ),
        ("Customers.lon", None, -6.25, ["-6.25", "6°15'W", "−6,25"]),
        ("Trucks.drive_factor", None, 1.125, ["1.125", "1,125", "112.5 %"]),
        (
            "Trucks.cost_per_hour",
            None,
            110.5,
            ["CHF 110.50", "110,50 €", "Fr. 110.5", "110.5 CHF/h"],
        ),
        ("Trucks.co2_kg_per_km", None, 0.95, [0.95, 950, "950 g/km", "0,950"]),
        ("Depots.kind", None, "factory", ["Factory", "usine", "Werk", "fábrica", "stabilimento"]),
        ("Depots.kind", None, "rail", ["RAIL", "dépôt ferroviaire", "Bahn", "rail depot"]),
        ("Tasks.when", None, "end", ["End", "fin de journée", "Ende"]),
        ("Tasks.when", None, 630, ["10:30", datetime.time(10, 30)]),
        (
            "Orders.date",
            None,
            datetime.date(2027, 3, 15),
            [
                "2027-03-15",
                "15.3.27",
                "3/15/2027",
                "15 mars 2027",
                "Mo, 15.03.2027",
                46461,
                20270315,
            ],
        ),
        (
            "Orders.date",
            None,
            datetime.date(2027, 3, 15),
            ["March 15, 2027", "15-Mar-27", "15. März 2027", datetime.datetime(2027, 3, 15, 7)],
        ),
    ],
)
def test_spellings_of_one_value(name, unit, value, cells):
    assert [values(name, cell, unit=unit)[0] for cell in cells] == [value] * len(cells)


@pytest.mark.parametrize(
    ("name", "unit", "cell", "why"),
    [
        (QUANTITY, "kg", "about 15", "not a number"),
        (QUANTITY, "kg", "2 x 27 t", "not a number"),
        (QUANTITY, "kg", "15 20", "not a number"),
        (QUANTITY, "kg", "1.2.3", "not a number"),
        (QUANTITY, "kg", float("inf"), "out of range"),
        (QUANTITY, "kg", "20 bags", "unit"),
        (QUANTITY, "kg", "20 ST", "unit"),
        (QUANTITY, "t", Measured(20, "pallets"), "shown in a unit"),
        (QUANTITY, "kg", Measured(300, "t"), "but the header says kg"),
        *((QUANTITY, "t", cell, "negative") for cell in ("28-", "28,000- TO", "28 t-", "(28)")),
        ("Trucks.cost_per_km", None, "110/h", "unit"),
        ("Orders.closed", None, "15.03.2027 12:00-13:00", "from and to"),
        (QUANTITY, "kg", "#N/A", "spreadsheet error"),
        (QUANTITY, "kg", -1, "negative"),
        (QUANTITY, "kg", 0, "zero"),
        (QUANTITY, "t", 27000, "27,000,000 kg"),
        (QUANTITY, "t", datetime.date(2027, 5, 1), "not a number"),  # what Excel makes of 1.5
        (QUANTITY, None, 300, "tonnes or kg"),
        ("Stock.quantity_kg", "t", "1.200", "could mean 1200"),
        (AVAILABLE, "h", "8.30", "hours and minutes"),
        ("Depots.load_min", "min", "20:00", "very long"),
        (START, None, 6.3, "time of day"),
        (START, None, "25", "time of day"),
        (START, None, "6:75", "time of day"),
        (START, None, datetime.date(2027, 3, 15), "time of day"),
        ("Orders.exact", None, "maybe", "yes or no"),
        ("Orders.exact", None, "?", "yes or no"),
        ("Orders.date", None, "31.02.2027", "date"),
        ("Customers.lat", None, 2538000, "decimal degrees"),
    ],
)
def test_what_cannot_be_read_says_why(name, unit, cell, why):
    [fault] = values(name, cell, unit=unit)
    assert why in fault.message


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        (["2027-03-15 06:00"], "The date in"),
        ([420, 600], '"420" was read as 04:20'),
        (["2:30"], '"2:30" was read as 02:30 at night'),
        ([630, 1200, "02:30", "2 am"], ""),
        ([620, 700], ""),
    ],
)
def test_doubt_about_a_time_of_day_is_told(cells, told):
    warning = read_values(column(START), cells).warning
    assert warning.startswith(told)
    assert bool(warning) == bool(told)


def test_other_cells_settle_the_decimal_mark():
    assert values("Stock.quantity_kg", "1.200", "58,5", unit="t") == [1_200_000, 58_500]
    assert values("Stock.quantity_kg", "1.200", "58.5", unit="t") == [1_200, 58_500]


def test_other_cells_settle_the_unit():
    assert values(QUANTITY, 300, 27) == [300_000, 27_000]
    assert values(QUANTITY, 300, 27_000) == [300, 27_000]


def test_a_number_that_fits_only_the_other_unit_is_not_guessed():
    *fine, odd = values(QUANTITY, 27_000, 54_000, 27)
    assert fine == [27_000, 54_000]
    assert "Add t or kg" in odd.message


def test_other_cells_settle_the_order_of_day_and_month():
    assert values("Orders.date", "3/4/2027", "3/15/2027")[0] == datetime.date(2027, 3, 4)
    assert values("Orders.date", "3/4/2027", "15/3/2027")[0] == datetime.date(2027, 4, 3)
    assert "both" in values("Orders.date", "3/4/2027", "15/3/2027", "3/15/2027")[0].message


def test_ids_with_decimals_stay_apart():
    assert values("Orders.order", "7.0", "7.1") == ["7.0", "7.1"]


MARKS = [(".", ""), (".", ","), (".", "'"), (".", " "), (",", ""), (",", "."), (",", "\u00a0")]


@seeded
@given(
    st.lists(st.integers(1_001, 199_999), min_size=1, max_size=6),
    st.sampled_from(MARKS),
    st.sampled_from([("kg", 0), ("kg", 2), ("t", 3), ("t", 4)]),
    st.sampled_from(["header", "cell", "nowhere"]),
)
def test_quantities_read_back_however_they_are_written(kgs, marks, form, unit_in):
    (decimal, thousands), (unit, places) = marks, form
    numbers = [f"{kg / (1000 if unit == 't' else 1):,.{places}f}" for kg in kgs]
    cells = [
        n.translate({44: thousands, 46: decimal}) + f" {unit}" * (unit_in == "cell")
        for n in numbers
    ]
    assert values(QUANTITY, *cells, unit=unit if unit_in == "header" else None) == kgs


@seeded
@given(st.integers(30, 1439), st.sampled_from(["{}:{:02d}", "{:02d}:{:02d}:00", "{}h{:02d}"]))
def test_times_read_back_however_they_are_written(minutes, form):
    hours, rest = divmod(minutes, 60)
    cells = [
        form.format(hours, rest),
        datetime.time(hours, rest),
        datetime.timedelta(minutes=minutes),
    ]
    assert values(START, *cells, minutes / 1440) == [minutes] * 4
    assert values(AVAILABLE, *cells) == [minutes] * 3


@seeded
@given(
    st.dates(datetime.date(2000, 1, 1), datetime.date(2060, 1, 1)),
    st.sampled_from(["%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y", "%d/%m/%Y", "%d %B %Y", "%a %d %b %Y"]),
)
def test_dates_read_back_however_they_are_written(date, form):
    assert values("Orders.date", date.strftime(form), date) == [date, date]


@settings(seeded, max_examples=120)
@given(st.text("0123456789.,:' -+ehmt/°", max_size=9) | st.text(max_size=6) | st.floats())
def test_any_cell_is_refused_or_has_a_spelling_that_reads_the_same(cell):
    for name in ("Orders", "Trucks", "Tasks", "Travel", "Stock"):
        for own in TABLES[name].columns:
            [value] = values(f"{name}.{own.name}", cell)
            if not isinstance(value, Fault) and own.kind not in ("name", "names", "text"):
                again = values(f"{name}.{own.name}", column_text(own, value), unit=own.unit or None)
                assert again == [value]
