"""The button for a plan's run sheets. They mark what has changed since the last download."""

import datetime
from collections.abc import Callable
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.formats import FORMATS, export_bytes, file_name
from sdvrp_core._present.exports.paper.changes import changes_line
from sdvrp_core._present.exports.paper.printed import Printed
from sdvrp_core._present.exports.paper.request import Paper, why_no_sheets
from sdvrp_core._present.text import markdown_text


def sheets_button(
    workspace: Workspace, plan: Plan, label: str = "Download the run sheets", **options: Any
) -> None:
    """Once on a page. `options` are those of `st.download_button`."""
    refusal = why_no_sheets(plan)
    options = {"key": "download_sheets", "icon": ":material/print:"} | options
    button, afresh = st.empty(), None
    if not refusal and (last := _last_sheets(workspace, plan)):
        changed = changes_line(last, Printed.of(plan))
        marked = st.checkbox(
            "Mark the changes",
            help=markdown_text(f"{changed} Untick this if the drivers never got those sheets."),
            **fields.remembered(workspace, f"mark_changes_{last.at}", True),
        )
        afresh = None if marked else last
    with button:
        widgets.download(
            label,
            _maker(workspace, plan, afresh, widgets.local_zone()),
            file_name([plan], ".pdf", "run-sheets"),
            FORMATS[".pdf"].mime,
            **options | ({"disabled": True, "help": markdown_text(refusal)} if refusal else {}),
        )


def sheets_note(workspace: Workspace, plan: Plan) -> str | None:
    """Why there are no sheets, or whose have changed."""
    last = _last_sheets(workspace, plan)
    return why_no_sheets(plan) or (changes_line(last, Printed.of(plan)) if last else None)


def _maker(
    workspace: Workspace, plan: Plan, afresh: Printed | None, zone: datetime.tzinfo | None
) -> Callable[[], bytes]:
    """`afresh` are sheets that the drivers never got."""

    def make() -> bytes:
        last = _last_sheets(workspace, plan)
        since = None if last == afresh else last
        at = datetime.datetime.now(zone).replace(tzinfo=None)
        content = export_bytes([plan], ".pdf", paper=Paper("sheets", plan, since, at))
        printed = Printed.of(plan, at)
        # A tab that still shows an earlier day must not displace the sheets of the open one.
        if workspace.day is None or printed.may_be_for(workspace.day):
            workspace.printed = (printed,) if since is None else (printed, since)
        return content

    return make


def _last_sheets(workspace: Workspace, plan: Plan) -> Printed | None:
    """The same sheets downloaded again, say after a paper jam, keep their marks."""
    earlier = (each for each in workspace.printed if each.may_be_for(plan.day))
    return next((each for each in earlier if each.trips != Printed.of(plan).trips), None)
