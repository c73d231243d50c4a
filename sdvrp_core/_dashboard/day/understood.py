"""How each sheet was read, and the user's own mapping of its table, columns and units."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._intake.drafts.draft import ColumnReport, SheetReport
from sdvrp_core._intake.layout.mapping import remap
from sdvrp_core._intake.layout.spread import columns_of
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._present.text import markdown_text

CHOSEN_SHEET = "sheet"
MAPPED_KINDS = ("missing_column", "sheet")  # problems that a mapping settles
_MOST_COLUMNS = 200
_WIDTHS = (3, 4, 4, 3)


def needs_mapping(workspace: Workspace, inputs: Inputs) -> bool:
    """Also once the user has begun, so that the panel does not close under their hands."""
    if CHOSEN_SHEET in workspace.choices:
        return True
    unread = "Orders" in inputs.draft.missing and bool(inputs.draft.sheets)
    return unread or any(p.kind in MAPPED_KINDS for p in inputs.reading.problems)


def show_sheets(workspace: Workspace, inputs: Inputs) -> None:
    sheets = inputs.files.draft.sheets
    if not sheets:
        widgets.note("No file has been read.")
        return
    listing, form = st.columns([2, 3], gap="large")
    with listing:
        widgets.bullets(" ".join([str(sheet), *_notes(sheet)]) for sheet in sheets)
    with form:
        _show_mapping(workspace, inputs, sheets)


def _show_mapping(workspace: Workspace, inputs: Inputs, sheets: Sequence[SheetReport]) -> None:
    troubled = {(p.file, p.sheet) for p in inputs.reading.problems}
    first = next((n for n, s in enumerate(sheets) if (s.file, s.sheet) in troubled), 0)
    which, what = st.columns(2)
    sheet = sheets[
        which.selectbox(
            "Look at, or correct",
            range(len(sheets)),
            format_func=lambda n: ", ".join(filter(None, [sheets[n].file, sheets[n].sheet])),
            **fields.remembered(workspace, CHOSEN_SHEET, first, range(len(sheets))),
        )
    ]
    change = partial(_remap, workspace, sheet)
    tables = ["", *TABLES]
    # Keys for each sheet: a late answer about another must not remap this one.
    key = f"sheet_{sheets.index(sheet)}"
    what.selectbox(
        "It holds",
        tables,
        format_func=lambda name: name or "Nothing to read",
        **fields.bound(f"{key}_table", sheet.table or "", lambda name: change(table=name), tables),
    )
    if sheet.table:
        if sheet.table in inputs.edits:
            widgets.note(f"Reading this sheet otherwise undoes your edits to {sheet.table}.")
        titles = ("Column in the file", "For example", "Read as", "Unit")
        for column, title in zip(st.columns(_WIDTHS), titles, strict=True):
            column.caption(title)
        for index, report in enumerate(sheet.columns[:_MOST_COLUMNS]):
            _show_column(change, TABLES[sheet.table], report, f"{key}_{sheet.table}_{index}")


def _notes(sheet: SheetReport) -> list[str]:
    return [note for note in sheet.notes if note not in str(sheet)]


def _show_column(change: "partial[None]", table: Table, report: ColumnReport, key: str) -> None:
    header, examples, meaning, unit = st.columns(_WIDTHS, vertical_alignment="center")
    header.text(report.header)
    examples.text(" · ".join(report.examples))
    names = {column.name: column for column in columns_of(table)}
    if report.column and report.column not in names:
        meaning.text(report.column)
        return
    options = ["", *names]
    meaning.selectbox(
        markdown_text(f"Read {report.header} as"),
        options,
        format_func=lambda name: name or "Leave out",
        label_visibility="collapsed",
        **fields.bound(
            f"{key}_column",
            report.column or "",
            lambda to: change(columns={report.header: to}),
            options,
        ),
    )
    if report.column and (units := names[report.column].units):
        unit.selectbox(
            markdown_text(f"Unit of {report.header}"),
            units,
            placeholder="Not stated",
            label_visibility="collapsed",
            **fields.bound(
                f"{key}_{report.column}_unit",
                report.unit if report.unit in units else None,
                lambda to: change(units={report.header: to or ""}),
                units,
            ),
        )


def _remap(workspace: Workspace, sheet: SheetReport, **changes: Any) -> None:
    inputs = workspace.inputs
    if inputs is not None and sheet in inputs.files.draft.sheets:
        workspace.choices[CHOSEN_SHEET] = inputs.files.draft.sheets.index(sheet)
        mapping = remap(dict(inputs.files.mapping), sheet, **changes)
        workspace.inputs = inputs.with_files(mapping=mapping)
