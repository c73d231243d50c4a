import streamlit as st

from sdvrp_core._dashboard import fields, frame, widgets
from sdvrp_core._dashboard.plans import choice
from sdvrp_core._present.maps.routes import map_html, map_message
from sdvrp_core._travel.shapes import with_road_shapes

workspace = frame.enter()
plans = choice.shown_plans(workspace, "Map")
choice.show_faults(plans)
if message := map_message(plans):
    widgets.message("info", [message])

with st.container(horizontal=True, vertical_alignment="center", gap="large"):
    trucks = choice.truck_filter(workspace, plans)
    tiles = st.toggle(
        "Street map",
        help="Needs the internet. Without it, the map shows borders, lakes and towns.",
        **fields.remembered(workspace, "tiles", True),
    )
if html := map_html(with_road_shapes(plans), trucks=trucks, tiles=tiles, dark=widgets.is_dark()):
    st.iframe(html, height=570, alt="Map of the trucks' routes")
