import streamlit as st

from sdvrp_core._dashboard import frame, navigation, widgets
from sdvrp_core._dashboard.plans import choice, yard
from sdvrp_core._present.charts.timeline import timeline_chart
from sdvrp_core._present.tables.frames import readable

workspace = frame.enter()
plans = choice.shown_plans(workspace, "Trucks")
with st.container(horizontal=True):
    plan = choice.one_plan(workspace, plans)
    trucks = choice.truck_filter(workspace, [plan])
choice.show_faults([plan])
widgets.chart(timeline_chart(plan, trucks=trucks, dark=widgets.is_dark()), "timeline")
yard.show_bays(plan)
yard.show_dry_run(workspace, [plan])

for title, name in (("Trips", "trips"), ("Each truck's day", "trucks")):
    table = readable([plan], name)
    widgets.heading(title)
    widgets.table(table[table["Truck"].isin(trucks)] if trucks else table)
with st.container(horizontal=True, gap="large"):
    navigation.link("check", "Move trips by hand")
    navigation.link("replan", "Pin trips, or replan after a breakdown")
