"""What lies below the board. Only the open tab is worked out, so that a drag stays quick."""

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.plans import comparison, yard
from sdvrp_core._dashboard.state import driving
from sdvrp_core._dashboard.state.plan_list import same_day
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.incidents import incident_notes
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.tables.frames import readable
from sdvrp_core._present.words.differences import differences
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.names import OBJECTIVE_NAMES


def show_details(workspace: Workspace, plan: Plan) -> None:
    if notes := incident_notes(plan.day):
        widgets.message("info", notes, "What has happened")
    tabs = st.tabs(list(_TABS), key="board_details", on_change="rerun")
    for tab, show in zip(tabs, _TABS.values(), strict=True):
        if tab.open:
            with tab:
                show(workspace, plan)


def _last_change(workspace: Workspace, plan: Plan) -> None:
    before = driving.board_of(workspace).before
    if before is not None and (lines := differences(before, plan)):
        widgets.bullets(lines)
    else:
        widgets.note("After a drag or a replan, this lists the trips and times that differ.")


def _beside_the_best(workspace: Workspace, plan: Plan) -> None:
    best = [
        entry.plan
        for name, entry in workspace.plan_list.by_name.items()
        if name in OBJECTIVE_NAMES.values() and entry.plan is not plan
        if same_day(entry.made_from, workspace.day)
    ]
    if best:
        widgets.headline(headline([*best, plan]))
    else:
        widgets.note("Plan the day on Start to see how this plan compares with the best.")
    comparison.show_figures([*best, plan])


def _bays(_: Workspace, plan: Plan) -> None:
    if not yard.show_bays(plan):
        widgets.note("No truck of this plan loads at a depot.")


def _dry_run(workspace: Workspace, plan: Plan) -> None:
    if plan.violations or not plan.trips:
        widgets.note("A dry run needs a plan that has trips and keeps every rule.")
    yard.show_dry_run(workspace, [plan])


_TABS = {
    "Last change": _last_change,
    "Beside the best": _beside_the_best,
    "Trips": lambda _, plan: widgets.table(readable([plan], "trips")),
    "Each truck's day": lambda _, plan: widgets.table(readable([plan], "trucks")),
    "Bays": _bays,
    "Dry run": _dry_run,
}
