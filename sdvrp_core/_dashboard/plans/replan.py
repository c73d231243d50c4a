"""Pin part of a plan and solve the rest, or plan again after something happened during the day."""

import datetime
from dataclasses import replace
from functools import partial
from itertools import count

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.plans.choice import show_faults
from sdvrp_core._dashboard.plans.comparison import show_figures
from sdvrp_core._dashboard.plans.trip_editor import trip_label
from sdvrp_core._dashboard.state import solving
from sdvrp_core._dashboard.state.plan_list import same_day
from sdvrp_core._dashboard.state.workspace import Replanned, Workspace
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.now import MIDNIGHT, possible_minutes, with_day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.replan import pin, replan_day
from sdvrp_core._domain.words import clock, listed
from sdvrp_core._present.words.differences import differences
from sdvrp_core._present.words.names import plan_name


def starting_plan(workspace: Workspace) -> Plan:
    """Any listed plan will do, so that a replan can be tried again from the one before."""
    plan_list = workspace.plan_list
    names = list(plan_list.by_name)
    chosen = st.selectbox(
        "Start from",
        names,
        width=420,
        **fields.remembered(workspace, "replan_from", plan_list.shown_names[0], names),
    )
    return plan_list.by_name[chosen].plan


def show_pinning(workspace: Workspace, plan: Plan) -> None:
    widgets.heading("Keep what you like")
    widgets.note("Pinned trips stay on their truck, pinned trucks keep their whole day.")
    labels = [trip_label(plan.day, trip) for trip in plan.trips]
    trucks = list(plan.tours)
    st.multiselect(
        "Pin whole trucks", trucks, **fields.remembered(workspace, "pinned_trucks", [], trucks)
    )
    st.multiselect("Pin trips", labels, **fields.remembered(workspace, "pinned_trips", [], labels))
    st.button(
        "Plan the rest again",
        key="replan_pinned",
        type="primary",
        on_click=partial(_replan_pinned, workspace, plan),
    )


def show_incident(workspace: Workspace, plan: Plan) -> None:
    widgets.heading("A breakdown, or a new order")
    widgets.note("Trips that have begun stay. The rest is planned again, with few changes.")
    when, which = st.columns([1, 3])
    time = when.time_input(
        "It is now", step=60, **fields.remembered(workspace, "now", datetime.time(10, 30))
    )
    trucks = list(plan.day.truck_by_name)
    which.multiselect(
        "Broken down",
        trucks,
        placeholder="No truck",
        select_all=False,
        **fields.remembered(workspace, "broken", [], trucks),
    )
    _show_which_day(possible_minutes(plan, time, workspace.day))
    with st.container(horizontal=True, vertical_alignment="center"):
        show_new_order(workspace)
        day = workspace.day or plan.day
        if new := [name for name in day.order_by_name if name not in plan.day.order_by_name]:
            widgets.note(f"New since this plan: {listed(new)}.")
    st.button(
        "Replan from then on",
        key="replan_now",
        type="primary",
        on_click=partial(_replan_from, workspace, plan),
    )


def _show_which_day(minutes: tuple[int, ...]) -> None:
    if len(minutes) > 1:
        st.radio(
            "The trucks work past midnight. On which day of the plan is that?",
            minutes,
            index=None,
            format_func=with_day,
            horizontal=True,
            key=f"now_day_{minutes[0]}",
        )
    elif minutes[0] >= MIDNIGHT:
        widgets.note(f"That is after midnight: {clock(minutes[0])} in this plan.")


def show_changes(replanned: Replanned) -> None:
    before, after = replanned
    widgets.heading(f"What changes from “{plan_name(before)}” to “{plan_name(after)}”")
    show_faults([after], in_full=True)
    changes, figures = st.columns(2, gap="large")
    with changes:
        widgets.bullets(differences(before, after) or ["Nothing: every trip stays as it was."])
    with figures:
        show_figures([before, after])


def _updated_day(workspace: Workspace, plan: Plan) -> Day | None:
    """The day as it is now; None, with a notice, if it cannot be planned."""
    entry = workspace.plan_list.by_name.get(plan_name(plan))
    if entry is not None and same_day(entry.made_from, workspace.day):
        return plan.day
    if (day := workspace.day) is None:
        workspace.tell("error", "The day has problems: settle them on Start.", solving.KEPT)
        return None
    if entry and entry.made_from and plan.day.settings != entry.made_from.settings:
        day = day.with_settings(same_rules=plan.day.settings.same_rules)
    return replace(day, commitments=plan.day.commitments)


def _replan_pinned(workspace: Workspace, plan: Plan) -> None:
    if (day := _updated_day(workspace, plan)) is None:
        return
    labels = set(st.session_state["pinned_trips"])
    trips = [trip for trip in plan.trips if trip_label(plan.day, trip) in labels]
    pinned = pin(plan, trips=trips, trucks=st.session_state["pinned_trucks"])
    solving.replan(workspace, plan, replace(day, commitments=pinned.commitments), "With pins")


def _replan_from(workspace: Workspace, plan: Plan) -> None:
    if (day := _updated_day(workspace, plan)) is None:
        return
    minutes = possible_minutes(plan, st.session_state["now"], day)
    now = minutes[0] if len(minutes) == 1 else st.session_state.get(f"now_day_{minutes[0]}")
    if now is None:
        ask = f"{clock(minutes[0])} may be on either day of this plan. Choose the day, then replan."
        workspace.tell("error", ask, solving.KEPT)
        return
    day = replan_day(plan, now, broken=st.session_state["broken"], day=day)
    solving.replan(workspace, plan, day, f"Replanned at {clock(now)}")


def show_new_order(workspace: Workspace) -> None:
    """An order that comes in during the day joins the Orders table like any other."""
    if (day := workspace.day) is None:
        return
    products = sorted({row.product for rows in (day.orders, day.products) for row in rows})
    with st.popover("Add a new order"), st.form("new_order", border=False, width=420):
        st.selectbox("Customer", list(day.customer_by_name), key="new_customer")
        st.selectbox("Product", products, key="new_product", disabled=products == [""])
        st.number_input("Quantity (t)", 0.1, 10_000.0, 25.0, 1.0, "%g", key="new_tonnes")
        st.text_input("Unloading by (optional)", key="new_latest", placeholder="HH:MM")
        st.form_submit_button("Add it", key="add_order", on_click=partial(_add, workspace, day))
        widgets.note("For a new customer, use More, Edit the tables.")


def _add(workspace: Workspace, day: Day) -> None:
    if (inputs := workspace.inputs) is None:
        return
    state, rows = st.session_state, inputs.draft.rows("Orders")
    taken = {name.casefold() for name in (*day.order_by_name, *(row["order"] for row in rows))}
    name = next(f"New {n}" for n in count(1) if f"new {n}" not in taken)
    dates = {order.date for order in day.orders}
    row = {
        "order": name,
        "customer": state["new_customer"],
        "product": state["new_product"],
        "quantity_kg": f"{round(state['new_tonnes'] * 1000)} kg",
        "latest": state["new_latest"],
        "date": next((date.isoformat() for date in dates if date), ""),
    }
    changed = inputs.with_rows("Orders", [*rows, row])
    if changed.day is None:
        workspace.tell("error", "The order was not added.", *map(str, changed.reading.problems))
    else:
        workspace.inputs = changed
