"""Customers by trucks: the fewer marks in a row, the fewer different trucks that customer sees."""

from collections import Counter

import plotly.graph_objects as go

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._present.charts.style import (
    LINE_LENGTH,
    hover,
    label,
    row_axis,
    rows_height,
    styled,
)
from sdvrp_core._present.theme import ink_on, shades, truck_colours

_MOST_ROWS, _MOST_COLUMNS = 60, 30


def grid_chart(plan: Plan, *, dark: bool = False) -> go.Figure:
    day, seen = plan.day, plan.figures.trucks_at
    trips = Counter((day.order_by_name[trip.order].customer, trip.truck) for trip in plan.trips)
    customers = list(dict.fromkeys(order.customer for order in day.orders))
    column = {truck: index for index, truck in enumerate(plan.tours)}
    crowded = len(customers) > _MOST_ROWS or len(column) > _MOST_COLUMNS
    if crowded:
        customers.sort(key=lambda c: (-len(seen.get(c, ())), [column[t] for t in seen.get(c, ())]))
    row = {customer: index for index, customer in enumerate(customers)}
    colours = truck_colours(day)

    # A line joins the trucks of one customer, so that split customers stand out.
    split = [customer for customer in customers if len(seen.get(customer, ())) > 1]
    figure = go.Figure()
    figure.add_scatter(
        x=[x for c in split for x in (column[seen[c][0]], column[seen[c][-1]], None)],
        y=[y for c in split for y in (row[c], row[c], None)],
        mode="lines",
        line={"color": shades(dark).muted, "width": 0.4 if crowded else 2},
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=[column[truck] for _, truck in trips],
        y=[row[customer] for customer, _ in trips],
        mode="markers" if crowded else "markers+text",
        text=list(map(str, trips.values())),
        textfont={"size": 11, "color": [ink_on(colours[truck]) for _, truck in trips]},
        marker={"symbol": "square", "size": 6 if crowded else 16 if len(column) < 20 else 13},
        marker_color=[colours[truck] for _, truck in trips],
        hovertext=[
            hover(c, f"{truck}: {counted(count, 'trip')}", f"Sees {counted(len(seen[c]), 'truck')}")
            for (c, truck), count in trips.items()
        ],
        hoverinfo="text",
    )
    flag = "NOT VALID. " if plan.violations else ""
    pairs = f"{flag}{counted(plan.figures.pairs, 'customer–truck pair')}"
    edge = max(0.7, len(column) / 50)
    figure.update_layout(showlegend=False)
    figure.update_xaxes(side="top", zeroline=False, range=[-edge, len(column) - 1 + edge])
    if crowded:
        _label_groups(figure, [len(seen.get(customer, ())) for customer in customers])
        title = f"{pairs} on {counted(len(column), 'truck')}<br>Point at a mark for its names"
        return styled(figure.update_xaxes(title=title), height=720, dark=dark)
    labels = list(map(label, customers))
    counts = [counted(len(seen.get(customer, ())), "truck") for customer in customers]
    totals = [text if text == "1 truck" else f"<b>{text}</b>" for text in counts]
    figure.add_scatter(x=[], y=[], yaxis="y2")  # an axis shows only if a trace uses it
    figure.update_layout(yaxis2=row_axis(totals) | {"overlaying": "y", "side": "right"})
    figure.update_layout(yaxis=row_axis(labels) | {"showgrid": True})
    figure.update_xaxes(tickvals=list(column.values()), ticktext=list(map(label, column)))
    figure.update_xaxes(title=f"{pairs}; marks count trips", showgrid=False, fixedrange=True)
    figure.update_xaxes(tickfont_size=12)
    longest = min(LINE_LENGTH, max(map(len, column), default=0))
    return styled(figure, height=80 + 6 * longest + rows_height(labels, 22), dark=dark)


def _label_groups(figure: go.Figure, trucks_by_row: list[int]) -> None:
    """Too many rows to name: name the groups of customers that see as many trucks instead."""
    groups = Counter(min(count, 4) for count in trucks_by_row)
    middles: list[float] = []
    labels, first = [], 0
    for trucks, customers in groups.items():
        if first:
            figure.add_hline(y=first - 0.5, line={"width": 1, "dash": "dot", "color": "#8A95A1"})
        # Small groups at the top would otherwise have their labels on one another.
        middle = first + (customers - 1) / 2
        middles.append(max(middle, middles[-1] + len(trucks_by_row) / 35) if middles else middle)
        many = "4 or more trucks" if trucks == 4 else counted(trucks, "truck")
        labels.append(f"{counted(customers, 'customer')}: <b>{many}</b>")
        first += customers
    figure.update_xaxes(showticklabels=False, showgrid=False)
    figure.update_yaxes(tickvals=middles, ticktext=labels, showgrid=False, zeroline=False)
    figure.update_yaxes(range=[max(first, *middles) + 2, -3])
