"""The plans between the two objectives, and picking one of them."""

from functools import partial

import streamlit as st

from sdvrp_core._dashboard import fields, navigation, widgets
from sdvrp_core._dashboard.state import solving
from sdvrp_core._dashboard.state.plan_list import named, same_day
from sdvrp_core._dashboard.state.workspace import Curve, Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._present.charts.tradeoff import tradeoff_chart
from sdvrp_core._present.words.names import OBJECTIVE_NAMES, plan_name
from sdvrp_core._present.words.tradeoff import tradeoff_rows, tradeoff_summary


def show_trace_button(workspace: Workspace) -> None:
    curve = workspace.curve
    is_current = curve is not None and same_day(curve.made_from, workspace.day)
    if curve and not is_current:
        widgets.message("warning", ["Out of date: the day has changed since this was traced."])
    if workspace.day is not None and workspace.run is None:
        st.button(
            "Trace it again" if is_current else "Trace the trade-off",
            key="trace",
            type="secondary" if is_current else "primary",
            icon=":material/play_arrow:",
            help=f"Takes up to {solving.curve_seconds(workspace):.0f} s.",
            on_click=partial(solving.trace_curve, workspace),
        )


def show_curve(workspace: Workspace, curve: Curve) -> None:
    tradeoff = curve.tradeoff
    first, *rest = tradeoff_summary(tradeoff)
    if workspace.run is not None and workspace.run.kind == "tradeoff":
        first, rest = f"{counted(len(tradeoff.plans), 'point')} so far…", []
    widgets.headline(first)
    picked = _picked(workspace, curve)
    picture, choice = st.columns([2, 1], gap="large")
    with picture:
        figure = tradeoff_chart(tradeoff, selected=picked, dark=widgets.is_dark())
        clicked = partial(_pick_clicked, workspace, curve)
        widgets.chart(figure, "curve", on_select=clicked, selection_mode="points")
    with choice:
        widgets.bullets(rest)
        _show_within(workspace, curve)
        if picked:
            name = plan_name(_as_listed(picked))
            text = f"“{name}” is now on show. To drive it, choose it on the Board."
            widgets.message("success", [text])
            navigation.link("compare", "Compare it")
    with st.expander("Every point as a table"):
        import pandas as pd

        headers, rows = tradeoff_rows(tradeoff)
        widgets.table(pd.DataFrame(rows, columns=headers))


def _show_within(workspace: Workspace, curve: Curve) -> None:
    percent = st.number_input(
        "Click a point, or take the fewest trucks per customer for at most so many % more time",
        0.0,
        1000.0,
        step=0.5,
        format="%g",
        **fields.remembered(workspace, "within", 2.0),
    )
    st.button(
        "Use that plan",
        key="use_within",
        type="primary",
        # Read at the click: a number that was typed just before it has not been drawn yet.
        on_click=lambda: pick(
            workspace, curve, curve.tradeoff.within(st.session_state.get("within", percent))
        ),
    )


def _pick_clicked(workspace: Workspace, curve: Curve) -> None:
    for point in st.session_state["curve"].selection.points:
        if data := point.get("customdata"):
            index = data["0"] if isinstance(data, dict) else data[0]
            pick(workspace, curve, curve.tradeoff.plans[index])
            return


def pick(workspace: Workspace, curve: Curve, plan: Plan) -> None:
    """Show the plan on every page, beside the plan of the shortest duration."""
    chosen = _as_listed(plan)
    plan_list = workspace.plan_list.adding([chosen], curve.made_from)
    shortest = plan_list.by_name.get(OBJECTIVE_NAMES["duration"])
    beside = [shortest.plan] if shortest and same_day(shortest.made_from, curve.made_from) else []
    workspace.plan_list = plan_list.showing(map(plan_name, [*beside, chosen]))


def _as_listed(plan: Plan) -> Plan:
    return named(plan, plan.label or f"Trade-off, {counted(plan.figures.pairs, 'pair')}")


def _picked(workspace: Workspace, curve: Curve) -> Plan | None:
    shown = {(plan_name(plan), plan.trips) for plan in workspace.plans}
    plans = curve.tradeoff.plans
    return next((p for p in plans if (plan_name(_as_listed(p)), p.trips) in shown), None)
