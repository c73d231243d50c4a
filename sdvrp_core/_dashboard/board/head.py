"""The line above the board: which plan is driven, and what can be done to it as a whole."""

from functools import partial
from typing import NoReturn

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.board import actions, incidents, own_plan, replanning
from sdvrp_core._dashboard.day.overview import plan_button
from sdvrp_core._dashboard.plans.choice import driven_select
from sdvrp_core._dashboard.plans.sheets import sheets_button
from sdvrp_core._dashboard.state.plan_list import ListedPlan, same_day
from sdvrp_core._dashboard.state.workspace import Workspace


def driven_plan(workspace: Workspace) -> ListedPlan:
    """With none, the page ends here, with the ways to get one."""
    return workspace.plan_list.driven or _show_ways_to_a_plan(workspace)


def _show_ways_to_a_plan(workspace: Workspace) -> NoReturn:
    widgets.title("Board", "Every truck's day on one screen, to change by hand or to replan.")
    if workspace.day is None:
        widgets.empty_page("There is no plan yet. Bring a day, or try a sample, and plan it.")
    if workspace.run is None:
        widgets.message("info", ["Your day is read, but not planned yet."])
        plan_button(workspace)
    else:
        widgets.message("info", ["The first plan will appear here as soon as it is found."])
    own_plan.show_sources(workspace)
    own_plan.show_upload_choice(workspace)
    st.stop()


def show_head(workspace: Workspace, driven: ListedPlan) -> None:
    busy = actions.is_replanning(workspace)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Board", anchor=False, width="content")
        driven_select(workspace, width=300, disabled=busy)
        with st.popover("Own plan", icon=":material/upload:", disabled=busy or not workspace.day):
            own_plan.show_sources(workspace)
        st.space("stretch")
        kinds = {title: kind for kind, title in incidents.TITLES.items()}
        icon = ":material/report:"
        if title := st.menu_button("Report", list(kinds), key="what", icon=icon, disabled=busy):
            incidents.ask(kinds[title])
        st.button(
            "Plan the rest",
            key="plan_rest",
            icon=":material/play_arrow:",
            help="Keeps pins and begun trips, and changes another trip only where that pays.",
            disabled=busy,
            on_click=partial(replanning.plan_the_rest, workspace),
        )
        sheets_button(workspace, driven.plan, "Print run sheets", type="primary", disabled=busy)
    with st.container(key="status_of_board"):
        own_plan.show_upload_choice(workspace)
        if not (busy or same_day(driven.made_from, workspace.day)):
            _show_stale(workspace)


def _show_stale(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.message("warning", ["Out of date: the day has changed since this plan was made."])
        st.button(
            "Carry it over to the day as it is now",
            key="carry_over",
            on_click=partial(replanning.carry_over, workspace),
        )
