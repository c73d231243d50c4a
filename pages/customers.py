import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.plans import choice, customers
from sdvrp_core._present.charts.customers import spread_chart
from sdvrp_core._present.charts.grid import fits_a_grid, grid_chart
from sdvrp_core._present.words.names import named

workspace = frame.enter()
plans = choice.shown_plans(
    workspace, "Customers", "Which trucks each customer sees. The fewer, the better."
)
choice.show_faults(plans)

if all(map(fits_a_grid, plans)):
    # On a phone the grids have no room, and the list below says the same.
    with st.container(key="wide_only"):
        side_by_side = len(plans) == 2 and all(len(plan.tours) <= 14 for plan in plans)
        places = st.columns(2, gap="large") if side_by_side else [st.container() for _ in plans]
        for place, (name, plan) in zip(places, named(plans), strict=True):
            with place:
                widgets.heading(name)
                widgets.chart(grid_chart(plan, dark=widgets.is_dark()), f"grid_{name}")
        widgets.heading("Each customer’s trucks")
else:
    widgets.chart(spread_chart(plans, dark=widgets.is_dark()), "spread")
customers.show_customers(workspace, plans)
