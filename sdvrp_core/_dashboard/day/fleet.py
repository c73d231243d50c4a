"""The morning routine: tick off absent trucks, and update preloads and stock."""

from functools import partial

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.fields import editor
from sdvrp_core._dashboard.state.inputs import Inputs, Rows
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.words import counted, hours, listed


def show_absent(workspace: Workspace, inputs: Inputs, day: Day) -> None:
    """`day` is the day with the whole fleet, here and below."""

    def choose(names: list[str]) -> None:
        workspace.inputs = workspace.inputs and workspace.inputs.with_absent(names)

    st.multiselect(
        "Trucks that are absent today",
        list(day.truck_by_name),
        placeholder="None: all are there",
        select_all=False,
        width=420,
        **fields.bound("absent", list(inputs.absent_today), choose),
    )


def fleet_warnings(inputs: Inputs) -> list[str]:
    """Only what is certain, whatever plan is found."""
    day, whole, work = inputs.day, inputs.whole_day, inputs.workload
    if day is None or whole is None or work is None:
        return []
    lines = []
    if stranded := whole.truck_by_name.keys() - day.truck_by_name.keys() - {*inputs.absent_today}:
        lines.append(
            f"Also staying at home: {listed(sorted(stranded))}, whose driver may only drive a "
            "truck that is absent."
        )
    if not day.trucks:
        lines.append("Every truck is absent, so nothing can be planned.")
    if work.exceeds_fleet:
        # In whole hours only where the two then still differ.
        wide = work.needed_min - work.available_min > 180
        needed = f"{work.needed_min // 60:,} h" if wide else hours(work.needed_min)
        lines.append(
            f"The fleet is too small for these orders. They take at least {needed} of loading, "
            f"driving and unloading, and the working hours of today's "
            f"{counted(len(day.trucks), 'truck')} come to "
            f"{hours(work.available_min).removesuffix(' 00 min')}. Add trucks or hours, or plan "
            "anyway to see which orders fit."
        )
    if far := dict.fromkeys(f"{order.order} ({order.customer})" for order in work.out_of_reach):
        lines.append(
            f"Out of reach: {listed(far)}. One trip there takes longer than the working day of "
            "any truck that may make it. Check the place, or allow more hours."
        )
    return lines


def show_loads(workspace: Workspace, day: Day) -> None:
    preloads, stock = st.columns(2, gap="large")
    with preloads:
        widgets.note("Trucks that were loaded last night")
        editor(
            "preloads",
            {
                "truck": st.column_config.TextColumn("Truck", disabled=True),
                "product": st.column_config.SelectboxColumn(
                    "Preloaded with", options=[name for name in _products(day) if name]
                ),
            },
            partial(_preload_rows, workspace, day),
            partial(_set_preloads, workspace, day),
            height=250 if len(day.trucks) > 6 else "auto",
        )
    if day.rail_depots:
        with stock:
            widgets.note("Stock at the rail depots")
            editor(
                "stock",
                {
                    "depot": st.column_config.TextColumn("Depot", disabled=True),
                    "product": st.column_config.TextColumn("Product", disabled=True),
                    "tonnes": st.column_config.NumberColumn(
                        "In stock (t)", min_value=0, max_value=1_000_000
                    ),
                },
                partial(_stock_rows, workspace, day),
                partial(_set_stock, workspace),
                numbers=["tonnes"],
                height=250 if len(_stock_rows(workspace, day)) > 6 else "auto",
            )


def _products(day: Day) -> list[str]:
    listed = [row.product for rows in (day.orders, day.stock, day.products) for row in rows]
    listed += [product for depot in day.depots for product in depot.products]
    return sorted({*listed, *(truck.preloaded for truck in day.trucks if truck.preloaded)})


def _preload_rows(workspace: Workspace, day: Day) -> Rows:
    changed = workspace.inputs.preloads if workspace.inputs else {}
    return [{"truck": t.truck, "product": changed.get(t.truck, t.preloaded)} for t in day.trucks]


def _set_preloads(workspace: Workspace, day: Day, rows: Rows) -> None:
    loads = {row["truck"]: row["product"] or None for row in rows}
    changed = {t.truck: loads[t.truck] for t in day.trucks if loads[t.truck] != t.preloaded}
    workspace.change(preloads=changed)


def _stock_rows(workspace: Workspace, day: Day) -> Rows:
    stock = (workspace.day or day).stock_kg
    return [
        {"depot": depot, "product": product, "tonnes": stock.get((depot, product), 0) / 1000}
        for depot in day.rail_depots
        for product in _products(day)
    ]


def _set_stock(workspace: Workspace, rows: Rows) -> None:
    stock = (
        Stock(depot=row["depot"], product=row["product"], quantity_kg=round(row["tonnes"] * 1000))
        for row in rows
        if row["tonnes"]
    )
    workspace.change(stock=tuple(stock))
