"""Move a trip to another truck or place in the day, change its depot, add it or remove it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields
from sdvrp_core._dashboard.state.own_plan import OwnPlan
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.trip import Stop, Trip
from sdvrp_core._domain.words import clock, tonnes

_SELECTED = "edited_trip"


def trip_label(day: Day, trip: Trip) -> str:
    customer = day.order_by_name[trip.order].customer
    return f"{trip.truck}, trip {trip.position} at {clock(trip.load_at)}: {trip.order}, {customer}"


def show_trip_editor(workspace: Workspace, own: OwnPlan) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if own.plan.trips:
            _show_change(workspace, own)
        _show_add(workspace, own)
        st.button(
            "Undo",
            key="undo",
            icon=":material/undo:",
            disabled=not own.earlier,
            on_click=lambda: workspace.edit(own.undone()),
        )


def _show_change(workspace: Workspace, own: OwnPlan) -> None:
    """Each choice takes effect at once, and the selection follows the trip."""
    trips = {(trip.truck, trip.position): trip for trip in own.plan.trips}
    slots = list(trips)
    slot = st.selectbox(
        "Trip",
        slots,
        format_func=lambda slot: trip_label(own.day, trips[slot]),
        **fields.remembered(workspace, _SELECTED, slots[0], slots),
    )
    trip = trips[slot]

    def move(
        truck: str = trip.truck, position: int = trip.position, depot: str = trip.depot
    ) -> None:
        workspace.edit(own.moved(slot, truck, position, depot))
        workspace.choices[_SELECTED] = (truck, position)

    def to_truck(truck: str) -> None:
        move(truck, len(own.tours.get(truck, ())) + 1)

    positions = range(1, len(own.tours[trip.truck]) + 1)
    depots = list(
        dict.fromkeys([*own.depots_for(trip.truck, trip.position, trip.order), trip.depot])
    )
    choices: list[tuple[str, Any, Any, Callable[[Any], None], int]] = [
        ("Truck", list(own.day.truck_by_name), trip.truck, to_truck, 130),
        ("Position", positions, trip.position, lambda to: move(position=to), 90),
        ("Loads at", depots, trip.depot, lambda to: move(depot=to), 200),
    ]
    for label, options, value, change, width in choices:
        # A key for each trip and edit: a late answer about another must not move this one.
        key = f"trip_{label.split()[0].lower()}_{slots.index(slot)}_{own.edits}"
        st.selectbox(label, options, width=width, **fields.bound(key, value, change, options))
    st.button("Remove", key="remove_trip", on_click=lambda: workspace.edit(own.removed(*slot)))


def _show_add(workspace: Workspace, own: OwnPlan) -> None:
    day, delivered = own.day, own.plan.figures.kg_by_order

    def order_label(name: str) -> str:
        order = day.order_by_name[name]
        return f"{name}, {order.customer}: {tonnes(order.quantity_kg)}"

    short_first = sorted(day.orders, key=lambda o: delivered[o.order] >= day.needed_kg(o))
    with st.popover("Add a trip"), st.form("add_trip", border=False, width=420):
        st.selectbox("For order", [o.order for o in short_first], 0, order_label, "add_order")
        st.selectbox("On truck", list(day.truck_by_name), key="add_truck")
        st.form_submit_button("Add", key="add", on_click=partial(_add, workspace, own))


def _add(workspace: Workspace, own: OwnPlan) -> None:
    truck = st.session_state["add_truck"]
    position = len(own.tours.get(truck, ())) + 1
    order = st.session_state["add_order"]
    depot = own.day.usual_depot(truck, order, first=position == 1)
    workspace.edit(own.added(Stop(order, depot), truck, position))
    workspace.choices[_SELECTED] = (truck, position)
