"""Compare: the answer, the figures behind it, and how it was worked out."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations
from pathlib import Path

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.plans import yard
from sdvrp_core._dashboard.state import driving
from sdvrp_core._dashboard.state.plan_list import same_day
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.report import Report
from sdvrp_core._present.tables.frames import readable
from sdvrp_core._present.tables.side_by_side import FigureRow, lead_and_rest
from sdvrp_core._present.text import html_sentence, html_text, markdown_text
from sdvrp_core._present.theme import plan_colours
from sdvrp_core._present.words.differences import differences
from sdvrp_core._present.words.method import METHOD_TITLE
from sdvrp_core._present.words.names import plan_name, plan_names

_STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")


def show_data_warnings(workspace: Workspace, report: Report) -> None:
    """With what was assumed about a place in the user's files, while the plans rest on those."""
    inputs = None if workspace.stale else workspace.inputs
    warnings = inputs.reading.warnings if inputs else ()
    assumed = [str(w) for w in warnings if (w.file or w.rows) and not w.is_note]
    if lines := [*report.data_warnings, *assumed]:
        widgets.message("warning", lines, "Check your data", most=1)


def show_recommendation(workspace: Workspace, report: Report) -> None:
    advice = report.recommendation
    if advice is None or workspace.stale:
        return
    if workspace.run is not None and workspace.run.kind == "plans":
        widgets.note(
            "These are the best plans so far. A recommendation follows when the search ends."
        )
        return
    with st.container(key="advice", gap="small"):
        st.html(
            f'<p class="verdict">{html_sentence(advice.verdict)}</p>'
            f'<p class="reason">{html_sentence(advice.reason)}</p>'
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            others = [plan for plan in report.plans if plan is not advice.plan]
            for plan in (advice.plan, *(plan for plan in others if not plan.violations)):
                _choose_button(workspace, plan, is_advised=plan is advice.plan)


def offer_the_recommended(workspace: Workspace) -> None:
    """Until the user has chosen, the plan being driven need not be the one that they were told."""
    plan_list, plan = workspace.plan_list, Comparison(workspace.plans).recommended
    if plan is None or workspace.stale or workspace.run is not None:
        return
    if plan_list.driven_name not in (plan_list.chosen_name, plan_name(plan)):
        text = (
            f"These sheets are for “{plan_list.driven_name}”, since you have not chosen a plan "
            f"yet. The summary recommends “{plan_name(plan)}”."
        )
        widgets.message("warning", [text])
        _choose_button(workspace, plan, is_advised=False)


def _choose_button(workspace: Workspace, plan: Plan, *, is_advised: bool) -> None:
    name, plan_list = plan_name(plan), workspace.plan_list
    has_chosen = plan_list.chosen_name == plan_list.driven_name
    is_chosen = has_chosen and plan_list.driven_name == name
    st.button(
        markdown_text(f"“{name}” is chosen" if is_chosen else f"Choose “{name}”"),
        key=f"choose_{name}",
        type="primary" if is_chosen or (is_advised and not has_chosen) else "secondary",
        icon=":material/check:" if is_chosen else None,
        help="The chosen plan is the one to be driven: run sheets and replanning start from it.",
        on_click=partial(_choose, workspace, plan, workspace.day),
    )


def _choose(workspace: Workspace, plan: Plan, day: Day | None) -> None:
    plan_list, name = workspace.plan_list, plan_name(plan)
    if not same_day(day, workspace.day):
        workspace.tell("warning", "The day was changed meanwhile, so no plan was chosen.")
        return
    if name not in plan_list.by_name:
        workspace.plan_list = plan_list.adding([plan], day)
    driving.switch(workspace, name)
    workspace.plan_list = workspace.plan_list.showing([*plan_list.shown_names, name])


def show_figures(plans: Sequence[Plan], rows: Sequence[FigureRow] = ()) -> None:
    """Each later plan is followed by its difference from the first: on a phone, below it."""
    rows = rows or lead_and_rest(plans)[0]
    places = [f'style="--plan: {c}; --at: {n}"' for n, c in enumerate(plan_colours(plans), 1)]

    def line(tag: str, cells: Sequence[str], changes: Sequence[str], best: int | None) -> str:
        scope = ' scope="col"' * (tag == "th")
        parts = []
        for index, (place, text) in enumerate(zip(places, cells, strict=True)):
            look = "best" if index == best else ""
            parts.append(f'<{tag}{scope} class="{look}" {place}>{html_text(text)}</{tag}>')
            if index:
                change = html_text(changes[index - 1])
                parts.append(f'<{tag}{scope} class="difference" {place}>{change}</{tag}>')
        return "".join(parts)

    head = line("th", plan_names(plans), ["Difference"] * len(plans), None)
    body = "".join(
        f'<tr><th scope="row" title="{html_text(row.help)}">{html_text(row.label)}</th>'
        f"{line('td', row.cells, row.differences, row.best)}</tr>"
        for row in rows
    )
    st.html(
        f"<style>{_STYLE}</style>"
        f'<table class="figures" style="--plans: {len(plans)}"><thead><tr><td></td>{head}</tr>'
        f"</thead><tbody>{body}</tbody></table>"
    )


def show_notes(report: Report) -> None:
    with st.container(gap=None):
        for line in report.notes:
            widgets.note(line)


def show_folds(workspace: Workspace, report: Report) -> None:
    if any(plan.trips and not plan.violations for plan in report.plans):
        with st.expander("What if drives and handling take longer?"):
            yard.show_dry_run(workspace, report.plans)
    if len(report.plans) > 1:
        with st.expander("Which trips differ"):
            _show_differences(workspace, report.plans)
    with st.expander(METHOD_TITLE):
        widgets.bullets(report.method)
        if any(plan.stages for plan in report.plans):
            widgets.table(readable(report.plans, "stages"))


def _show_differences(workspace: Workspace, plans: Sequence[Plan]) -> None:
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
