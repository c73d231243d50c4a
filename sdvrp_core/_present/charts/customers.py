"""How many different trucks each customer sees."""

from collections import Counter
from collections.abc import Sequence

import plotly.graph_objects as go

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted, listed
from sdvrp_core._present.charts.style import hover, label, row_axis, rows_height, series, styled
from sdvrp_core._present.tables.side_by_side import customers_side_by_side

_MOST_ROWS = 45


def customers_chart(plans: Sequence[Plan], *, dark: bool = False) -> go.Figure:
    """A bar for each customer; where they are too many, how many see one truck, two, and so on."""
    customers = [row[0] for row in customers_side_by_side(plans).rows]
    if len(customers) > _MOST_ROWS:
        return spread_chart(plans, dark=dark)
    figure = go.Figure()
    for plan, name, colour in series(plans):
        trucks = [plan.figures.trucks_at.get(customer, ()) for customer in customers]
        figure.add_bar(
            name=name,
            x=list(map(len, trucks)),
            y=list(range(len(customers))),
            orientation="h",
            marker={"color": colour, "line_width": 0},
            hovertext=[
                f"{hover(customer, listed(seen, most=12) or 'No truck')}<br>{name}"
                for customer, seen in zip(customers, trucks, strict=True)
            ],
            hoverinfo="text",
        )
    labels = list(map(label, customers))
    figure.update_layout(yaxis=row_axis(labels), bargap=0.3, showlegend=True)
    figure.update_xaxes(title="Different trucks", dtick=1, side="top", fixedrange=True)
    return styled(figure, height=120 + rows_height(labels, 12 + 6 * len(plans)), dark=dark)


def spread_chart(plans: Sequence[Plan], *, dark: bool = False) -> go.Figure:
    figure = go.Figure()
    for plan, name, colour in series(plans):
        counts = Counter(map(len, plan.figures.trucks_at.values()))
        figure.add_bar(
            name=name,
            x=list(counts),
            y=list(counts.values()),
            text=[f"{count:,}" for count in counts.values()],
            textposition="outside",
            cliponaxis=False,
            marker={"color": colour, "line_width": 0},
            hovertext=[
                f"{hover(counted(count, 'customer'), counted(trucks, 'truck'))}<br>{name}"
                for trucks, count in counts.items()
            ],
            hoverinfo="text",
        )
    figure.update_xaxes(title="Different trucks at a customer", dtick=1)
    figure.update_layout(yaxis_title="Customers", showlegend=True)
    return styled(figure, height=280, dark=dark)
