"""Each truck's day as a bar: loading, driving, unloading, waits, breaks, tasks and windows."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import plotly.graph_objects as go

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.timeline import Activity, Kind, timeline
from sdvrp_core._domain.words import clock, hours, tonnes
from sdvrp_core._present.charts.style import (
    LINE_LENGTH,
    hover,
    label,
    row_axis,
    rows_height,
    styled,
    translucent,
)
from sdvrp_core._present.text import chart_text
from sdvrp_core._present.theme import ink_on, plan_colours, shades, truck_colours
from sdvrp_core._present.words.names import ACTIVITY_NAMES, window_words

_WINDOW_LANES, _MANY_TRUCKS = 3, 30


def timeline_chart(
    plan: Plan,
    *,
    trucks: Collection[str] | None = None,
    dark: bool = False,
    colour: str | None = None,
) -> go.Figure:
    """`colour` is the plan's among several; by default it is the one that it has alone."""
    day, tone = plan.day, shades(dark)
    names = [name for name in plan.tours if trucks is None or name in trucks]
    by_kind: dict[Kind, list[tuple[int, Activity]]] = defaultdict(list)
    for row, name in enumerate(names):
        for step in timeline(day, name, plan.tours[name]):
            by_kind[step.kind].append((row, step))
    starts = [day.truck_by_name[name].start for name in names]
    ends = [
        start + day.shifts[name].available_min for start, name in zip(starts, names, strict=True)
    ]
    times = [time for steps in by_kind.values() for _, s in steps for time in (s.start, s.end)]
    first, last = min(starts + times, default=360), max(ends + times, default=900)
    windows = _windows(plan, names, first, last)
    thickness = 0.5 if windows["x"] else 0.7

    figure = go.Figure()
    figure.add_bar(
        name="Hours available",
        base=starts,
        x=[end - start for start, end in zip(starts, ends, strict=True)],
        y=list(range(len(names))),
        marker={"color": tone.band, "line_width": 0},
        hoverinfo="skip",
        legendrank=2000,
    )
    for kind, marker in _markers(colour or plan_colours([plan])[0], dark).items():
        if steps := by_kind.get(kind):
            figure.add_bar(
                name=ACTIVITY_NAMES[kind],
                base=[step.start for _, step in steps],
                x=[step.minutes for _, step in steps],
                y=[row for row, _ in steps],
                marker=marker | {"line_width": 0},
                hovertext=[_describe(plan, names[row], step) for row, step in steps],
                hoverinfo="text",
            )
    figure.update_traces(orientation="h", width=thickness)
    figure.add_scatter(**_order_names(plan, names, by_kind["unload"], last - first, tone.text))
    if windows["x"]:
        figure.add_scatter(**windows, line={"color": tone.text, "width": 1.2})

    every = 60 * (1 + (last - first) // (15 * 60))
    ticks = list(range(first // 60 * 60, last + 60, every))
    figure.update_xaxes(
        tickvals=ticks, ticktext=list(map(clock, ticks)), side="top", zeroline=False
    )
    figure.update_xaxes(range=[first - 10, last + 10])
    colours = truck_colours(day)
    labels = [f'{label(name)} <span style="color:{colours[name]}">█</span>' for name in names]
    figure.update_layout(barmode="overlay", yaxis=row_axis(labels), showlegend=True)
    if plan.violations:
        figure.update_layout(legend_title_text="<b>NOT VALID</b>")
    each = 44 if windows["x"] else 32 if len(names) <= _MANY_TRUCKS else 22
    styled(figure, height=110 + rows_height(labels, each), dark=dark)
    if len(names) > _MANY_TRUCKS:
        # Plotly draws every bar again each time that it has to widen a margin for the labels.
        longest = min(LINE_LENGTH, max(map(len, names)))
        figure.update_layout(margin={"l": 50 + 10 * longest, "t": 70, "r": 30})
    return figure


def _markers(colour: str, dark: bool) -> dict[Kind, dict[str, Any]]:
    tone = shades(dark)

    def hatched(shape: str, ink: str) -> dict[str, Any]:
        pattern = {
            "shape": shape,
            "fgcolor": ink,
            "bgcolor": tone.paper,
            "size": 6,
            "solidity": 0.4,
        }
        return {"color": ink, "pattern": pattern}

    return {
        "load": {"color": "#8A95A1"},
        "drive_loaded": {"color": colour},
        "unload": {"color": tone.text},
        "drive_empty": {"color": translucent(colour, 0.35)},
        "wait": hatched("/", "#E69F00"),
        "break": hatched(".", tone.text),
        "task": hatched("x", "#8E6BBF"),
    }


def _describe(plan: Plan, truck: str, step: Activity) -> str:
    when = f"{clock(step.start)}–{clock(step.end)} ({hours(step.minutes)})"
    if step.position is None:
        return hover(f"{truck}: {step.label}", when)
    trip = next(trip for trip in plan.tours[truck] if trip.position == step.position)
    order = plan.day.order_by_name[trip.order]
    where = "at" if step.kind in ("load", "unload", "wait") else "on the way to"
    return hover(
        f"{truck}, trip {trip.position}",
        f"{ACTIVITY_NAMES[step.kind]} {where} {step.place}",
        when,
        f"Order {order.order}: {tonnes(trip.load_kg)} {order.product}".strip(),
    )


def _order_names(
    plan: Plan, names: Sequence[str], unloads: Sequence[tuple[int, Activity]], span: int, fill: str
) -> dict[str, Any]:
    """The order on each unloading bar that is wide enough for it, on a chart of 900 pixels."""
    orders = {(trip.truck, trip.position): trip.order for trip in plan.trips}
    fitting = [
        (row, step, order)
        for row, step in unloads
        if 7 * len(order := orders[names[row], step.position or 0]) <= 900 * step.minutes / span
    ]
    return {
        "x": [(step.start + step.end) / 2 for _, step, _ in fitting],
        "y": [row for row, _, _ in fitting],
        "text": [chart_text(order) for _, _, order in fitting],
        "textfont": {"size": 11, "color": ink_on(fill)},
        "mode": "text",
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _windows(plan: Plan, names: Sequence[str], first: int, last: int) -> dict[str, Any]:
    """A line above each trip with a window; an end that is open or off the chart has no tick."""
    x: list[int | None] = []
    y: list[float | None] = []
    sizes, texts = [], []
    for row, name in enumerate(names):
        for trip in plan.tours[name]:
            opens, closes = window = plan.day.window(plan.day.order_by_name[trip.order])
            if window == (0, NEVER):
                continue
            height = row - 0.33 - 0.11 * ((trip.position - 1) % _WINDOW_LANES)
            left, right = (min(max(time, first), last) for time in window)
            # A stem leads down to the unloading that the window is for.
            x += [left, right, None, trip.unload_at, trip.unload_at, None]
            y += [height, height, None, height, row - 0.25, None]
            sizes += [6 * (left == opens), 6 * (right == closes), 0, 0, 0, 0]
            texts += [hover(f"Order {trip.order}", f"Unloading starts {window_words(window)}")] * 6
    return {
        "name": "Delivery window",
        "x": x,
        "y": y,
        "mode": "lines+markers",
        "marker": {"symbol": "line-ns-open", "size": sizes, "opacity": 1},
        "cliponaxis": False,
        "hovertext": texts,
        "hoverinfo": "text",
    }
