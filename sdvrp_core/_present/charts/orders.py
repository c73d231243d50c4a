"""Each order's surplus or remainder, against the tolerance band."""

from collections.abc import Sequence

import plotly.graph_objects as go

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.words import tonnes
from sdvrp_core._present.charts.style import LINE_LENGTH, hover, label, series, styled
from sdvrp_core._present.theme import shades
from sdvrp_core._present.tolerance import gaps_kg, tolerance_bands

_MOST_LABELS = 60
_SYMBOLS = ("circle", "diamond", "square", "triangle-up")


def orders_chart(plans: Sequence[Plan], *, dark: bool = False) -> go.Figure:
    gaps = [gaps_kg(plan) for plan in plans]
    orders = list(dict.fromkeys(name for each in gaps for name in each))
    crowded = len(orders) > _MOST_LABELS
    figure = go.Figure()
    for index, (plan, name, colour) in enumerate(series(plans)):
        ranks = {
            order: n for n, order in enumerate(sorted(gaps[index], key=gaps[index].__getitem__))
        }
        heights = [kg / 1000 for kg in gaps[index].values()]
        stems = {"array": [0] * len(heights), "arrayminus": heights, "symmetric": False}
        figure.add_scatter(
            name=name,
            x=[ranks[order] if crowded else label(order) for order in gaps[index]],
            y=heights,
            mode="markers",
            marker={"color": colour, "size": 5 if crowded else 9, "symbol": _SYMBOLS[index % 4]},
            error_y=None if crowded else stems | {"color": colour, "width": 0, "thickness": 2},
            hovertext=[f"{_describe(plan, order)}<br>{name}" for order in plan.day.orders],
            hoverinfo="text",
        )
    edges = []
    for band in tolerance_bands(plans):
        edges += [-band.remainder_kg, band.surplus_kg]
        figure.add_shape(
            name=label(band.words, width=42),
            type="rect",
            **{"xref": "paper", "x0": 0, "x1": 1},
            **{"y0": -band.remainder_kg / 1000, "y1": band.surplus_kg / 1000},
            fillcolor=shades(dark).band,
            line_width=0,
            layer="below",
            showlegend=True,
        )
    if crowded:
        title = f"{len(orders):,} orders, sorted for each plan.<br>Point at one for its name."
        figure.update_xaxes(title=title, showticklabels=False)
    else:
        # As categories, labels thin out where a narrow screen has no room for all.
        figure.update_xaxes(title="Order", type="category", range=[-0.6, len(orders) - 0.4])
        figure.update_layout(scattermode="group", scattergap=0.36)
    figure.update_xaxes(showgrid=False, zeroline=False)
    figure.update_yaxes(
        title="Remainder (−) or surplus (+)",
        ticksuffix=" t",
        tickformat="+~g",
        labelalias={"+0 t": "0 t"},
    )
    figure.update_yaxes(autorangeoptions_include=[1.15 * kg / 1000 for kg in edges])
    longest = 0 if crowded else min(LINE_LENGTH, max(map(len, orders), default=0))
    return styled(figure.update_layout(showlegend=True), height=410 + 5 * longest, dark=dark)


def _describe(plan: Plan, order: Order) -> str:
    kg = plan.figures.kg_by_order[order.order]
    gap = kg - order.quantity_kg
    return hover(
        f"{order.order}, {order.customer}",
        order.product,
        f"{tonnes(kg)} delivered of {tonnes(order.quantity_kg)}",
        f"{'Surplus' if gap > 0 else 'Remainder'}: {tonnes(abs(gap))}" if gap else "",
        "Short: not served within its tolerance" if kg < plan.day.needed_kg(order) else "",
    )
