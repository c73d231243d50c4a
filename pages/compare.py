import streamlit as st

from sdvrp_core._dashboard import frame, navigation, widgets
from sdvrp_core._dashboard.plans import choice, comparison, yard
from sdvrp_core._present.charts.customers import customers_chart
from sdvrp_core._present.words.headline import headline

workspace = frame.enter(live=True)
plans = choice.shown_plans(workspace, "Compare", lead=headline)
choice.show_faults(plans, in_full=True)

figures, customers = st.columns([6, 5], gap="large")
with figures:
    comparison.show_figures(plans)
    comparison.show_remarks(plans)
with customers:
    widgets.chart(customers_chart(plans, dark=widgets.is_dark()), "customers")

yard.show_dry_run(workspace, plans)
if len(plans) > 1:
    with st.expander("What differs"):
        comparison.show_differences(workspace, plans)
with st.expander("Solver details"):
    comparison.show_solver_details(plans)
with st.container(horizontal=True, gap="large"):
    navigation.link("tradeoff", "See the plans in between")
    navigation.link("download", "Take it away")
