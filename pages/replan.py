import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.plans import choice, replan

workspace = frame.enter()
widgets.title("Pin and replan")
choice.require_plans(workspace)

plan = replan.starting_plan(workspace)
pins, incident = st.columns(2, border=True)
with pins:
    replan.show_pinning(workspace, plan)
with incident:
    replan.show_incident(workspace, plan)
if workspace.replanned is not None:
    replan.show_changes(workspace.replanned)
