"""What stands between the files and a day, with one-click answers where there are any."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from sdvrp_core._dashboard import fields, navigation, widgets
from sdvrp_core._dashboard.day.understood import MAPPED_KINDS, with_mapping
from sdvrp_core._dashboard.state.inputs import COMPANY_TABLES, Inputs
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.words import counted
from sdvrp_core._intake.drafts.answers import SETTLED_KINDS, settle
from sdvrp_core._intake.drafts.draft import answer_key
from sdvrp_core._intake.layout.mapping import with_answer
from sdvrp_core._intake.problems import Problem, different, questions
from sdvrp_core._present.text import markdown_text

_MOST_QUESTIONS = 10


def show_date_choice(workspace: Workspace, inputs: Inputs) -> None:
    dates = inputs.reading.dates
    if len(dates) > 1 or inputs.date not in (None, *dates):
        chosen = inputs.date if inputs.date in dates else None
        st.selectbox(
            "The orders are for several dates. Which is to be planned?",
            dates,
            format_func=lambda date: f"{date:%A}, {date.isoformat()}",
            placeholder="Choose a date",
            width=420,
            **fields.bound("date", chosen, lambda date: workspace.change(date=date), dates),
        )


def show_problems(workspace: Workspace, inputs: Inputs, *, on_start: bool = True) -> None:
    reading = inputs.reading
    if on_start and inputs.day:
        st.markdown(markdown_text(f"Read {replace(reading, day=inputs.day).summary}."))
    down = [p for p in (*reading.problems, *reading.warnings) if p.kind == "travel_server"]
    if down or inputs.estimate:
        _show_server_down(workspace, inputs, down)
    problems = [p for p in reading.problems if p not in down and not _has_form(p, inputs, on_start)]
    if problems:
        title = f"{counted(len(problems), 'problem')} to settle before planning"
        widgets.message("error", [str(problem) for problem in problems], title)
        _show_questions(workspace, problems, "answer")
        if on_start and any(problem.kind in MAPPED_KINDS for problem in problems):
            widgets.note(
                "Say what the sheet and its columns hold under “How the files were understood”."
            )
        elif on_start and inputs.draft.tables:
            navigation.link("tables", "Mend the tables here, without uploading again")
    if warnings := [w for w in reading.warnings if w not in down and not w.is_note]:
        warnings.sort(key=lambda warning: not questions([warning]))
        widgets.message("warning", [str(warning) for warning in warnings], most=4)
        asked = questions(warnings)
        _show_questions(workspace, [w for w in asked if w.kind == "name"], "slip")
        if assumed := [w for w in asked if w.kind != "name"]:
            with st.expander("Change what was assumed", type="compact"):
                _show_questions(workspace, assumed, "overrule")
    for note in (warning for warning in reading.warnings if warning.is_note):
        widgets.note(note.message)


def _has_form(problem: Problem, inputs: Inputs, on_start: bool) -> bool:
    """Whether a widget above already asks for what is lacking."""
    if problem.kind == "date":
        return len(inputs.reading.dates) > 1 and inputs.date is None
    only_company_lacks = set(inputs.draft.missing) <= COMPANY_TABLES
    return on_start and problem.kind == "missing_table" and only_company_lacks


def _show_server_down(workspace: Workspace, inputs: Inputs, down: Sequence[Problem]) -> None:
    if down:
        widgets.message("warning", [str(problem) for problem in down])
    with st.container(horizontal=True):
        if not inputs.estimate:
            st.button(
                "Go on with the estimate",
                key="estimate",
                type="primary",
                on_click=partial(workspace.change, estimate=True),
            )
        st.button(
            "Ask the routing server again",
            key="ask_again",
            on_click=partial(workspace.change, estimate=False),
        )


def _show_questions(workspace: Workspace, problems: Sequence[Problem], key: str) -> None:
    asked = [problem for problem in different(questions(problems)) if _is_answerable(problem)]
    for number, problem in enumerate(asked[:_MOST_QUESTIONS]):
        answer = partial(_answer, workspace, problem)
        with st.container(horizontal=True, vertical_alignment="center"):
            label = markdown_text(_prompt(problem))
            st.markdown(label, width="content")
            for index, choice in enumerate(problem.choices):
                st.button(
                    markdown_text(choice),
                    key=f"{key}_{number}_{index}",
                    on_click=partial(answer, choice),
                )
            if not problem.choices:
                st.text_input(
                    label,
                    label_visibility="collapsed",
                    width=200,
                    **fields.bound(f"{key}_{problem.question}", "", answer),
                )


def _is_answerable(problem: Problem) -> bool:
    """A missing table has its form, and a name with no near miss is mended in the tables."""
    return bool(problem.choices) or problem.kind not in ("missing_table", "name")


def _prompt(problem: Problem) -> str:
    if problem.kind == "name":
        return f"For “{problem.question}”, use"
    return f"{problem.question[0].upper()}{problem.question[1:]}:"


def _answer(workspace: Workspace, problem: Problem, answer: str) -> None:
    inputs = workspace.inputs
    if inputs is None or not answer.strip():
        return
    asked = questions(inputs.reading.problems + inputs.reading.warnings)
    if problem not in asked:
        return  # a late click
    if problem.kind in SETTLED_KINDS:
        draft = inputs.draft
        for other in asked:
            if len(different([problem, other])) == 1:
                draft = settle(draft, other, answer)
        workspace.inputs = inputs.with_draft(draft)
        return
    mapping = with_answer(inputs.files.mapping, inputs.files.draft.sheets, problem, answer)
    anew = with_mapping(workspace, inputs, mapping)
    for name in inputs.edits.keys() - anew.edits.keys():
        table = anew.draft.table(name).edited_like(
            inputs.files.draft.table(name), inputs.edits[name]
        )
        anew = replace(anew, edits={**anew.edits, name: table})
    table = anew.draft.table(problem.table)
    if table.answer(problem.question) != answer:  # it was edited, or comes from no file
        table = replace(table, answers={**table.answers, answer_key(problem.question): answer})
        anew = replace(anew, edits={**anew.edits, table.name: table})
    workspace.inputs = anew
