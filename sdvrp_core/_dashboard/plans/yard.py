"""How a plan fares in the yard: its bays, and the dry run."""

from collections.abc import Sequence

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.dry_run import VARIATION_PERCENT
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.charts.bays import bays_chart
from sdvrp_core._present.tables.frames import readable_frame
from sdvrp_core._present.words.dry_run import assumption, outlook_line, outlooks, risks_table

_VARIATION, _MOST_PERCENT = "variation", 50


def variation(workspace: Workspace) -> int:
    percent: int = workspace.choices.get(_VARIATION, VARIATION_PERCENT)
    return percent


def show_bays(plan: Plan) -> bool:
    """Whether there was anything to show."""
    if (figure := bays_chart(plan, dark=widgets.is_dark())) is not None:
        widgets.chart(figure, "bays")
    return figure is not None


def show_dry_run(workspace: Workspace, plans: Sequence[Plan]) -> None:
    percent = variation(workspace)
    if not (found := outlooks(plans, percent)):
        return
    widgets.heading("Dry run: if times vary")
    results, control = st.columns([6, 5], gap="large")
    with control:
        st.slider(
            "Drives and handling vary by up to",
            0,
            _MOST_PERCENT,
            format="%d%%",
            **fields.remembered(workspace, _VARIATION, VARIATION_PERCENT),
        )
        widgets.note(assumption(percent))
    with results:
        widgets.bullets(map(outlook_line, found))
        if any(outlook.run.reserve_min for outlook in found):
            widgets.note("The reserve is among the settings on Start.")
    if (risks := risks_table(found)).rows:
        with st.expander(risks.name):
            widgets.table(readable_frame(risks))
