"""The orders as they were read, so that a wrong unit or column is seen before planning."""

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.words import clock, tonnes
from sdvrp_core._intake import limits
from sdvrp_core._intake.drafts.draft import ROW, Draft, DraftRow
from sdvrp_core._present.words.names import window_words

_ROWS_IN_VIEW = 10


def show_orders(inputs: Inputs) -> None:
    """While the day still lacks something, they come from the draft."""
    import pandas as pd

    day = inputs.day
    rows = [_row(day, order) for order in day.orders] if day else _draft_rows(inputs.draft)
    if not rows:
        return
    filled = [name for name in rows[0] if any(row[name] for row in rows)]
    with st.container(gap="xsmall"):
        st.markdown("**The orders, as they were read**")
        widgets.table(
            pd.DataFrame(rows, columns=filled),
            height=35 * _ROWS_IN_VIEW + 20 if len(rows) > _ROWS_IN_VIEW else "content",
        )
        if day:
            widgets.note(_leeway(day))


def _draft_rows(draft: Draft) -> list[dict[str, object]]:
    table = draft.table("Orders")
    if len(table.rows) > limits.DAY_ORDERS:
        return []

    def quantity(row: DraftRow) -> str:
        text = row["quantity_kg"]
        is_read = text.isdecimal() and (row[ROW], "quantity_kg", text) not in table.faults
        return tonnes(int(text)) if is_read else text

    return [
        {
            "Row": int(row[ROW]),
            "Customer": row["customer"],
            "Quantity": quantity(row),
            "Product": row["product"],
            "Place": f"{row['postcode']} {row['town']}".strip(),
            "Date": row["date"],
        }
        for row in draft.rows("Orders")
    ]


def _row(day: Day, order: Order) -> dict[str, object]:
    site = day.customer_by_name[order.customer]
    times = [
        window_words(day.window(order)),
        *(f"not {clock(span.start)}–{clock(span.end)}" for span in day.closed(order)),
        "" if order.finish_by is None else f"done by {clock(order.finish_by)}",
    ]
    return {
        "Order": order.order,
        "Customer": order.customer,
        "Quantity (t)": order.quantity_kg / 1000,
        "Product": order.product,
        "Place": " ".join(filter(None, [site.postcode, site.town])),
        "Exactly, in one trip": "yes" if order.exact else "",
        "Unloading": ", ".join(filter(None, times)),
        "Priority": order.priority,
    }


def _leeway(day: Day) -> str:
    """Why a plan may bring other quantities than these."""
    settings = day.settings
    loads = "Trucks may run part loaded."
    if not settings.part_loads:
        loads = "Trucks leave full, so a customer may get more than ordered."
    if settings.max_remainder_kg:
        loads += f" Up to {tonnes(settings.max_remainder_kg)} of an order may wait for another day."
    return f"{loads} You can change this under Settings."
