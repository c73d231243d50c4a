import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.plans import choice
from sdvrp_core._present.charts.orders import orders_chart
from sdvrp_core._present.charts.stock import stock_chart
from sdvrp_core._present.tables.frames import readable

workspace = frame.enter()
plans = choice.shown_plans(
    workspace,
    "Orders",
    "Trucks drive full, so an order gets a little more (surplus) or less (remainder) than it asks.",
)
choice.show_faults(plans)
widgets.chart(orders_chart(plans, dark=widgets.is_dark()), "orders")
with st.expander("Every order as a table"):
    widgets.table(readable(plans, "orders"))

if (stock := stock_chart(plans, dark=widgets.is_dark())) is not None:
    widgets.heading("Stock at the rail depots")
    widgets.chart(stock, "stock_used")
