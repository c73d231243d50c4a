"""Each truck's day as a bar: loading, driving, unloading, waits, breaks, tasks and windows."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock, hours, tonnes
from sdvrp_core._present.charts.style import (
    LINE_LENGTH,
    clock_axis,
    hover,
    label,
    row_axis,
    rows_height,
    styled,
    translucent,
)
from sdvrp_core._present.text import chart_text
from sdvrp_core._present.theme import QUEUE_COLOUR, ink_on, plan_colours, shades, truck_colours
from sdvrp_core._present.waits import Step, truck_days
from sdvrp_core._present.words.names import ACTIVITY_NAMES
from sdvrp_core._present.words.yard import WAIT_NAMES, delivery_terms, step_name, step_words

_WINDOW_LANES, _MANY_TRUCKS = 3, 30


class _Point(NamedTuple):
    x: int | None  # None ends a line
    y: float | None
    size: int
    text: str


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
    by_kind: dict[str, list[tuple[int, Step]]] = defaultdict(list)
    days = truck_days(plan)
    for row, name in enumerate(names):
        for step in days[name]:
            by_kind[step_name(step)].append((row, step))
    starts = [
        day.truck_by_name[name].start
        + day.shifts[name].begins_late_by(plan.figures.by_truck[name].leaves_at)
        for name in names
    ]
    ends = [
        start + day.shifts[name].available_min for start, name in zip(starts, names, strict=True)
    ]
    times = [time for steps in by_kind.values() for _, s in steps for time in (s.start, s.end)]
    first, last = min(starts + times, default=360), max(ends + times, default=900)
    windows = _windows(plan, names, first, last, tone.text)
    thickness = 0.5 if windows else 0.7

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
                name=kind,
                base=[step.start for _, step in steps],
                x=[step.minutes for _, step in steps],
                y=[row for row, _ in steps],
                marker=marker | {"line_width": 0},
                hovertext=[_describe(plan, names[row], step) for row, step in steps],
                hoverinfo="text",
            )
    figure.update_traces(orientation="h", width=thickness)
    unloads = by_kind[ACTIVITY_NAMES["unload"]]
    figure.add_scatter(**_order_names(plan, names, unloads, last - first, tone.text))
    for trace in windows:
        figure.add_scatter(**trace)

    figure.update_xaxes(**clock_axis(first, last), side="top")
    colours = truck_colours(day)
    labels = [f'{label(name)} <span style="color:{colours[name]}">█</span>' for name in names]
    figure.update_layout(barmode="overlay", yaxis=row_axis(labels), showlegend=True)
    if plan.violations:
        figure.update_layout(legend_title_text="<b>NOT VALID</b>")
    each = 44 if windows else 32 if len(names) <= _MANY_TRUCKS else 22
    styled(figure, height=110 + rows_height(labels, each), dark=dark)
    if len(names) > _MANY_TRUCKS:
        # Plotly draws every bar again each time that it has to widen a margin for the labels.
        longest = min(LINE_LENGTH, max(map(len, names)))
        figure.update_layout(margin={"l": 50 + 10 * longest, "t": 70, "r": 30})
    return figure


def _markers(colour: str, dark: bool) -> dict[str, dict[str, Any]]:
    tone = shades(dark)

    def hatched(shape: str, ink: str, solidity: float = 0.4) -> dict[str, Any]:
        pattern = {
            "shape": shape,
            "fgcolor": ink,
            "bgcolor": tone.paper,
            "size": 6,
            "solidity": solidity,
        }
        return {"color": ink, "pattern": pattern}

    return {
        ACTIVITY_NAMES["load"]: {"color": "#8A95A1"},
        ACTIVITY_NAMES["drive_loaded"]: {"color": colour},
        ACTIVITY_NAMES["unload"]: {"color": tone.text},
        ACTIVITY_NAMES["drive_empty"]: {"color": translucent(colour, 0.35)},
        WAIT_NAMES["bay"]: hatched("|", QUEUE_COLOUR, 0.7),
        WAIT_NAMES["delay"]: hatched("+", "#E69F00"),
        WAIT_NAMES["hours"]: hatched("/", "#E69F00"),
        WAIT_NAMES["gap"]: hatched("-", "#009E73"),
        ACTIVITY_NAMES["wait"]: hatched("\\", tone.muted),
        ACTIVITY_NAMES["break"]: hatched(".", tone.text),
        ACTIVITY_NAMES["task"]: hatched("x", "#8E6BBF"),
    }


def _describe(plan: Plan, truck: str, step: Step) -> str:
    when = f"{clock(step.start)}–{clock(step.end)} ({hours(step.minutes)})"
    if step.position is None:
        return hover(f"{truck}: {step.label}", when)
    trip = next(trip for trip in plan.tours[truck] if trip.position == step.position)
    order = plan.day.order_by_name[trip.order]
    return hover(
        f"{truck}, trip {trip.position}",
        step_words(step),
        when,
        f"Order {order.order}: {tonnes(trip.load_kg)} {order.product}".strip(),
    )


def _order_names(
    plan: Plan, names: Sequence[str], unloads: Sequence[tuple[int, Step]], span: int, fill: str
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


def _windows(
    plan: Plan, names: Sequence[str], first: int, last: int, ink: str
) -> list[dict[str, Any]]:
    """A line above each trip with a window, with its closed spans and the time to finish by.

    An end that is open or off the chart has no tick.
    """
    day = plan.day
    window, closed, finish = (list[_Point]() for _ in range(3))
    for row, name in enumerate(names):
        for trip in plan.tours[name]:
            order = day.order_by_name[trip.order]
            opens, closes = day.window(order)
            ends = NEVER if order.finish_by is None else order.finish_by
            if (opens, closes, ends) == (0, NEVER, NEVER) and not day.closed(order):
                continue
            text = hover(f"Order {trip.order}", *delivery_terms(day, order))
            height = row - 0.33 - 0.11 * ((trip.position - 1) % _WINDOW_LANES)
            left, right = (min(max(time, first), last) for time in (opens, min(closes, ends)))
            window += _line((left, height), (right, height), text, left == opens, right == closes)
            # A stem leads down to the unloading that the window is for.
            window += _line((trip.unload_at, height), (trip.unload_at, row - 0.25), text)
            for start, end in day.closed(order):
                if max(start, left) < min(end, right):
                    closed += _line((max(start, left), height), (min(end, right), height), text)
            if first <= ends <= last:
                finish.append(_Point(ends, height, 8, text))
    traces = [
        ("Delivery window", window, "lines+markers", "line-ns-open", {"color": ink, "width": 1.2}),
        ("Closed", closed, "lines", "line-ns-open", {"color": "#E69F00", "width": 4}),
        ("Finish by", finish, "markers", "triangle-left", {"color": ink}),
    ]
    return [
        {
            "name": name,
            "x": [point.x for point in points],
            "y": [point.y for point in points],
            "mode": mode,
            "line": line,
            "marker": {"symbol": symbol, "size": [point.size for point in points], "opacity": 1},
            "cliponaxis": False,
            "hovertext": [point.text for point in points],
            "hoverinfo": "text",
        }
        for name, points, mode, symbol, line in traces
        if points
    ]


def _line(
    start: tuple[int, float],
    end: tuple[int, float],
    text: str,
    starts_with_tick: bool = False,
    ends_with_tick: bool = False,
) -> list[_Point]:
    ends = [_Point(*start, 6 * starts_with_tick, text), _Point(*end, 6 * ends_with_tick, text)]
    return [*ends, _Point(None, None, 0, text)]
