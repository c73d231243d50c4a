"""Every export of the plans on show."""

import datetime
from collections.abc import Sequence
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.plans.choice import driven_select
from sdvrp_core._dashboard.plans.comparison import offer_the_recommended
from sdvrp_core._dashboard.plans.sheets import sheets_button, sheets_note
from sdvrp_core._dashboard.plans.yard import variation
from sdvrp_core._dashboard.state.plan_list import same_day
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.formats import FORMATS, export_bytes, file_name
from sdvrp_core._present.exports.paper.request import Paper, Parts
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.names import day_facts, plan_name, report_title

_ALL = "All plans on show"


def show_downloads(workspace: Workspace, plans: Sequence[Plan]) -> None:
    # Tabs share the open day, so after any click here it may be another one.
    days = dict.fromkeys(f"{report_title(plan.day)}. {day_facts(plan.day)}." for plan in plans)
    st.markdown(markdown_text(" ".join(days)))
    meeting, drivers = st.columns(2, border=True)
    with meeting:
        _describe(
            "For a meeting",
            "Two pages: the answer, the figures, the maps, surplus and remainder, the trade-off.",
        )
        summary_button(workspace, plans, type="primary")
    with drivers:
        _show_sheets(workspace)
    widgets.heading("Other files")
    plans = _chosen(workspace, plans)
    for column, (extension, kind) in zip(
        st.columns(len(FORMATS), border=True), FORMATS.items(), strict=True
    ):
        with column:
            _describe(kind.title, kind.description)
            label, key = f"Download {extension}", f"download{extension}"
            _button(workspace, plans, label, extension, key=key, width="stretch")


def summary_button(workspace: Workspace, plans: Sequence[Plan], **options: Any) -> None:
    label = "Download the summary"
    _button(workspace, plans, label, ".pdf", "summary", key="download_summary", **options)


def _describe(title: str, description: str) -> None:
    st.markdown(f"**{markdown_text(title)}**")
    with st.container(height="stretch"):
        widgets.note(description)


def _show_sheets(workspace: Workspace) -> None:
    _describe("For the drivers", "A sheet for each truck, with addresses, windows and signatures.")
    plan = (workspace.plan_list.driven or workspace.plan_list.entries[0]).plan
    driven_select(workspace)
    offer_the_recommended(workspace)
    if note := sheets_note(workspace, plan):
        widgets.note(note)
    with st.container(horizontal=True, vertical_alignment="center"):
        sheets_button(workspace, plan, type="primary")


def _button(
    workspace: Workspace,
    plans: Sequence[Plan],
    label: str,
    extension: str,
    parts: Parts = "both",
    **options: Any,
) -> None:
    curve, entries = workspace.curve, workspace.plan_list.by_name
    fits = curve and all(same_day(curve.made_from, entries[plan_name(p)].made_from) for p in plans)
    tradeoff = curve.tradeoff if curve and fits else None
    percent, zone = variation(workspace), widgets.local_zone()

    def make() -> bytes:
        paper = Paper(parts, at=datetime.datetime.now(zone))
        return export_bytes(plans, extension, tradeoff=tradeoff, variation=percent, paper=paper)

    name = file_name(plans, extension, "summary" if parts == "summary" else "plan")
    widgets.download(label, make, name, FORMATS[extension].mime, **options)


def _chosen(workspace: Workspace, plans: Sequence[Plan]) -> Sequence[Plan]:
    if len(plans) == 1:
        return plans
    options = [_ALL, *map(plan_name, plans)]
    chosen = st.radio(
        "Plans in these files",
        options,
        format_func=markdown_text,
        horizontal=True,
        label_visibility="collapsed",
        **fields.remembered(workspace, "download_of", _ALL, options),
    )
    return [plan for plan in plans if chosen in (_ALL, plan_name(plan))]
