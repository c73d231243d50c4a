"""The look that all charts share."""

import textwrap
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock
from sdvrp_core._present.text import chart_text
from sdvrp_core._present.theme import ACCENT, FONT, OTHER_PLAN_COLOURS, plan_colours, shades
from sdvrp_core._present.words.names import flagged_names

CONFIG = {
    "displaylogo": False,
    "responsive": True,
    "modeBarButtons": [["toImage", "resetScale2d"]],
    "toImageButtonOptions": {"scale": 2},
}
LINE_LENGTH = 36
_LINE_HEIGHT = 17


def styled(figure: go.Figure, *, height: int, dark: bool = False) -> go.Figure:
    tone = shades(dark)
    axis = {
        "automargin": True,
        "gridcolor": tone.grid,
        "zerolinecolor": tone.muted,
        "zerolinewidth": 1,
        "ticklabelstandoff": 6,
        "title": {"font": {"size": 13, "color": tone.muted}, "standoff": 10},
    }
    theme = {
        "colorway": [ACCENT, *OTHER_PLAN_COLOURS],
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": tone.paper, "font": {"color": tone.text}, "align": "left"},
        "legend": {
            "orientation": "h",
            "title": {"side": "top"},  # at the left, it would push the first line off the chart
            "x": 0,
            "xanchor": "left",
            "xref": "container",
            "y": 1,
            "yanchor": "top",
            "yref": "container",
        },
        "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": tone.muted, "activecolor": tone.text},
        "xaxis": axis,
        "yaxis": axis,
    }
    # Outside the template, since Streamlit fills in its own where these are not set.
    return figure.update_layout(
        template={"layout": theme},
        height=height,
        margin={"l": 10, "r": 24, "t": 16, "b": 10},
        font={"family": FONT, "size": 13, "color": tone.text},
        paper_bgcolor="rgba(0,0,0,0)",
        plot_bgcolor="rgba(0,0,0,0)",
    )


def series(plans: Sequence[Plan]) -> list[tuple[Plan, str, str]]:
    """Each plan with its escaped name and its colour."""
    names = [label(name, width=42) for name in flagged_names(plans)]
    return list(zip(plans, names, plan_colours(plans), strict=True))


def label(name: str, width: int = LINE_LENGTH) -> str:
    """A long name is wrapped, never cut."""
    return "<br>".join(map(chart_text, textwrap.wrap(name, width)))


def hover(*lines: str) -> str:
    title, *rest = map(chart_text, filter(None, lines))
    return "<br>".join([f"<b>{title}</b>", *rest])


def row_axis(labels: Sequence[str]) -> dict[str, Any]:
    """Rows 0, 1, … from the top. Plotly would read some names as numbers or dates."""
    return {
        "tickvals": list(range(len(labels))),
        "ticktext": list(labels),
        "range": [max(1, len(labels)) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }


def clock_axis(first: int, last: int) -> dict[str, Any]:
    every = 60 * (1 + (last - first) // (15 * 60))
    ticks = list(range(first // 60 * 60, last + 60, every))
    return {
        "tickvals": ticks,
        "ticktext": list(map(clock, ticks)),
        "range": [first - 10, last + 10],
        "zeroline": False,
    }


def rows_height(labels: Sequence[str], each: int) -> int:
    lines = max((text.count("<br>") + 1 for text in labels), default=1)
    return max(2, len(labels)) * max(each, lines * _LINE_HEIGHT + 3)


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = (int(colour[n : n + 2], 16) for n in (1, 3, 5))
    return f"rgba({red},{green},{blue},{opacity})"
