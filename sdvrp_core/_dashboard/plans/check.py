"""Check my plan: bring a plan made by hand, or copy one, and see how it holds up."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.day.overview import plan_button
from sdvrp_core._dashboard.plans.choice import show_faults
from sdvrp_core._dashboard.state.own_plan import OwnPlan
from sdvrp_core._dashboard.state.plan_list import same_day
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.own_plan import HandPlan, own_plans
from sdvrp_core._domain.queueing import Calendar
from sdvrp_core._domain.settings import MAIN_OBJECTIVES
from sdvrp_core._domain.words import listed
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.hand_plan import read_plans
from sdvrp_core._intake.problems import InputError
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.names import OBJECTIVE_NAMES, plan_name

_UPLOADED = "uploaded_plans"


def show_sources(workspace: Workspace) -> None:
    upload, copy = st.columns(2, gap="large")
    with upload:
        fields.uploader(
            "**Upload it:** a row for each trip, with truck and order, and perhaps depot, "
            "position, load_at and unload_at. A workbook downloaded here works too",
            "hand_plan",
            partial(_read, workspace),
        )
    with copy:
        st.markdown(":small[**Or make it here, starting from**]")
        with st.container(horizontal=True):
            for index, entry in enumerate(workspace.plan_list.entries):
                if entry.plan.method != "manual" and same_day(entry.made_from, workspace.day):
                    st.button(
                        markdown_text(plan_name(entry.plan)),
                        key=f"copy_{index}",
                        on_click=partial(workspace.edit, OwnPlan.copy_of(*entry)),
                    )
            st.button(
                "No trips", key="copy_none", on_click=partial(_begin, workspace, HandPlan({}))
            )


def show_upload_choice(workspace: Workspace) -> None:
    uploaded: dict[str, HandPlan] = workspace.choices.get(_UPLOADED, {})
    if len(uploaded) > 1:
        widgets.message("info", ["The file holds several plans. Which one is to be checked?"])
        with st.container(horizontal=True):
            for index, (name, brought) in enumerate(uploaded.items()):
                st.button(
                    markdown_text(name or "Unnamed"),
                    key=f"uploaded_{index}",
                    on_click=partial(_begin, workspace, brought, name),
                )


def show_verdict(workspace: Workspace, own: OwnPlan) -> None:
    others = workspace.rivals(own)
    widgets.headline(headline([*others, own.plan]))
    if not same_day(own.made_from, workspace.day):
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.message("warning", ["Out of date: the day has changed since."])
            st.button("Check it on the day as it is now", on_click=partial(_rebase, workspace))
    elif not others and workspace.run is None:
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.message("info", ["Plan the day to see how your plan compares with the best."])
            plan_button(workspace)
    if own.plan.notes:
        widgets.message("info", own.plan.notes)
    show_faults([own.plan], in_full=True)
    if own.plan.status in ("feasible", "optimal"):
        widgets.message("success", ["Your plan keeps every rule."])
    if Calendar(own.day) and not own.plan.notes:
        widgets.note(
            "Your plan has the times that it came with. After an edit, all trucks are "
            "timed anew and queue first come, first served, which can take longer."
            if own.hand_plan.times is not None
            else "Your plan has no times of its own: its trucks queue first come, first served."
        )


def show_rules_choice(workspace: Workspace, own: OwnPlan) -> None:
    options = list(dict.fromkeys([*MAIN_OBJECTIVES, own.objective]))
    st.selectbox(
        "Hold it to the limits of",
        options,
        format_func=OBJECTIVE_NAMES.__getitem__,
        help="Shortest duration limits the different trucks at a customer; fewest trucks limits "
        "an order's surplus.",
        width=260,
        **fields.bound(
            "own_rules",
            own.objective,
            lambda to: workspace.edit(replace(own, objective=to)),
            options,
        ),
    )


def _read(workspace: Workspace, upload: Any) -> None:
    if workspace.day is None:
        return
    try:
        plans = read_plans(Source(upload.name, upload.getvalue()), workspace.day)
    except InputError as error:
        workspace.tell("error", *map(str, error.problems))
        return
    workspace.choices[_UPLOADED] = plans
    if len(plans) == 1:
        [(name, brought)] = plans.items()
        _begin(workspace, brought, name)


def _begin(workspace: Workspace, brought: HandPlan, name: str = "") -> None:
    workspace.choices.pop(_UPLOADED, None)
    if (day := workspace.day) is not None:
        own = OwnPlan(day=day, made_from=day, tours=brought.tours, brought=brought)
        if lacking := own.unknown_in(day):
            workspace.tell("error", f"The day as it is now has no {listed(lacking)}.")
        else:
            asked = next((key for key, known in OBJECTIVE_NAMES.items() if known == name), None)
            [plan] = own_plans(day, {name: brought}, asked)
            workspace.edit(replace(own, objective=plan.objective))


def _rebase(workspace: Workspace) -> None:
    if (own := workspace.own_plan) is not None:
        _begin(workspace, own.hand_plan, OBJECTIVE_NAMES[own.objective])
