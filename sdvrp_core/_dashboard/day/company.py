"""The remembered company: use it under today's orders, and save it without overwriting."""

import datetime
from dataclasses import replace
from functools import partial

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.words import counted
from sdvrp_core._history.errors import ConflictError, StoreError
from sdvrp_core._history.records import Company

_CONFLICT = "company_conflict"


def remembered_company(workspace: Workspace) -> Company | None:
    """A damaged database does not stop planning. The panels below report it."""
    try:
        return workspace.store.company()
    except StoreError:
        return None


def describe(company: Company) -> str:
    day = company.day
    by = f" by {company.saved_by}" if company.saved_by else ""
    return (
        f"{counted(len(day.customers), 'customer')}, {counted(len(day.trucks), 'truck')} and "
        f"{counted(len(day.depots), 'depot')}, saved {widgets.local_time(company.saved_at)}{by}"
    )


def show_routine_hint(workspace: Workspace) -> None:
    with widgets.store_errors():
        if company := workspace.store.company():
            text = f"Your company is remembered: {describe(company)}. Drop today's orders above."
            widgets.message("info", [text])


def show_company_switch(workspace: Workspace, inputs: Inputs) -> None:
    """Only for files that bring no fleet of their own."""
    files = inputs.files
    with widgets.store_errors():
        if files.lacks_company and (files.company or workspace.store.company()):
            st.toggle(
                "Use the remembered customers, trucks and depots",
                **fields.bound("use_company", bool(files.company), partial(_use, workspace)),
            )


def show_remember(workspace: Workspace) -> None:
    if conflict := workspace.choices.get(_CONFLICT):
        widgets.message("warning", [conflict])
        with st.container(horizontal=True):
            st.button("Keep theirs", key="keep_theirs", on_click=partial(_give_way, workspace))
            st.button(
                "Replace it with mine",
                key="save_anyway",
                on_click=partial(_remember, workspace, workspace.begun_at, _revision(workspace)),
            )
        return
    widgets.note(
        "Keeps customers, trucks, drivers, depots, stock, travel times, column mappings and "
        "settings, so that tomorrow the orders are enough. There is one set for the whole team."
    )
    if company := remembered_company(workspace):
        widgets.note(f"It replaces what is remembered now: {describe(company)}.")
    if workspace.company_revision is None:
        workspace.company_revision = company.revision if company else 0
    st.button(
        "Remember this company for the whole team",
        key="remember",
        on_click=partial(_remember, workspace, workspace.begun_at, workspace.company_revision),
    )


def _revision(workspace: Workspace) -> int:
    company = remembered_company(workspace)
    return company.revision if company else 0


def _use(workspace: Workspace, wanted: bool) -> None:
    company = remembered_company(workspace) if wanted else None
    if workspace.inputs is not None:
        workspace.inputs = workspace.inputs.with_files(company=company.day if company else None)
    if company:
        workspace.company_revision = company.revision


def _give_way(workspace: Workspace) -> None:
    workspace.choices.pop(_CONFLICT, None)
    if workspace.inputs is not None and workspace.inputs.files.company:
        _use(workspace, True)


def _remember(workspace: Workspace, begun_at: datetime.datetime, revision: int) -> None:
    if workspace.begun_at != begun_at:
        workspace.tell("warning", "Another tab has opened another day, so nothing was remembered.")
        return
    workspace.choices.pop(_CONFLICT, None)
    inputs = workspace.inputs
    if inputs is None or (day := inputs.reading.day) is None:
        return
    if inputs.stock is not None:
        day = replace(day, stock=inputs.stock)
    try:
        company = workspace.store.save_company(
            day, mappings=inputs.files.mapping, revision=revision
        )
    except ConflictError as error:
        workspace.choices[_CONFLICT] = str(error)
    except StoreError as error:
        workspace.tell("error", str(error))
    else:
        workspace.company_revision = company.revision
        workspace.tell("success", f"Remembered: {describe(company)}.")
