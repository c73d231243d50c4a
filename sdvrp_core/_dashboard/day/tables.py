"""The day's tables, to mend and add to without uploading again."""

from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.fields import editor
from sdvrp_core._dashboard.state.inputs import Inputs, Rows
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.words import listed
from sdvrp_core._intake.drafts.draft import ROW, Draft
from sdvrp_core._intake.drafts.own_units import InOwnUnits
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.reference import own_columns
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._present.text import markdown_text


def show_tables(workspace: Workspace, inputs: Inputs) -> None:
    troubled = next((p.table for p in inputs.reading.problems if p.table in TABLES), "Orders")
    workspace.choices.setdefault("table", troubled)
    table = TABLES[fields.switch(workspace, "table", "Table", list(TABLES))]
    widgets.note(f"{table.meaning} Double-click a cell to change it; the last line adds a row.")
    if table.name == "Settings" and inputs.settings:
        changed = listed(inputs.settings, most=len(inputs.settings))
        widgets.message("info", [f"Your changes on Start hold over this table for {changed}."])
    if table.name == "Trucks" and inputs.absent:
        widgets.note("The absent trucks chosen on Start hold until you change the column absent.")
    editor(
        f"table_{table.name}",
        _columns(table, inputs.draft),
        partial(_rows, workspace, table.name),
        partial(_set_rows, workspace, table.name),
        num_rows="dynamic",
        height=390,
    )


def show_cleaned_download(inputs: Inputs) -> None:
    widgets.download(
        "Download the cleaned workbook",
        partial(cleaned_workbook, inputs.day or inputs.draft),
        "cleaned.xlsx",
        widgets.XLSX,
        help="The day as it was understood, with your changes, in the template's form.",
    )


def _columns(table: Table, draft: Draft) -> dict[str, Any]:
    columns: dict[str, Any] = {
        ROW: st.column_config.TextColumn(
            "Row", disabled=True, width=60, help="The row that problems refer to."
        )
    }
    filled = {name for row in draft.table(table.name).rows for name in row}
    # An order list that stands alone holds its customers' places.
    own = own_columns(table) if "Customers" in draft.tables else table.columns
    view = InOwnUnits(draft, table.name)
    for column in (c for c in table.columns if c in own or c.name in filled):
        unit = f" {column.unit}".rstrip() if column.default.isdecimal() else ""
        default = f" If empty: {column.default}{unit}." if column.default else ""
        columns[column.name] = st.column_config.TextColumn(
            view.header(column.name), help=markdown_text(column.meaning + default)
        )
    return columns


def _rows(workspace: Workspace, table: str) -> Rows:
    return list(InOwnUnits(workspace.inputs.draft, table).rows) if workspace.inputs else []


def _set_rows(workspace: Workspace, table: str, rows: Rows) -> None:
    if (inputs := workspace.inputs) is not None:
        workspace.inputs = inputs.with_draft(InOwnUnits(inputs.draft, table).with_rows(rows))
