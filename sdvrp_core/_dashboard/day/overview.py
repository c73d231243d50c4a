"""The day that was brought: its summary, what stands in the way, and the button that plans it."""

import streamlit as st

from sdvrp_core._dashboard import navigation, widgets
from sdvrp_core._dashboard.day import bring, company, fleet, problems, roads, settings, understood
from sdvrp_core._dashboard.day.orders import show_orders
from sdvrp_core._dashboard.day.short_form import show_short_form
from sdvrp_core._dashboard.state import solving
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.words.names import day_title

_LARGE_DAY = 100  # orders


def show_day(workspace: Workspace, inputs: Inputs) -> None:
    day, whole_day = inputs.day, inputs.whole_day
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.heading((day_title(day) if day else inputs.draft.name) or "Your day")
            bring.show_files(workspace, inputs)
        company.show_company_switch(workspace, inputs)
        problems.show_date_choice(workspace, inputs)
        if day and whole_day:
            _show_summary(day)
            with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
                fleet.show_absent(workspace, inputs, whole_day)
                plan_button(workspace)
                if workspace.stale:
                    widgets.note("The plans are out of date: something has changed since.")
                elif workspace.plans:
                    navigation.link("compare", "See the plans")
            if len(day.orders) > _LARGE_DAY and workspace.request.time_limit < 60:
                widgets.note("A day this large gains from a minute to search: see Settings.")
        with st.container():  # always there, or what follows would shift and close
            if warnings := fleet.fleet_warnings(inputs):
                widgets.message("warning", warnings, "Before you plan")
        show_short_form(workspace, inputs)
        problems.show_problems(workspace, inputs)
        roads.show_hint(workspace)
        show_orders(inputs)
    _show_details(workspace, inputs)


def plan_button(workspace: Workspace, key: str = "plan") -> None:
    label = "Plan again" if workspace.solved_with and not workspace.stale else "Plan the day"
    if st.button(label, key=key, type="primary", icon=":material/play_arrow:"):
        if solving.plan_day(workspace):
            navigation.go_to("compare")
        st.rerun()


def _show_summary(day: Day) -> None:
    rented = sum(truck.rented for truck in day.trucks)
    figures = {
        "Orders": f"{len(day.orders):,}",
        "To deliver": tonnes(round(sum(order.quantity_kg for order in day.orders), -2)),
        "Customers": f"{len({order.customer for order in day.orders}):,}",
        "Own trucks": f"{len(day.trucks) - rented:,}",
        "Trucks for rent": f"{rented:,}",
    }
    if len(day.factories) > 1:
        figures["Factories"] = f"{len(day.factories):,}"
    figures["Rail depots"] = f"{len(day.rail_depots):,}"
    if yards := sum(depot.kind == "yard" for depot in day.depots):
        figures["Yards"] = f"{yards:,}"
    with st.container(horizontal=True, horizontal_alignment="distribute", gap="medium"):
        for label, value in figures.items():
            st.metric(label, value, width="content")
    if bays := _bays(day):
        widgets.note(bays)


def _bays(day: Day) -> str:
    loading = [f"{depot.bays} at {depot.depot}" for depot in day.depots if depot.bays]
    sentences = [f"Trucks that can load at once: {listed(loading)}."] if loading else []
    if usual := day.settings.site_bays:
        but = ", unless it has its own number" * any(row.bays for row in day.customers)
        sentences.append(f"Each customer unloads {counted(usual, 'truck')} at a time{but}.")
    return " ".join(sentences)


def _show_details(workspace: Workspace, inputs: Inputs) -> None:
    whole_day = inputs.whole_day
    # Its place is kept, or the panels below would shift, and close, when the day becomes whole.
    first = st.empty()
    if whole_day:
        with first.expander("Today: preloads and stock", icon=":material/local_shipping:"):
            fleet.show_loads(workspace, whole_day)
    with st.expander("Settings", icon=":material/tune:"):
        settings.show_settings(workspace, inputs)
    with st.expander(
        "How the files were understood",
        expanded=understood.needs_mapping(workspace, inputs),
        icon=":material/table_view:",
    ):
        understood.show_sheets(workspace, inputs)
        navigation.link("tables", "See and edit the tables")
    if whole_day:
        with st.expander("Remember the company for tomorrow", icon=":material/bookmark:"):
            company.show_remember(workspace)
