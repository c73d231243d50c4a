"""Plans side by side."""

from collections.abc import Sequence
from itertools import combinations

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.tables.frames import readable
from sdvrp_core._present.tables.side_by_side import comparison_rows
from sdvrp_core._present.text import html_text
from sdvrp_core._present.theme import plan_colours
from sdvrp_core._present.words.certainty import certainty, joint_saving
from sdvrp_core._present.words.differences import differences
from sdvrp_core._present.words.names import named, plan_names
from sdvrp_core._present.words.notes import data_notes, limits_note, rules_notes
from sdvrp_core._present.words.yard import missing_bays_note


def show_figures(plans: Sequence[Plan]) -> None:
    tints = [f'style="--plan: {colour}"' for colour in plan_colours(plans)]
    head = "".join(
        f'<th scope="col" {tint}>{html_text(name)}</th>'
        for tint, name in zip(tints, plan_names(plans), strict=True)
    )
    body = ""
    for row in comparison_rows(plans):
        cells = "".join(
            f'<td class="{"best" if index == row.best else ""}" {tint}>{html_text(cell)}</td>'
            for index, (tint, cell) in enumerate(zip(tints, row.cells, strict=True))
        )
        label = f'<th scope="row" title="{html_text(row.help)}">{html_text(row.label)}</th>'
        body += f"<tr>{label}{cells}</tr>"
    st.html(
        f'<table class="figures"><thead><tr><th></th>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table>"
    )


def show_remarks(plans: Sequence[Plan]) -> None:
    if note := missing_bays_note(plans):
        widgets.message("warning", [f"{note} The table is under More, Edit the tables."])
    if note := limits_note(plans):
        widgets.message("info", [note])
    savings = [f"{name}: {text}" for name, plan in named(plans) if (text := joint_saving(plan))]
    notes = dict.fromkeys([*data_notes(plans), *(note for plan in plans for note in plan.notes)])
    for line in (*savings, *rules_notes(plans), *notes):
        widgets.note(line)


def show_differences(workspace: Workspace, plans: Sequence[Plan]) -> None:
    names = plan_names(plans)
    pairs = {
        f"From “{names[a]}” to “{names[b]}”": (plans[a], plans[b])
        for a, b in combinations(range(len(plans)), 2)
    }
    chosen = next(iter(pairs))
    if len(pairs) > 1:
        chosen = st.selectbox(
            "Two plans", list(pairs), **fields.remembered(workspace, "pair", chosen, list(pairs))
        )
    else:
        widgets.note(chosen)
    widgets.bullets(differences(*pairs[chosen]) or ["The two plans have the same trips."])


def show_solver_details(plans: Sequence[Plan]) -> None:
    widgets.bullets(f"{name}: {_details(plan)}" for name, plan in named(plans))
    if any(plan.stages for plan in plans):
        widgets.table(readable(plans, "stages"))


def _details(plan: Plan) -> str:
    parts = [f"method {plan.method}", f"status {plan.status}", f"objective value {plan.value:,.6g}"]
    if plan.bound is not None:
        parts.append(f"proven lower bound {plan.bound:,.6g}")
    if plan.gap is not None:
        parts.append(f"gap {plan.gap:.2%}")
    if plan.truck_limit is not None:
        parts.append(f"at most {plan.truck_limit} trucks")
    if plan.seconds:
        parts.append(f"{plan.seconds:.1f} s")
    return f"{', '.join(parts)}. {certainty(plan)}"
