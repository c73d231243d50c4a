import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.archive import entries, saving

workspace = frame.enter()
widgets.title(
    "History",
    "What you save is yours alone, unless you share it."
    if workspace.user
    else "There is no log-in, so everyone who opens this planner sees what is saved here.",
)
with widgets.store_errors():
    saved = entries.saved_entries(workspace)
    if saved:
        entries.show_entries(workspace, saved)
    else:
        widgets.message("info", ["Nothing is saved yet. Plan a day, and save it here."])
    if workspace.plans or workspace.day:
        widgets.heading("Save what is open")
        saving.show_save(workspace)

    company, backup = st.columns(2, border=True)
    with company:
        saving.show_company(workspace)
    with backup:
        saving.show_backup(workspace)
