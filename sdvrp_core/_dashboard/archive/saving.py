"""Save the plans on show, or the day, to the history."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import streamlit as st

from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._history.errors import StoreError
from sdvrp_core._present.words.names import day_title


@contextmanager
def reporting(workspace: Workspace, success: str = "") -> Iterator[None]:
    """Turn the outcome of a change to the store into a message."""
    try:
        yield
    except StoreError as error:
        workspace.tell("error", str(error))
    else:
        if success:
            workspace.tell("success", success)


def show_save(workspace: Workspace) -> None:
    plans, day = workspace.plans, workspace.day
    if (titled := plans[0].day if plans else day) is None:
        return
    with (
        st.form("save", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input("Name", key="save_name", placeholder=day_title(titled), width=360)
        if plans:
            st.form_submit_button(
                "Save the plans" if len(plans) > 1 else "Save the plan",
                key="save_plans",
                icon=":material/save:",
                on_click=partial(_save, workspace, with_plans=True),
            )
        if day:
            st.form_submit_button(
                "Save only the day" if plans else "Save the day",
                key="save_day",
                on_click=partial(_save, workspace, with_plans=False),
            )
        if workspace.user:
            st.checkbox("Colleagues may open it", key="save_shared")


def _save(workspace: Workspace, *, with_plans: bool) -> None:
    plans = workspace.plans if with_plans else ()
    if (day := plans[0].day if plans else workspace.day) is None:
        return
    name = st.session_state["save_name"].strip() or day_title(day) or "Unnamed day"
    shared = st.session_state.get("save_shared", False)
    with reporting(workspace, f"Saved to the history as “{name}”."):
        if plans:
            workspace.store.save_plans(plans, name, shared=shared)
        else:
            workspace.store.save_day(day, name, shared=shared)
