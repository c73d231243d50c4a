"""A study's charts."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from sdvrp_core._domain.words import counted
from sdvrp_core._present.charts.style import hover, label, row_axis, rows_height, styled
from sdvrp_core._present.theme import OBJECTIVE_COLOURS
from sdvrp_core._studies.report.totals import (
    SIDES,
    Gain,
    against_base,
    change,
    daily_prices,
    gains,
    total,
)
from sdvrp_core._studies.results import DayResult, Study

MOST_CUSTOMERS = 10
COLOURS = dict(
    zip(SIDES, (OBJECTIVE_COLOURS["duration"], OBJECTIVE_COLOURS["trucks"]), strict=True)
)
Bars = Mapping[str, Sequence[float | None]]


def study_charts(study: Study, *, dark: bool = False) -> dict[str, go.Figure]:
    """By the title of the table that each belongs to."""
    days = study.whole()
    charts = {}
    if days:
        charts["Price of consistency"] = _price_chart(days, dark)
    if days and len(study.scenarios) > 1:
        charts["Scenarios"] = _scenario_chart(study, dark)
    if winners := [gain for gain in gains(days.values()) if gain.after < gain.before]:
        charts["Customers who gain most"] = _customer_chart(winners[:MOST_CUSTOMERS], dark)
    return charts


def _price_chart(days: Mapping[str, DayResult], dark: bool) -> go.Figure:
    saved = [1 - day.fewest.pairs / max(1, day.shortest.pairs) for day in days.values()]
    measure, prices = daily_prices(days.values())
    dots = go.Scatter(
        x=saved,
        y=prices,
        mode="markers",
        cliponaxis=False,
        marker={"color": OBJECTIVE_COLOURS["trucks"], "size": 11, "opacity": 0.7},
        hovertext=[
            hover(name, f"{share:.0%} fewer different trucks", f"{price:+.1%} {measure}")
            for name, share, price in zip(days, saved, prices, strict=True)
        ],
        hoverinfo="text",
    )
    figure = go.Figure(dots).update_layout(
        xaxis={"title": "Fewer different trucks (each dot is a day)", "tickformat": ".1~%"},
        yaxis={"title": f"Change in {measure}", "tickformat": ".1~%"},
    )
    figure.update_xaxes(rangemode="tozero").update_yaxes(rangemode="tozero")
    return styled(figure, height=380, dark=dark)


def _scenario_chart(study: Study, dark: bool) -> go.Figure:
    compared = [against_base(study, scenario) for scenario in study.scenarios[1:]]
    bars = {
        plan: [change(*(total(days, side, "duration_min") for days in both)) for both in compared]
        for plan, side in SIDES.items()
    }
    names = []
    for scenario in study.scenarios[1:]:
        short = len(study.solved(scenario)) - len(study.whole(scenario))
        names.append(
            scenario.name + (f" (without {counted(short, 'day')} left short)" if short else "")
        )
    figure = _paired_bars(names, bars, "{:+.1%}", dark)
    return figure.update_xaxes(title="Duration against the base", tickformat="+.1~%")


def _customer_chart(winners: Sequence[Gain], dark: bool) -> go.Figure:
    means = ([g.before / g.days for g in winners], [g.after / g.days for g in winners])
    bars = dict(zip(SIDES, means, strict=True))
    figure = _paired_bars([gain.customer for gain in winners], bars, "{:.1f}", dark)
    return figure.update_xaxes(title="Different trucks on a day with an order")


def _paired_bars(names: Sequence[str], bars: Bars, pattern: str, dark: bool) -> go.Figure:
    labels = list(map(label, names))
    figure = go.Figure()
    for plan, values in bars.items():
        figure.add_bar(
            name=plan,
            x=list(values),
            orientation="h",
            text=["" if value is None else pattern.format(value) for value in values],
            textposition="outside",
            marker={"color": COLOURS[plan], "line_width": 0},
            hoverinfo="skip",
        )
    figure.update_layout(yaxis=row_axis(labels), bargap=0.25)
    return styled(figure, height=110 + rows_height(labels, 40), dark=dark)
