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

_MOST_ROWS, _MOST_COLUMNS, _RANKED = 60, 30, 25


def fits_a_grid(plan: Plan) -> bool:
    customers = {order.customer for order in plan.day.orders}
    return len(customers) <= _MOST_ROWS and len(plan.tours) <= _MOST_COLUMNS


def trips_by_pair(plan: Plan) -> Counter[tuple[str, str]]:
    """By customer and truck."""
    return Counter((plan.day.order_by_name[trip.order].customer, trip.truck) for trip in plan.trips)


def grid_chart(plan: Plan, *, dark: bool = False) -> go.Figure:
    if not fits_a_grid(plan):
        return _ranking(plan, dark)
    day, seen, trips = plan.day, plan.figures.trucks_at, trips_by_pair(plan)
    customers = list(dict.fromkeys(order.customer for order in day.orders))
    column = {truck: index for index, truck in enumerate(plan.tours)}
    row = {customer: index for index, customer in enumerate(customers)}
    colours = truck_colours(day)

    # A line joins the trucks of one customer, so that split customers stand out.
    split = [customer for customer in customers if len(seen.get(customer, ())) > 1]
    figure = go.Figure()
    figure.add_scatter(
        x=[x for c in split for x in (column[seen[c][0]], column[seen[c][-1]], None)],
        y=[y for c in split for y in (row[c], row[c], None)],
        mode="lines",
        line={"color": shades(dark).muted, "width": 2},
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=[column[truck] for _, truck in trips],
        y=[row[customer] for customer, _ in trips],
        mode="markers+text",
        text=list(map(str, trips.values())),
        textfont={"size": 11, "color": [ink_on(colours[truck]) for _, truck in trips]},
        marker={"symbol": "square", "size": 16 if len(column) < 20 else 13},
        marker_color=[colours[truck] for _, truck in trips],
        hovertext=[
            hover(c, f"{truck}: {counted(count, 'trip')}", f"Sees {counted(len(seen[c]), 'truck')}")
            for (c, truck), count in trips.items()
        ],
        hoverinfo="text",
    )
    edge = max(0.7, len(column) / 50)
    figure.update_layout(showlegend=False)
    figure.update_xaxes(side="top", zeroline=False, range=[-edge, len(column) - 1 + edge])
    labels = list(map(label, customers))
    counts = [counted(len(seen.get(customer, ())), "truck") for customer in customers]
    totals = [text if text == "1 truck" else f"<b>{text}</b>" for text in counts]
    figure.add_scatter(x=[], y=[], yaxis="y2")  # an axis shows only if a trace uses it
    figure.update_layout(yaxis2=row_axis(totals) | {"overlaying": "y", "side": "right"})
    figure.update_layout(yaxis=row_axis(labels) | {"showgrid": True})
    figure.update_xaxes(tickvals=list(column.values()), ticktext=list(map(label, column)))
    figure.update_xaxes(title=f"{_flag(plan)}Marks count trips", showgrid=False, fixedrange=True)
    figure.update_xaxes(tickfont_size=12)
    longest = min(LINE_LENGTH, max(map(len, column), default=0))
    return styled(figure, height=80 + 6 * longest + rows_height(labels, 22), dark=dark)


def _ranking(plan: Plan, dark: bool) -> go.Figure:
    """With too many for a grid: the customers who see the most trucks, each truck by name."""
    seen, trips, colours = plan.figures.trucks_at, trips_by_pair(plan), truck_colours(plan.day)
    ranked = sorted(seen, key=lambda customer: -len(seen[customer]))[:_RANKED]
    marks = [(row, n, c, truck) for row, c in enumerate(ranked) for n, truck in enumerate(seen[c])]
    figure = go.Figure()
    figure.add_bar(
        orientation="h",
        y=[row for row, *_ in marks],
        base=[n + 0.52 for _, n, *_ in marks],
        x=[0.96] * len(marks),
        text=[f"{label(truck)} × {trips[c, truck]}" for *_, c, truck in marks],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont_color=[ink_on(colours[truck]) for *_, truck in marks],
        marker={"color": [colours[truck] for *_, truck in marks], "line_width": 0},
        hovertext=[hover(c, f"{t}: {counted(trips[c, t], 'trip')}") for *_, c, t in marks],
        hoverinfo="text",
    )
    whose = f"The {len(ranked)} of {len(seen):,} customers who see the most<br>"
    title = f"{_flag(plan)}{whose * (len(seen) > len(ranked))}Different trucks, each × its trips"
    labels = list(map(label, ranked))
    figure.update_layout(yaxis=row_axis(labels), barmode="overlay", showlegend=False)
    figure.update_xaxes(title=title, side="top", dtick=1, showgrid=False, fixedrange=True)
    return styled(figure, height=100 + rows_height(labels, 24), dark=dark)


def _flag(plan: Plan) -> str:
    return "NOT VALID. " if plan.violations else ""
