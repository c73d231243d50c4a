import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.day import overview, problems, tables

workspace = frame.enter()
widgets.title("Edit the tables")
inputs = workspace.inputs
if inputs is None:
    widgets.empty_page("There is no day yet. Bring one, or try a sample.")

tables.show_tables(workspace, inputs)
with st.container(horizontal=True):
    if inputs.day is not None:
        overview.plan_button(workspace)
    tables.show_cleaned_download(inputs)
problems.show_date_choice(workspace, inputs)
problems.show_problems(workspace, inputs, on_start=False)
