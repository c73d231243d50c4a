import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.plans import choice
from sdvrp_core._present.charts.grid import grid_chart
from sdvrp_core._present.tables.frames import readable
from sdvrp_core._present.words.names import named

workspace = frame.enter()
plans = choice.shown_plans(
    workspace, "Customers", "Which trucks each customer sees. The fewer marks in a row, the better."
)
choice.show_faults(plans)

side_by_side = len(plans) == 2 and all(len(plan.tours) <= 14 for plan in plans)
places = st.columns(2, gap="large") if side_by_side else [st.container() for _ in plans]
for place, (name, plan) in zip(places, named(plans), strict=True):
    with place:
        widgets.heading(name)
        widgets.chart(grid_chart(plan, dark=widgets.is_dark()), f"grid_{name}")
widgets.heading("Different trucks for each customer")
widgets.table(readable(plans, "customers"))
