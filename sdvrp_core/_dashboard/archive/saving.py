"""Save plans or the day to the history; forget the company; back up and restore."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.day.company import describe
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._history.backup import backup, restore
from sdvrp_core._history.errors import StoreError
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._present.words.names import day_title


@contextmanager
def reporting(workspace: Workspace, success: str = "") -> Iterator[None]:
    """Turn the outcome of a change to the store into a message."""
    try:
        yield
    except StoreError as error:
        workspace.tell("error", str(error))
    else:
        if success:
            workspace.tell("success", success)


def show_save(workspace: Workspace) -> None:
    plans, day = workspace.plans, workspace.day
    if (titled := plans[0].day if plans else day) is None:
        return
    with (
        st.form("save", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input("Name", key="save_name", placeholder=day_title(titled), width=360)
        if plans:
            st.form_submit_button(
                "Save the plans" if len(plans) > 1 else "Save the plan",
                key="save_plans",
                icon=":material/save:",
                on_click=partial(_save, workspace, titled, plans),
            )
        if day:
            st.form_submit_button(
                "Save only the day" if plans else "Save the day",
                key="save_day",
                on_click=partial(_save, workspace, day),
            )
        if workspace.user:
            st.checkbox("Colleagues may open it", key="save_shared")


def _save(workspace: Workspace, day: Day, plans: Sequence[Plan] = ()) -> None:
    """What the page shows: another tab may have opened another day since."""
    name = st.session_state["save_name"].strip() or day_title(day) or "Unnamed day"
    shared = st.session_state.get("save_shared", False)
    with reporting(workspace, f"Saved to the history as “{name}”."):
        if plans:
            workspace.store.save_plans(plans, name, shared=shared)
        else:
            workspace.store.save_day(day, name, shared=shared)


def show_company(workspace: Workspace) -> None:
    widgets.heading("Remembered company")
    company = workspace.store.company()
    if company is None:
        widgets.note("None yet. Bring a day on Start, and choose to remember the company there.")
        return
    widgets.note(f"{describe(company)}.")
    with st.container(horizontal=True):
        make = partial(cleaned_workbook, company.day)
        widgets.download("Download it as a workbook", make, "company.xlsx", widgets.XLSX)
        with st.popover("Forget it"):
            st.write("Forget it for the whole team? Saved days and plans stay.")
            st.button(
                "Forget", key="forget", on_click=partial(_forget, workspace, company.revision)
            )


def show_backup(workspace: Workspace) -> None:
    widgets.heading("Backup")
    scope = "everything that you may open" if workspace.user else "all saved days and plans"
    widgets.note(f"One file holds the company and {scope}.")
    with st.container(horizontal=True):
        make = partial(backup, workspace.store)
        widgets.download("Download a backup", make, "sdvrp-backup.sqlite3", "application/x-sqlite3")
        with st.popover("Restore"), st.form("restore", clear_on_submit=True, border=False):
            st.file_uploader(
                "Restoring adds the days and plans that are missing, and replaces the "
                "remembered company for the whole team",
                key="backup_file",
            )
            st.form_submit_button(
                "Restore it", key="restore_it", on_click=partial(_restore, workspace)
            )


def _forget(workspace: Workspace, revision: int) -> None:
    with reporting(workspace, "The company is forgotten."):
        workspace.store.delete_company(revision=revision)
        workspace.company_revision = 0


def _restore(workspace: Workspace) -> None:
    if (upload := st.session_state["backup_file"]) is None:
        workspace.tell("error", "Choose a backup file first.")
        return
    with reporting(workspace):
        done = restore(workspace.store, upload.getvalue())
        company = ", and the company" if done.company else ""
        added = f"{counted(done.days, 'day')} and {counted(done.plans, 'set')} of plans"
        workspace.tell("success", f"Restored {added}{company}.")
