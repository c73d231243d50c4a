import streamlit as st

from sdvrp_core._dashboard import frame
from sdvrp_core._dashboard.board import component, details, head, incidents
from sdvrp_core._dashboard.plans import choice

workspace = frame.enter()
driven = head.driven_plan(workspace)
head.show_head(workspace, driven)
component.show_board(workspace, driven.plan)
with st.container(key="status_of_rules"):
    choice.show_faults([driven.plan], in_full=True)
    choice.show_short_orders([driven.plan])
details.show_details(workspace, driven.plan)
incidents.show_form(workspace, driven.plan)
