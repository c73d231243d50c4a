"""Bring back a day that a sample, a drop, a History entry or "Start afresh" took the place of."""

from functools import partial

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.state.workspace import SetAside, Workspace
from sdvrp_core._domain.words import counted
from sdvrp_core._present.text import markdown_text


def show_offer(workspace: Workspace) -> None:
    """Once, on whichever page follows the change."""
    aside, workspace.undo_offer = workspace.undo_offer, None
    if aside is None:
        return
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        text = f"Set aside: {_described(aside)}. It stays under “Earlier work” on Start."
        st.markdown(markdown_text(text), width="stretch")
        st.button(
            "Undo",
            key="undo_replacing",
            icon=":material/undo:",
            on_click=partial(_bring_back, workspace, aside),
        )


def show_earlier_work(workspace: Workspace) -> None:
    if not workspace.set_aside:
        return
    with st.popover("Earlier work", icon=":material/history:", type="tertiary"):
        widgets.note("Click one to bring it back. What is open now takes its place in this list.")
        for index, aside in enumerate(workspace.set_aside):
            st.button(
                markdown_text(f"{_described(aside)}, set aside {widgets.local_time(aside.at)}"),
                key=f"bring_back_{index}",
                on_click=partial(_bring_back, workspace, aside),
                width="stretch",
            )
        with st.expander("Empty this list", type="compact"):
            forget = partial(setattr, workspace, "set_aside", ())
            st.button("Delete these for good", key="forget_earlier", on_click=forget)


def _described(aside: SetAside) -> str:
    plans = len(aside.work.plan_list.entries)
    return f"“{aside.title}”" + (f" with {counted(plans, 'plan')}" if plans else "")


def _bring_back(workspace: Workspace, aside: SetAside) -> None:
    workspace.bring_back(aside)
    workspace.tell("success", f"Brought back: {_described(aside)}.")
