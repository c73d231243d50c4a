"""Bring a plan of one's own to the Board, or begin one with no trips."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.state import driving
from sdvrp_core._dashboard.state.board import Answer
from sdvrp_core._dashboard.state.plan_list import OWN, ListedPlan
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.editing import owning_up
from sdvrp_core._domain.own_plan import HandPlan, own_plans
from sdvrp_core._domain.queueing import Calendar
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.hand_plan import read_plans
from sdvrp_core._intake.problems import InputError
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.names import OBJECTIVE_NAMES, for_people, objective_named

_UPLOADED = "uploaded_plans"


def show_sources(workspace: Workspace) -> None:
    fields.uploader(
        "**Upload your own plan:** a row for each trip, with truck and order, and perhaps depot, "
        "position, load_at and unload_at. A workbook downloaded here works too",
        "hand_plan",
        partial(_read, workspace),
    )
    st.button(
        "Begin with every load in the tray",
        key="no_trips",
        on_click=partial(_begin, workspace, HandPlan({})),
    )
    if (driven := workspace.plan_list.driven) and driven.plan.method == "manual":
        _show_rules_choice(workspace, driven)


def show_upload_choice(workspace: Workspace) -> None:
    source, names = workspace.choices.get(_UPLOADED, (None, ()))
    if names:
        widgets.message("info", ["The file holds several plans. Which one is to be driven?"])
        with st.container(horizontal=True):
            for index, name in enumerate(names):
                st.button(
                    markdown_text(for_people(name) or "Unnamed"),
                    key=f"uploaded_{index}",
                    on_click=partial(_take, workspace, source, name),
                )


def _show_rules_choice(workspace: Workspace, driven: ListedPlan) -> None:
    def hold_to(objective: Objective) -> None:
        if workspace.plan_list.driven != driven:  # changed in another tab
            return
        entry = driven._replace(plan=replace(driven.plan, objective=objective))
        text = f"The plan is held to the limits of “{OBJECTIVE_NAMES[objective]}”."
        driving.take(workspace, entry, Answer(text))

    options = list(dict.fromkeys([*MAIN_OBJECTIVES, driven.plan.objective]))
    st.selectbox(
        "Hold the plan being driven to the limits of",
        options,
        format_func=OBJECTIVE_NAMES.__getitem__,
        help="“Shortest duration” limits the different trucks at a customer; “Fewest trucks per "
        "customer” limits an order's surplus. “Plan the rest” seeks that objective too.",
        **fields.bound("own_rules", driven.plan.objective, hold_to, options),
    )


def _read(workspace: Workspace, upload: Any) -> None:
    _take(workspace, Source(upload.name, upload.getvalue()))


def _take(workspace: Workspace, source: Source, name: str | None = None) -> None:
    """The file is read again after a choice, since the day may have changed meanwhile."""
    workspace.choices.pop(_UPLOADED, None)
    if workspace.day is None:
        return
    try:
        plans = read_plans(source, workspace.day)
    except InputError as error:
        workspace.tell("error", *map(str, error.problems))
        return
    if name is None and len(plans) == 1:
        [name] = plans
    if name in plans:
        _begin(workspace, plans[name], name)
    else:
        workspace.choices[_UPLOADED] = (source, tuple(plans))


def _begin(workspace: Workspace, brought: HandPlan, name: str = "") -> None:
    if (day := workspace.day) is None:
        return
    [plan] = own_plans(day, {name: brought}, objective_named(name))
    text = "Your plan is now being driven."
    if not plan.trips:
        plan, text = owning_up(plan, plan), "Drag the loads from the tray to the trucks."
    elif plan.notes:
        text = f"{text} {plan.notes[0]}"
    elif brought.times is None and Calendar(day):
        text += " It came without times, so its trucks queue first come, first served."
    driving.take(workspace, ListedPlan(plan, day), Answer(text), name=OWN)
