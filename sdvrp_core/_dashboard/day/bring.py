"""The ways to bring a day: files, pasted rows, a sample, or the template to fill in."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.day import undo
from sdvrp_core._dashboard.day.company import remembered_company
from sdvrp_core._dashboard.day.understood import CHOSEN_SHEET, known_mapping
from sdvrp_core._dashboard.state.drops import take_in
from sdvrp_core._dashboard.state.inputs import Files, Inputs
from sdvrp_core._dashboard.state.workspace import Work, Workspace
from sdvrp_core._intake.drafts.workbook import template_workbook
from sdvrp_core._intake.files.sources import Source, pasted
from sdvrp_core._intake.layout.mapping import for_another_day
from sdvrp_core._intake.samples import SAMPLES, sample_source
from sdvrp_core._present.text import markdown_text

_STEPS = {
    "1 · Bring a day": "Your own spreadsheets will do, in English, French, German, Italian or "
    "Spanish. An order list with postcodes is enough to begin.",
    "2 · Compare": "Within seconds you see two plans that can be driven, and what it costs in "
    "hours, money and CO2 to send customers the same trucks.",
    "3 · Take it away": "A summary for the meeting, a run sheet for each driver, and a workbook "
    "with every trip.",
}


def show_steps() -> None:
    st.space("medium")
    for column, (step, text) in zip(st.columns(3, border=True), _STEPS.items(), strict=True):
        with column:
            widgets.heading(step)
            st.write(text)


def show_ways_in(workspace: Workspace) -> None:
    own, sample = st.columns([3, 2], gap="large")
    with own:
        fields.uploader(
            "**Your day:** a workbook, or just today's orders (Excel, OpenDocument or CSV)",
            "files",
            lambda uploads: take_files(workspace, as_sources(uploads)),
            accept_multiple_files=True,
        )
        with st.container(horizontal=True, gap="medium"):
            _paste(workspace)
            widgets.download(
                "Download the template",
                template_workbook,
                "template.xlsx",
                widgets.XLSX,
                type="tertiary",
            )
            undo.show_earlier_work(workspace)
    with sample:
        st.markdown(":small[**Or try a sample day**]")
        with st.container(horizontal=True):
            for key, day in SAMPLES.items():
                st.button(
                    markdown_text(day.label),
                    key=f"sample_{key}",
                    help=markdown_text(day.description),
                    on_click=partial(take_sample, workspace, key),
                    width="stretch",
                )
        widgets.note("The samples are synthetic: made-up customers in real Swiss towns.")


def show_files(workspace: Workspace, inputs: Inputs) -> None:
    """What the day is read from, each with a way to take it out."""
    files = inputs.files
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        for index, source in enumerate(files.sources):
            st.button(
                markdown_text(source.name),
                key=f"remove_{index}",
                icon=":material/close:",
                icon_position="right",
                help="Take this file out.",
                on_click=partial(_remove, workspace, source),
            )
        st.button("Start afresh", key="afresh", type="tertiary", on_click=workspace.clear)


def as_sources(uploads: Sequence[Any]) -> list[Source]:
    return [Source(upload.name, upload.getvalue()) for upload in uploads]


def take_files(workspace: Workspace, sources: Sequence[Source]) -> None:
    company = remembered_company(workspace)
    before = workspace.inputs
    workspace.choices.pop(CHOSEN_SHEET, None)
    mapping = known_mapping(company) | for_another_day(before.files.mapping if before else {})
    take_in(workspace, sources, company=company, mapping=mapping)


def take_sample(workspace: Workspace, key: str) -> None:
    workspace.begin(Work(inputs=Inputs(files=Files(sources=(sample_source(key),), is_sample=True))))


def _remove(workspace: Workspace, source: Source) -> None:
    if (inputs := workspace.inputs) is not None:
        rest = tuple(other for other in inputs.files.sources if other is not source)
        if rest or inputs.files.saved:
            workspace.revise(replace(workspace.work, inputs=inputs.with_files(sources=rest)))
        else:
            workspace.clear()


def _paste(workspace: Workspace) -> None:
    def take() -> None:
        if text := st.session_state["pasted"].strip("\r\n"):
            taken = {s.name for s in workspace.inputs.files.sources} if workspace.inputs else set()
            names = ("Pasted rows", *(f"Pasted rows {n + 2}" for n in range(len(taken))))
            name = next(name for name in names if name not in taken)
            take_files(workspace, [pasted(text, name)])

    with (
        st.popover("Paste rows", icon=":material/content_paste:", type="tertiary"),
        st.form("paste", clear_on_submit=True, border=False, width=560),
    ):
        st.text_area("Copy rows in Excel, with their headers, and paste them here", key="pasted")
        st.form_submit_button("Read these rows", key="read_pasted", on_click=take)
