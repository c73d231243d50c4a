import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.archive import studies

workspace = frame.enter()
widgets.title(
    "Studies",
    "One day proves little. Plan many under both objectives, and see what consistency costs.",
)
study = workspace.study
if study is not None and not study.finished:
    studies.show_progress(study)
    widgets.note("You can go on working, or close the page: the study runs on.")
    st.stop()

with st.expander("Days and scenarios") if study else st.container():
    studies.show_day_choice(workspace)
    studies.show_scenarios(workspace)
    studies.show_start(workspace)
if study is not None:
    studies.show_outcome(study)
