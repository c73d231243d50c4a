"""How to plan, and the day's settings, each with its help."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.settings import OBJECTIVES, Settings
from sdvrp_core._intake.problems import InputError
from sdvrp_core._intake.schema.settings import SETTINGS, Setting, parse_settings
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.names import OBJECTIVE_NAMES

METHODS = {"joint": "Joint: all at once (best)", "three-stage": "Three-stage: one after another"}
_UNITS = {"mass": " (t)", "duration": " (min)"}


def show_settings(workspace: Workspace, inputs: Inputs) -> None:
    _show_request(workspace)
    day = inputs.reading.day
    values = day.settings if day else Settings(**inputs.settings)
    flags = [setting for setting in SETTINGS.values() if setting.kind == "flag"]
    others = [setting for setting in SETTINGS.values() if setting.kind != "flag"]
    for group in (others, flags):
        for first in range(0, len(group), 3):
            columns = st.columns(3, vertical_alignment="bottom")
            for column, setting in zip(columns, group[first : first + 3], strict=False):
                with column:
                    _show_setting(workspace, setting, getattr(values, setting.name))
    if inputs.settings:
        st.button("Undo my changes to the settings", on_click=lambda: workspace.change(settings={}))


def _show_request(workspace: Workspace) -> None:
    request = workspace.request

    def ask(**changes: Any) -> None:
        workspace.request = replace(workspace.request, **changes)

    objectives, method, seconds = st.columns(3)
    objectives.multiselect(
        "Plan for",
        OBJECTIVES,
        format_func=OBJECTIVE_NAMES.__getitem__,
        help="One plan is made for each. Cost and CO2 need their figures in the Trucks table.",
        **fields.bound("objectives", list(request.objectives), lambda v: ask(objectives=tuple(v))),
    )
    method.selectbox(
        "Decide depots, trucks and sequence",
        list(METHODS),
        format_func=METHODS.__getitem__,
        help="The joint method decides everything at once, and is never worse. The three-stage "
        "method of the published study decides depots, then trucks, then the sequence.",
        **fields.bound("method", request.method, lambda value: ask(method=value), list(METHODS)),
    )
    seconds.number_input(
        "Time to search (s)",
        1,
        3600,
        help="Ten seconds suit a usual day. Give a day of hundreds of orders a minute.",
        **fields.bound("time_limit", round(request.time_limit), lambda v: ask(time_limit=v)),
    )


def _show_setting(workspace: Workspace, setting: Setting, value: Any) -> None:
    unit = " (km/h)" if setting.name.endswith("_kmh") else _UNITS.get(setting.kind, "")
    label = markdown_text(setting.label + ("" if setting.label.endswith(")") else unit))
    key, store = f"setting_{setting.name}", partial(_set, workspace, setting)
    about = markdown_text(setting.help)
    if setting.kind == "flag":
        st.toggle(label, help=about, **fields.bound(key, value, store))
    elif setting.choices:
        st.selectbox(
            label, setting.choices, help=about, **fields.bound(key, value, store, setting.choices)
        )
    elif setting.optional or setting.kind in ("text", "limit"):
        # A number field that starts with a value cannot be emptied.
        text = "" if value is None else str(value).removesuffix(".0")
        empty = "no limit" if setting.kind == "bays" else "not set"
        st.text_input(label, placeholder=empty, help=about, **fields.bound(key, text, store))
    elif setting.kind in ("count", "duration"):
        st.number_input(label, step=1, help=about, **fields.bound(key, int(value), store))
    else:
        number = value / (1000 if setting.kind == "mass" else 1)
        step = 0.05 if setting.high == 1 else 1.0
        st.number_input(
            label, step=step, format="%g", help=about, **fields.bound(key, number, store)
        )


def _set(workspace: Workspace, setting: Setting, value: Any) -> None:
    if setting.kind == "mass" and value is not None:
        value = f"{round(value * 1000)} kg"
    try:
        checked = parse_settings({setting.name: value})
    except InputError as error:
        workspace.tell("error", *map(str, error.problems))
        return
    if workspace.inputs is not None:
        workspace.change(settings={**workspace.inputs.settings, **checked})
