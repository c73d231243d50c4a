"""Every export of the plans on show."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.plans.yard import variation
from sdvrp_core._dashboard.state.plan_list import same_day
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.formats import FORMATS, export_bytes, file_name
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.names import plan_name

_ALL = "All plans on show"


def show_downloads(workspace: Workspace, plans: Sequence[Plan]) -> None:
    plans = _chosen(workspace, plans)
    curve, entries = workspace.curve, workspace.plan_list.by_name
    fits = curve and all(same_day(curve.made_from, entries[plan_name(p)].made_from) for p in plans)
    tradeoff = curve.tradeoff if curve and fits else None
    order = sorted(FORMATS, key=lambda extension: extension != ".pdf")
    for column, extension in zip(st.columns(len(order), border=True), order, strict=True):
        kind = FORMATS[extension]
        with column:
            st.markdown(f"**{markdown_text(kind.title)}**")
            with st.container(height="stretch"):
                widgets.note(kind.description)
            widgets.download(
                f"Download {extension}",
                partial(
                    export_bytes,
                    plans,
                    extension,
                    tradeoff=tradeoff,
                    variation=variation(workspace),
                ),
                file_name(plans, extension),
                kind.mime,
                key=f"download{extension}",
                type="primary" if extension == ".pdf" else "secondary",
                width="stretch",
            )


def _chosen(workspace: Workspace, plans: Sequence[Plan]) -> Sequence[Plan]:
    if len(plans) == 1:
        return plans
    options = [_ALL, *map(plan_name, plans)]
    chosen = st.radio(
        "For a meeting take all plans; for the drivers, the one that they are to run",
        options,
        format_func=markdown_text,
        horizontal=True,
        **fields.remembered(workspace, "download_of", _ALL, options),
    )
    return [plan for plan in plans if chosen in (_ALL, plan_name(plan))]
