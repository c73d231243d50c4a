"""Saved days and plans: reopen, name, share, compare and delete them."""

from collections.abc import Sequence
from functools import partial
from typing import cast

import streamlit as st

from sdvrp_core._dashboard import fields, navigation, widgets
from sdvrp_core._dashboard.archive.saving import reporting
from sdvrp_core._dashboard.state.plan_list import named
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.words import counted, hours
from sdvrp_core._history.records import Entry, PlanSummary
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.names import OBJECTIVE_NAMES, plan_name

_REPLACES = "The day and plans that are open now are set aside, and Undo brings them back."


def saved_entries(workspace: Workspace) -> list[Entry]:
    store = workspace.store
    return sorted([*store.plans(), *store.days()], key=lambda entry: entry.saved_at, reverse=True)


def entry_labels(entries: Sequence[Entry]) -> dict[str, str]:
    """A different label for each, by id."""
    labels: dict[str, str] = {}
    taken: set[str] = set()
    for entry in reversed(entries):
        label = f"{entry.name}, saved {widgets.local_time(entry.saved_at)}"
        while label in taken:
            label += " (again)"
        taken.add(label)
        labels[entry.id] = label
    return dict(reversed(labels.items()))


def show_entries(workspace: Workspace, entries: Sequence[Entry]) -> None:
    import pandas as pd

    frame = pd.DataFrame([_row(workspace, entry) for entry in entries])
    widgets.table(frame, height=250 if len(entries) > 6 else "auto")
    labels, by_id = entry_labels(entries), {entry.id: entry for entry in entries}
    ids = list(labels)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Saved day or plans",
            ids,
            format_func=labels.__getitem__,
            **fields.remembered(workspace, "entry", ids[0], ids),
        )
        entry = by_id[chosen]
        if st.button("Open", key="open", type="primary", help=_REPLACES):
            _open(workspace, entry)
        others = [other.id for other in entries if other.kind == "plans" and other is not entry]
        if entry.kind == "plans" and others:
            with st.popover("Compare with"):
                other = st.selectbox("Other plans", others, 0, labels.__getitem__, "other_entry")
                if st.button("Compare", key="compare_entries", help=_REPLACES):
                    _compare(workspace, entry, by_id[other])
        if entry.owner == workspace.user:
            _show_changes(workspace, entry)


def _row(workspace: Workspace, entry: Entry) -> dict[str, object]:
    row: dict[str, object] = {
        "Name": entry.name,
        "Saved": widgets.local_time(entry.saved_at),
        "Orders": entry.orders,
        "Tonnes": round(entry.tonnes),
        "Plans": "; ".join(map(_summary, entry.plans)) or "None: only the day",
    }
    if workspace.user:
        row["Owner"] = f"{entry.owner_name}{' (shared)' if entry.shared else ''}"
    return row


def _summary(plan: PlanSummary) -> str:
    flaw = {"partial": ", orders short", "invalid": ", breaks rules"}.get(plan.status, "")
    name = plan.label or OBJECTIVE_NAMES[cast(Objective, plan.objective)]
    return f"{name}: {hours(plan.duration_min)}, {counted(plan.pairs, 'pair')}{flaw}"


def _show_changes(workspace: Workspace, entry: Entry) -> None:
    """Callbacks hold `entry` as it was shown, so the store notices another user's change."""
    with st.popover("Rename"), st.form(f"rename_{entry.id}", border=False):
        key = f"name_{entry.id}"
        st.text_input("New name", entry.name, key=key)
        st.form_submit_button(
            "Rename it", "", partial(_rename, workspace, entry, key), key="rename"
        )
    if workspace.user:
        label = "Stop sharing" if entry.shared else "Share"
        st.button(label, key="share", on_click=partial(_share, workspace, entry))
    with st.popover("Delete"):
        st.markdown(markdown_text(f"Delete “{entry.name}” for good?"))
        st.button("Delete it", key="delete", on_click=partial(_delete, workspace, entry))


def _open(workspace: Workspace, entry: Entry) -> None:
    store = workspace.store
    plans = store.load_plans(entry.id) if entry.kind == "plans" else ()
    workspace.reopen(plans[-1].day if plans else store.load_day(entry.id), plans)
    navigation.go_to("compare" if plans else "start")


def _compare(workspace: Workspace, *entries: Entry) -> None:
    """List both entries' plans, and show one of each, of the same objective."""
    first, second = (_labelled(workspace, entry) for entry in entries)
    rival = next((plan for plan in second if plan.objective == first[0].objective), second[0])
    workspace.reopen(first[0].day, [*first, *second])
    names = list(workspace.plan_list.by_name)
    rival_index = len(first) + [plan is rival for plan in second].index(True)
    workspace.plan_list = workspace.plan_list.showing([names[0], names[rival_index]])
    navigation.go_to("compare")


def _labelled(workspace: Workspace, entry: Entry) -> list[Plan]:
    plans = workspace.store.load_plans(entry.id)
    return [named(plan, f"{entry.name}: {plan_name(plan)}") for plan in plans]


def _rename(workspace: Workspace, entry: Entry, key: str) -> None:
    with reporting(workspace, "Renamed."):
        workspace.store.rename(entry, st.session_state[key].strip() or entry.name)


def _share(workspace: Workspace, entry: Entry) -> None:
    with reporting(workspace):
        workspace.store.share(entry, not entry.shared)


def _delete(workspace: Workspace, entry: Entry) -> None:
    with reporting(workspace, f"Deleted “{entry.name}”."):
        workspace.store.delete(entry)
