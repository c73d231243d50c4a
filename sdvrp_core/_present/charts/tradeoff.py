"""The trade-off curve: what fewer different trucks per customer cost in time."""

import plotly.graph_objects as go

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.charts.style import hover, styled
from sdvrp_core._present.theme import shades
from sdvrp_core._present.words.amounts import duration_ticks
from sdvrp_core._present.words.tradeoff import point_colour, point_name, tradeoff_rows


def tradeoff_chart(
    tradeoff: Tradeoff, *, selected: Plan | None = None, dark: bool = False
) -> go.Figure:
    """Each point's customdata is [its index in `tradeoff.plans`]."""
    tone, plans = shades(dark), tradeoff.plans
    names = [point_name(tradeoff, plan) for plan in plans]
    plain = 12 if len(plans) <= 30 else 7
    headers, rows = tradeoff_rows(tradeoff)
    figure = go.Figure()
    figure.add_scatter(
        x=[plan.figures.pairs for plan in plans],
        y=[plan.figures.duration_min for plan in plans],
        customdata=[[index] for index in range(len(plans))],
        mode="lines+markers",
        line={"color": tone.muted, "width": 1.5},
        marker={
            "color": [point_colour(tradeoff, plan, dark) for plan in plans],
            "size": [{"": plain, "Sweet spot": 20}.get(name, 15) for name in names],
            "symbol": ["star" if name == "Sweet spot" else "circle" for name in names],
            "opacity": 1,
            "line_width": 0,
        },
        unselected={"marker": {"opacity": 1}},
        hovertext=[
            hover(
                row[-1],
                *(f"{header}: {cell}" for header, cell in zip(headers, row[:-2], strict=False)),
            )
            for row in rows
        ],
        hoverinfo="text",
    )
    for plan, name in zip(plans, names, strict=True):
        # The curve rises to the right, so there is room below its start, and above to the left.
        if plan is plans[0]:
            _annotate(figure, plan, f"<b>{name}</b>", xanchor="left", xshift=-10, yshift=-24)
        elif name:
            _annotate(figure, plan, f"<b>{name}</b>", xanchor="right", yshift=22)
    if selected is not None:
        figure.add_scatter(
            x=[selected.figures.pairs],
            y=[selected.figures.duration_min],
            mode="markers",
            marker={"symbol": "circle-open", "size": 28, "color": tone.text, "line_width": 2},
            unselected={"marker": {"opacity": 1}},
            hoverinfo="skip",
        )
        _annotate(figure, selected, "Chosen", xanchor="left", xshift=16, yshift=-8)
    figure.update_xaxes(title="Different trucks per customer: fewer →", zeroline=False)
    figure.update_yaxes(title="Total duration", zeroline=False)
    if plans:
        first, last = plans[0].figures, plans[-1].figures
        wide = max(1, first.pairs - last.pairs)
        tall = max(10, last.duration_min - first.duration_min)
        across = [first.pairs + wide * 0.17, last.pairs - wide * 0.14]
        up = [first.duration_min - tall * 0.14, last.duration_min + tall * 0.14]
        ticks = duration_ticks(*up)
        marks = range(last.pairs, first.pairs + 1, 1 + wide // 5)
        means = [f"{pairs / max(1, len(first.trucks_at)):.2f}" for pairs in marks]
        figure.update_xaxes(range=across, tickvals=list(marks), ticktext=means)
        figure.update_yaxes(range=up, tickvals=list(ticks), ticktext=list(ticks.values()))
    return styled(figure.update_layout(showlegend=False), height=420, dark=dark)


def _annotate(figure: go.Figure, plan: Plan, text: str, **placing: object) -> None:
    x, y = plan.figures.pairs, plan.figures.duration_min
    figure.add_annotation(x=x, y=y, text=text, showarrow=False, **placing)
