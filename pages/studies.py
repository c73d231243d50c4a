import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.archive import study_results, study_setup

workspace = frame.enter()
widgets.title(
    "Studies",
    "One day proves little. Plan many under both objectives, and see what consistency costs.",
)
study = workspace.study
if study is not None and not study.finished:
    study_results.show_progress(study)
    widgets.note("You can go on working, or close the page: the study runs on.")
    st.stop()

with st.expander("Days and scenarios") if study else st.container():
    study_setup.show_day_choice(workspace)
    study_setup.show_scenarios(workspace)
    study_setup.show_start(workspace)
if study is not None:
    study_results.show_outcome(study)
