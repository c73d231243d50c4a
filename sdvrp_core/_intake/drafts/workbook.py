"""Write a day's tables as a canonical workbook: the cleaned one, and the template."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xlsxwriter

from sdvrp_core._domain.day import Day
from sdvrp_core._intake.cells.grid import Fault
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.drafts.draft import ROW, Draft, DraftTable
from sdvrp_core._intake.schema import reference
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.settings import SETTINGS
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._intake.schema.values import read_values

_TEXT_KINDS = ("name", "names", "text")
_TYPED_AS_TEXT = (*_TEXT_KINDS, "spans")
_LISTS = {"flag": ["yes", "no"], "kind": ["factory", "rail", "yard"]}
_STYLES: dict[str, dict[str, object]] = {
    "required": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F4E79"},
    "optional": {"bg_color": "#DDE6F0"},
    "text": {"num_format": "@"},
    "fault": {"num_format": "@", "bg_color": "#FBD9D3"},
    "title": {"bold": True, "font_size": 14},
    "wrapped": {"text_wrap": True, "valign": "top"},
}
_INTRODUCTION = (
    "Replace the example rows, which are synthetic, with your own, and delete those that you do "
    "not need.",
    "Orders, Customers, Trucks and Depots are required, as are the columns with dark headers.",
    'Quantities are kg and durations minutes, unless a header or a cell says otherwise: "27 t".',
    "A place needs lat and lon, or a postcode or town, or its rows in Travel.",
    "Bays say how many trucks can be served at once: see Depots, and site_bays in Settings.",
)


def cleaned_workbook(tables: Day | Draft) -> bytes:
    """An xlsx workbook that reads back as the same day. A draft's bad cells are marked."""
    draft = draft_of(tables, with_server_times=True) if isinstance(tables, Day) else tables
    output = io.BytesIO()
    with _book(output) as (book, styles):
        for name, table in TABLES.items():
            if name in draft.tables or not draft.tables:
                _write_table(book.add_worksheet(name), styles, table, draft.table(name))
    return output.getvalue()


def template_workbook() -> bytes:
    """Every table and column, explained, with a small day that can be planned as it is."""
    draft, output = example_draft(), io.BytesIO()
    with _book(output) as (book, styles):
        _write_guide(book.add_worksheet("Guide"), styles)
        for name, table in TABLES.items():
            _write_table(book.add_worksheet(name), styles, table, draft.table(name))
    return output.getvalue()


@contextmanager
def _book(output: io.BytesIO) -> Iterator[tuple[Any, dict[str, Any]]]:
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        yield book, {name: book.add_format(style) for name, style in _STYLES.items()}


def _write_table(sheet: Any, styles: dict[str, Any], table: Table, draft: DraftTable) -> None:
    used = {name for row in draft.rows for name in row}
    columns = [c for c in table.columns if c.name in used or c in reference.own_columns(table)]
    sheet.freeze_panes(1, 0)
    for index, column in enumerate(columns):
        texts = [row.get(column.name, "") for row in draft.rows]
        width = min(45, max(10, *map(len, [column.name, *texts]))) + 2
        # As text, so that a spreadsheet keeps the id 007 and does not take 1-2 for a date.
        sheet.set_column(
            index, index, width, styles["text"] if column.kind in _TYPED_AS_TEXT else None
        )
        sheet.write_string(
            0, index, column.name, styles["required" if column.required else "optional"]
        )
        _explain(sheet, index, column)
        for number, (row, text) in enumerate(zip(draft.rows, texts, strict=True), 1):
            if (row[ROW], column.name, text) in draft.faults:
                _write_text(sheet, number, index, _still_faulty(column, text), styles["fault"])
            elif column.kind not in _TEXT_KINDS and _is_plain_number(text):
                sheet.write_number(number, index, float(text))
            elif text:
                _write_text(sheet, number, index, text, styles["text"])


def _is_plain_number(text: str) -> bool:
    """A typed "15.000" may mean fifteen thousand, and stays as it is."""
    return bool(re.fullmatch(r"-?\d{1,15}(\.(\d{1,2}|\d{4,}))?|-?0\.\d{3}", text))


def _still_faulty(column: Column, text: str) -> str:
    """300 that may be tonnes or kg must not pass for kg under its new header."""
    value = read_values(column, [text], column.unit or None).by_cell[text]
    return text if isinstance(value, Fault) or column.kind in _TEXT_KINDS else f"{text} (unclear)"


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for markup
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _explain(sheet: Any, index: int, column: Column) -> None:
    """Show the meaning when the header is selected, and offer a list where there is one."""
    _, holds, if_empty, meaning = reference.column_row(column)
    message = f"{meaning}\nHolds: {holds}" + (f"\nIf empty: {if_empty}" if if_empty else "")
    hint = {"validate": "any", "input_title": column.name, "input_message": message}
    sheet.data_validation(0, index, 0, index, hint)
    if column.kind in _LISTS:
        offer = {"validate": "list", "source": _LISTS[column.kind], "show_error": False}
        sheet.data_validation(1, index, 2000, index, offer)


def _write_guide(sheet: Any, styles: dict[str, Any]) -> None:
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for index, width in enumerate((28, 22, 22, 90)):
        sheet.set_column(index, index, width)
    sheet.write_string(0, 0, "How to fill in this workbook", styles["title"])
    sheet.write_column(1, 0, _INTRODUCTION)
    sections = [
        (
            f"{table.name}{' (required)' if table.required else ''}",
            table.meaning,
            reference.COLUMN_HEADINGS,
            list(map(reference.column_row, reference.own_columns(table))),
        )
        for table in TABLES.values()
    ]
    settings = list(map(reference.setting_row, SETTINGS.values()))
    about = "Copy a name into the sheet Settings to change it."
    sections.append(("The settings", about, reference.SETTING_HEADINGS, settings))
    at = len(_INTRODUCTION) + 2
    for title, meaning, headings, rows in sections:
        sheet.write_string(at, 0, title, styles["title"])
        sheet.write_string(at + 1, 0, meaning)
        sheet.write_row(at + 2, 0, headings, styles["required"])
        for offset, row in enumerate(rows, 3):
            sheet.write_row(at + offset, 0, row, styles["wrapped"])
        at += len(rows) + 4


_TABLES = {
    "Orders": """
        order | customer         | product | quantity_kg | exact | earliest | latest
        O1    | Site Lausanne    | CEM I   | 54000       | no    |          |
        O2    | Site Lausanne    | Lime    | 12000       | yes   |          |
        O3    | Concrete Yverdon | CEM I   | 27000       | no    | 07:00    | 11:00
        O4    | Precast Nyon     | CEM I   | 80000       | no    |          |
    """,
    "Customers": """
        customer         | lat   | lon  | unload_min | closed
        Site Lausanne    | 46.53 | 6.63 | 35         | 12:00-13:00
        Concrete Yverdon | 46.78 | 6.64 | 30         |
        Precast Nyon     | 46.38 | 6.24 | 45         |
    """,
    "Trucks": """
        truck | capacity_kg | start | rail | rented | driver | cost_per_hour | co2_kg_per_km
        T1    | 27000       | 06:00 | no   | no     | D1     | 110           | 0.95
        T2    | 27000       | 06:00 | yes  | no     | D2     | 120           | 0.9
        T3    | 26000       | 07:00 | no   | yes    |        | 150           | 1.05
    """,
    "Depots": """
        depot       | kind    | lat   | lon  | load_min | bays
        Factory     | factory | 46.66 | 6.55 | 20       | 3
        Rail Geneva | rail    | 46.22 | 6.08 | 30       | 1
    """,
    "Drivers": """
        driver | available_min | barred_products
        D1     | 540           |
        D2     | 510           | Lime
    """,
    "Stock": """
        depot       | product | quantity_kg
        Rail Geneva | CEM I   | 58000
    """,
    "Settings": """
        name       | value
        site_bays  | 1
        max_trucks | none
    """,
}


def example_draft() -> Draft:
    draft = Draft(name="Template")
    for name, text in _TABLES.items():
        header, *rows = ([c.strip() for c in line.split("|")] for line in text.strip().splitlines())
        draft = draft.with_rows(name, [dict(zip(header, row, strict=True)) for row in rows])
    return draft
