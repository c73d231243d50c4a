import streamlit as st

from sdvrp_core._dashboard import frame, navigation, widgets
from sdvrp_core._dashboard.plans import choice, comparison, remedies
from sdvrp_core._present.charts.customers import customers_chart
from sdvrp_core._present.report import Report
from sdvrp_core._present.words.headline import headline

workspace = frame.enter(live=True)
first = st.container(key="data_warnings")
plans = choice.shown_plans(workspace, "Compare", lead=headline)
report = Report.of(plans)
with first:
    comparison.show_data_warnings(workspace, report)
comparison.show_recommendation(workspace, report)
choice.show_faults(plans, in_full=True)
remedies.show_remedies(workspace, plans)
choice.show_short_orders(plans)
comparison.show_figures(report.plans, report.lead_rows)
comparison.show_notes(report)
with st.expander("More figures"):
    comparison.show_figures(report.plans, report.more_rows)

folds, customers = st.columns([6, 5], gap="large")
with folds:
    comparison.show_folds(workspace, report)
    with st.container(horizontal=True):
        navigation.link("tradeoff", "See every plan in between")
        navigation.link("download", "Take it away")
with customers:
    widgets.chart(customers_chart(report.plans, dark=widgets.is_dark()), "customers")
