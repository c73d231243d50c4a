import streamlit as st

from sdvrp_core._dashboard import frame, widgets
from sdvrp_core._dashboard.plans import check, comparison, trip_editor, yard
from sdvrp_core._present.charts.timeline import timeline_chart
from sdvrp_core._present.tables.frames import readable

workspace = frame.enter()
own = workspace.own_plan
if own is None:
    widgets.title("Check my plan", "See a plan's times, its figures and every rule that it breaks.")
    if workspace.day is None:
        widgets.empty_page("Bring the day first, then the plan that you made for it.")
    check.show_sources(workspace)
    check.show_upload_choice(workspace)
    st.stop()

with st.container(horizontal=True, vertical_alignment="center"):
    widgets.title("Check my plan")
    with st.popover("Check another plan"), st.container(width=900):
        check.show_sources(workspace)
check.show_upload_choice(workspace)
trip_editor.show_trip_editor(workspace, own)
check.show_verdict(workspace, own)
if own.plan.trips:
    widgets.chart(timeline_chart(own.plan, dark=widgets.is_dark()), "own_timeline")
    comparison.show_figures([*workspace.rivals(own), own.plan])
    widgets.table(readable([own.plan], "trips"))
    yard.show_bays(own.plan)
    yard.show_dry_run(workspace, [own.plan])
check.show_rules_choice(workspace, own)
