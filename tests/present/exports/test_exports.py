import csv
import datetime
import io
import json
from dataclasses import replace

import openpyxl
import pytest

from sdvrp_core import verify
from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._present.exports.errors import ExportError
from sdvrp_core._present.exports.formats import FORMATS, export_bytes, file_name
from sdvrp_core._present.exports.workbook import workbook_bytes
from sdvrp_core._present.tables.table import Column, Table
from tests.builders import make_day
from tests.present.days import (
    AWKWARD_NAMES,
    awkward_plans,
    curve,
    eventful_plan,
    invalid_plan,
    main_plans,
    partial_plan,
    solved,
    two_customers,
    without_coordinates,
)


def workbook(plans, **more):
    return openpyxl.load_workbook(io.BytesIO(export_bytes(plans, ".xlsx", **more)))


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def csv_records(plans):
    return list(csv.DictReader(io.StringIO(export_bytes(plans, ".csv").decode("utf-8-sig"))))


def features(plans):
    return json.loads(export_bytes(plans, ".geojson"))["features"]


def test_the_workbook_has_real_numbers_and_times_ready_to_filter_and_print():
    book = workbook(main_plans())
    assert {"Comparison", "Trips", "Orders", "Trucks", "Stock", "Settings"} <= set(book.sheetnames)
    sheet = book["Trips"]
    wanted = ("plan", "truck", "position", "order", "depot", "load_kg", "unload_at")
    assert [records(sheet)[1][column] for column in wanted] == [
        *("Shortest duration", "T1", 2, "O2", "Factory", 25_000),
        datetime.timedelta(hours=8, minutes=40),
    ]
    assert (sheet.auto_filter.ref, sheet.freeze_panes) == (sheet.dimensions, "A2")
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.print_title_rows) == (True, "$1:$1")
    assert list(book["Comparison"].values)[1] == ("Total duration", "min", 390, 450)
    assert {row["cost"] for row in records(book["Trucks"])} == {None}


def test_the_workbook_adds_the_curve_and_short_orders():
    book = workbook([partial_plan(remedy="one more truck")], tradeoff=curve())
    assert [row["longer_by_min"] for row in records(book["Trade-off"])] == [0, 2, 22, 82]
    assert records(book["Short orders"])[0]["remedy"] == "one more truck"


def test_names_stay_text_in_the_workbook():
    book = workbook(awkward_plans())
    assert {row["customer"] for row in records(book["Trips"])} == set(AWKWARD_NAMES)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]


@pytest.mark.parametrize("extension", [".xlsx", ".csv"])
def test_exported_trips_read_back_as_the_same_plan(extension, tmp_path):
    plans, path = awkward_plans(), tmp_path / f"plan{extension}"
    path.write_bytes(export_bytes(plans, extension))
    assert verify(plans[1].day, path, name=plans[1].label).trips == plans[1].trips


@pytest.mark.parametrize("name", ["Fewest trucks", "Fewest trucks per customer"])
def test_a_plan_is_found_by_either_name(name, tmp_path):
    plans, path = main_plans(), tmp_path / "plan.csv"
    path.write_bytes(export_bytes(plans, ".csv"))
    assert verify(plans[1].day, path, name=name).trips == plans[1].trips


def test_any_table_name_makes_a_sheet():
    tables = [Table(name, (Column("a"),), []) for name in ("a/b", "A B", "x" * 40, "x" * 41)]
    names = openpyxl.load_workbook(io.BytesIO(workbook_bytes(tables))).sheetnames
    assert names == ["a b", "A B 2", "x" * 31, "x" * 26 + " 2"]


def test_the_csv_keeps_names_and_puts_a_tab_before_what_excel_would_run():
    customers = {row["customer"] for row in csv_records(awkward_plans())}
    assert customers == {"\t=1+2", *AWKWARD_NAMES[1:]}
    assert csv_records([eventful_plan()])[1]["unload_at"] == "11:00"


def test_geojson_has_longitude_first_and_follows_the_road_both_ways():
    day = make_day()
    road = replace(day.travel[0], shape=((46.65, 6.4), (46.7, 6.7)))
    out, back, *places = features([solved(replace(day, travel=(road,)), T1=["O1"])])
    line = [[6.5, 46.6], [6.4, 46.65], [6.7, 46.7], [6.6, 46.8]]
    assert (out["geometry"]["coordinates"], back["geometry"]["coordinates"]) == (line, line[::-1])
    assert [f["properties"]["kind"] for f in (out, back, *places)] == [
        *("loaded", "empty", "customer", "factory")
    ]


def test_geojson_keeps_names_and_trips_without_coordinates():
    names = {feature["properties"].get("name") for feature in features(awkward_plans())}
    assert names >= set(AWKWARD_NAMES)
    assert [feature["geometry"] for feature in features(without_coordinates())] == [None] * 12


def test_an_invalid_plan_is_marked_in_every_table_and_in_the_file_name():
    plans = [invalid_plan()]
    book = workbook(plans)
    assert "NOT VALID: T1 is back at 09:40" in book["Summary"]["A3"].value
    rows = [*records(book["Trips"]), *csv_records(plans), features(plans)[0]["properties"]]
    assert {row["status"] for row in rows} == {"NOT VALID"}
    assert file_name(plans, "csv") == "plan-NOT-VALID.csv"


@pytest.mark.parametrize("extension", FORMATS)
def test_every_format_takes_a_plan_without_trips_beside_one_of_another_day(extension):
    empty = declare_shortfalls(solved(two_customers()))
    alone, both = (export_bytes(plans, extension) for plans in ([empty], [empty, eventful_plan()]))
    assert 0 < len(alone) < len(both)


def test_what_cannot_be_exported_is_refused_in_plain_words():
    with pytest.raises(ExportError, match=r"\.docx\. The formats are \.pdf, \.xlsx"):
        export_bytes(main_plans(), ".DOCX")
    with pytest.raises(ExportError, match="no plan"):
        export_bytes([], ".csv")
    with pytest.raises(ExportError, match="no order named O2"):
        export_bytes([replace(main_plans()[1], day=make_day())], ".csv")


def test_a_file_name_is_safe():
    day = make_day(name="../Łódź: orders.xlsx", date=datetime.date(2027, 3, 15))
    assert file_name([solved(day, T1=["O1"])], ".PDF") == "plan-Łódź-orders-2027-03-15.pdf"
