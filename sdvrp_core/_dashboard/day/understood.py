"""How each sheet was read, and the user's own mapping of its table, columns and units."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._history.errors import StoreError
from sdvrp_core._history.layouts import remember_layouts, remembered_layouts
from sdvrp_core._history.records import Company
from sdvrp_core._intake.drafts.draft import ColumnReport, SheetReport
from sdvrp_core._intake.layout.mapping import for_another_day, remap
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.roles import roles_of
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._present.text import markdown_text

CHOSEN_SHEET = "sheet"
MAPPED_KINDS = ("missing_column",)  # problems that only a mapping settles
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
    _show_mapping(workspace, inputs, sheets)
    widgets.bullets(" ".join([str(sheet), *_notes(sheet)]) for sheet in sheets)


def _show_mapping(workspace: Workspace, inputs: Inputs, sheets: Sequence[SheetReport]) -> None:
    troubled = {(p.file, p.sheet) for p in inputs.reading.problems}

    def urgency(n: int) -> tuple[bool, bool]:
        sheet = sheets[n]
        return (sheet.file, sheet.sheet) in troubled, sheet.used and sheet.table == "Orders"

    which, what = st.columns(2)
    numbers = range(len(sheets))
    sheet = sheets[
        which.selectbox(
            "Look at, or correct",
            numbers,
            format_func=lambda n: ", ".join(filter(None, [sheets[n].file, sheets[n].sheet])),
            **fields.remembered(workspace, CHOSEN_SHEET, max(numbers, key=urgency), numbers),
        )
    ]
    # Guesses are filled in, but count only once the user has seen and taken them.
    is_asked = (sheet.file, sheet.sheet) in troubled
    table = sheet.table or (sheet.guess if is_asked else None) or ""
    guessed = {c.header: c.guess for c in sheet.columns if c.guess and table}
    change = partial(_remap, workspace, sheet)
    tables = ["", *TABLES]
    # Keys for each sheet: a late answer about another must not remap this one.
    key = f"sheet_{sheets.index(sheet)}"
    what.selectbox(
        "It holds",
        tables,
        format_func=lambda name: name or "Nothing to read",
        **fields.bound(f"{key}_table", table, lambda name: change(table=name), tables),
    )
    _show_first_rows(sheet)
    if not table:
        return
    if table in inputs.edits:
        widgets.note(f"Reading this sheet otherwise undoes your edits to {table}.")
    titles = ("Column in the file", "For example", "Read as", "" if guessed else "Unit")
    for column, title in zip(st.columns(_WIDTHS), titles, strict=True):
        column.caption(title)

    def correct(columns: Mapping[str, str] | None = None, **more: Any) -> None:
        """Correcting one guess takes the others, as they stand."""
        own = dict(columns or {})
        rest = {header: name for header, name in guessed.items() if name not in own.values()}
        change(table=table, columns=rest | own, **more)

    for index, report in enumerate(sheet.columns[:_MOST_COLUMNS]):
        _show_column(correct, TABLES[table], report, f"{key}_{table}_{index}")
    if guessed:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "Read it like this",
                key="take_guesses",
                type="primary",
                on_click=correct,
            )
            widgets.note(
                "Some columns are guessed from their cells. Correct any that are wrong. "
                "Files with these headers will then be read in the same way."
            )


def _notes(sheet: SheetReport) -> list[str]:
    return [note for note in sheet.notes if note not in str(sheet)]


def _show_first_rows(sheet: SheetReport) -> None:
    import pandas as pd

    cells = {column.header: column.examples for column in sheet.columns[:_MOST_COLUMNS]}
    if any(map(any, cells.values())):
        widgets.table(pd.DataFrame(cells, dtype="str"))


def _show_column(change: Callable[..., None], table: Table, report: ColumnReport, key: str) -> None:
    header, examples, meaning, unit = st.columns(_WIDTHS, vertical_alignment="center")
    header.text(report.header)
    examples.text(" · ".join(list(dict.fromkeys(filter(None, report.examples)))[:3]))
    names = roles_of(table)
    if report.column and report.column not in names:
        meaning.text(report.column)
        return
    options = ["", *names]
    meaning.selectbox(
        markdown_text(f"Read {report.header} as"),
        options,
        # The unit is the file's own, so quantity_kg would mislead.
        format_func=lambda name: name.removesuffix("_kg") or "Leave out",
        label_visibility="collapsed",
        **fields.bound(
            f"{key}_column",
            report.column or report.guess or "",
            lambda to: change(columns={report.header: to}),
            options,
        ),
    )
    if report.guess:
        unit.caption("A guess")
    elif report.column and (units := names[report.column].units):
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
        workspace.inputs = with_mapping(workspace, inputs, mapping)


def known_mapping(company: Company | None) -> dict[str, Any]:
    """For new files: what was chosen for their layouts before."""
    return for_another_day((company.mappings if company else {}) | remembered_layouts())


def with_mapping(workspace: Workspace, inputs: Inputs, mapping: Mapping[str, Any]) -> Inputs:
    """Read the files anew, and remember what has changed for later files of their layout."""
    before = inputs.files.mapping
    try:
        if not inputs.files.is_sample:
            remember_layouts({key: new for key, new in mapping.items() if new != before.get(key)})
    except StoreError as error:
        workspace.tell("warning", str(error))
    anew = replace(inputs.with_files(mapping=mapping), date=inputs.date)
    return anew if inputs.date in (None, *anew.reading.dates) else replace(anew, date=None)
