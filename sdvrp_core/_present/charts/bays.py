"""Each depot over the day: trucks loading and queueing, against its bays."""

from collections import Counter, defaultdict
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from sdvrp_core._domain.bays import stays
from sdvrp_core._domain.clock import Span
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock, counted, hours
from sdvrp_core._present.charts.style import clock_axis, hover, label, styled, translucent
from sdvrp_core._present.theme import QUEUE_COLOUR, plan_colours, shades
from sdvrp_core._present.waits import truck_days, trucks_by_minute

_PANEL_HEIGHT, _BETWEEN_PANELS = 95, 88


def bays_chart(plan: Plan, *, dark: bool = False, colour: str | None = None) -> go.Figure | None:
    """None if no truck loads anywhere."""
    day, tone, spans = plan.day, shades(dark), stays(plan.day, plan.trips)
    at_bays = {depot: trucks_by_minute(spans.get(depot, ())) for depot in day.depot_by_name}
    loading = {depot: trucks for depot, trucks in at_bays.items() if trucks}
    if not loading:
        return None
    waits = defaultdict(list)
    for steps in truck_days(plan).values():
        for step in steps:
            if step.cause == "bay":
                waits[step.place].append(Span(step.start, step.end))
    queues = {depot: trucks_by_minute(waits[depot]) for depot in loading}
    runs = plan.figures.by_truck.values()
    first, last = min(run.leaves_at for run in runs), max(run.back_at for run in runs)
    height = len(loading) * (_PANEL_HEIGHT + _BETWEEN_PANELS) - _BETWEEN_PANELS
    figure = make_subplots(
        rows=len(loading),
        vertical_spacing=_BETWEEN_PANELS / height,
        subplot_titles=[_title(day, depot, loading[depot], queues[depot]) for depot in loading],
    )
    in_legend: set[str] = set()

    def add(row: int, name: str, **trace: Any) -> None:
        trace = {"mode": "lines", "hoverinfo": "skip", "legendgroup": name} | trace
        figure.add_scatter(name=name, showlegend=name not in in_legend, row=row, col=1, **trace)
        in_legend.add(name)

    for row, (depot, trucks) in enumerate(loading.items(), 1):
        queue, bays = queues[depot], day.bays(depot)
        most = max(bays or 0, *(trucks + queue).values())
        top = most * 1.12
        for start, end in _closed(day, depot, first - 10, last + 10):
            box = {"x": [start, start, end, end], "y": [0, top, top, 0], "fill": "toself"}
            add(row, "Closed", **box, fillcolor=tone.band, line_width=0, legendrank=2000)
        counts = [(trucks[minute], queue[minute]) for minute in range(first - 1, last + 1)]
        times = [first + n for n in range(len(counts) - 1) if counts[n] != counts[n + 1]]
        texts = [
            hover(f"{depot}, from {clock(at)}", f"{trucks[at]} loading, {queue[at]} queueing")
            for at in times
        ]
        area = {"x": times, "line": {"shape": "hv", "width": 0}, "stackgroup": str(row)}
        area |= {"hovertext": texts, "hoverinfo": "text"}
        fill = translucent(colour or plan_colours([plan])[0], 0.8)
        add(row, "Trucks loading", y=[trucks[at] for at in times], fillcolor=fill, **area)
        if queue:
            add(row, "Queueing", y=[queue[at] for at in times], fillcolor=QUEUE_COLOUR, **area)
        if bays is not None:
            line = {"color": tone.text, "width": 1.2, "dash": "dash"}
            add(row, "Bays", x=[first - 10, last + 10], y=[bays, bays], line=line)
        figure.update_yaxes(range=[0, top], dtick=1 + most // 5, fixedrange=True, row=row, col=1)
    figure.update_xaxes(**clock_axis(first, last), matches="x")
    figure.update_yaxes(title="Trucks")
    figure.update_annotations(x=0, xanchor="left", align="left", font_size=13)
    figure.update_layout(showlegend=True, legend_traceorder="normal")
    if plan.violations:
        figure.update_layout(legend_title_text="<b>NOT VALID</b>")
    return styled(figure, height=height + 120, dark=dark).update_layout(margin_t=84)


def _title(day: Day, depot: str, trucks: Counter[int], queue: Counter[int]) -> str:
    bays = day.bays(depot)
    facts = ["bays not given" if bays is None else counted(bays, "bay")]
    if (most := max(trucks.values())) > 1:
        facts.append(f"up to {most} loading at once")
    if queue:
        facts.append(f"{hours(queue.total())} of queueing")
    first, *rest = facts  # on two lines, which a phone has room for
    return f"<b>{label(depot, width=200)}</b>: {first}<br>{', '.join(rest)}"


def _closed(day: Day, depot: str, first: int, last: int) -> list[Span]:
    """When no loading may start."""
    opens, closes = day.loading_hours(depot)
    spans = [(first, opens), *day.depot_by_name[depot].closed, (closes, last)]
    shown = [Span(max(start, first), min(end, last)) for start, end in spans]
    return [span for span in shown if span.start < span.end]
