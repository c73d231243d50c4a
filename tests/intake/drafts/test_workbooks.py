import io
from dataclasses import fields
from pathlib import Path

import openpyxl
import pytest

from sdvrp_core._domain import tables
from sdvrp_core._domain.settings import Settings
from sdvrp_core._intake.checks.build import build_day
from sdvrp_core._intake.drafts.workbook import cleaned_workbook, example_draft, template_workbook
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.read import read
from sdvrp_core._intake.samples import sample_source
from sdvrp_core._intake.schema.reference import manual_tables, own_columns
from sdvrp_core._intake.schema.settings import SETTINGS
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._intake.schema.values import column_text
from tests.intake.made_files import read_day, with_orders


def read_back(day):
    return read_day(Source(f"{day.name}.xlsx", cleaned_workbook(day)))


def test_a_cleaned_workbook_reads_back_as_the_same_day():
    day = read_day(sample_source("small")).with_settings(
        break_after_driving_min=270, rail_time_share=0.875
    )
    assert read_back(day) == day


@pytest.mark.parametrize(
    "name",
    [
        "=1+2",
        "<img src=x onerror=a>",
        "{{7*7}}",
        "Łódź & Söhne",
        "007",
        "<r>x</r>",
        "1-2",
        "a; b",
        "@x",
    ],
)
def test_users_text_stays_text(name):
    draft = example_draft()
    order = {
        "order": name,
        "customer": name,
        "product": name,
        "quantity_kg": 9000,
        "postcode": "1400",
    }
    truck = {"truck": name, "capacity_kg": 9000, "barred_customers": name, "drive_factor": 1.125}
    draft = draft.with_rows("Orders", [order]).with_rows("Trucks", [truck])
    day = build_day(draft, date="2027-03-04").require()
    assert (day.orders[0].customer, day.trucks[0].barred_customers) == (name, (name,))
    assert read_back(day) == day
    cell = openpyxl.load_workbook(io.BytesIO(cleaned_workbook(day)))["Orders"]["B2"]
    assert (cell.value, cell.data_type) == (name, "s")


def test_a_cell_in_doubt_is_still_in_doubt_in_the_cleaned_workbook():
    draft = with_orders("customer;quantity\nAlpha;300\nGamma;a lot").draft
    problems = read(Source("cleaned.xlsx", cleaned_workbook(draft))).problems
    assert [problem.rows for problem in problems] == [(2,), (3,)]


def test_the_template_has_every_column_explained_and_can_be_planned():
    data = template_workbook()
    book = openpyxl.load_workbook(io.BytesIO(data))
    guide = {(row[0], row[3]) for row in book["Guide"].values}
    for name, table in TABLES.items():
        assert next(book[name].values) == tuple(column.name for column in own_columns(table))
        assert {(column.name, column.meaning) for column in own_columns(table)} <= guide
    reading = read(Source("template.xlsx", data))
    assert len(reading.require().orders) == 4
    assert [reading.day.bays(at) for at in ("Factory", "Rail Geneva", "Precast Nyon")] == [3, 1, 1]
    assert not reading.draft.warnings


def test_the_manual_agrees_with_the_declaration():
    manual = (Path(__file__).parents[3] / "docs" / "tables.md").read_text(encoding="utf-8")
    assert manual_tables() in manual, (
        "paste in the output of python -m sdvrp_core._intake.schema.reference"
    )


@pytest.mark.parametrize("name", sorted(TABLES.keys() - {"Settings"}))
def test_the_declaration_agrees_with_the_days_rows(name):
    own = {field.name: field for field in fields(getattr(tables, name.removesuffix("s")))}
    declared = {column.attribute or column.name: column for column in own_columns(TABLES[name])}
    declared.pop("absent", None)  # such a truck is no row of the day
    assert declared.keys() == own.keys() - {"source", "km_estimated", "shape"}
    for attribute, column in declared.items():
        default = own[attribute].default
        if isinstance(default, int | float):
            assert column.default == column_text(column, default)


def test_every_setting_has_help():
    assert SETTINGS.keys() == {field.name for field in fields(Settings)}
