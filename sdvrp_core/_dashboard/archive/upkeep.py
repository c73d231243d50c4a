"""The remembered company, backup and restore."""

from functools import partial

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.archive.saving import reporting
from sdvrp_core._dashboard.day.company import describe
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.words import counted
from sdvrp_core._history.backup import backup, restore
from sdvrp_core._intake.drafts.workbook import cleaned_workbook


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
