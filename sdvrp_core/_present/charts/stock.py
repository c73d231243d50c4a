"""Stock at the rail depots: used against available."""

from collections.abc import Sequence

import plotly.graph_objects as go

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import tonnes
from sdvrp_core._present.charts.style import hover, label, row_axis, rows_height, series, styled
from sdvrp_core._present.theme import shades


def stock_chart(plans: Sequence[Plan], *, dark: bool = False) -> go.Figure | None:
    """None if there is no rail stock."""
    items = list({key: 0 for plan in plans for key in plan.day.stock_kg | plan.figures.drawn_kg})
    if not items:
        return None
    names = [", ".join(filter(None, item)) for item in items]
    thickness = 0.76 / len(plans)
    figure = go.Figure()
    for index, (plan, name, colour) in enumerate(series(plans)):
        stock = [plan.day.stock_kg.get(item, 0) for item in items]
        used = [plan.figures.drawn_kg.get(item, 0) for item in items]
        texts = [f"{_short(a)} of {_short(b)}" for a, b in zip(used, stock, strict=True)]
        bars = {
            "y": [row - 0.38 + (index + 0.5) * thickness for row in range(len(items))],
            "orientation": "h",
            "width": thickness,
            "hovertext": [f"{hover(*lines)}<br>{name}" for lines in zip(names, texts, strict=True)],
            "hoverinfo": "text",
        }
        figure.add_bar(
            name="Available",
            x=[kg / 1000 for kg in stock],
            marker={"color": shades(dark).band, "line_width": 0},
            legendgroup="available",
            legendrank=2000,
            showlegend=index == 0,
            **bars,
        )
        figure.add_bar(
            name=f"Used: {name}",
            x=[kg / 1000 for kg in used],
            text=[text if kg else "" for text, kg in zip(texts, used, strict=True)],
            textposition="outside",
            textfont_size=11,
            constraintext="none",
            marker={"color": colour, "line_width": 0},
            **bars,
        )
    most = max(max(trace.x) for trace in figure.data)
    labels = list(map(label, names))
    figure.update_layout(barmode="overlay", yaxis=row_axis(labels))
    figure.update_xaxes(ticksuffix=" t", side="top", range=[0, 1.25 * most or 1], tickformat=",~g")
    return styled(figure, height=100 + rows_height(labels, 8 + 15 * len(plans)), dark=dark)


def _short(kg: int) -> str:
    return tonnes(round(kg, -2) or kg)
