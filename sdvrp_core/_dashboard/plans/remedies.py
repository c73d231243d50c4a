"""A button for each remedy, which writes it into the day and plans again."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from sdvrp_core._dashboard.state import solving
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.plan_list import same_day
from sdvrp_core._dashboard.state.remedying import with_remedy
from sdvrp_core._dashboard.state.workspace import SetAside, Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.remedy import Change, described
from sdvrp_core._domain.words import listed
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.names import plan_name, sentence, without_column_names


class _Offer(NamedTuple):
    changes: tuple[Change, ...]
    text: str
    serves: str
    is_whole: bool  # for all of a plan's short orders, rather than for one of several


class _Applied(NamedTuple):
    inputs: Inputs
    text: str
    before: SetAside


def show_remedies(workspace: Workspace, plans: Sequence[Plan]) -> None:
    """A remedy was tried on its plan's day, so none is offered once that has changed."""
    inputs = workspace.inputs
    _show_applied(workspace)
    if inputs is None or workspace.run is not None:
        return
    short = [plan for plan in plans if plan.unserved and same_day(plan.day, inputs.day)]
    whose: dict[_Offer, list[str]] = defaultdict(list)
    for plan in short:
        for offer in _offers(plan):
            whose[offer].append(f"“{plan_name(plan)}”")
    if not whose:
        return
    ranked = sorted(whose, key=lambda offer: not offer.is_whole)
    leading = sum(offer.is_whole for offer in ranked) or 2
    first = st.container(gap="small")
    rest = st.expander("Remedies for single orders", type="compact") if ranked[leading:] else first
    for index, offer in enumerate(ranked):
        where = f" in {listed(whose[offer])}" * (len(whose[offer]) < len(short))
        with (first if index < leading else rest).container(
            horizontal=True, vertical_alignment="center", border=True
        ):
            serves = markdown_text(f"To serve {offer.serves}{where}:")
            st.markdown(f"{serves} **{markdown_text(offer.text)}**", width="stretch")
            st.button(
                "Apply and plan again",
                key=f"remedy_{index}",
                type="primary" if index == 0 else "secondary",
                icon=":material/healing:",
                on_click=partial(_apply, workspace, inputs, offer),
            )


def _show_applied(workspace: Workspace) -> None:
    """For as long as the day stays so: a notice would be gone with the first new plan."""
    applied: _Applied | None = workspace.choices.get("remedy")
    if applied is None or applied.inputs is not workspace.inputs:
        return
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.markdown(markdown_text(applied.text), width="stretch")
        if applied.before in workspace.set_aside:
            undo = partial(workspace.bring_back, applied.before)
            st.button("Undo", key="undo_remedy", icon=":material/undo:", on_click=undo)


def _offers(plan: Plan) -> Iterator[_Offer]:
    whole = plan.remedy if len(plan.unserved) > 1 else None
    if whole:
        leaves = f"all orders but {listed(whole.leaves)}" if whole.leaves else "every order"
        words = listed((described(plan.day, c) for c in whole.changes), most=len(whole.changes))
        yield _Offer(whole.changes, without_column_names(sentence(words)), leaves, True)
    for entry in plan.unserved:
        if entry.remedy and entry.changes and not (whole and entry.changes == whole.changes):
            text, is_alone = without_column_names(entry.remedy), len(plan.unserved) == 1
            yield _Offer(entry.changes, text, f"order {entry.order}", is_alone)


def _apply(workspace: Workspace, inputs: Inputs, offer: _Offer) -> None:
    with workspace.lock:
        if workspace.inputs is not inputs:
            workspace.tell("warning", "The day was changed meanwhile, so nothing was applied.")
            return
        remedied = with_remedy(inputs, offer.changes)
        if remedied.day is None:
            problems = map(str, remedied.reading.problems)
            workspace.tell("error", "Nothing was applied: the day could not be read.", *problems)
            return
        tables = [t for t, rows in remedied.edits.items() if rows != inputs.draft.table(t)]
        places = [f"the {table} table" for table in tables]
        places += ["the settings on Start"] * (remedied.settings != inputs.settings)
        places = places or ["“Today” on Start"]
        workspace.revise(replace(workspace.work, inputs=remedied))
        text = f"Applied, in {listed(places)}: {offer.text}"
        workspace.choices["remedy"] = _Applied(remedied, text, workspace.set_aside[0])
        workspace.undo_offer = None
        solving.plan_day(workspace)
