"""An order that comes in during the day. It joins the Orders table like any other."""

from functools import partial
from itertools import count

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.day import Day


def show_new_order(workspace: Workspace) -> None:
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
