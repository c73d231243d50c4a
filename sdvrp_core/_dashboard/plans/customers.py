"""Each customer's trucks by name, a page at a time, so that a day of any size can be read."""

import math
from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._present.charts.grid import trips_by_pair
from sdvrp_core._present.tables.side_by_side import customers_side_by_side
from sdvrp_core._present.text import html_text
from sdvrp_core._present.theme import plan_colours, truck_colours
from sdvrp_core._present.words.names import flagged_names

PER_PAGE = 40
_STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")


def show_customers(workspace: Workspace, plans: Sequence[Plan]) -> None:
    st.html(f"<style>{_STYLE}</style>")
    every = [row[0] for row in customers_side_by_side(plans).rows]
    wanted = st.text_input(
        "Find a customer or a truck",
        placeholder="Find a customer or a truck",
        label_visibility="collapsed",
        icon=":material/search:",
        width=360,
        live=True,
        **fields.remembered(workspace, "find_customer", ""),
    ).strip()
    found = [customer for customer in every if _matches(plans, customer, wanted)]
    if not found:
        widgets.note(f"No customer, and no truck in use, has “{wanted}” in its name.")
        return
    listing, pages = st.container(), math.ceil(len(found) / PER_PAGE)
    page = st.pagination(pages, key=f"customers_page_{wanted}_{pages}") if pages > 1 else 1
    first = (page - 1) * PER_PAGE
    shown = found[first : first + PER_PAGE]
    part = f"{first + 1} to {first + len(shown)} of " * (pages > 1)
    with listing:
        widgets.note(
            f"{part}{counted(len(found), 'customer')}. Those who see the most trucks come first; "
            "“× 2” is two trips."
        )
        st.html(_table(plans, shown))


def _matches(plans: Sequence[Plan], customer: str, wanted: str) -> bool:
    trucks = (truck for plan in plans for truck in plan.figures.trucks_at.get(customer, ()))
    return any(wanted.casefold() in name.casefold() for name in (customer, *trucks))


def _table(plans: Sequence[Plan], customers: Sequence[str]) -> str:
    titles = zip(flagged_names(plans), plan_colours(plans), strict=True)
    head = "".join(
        f'<th scope="col" style="--plan: {colour}">{html_text(name)}</th>'
        for name, colour in titles
    )
    columns = [_cells(plan, customers) for plan in plans]
    body = "".join(
        f'<tr><th scope="row">{html_text(customer)}</th>{"".join(cells)}</tr>'
        for customer, *cells in zip(customers, *columns, strict=True)
    )
    return (
        f'<table class="visits"><thead><tr><th scope="col">Customer</th>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table>"
    )


def _cells(plan: Plan, customers: Sequence[str]) -> list[str]:
    trips, colours = trips_by_pair(plan), truck_colours(plan.day)
    cells = []
    for customer in customers:
        trucks = plan.figures.trucks_at.get(customer, ())
        chips = " ".join(
            f'<span style="--truck: {colours[truck]}">{html_text(truck)}'
            f"{f'&nbsp;×&nbsp;{count}' if (count := trips[customer, truck]) > 1 else ''}</span>"
            for truck in trucks
        )
        total = counted(len(trucks), "truck") if trucks else "No truck"
        cells.append(f'<td><b class="{"several" * (len(trucks) > 1)}">{total}</b> {chips}</td>')
    return cells
