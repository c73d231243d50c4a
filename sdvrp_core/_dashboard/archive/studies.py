"""The panels of a study: its days and what-if scenarios, its progress, and what it found."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, status, widgets
from sdvrp_core._dashboard.archive.entries import entry_labels, saved_entries
from sdvrp_core._dashboard.day.bring import as_sources
from sdvrp_core._dashboard.day.company import remembered_company
from sdvrp_core._dashboard.day.understood import known_mapping
from sdvrp_core._dashboard.state.queue import Ticket
from sdvrp_core._dashboard.state.solving import CORES, QUEUE
from sdvrp_core._dashboard.state.study_run import StudyReport, StudyRun, StudySetup
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.words import counted, hours
from sdvrp_core._history.errors import StoreError
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.samples import SAMPLES, sample_source
from sdvrp_core._intake.schema.settings import SETTINGS
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.method import METHOD_TITLE
from sdvrp_core._studies.inputs import days_from_files, days_from_store
from sdvrp_core._studies.report.charts import study_charts
from sdvrp_core._studies.report.export import study_html, study_xlsx
from sdvrp_core._studies.report.summary import headline
from sdvrp_core._studies.report.tables import study_method, study_tables
from sdvrp_core._studies.results import Study
from sdvrp_core._studies.running.job import start_study
from sdvrp_core._studies.scenarios import Scenario

_UNCHANGED = "as in each day"


def show_day_choice(workspace: Workspace) -> None:
    files, saved = st.columns([3, 2], gap="large")
    with files:
        fields.uploader(
            "**Days:** many day files, or one order export with a date column and the company",
            "study_files",
            lambda uploads: _add_files(workspace, as_sources(uploads)),
            accept_multiple_files=True,
        )
    with saved:
        _show_saved_days(workspace)
        samples = [sample_source(key) for key in SAMPLES]
        st.button(
            "Try it on the sample days",
            key="study_samples",
            on_click=partial(_add_files, workspace, samples),
        )
    setup = workspace.study_setup
    if days := setup.days:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{counted(len(days), 'day')}** chosen.", width="content")
            st.button(
                "Clear", key="study_clear", type="tertiary", on_click=partial(_clear, workspace)
            )
        if broken := [f"{day.name}: {day.problem}" for day in days if day.problem]:
            widgets.message("warning", broken, "These cannot be planned, and will be left out")


def show_scenarios(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Add a what-if scenario", icon=":material/add:"):
            _show_scenario_form(workspace)
        for index, scenario in enumerate(workspace.study_setup.scenarios):
            st.button(
                markdown_text(scenario.name),
                key=f"scenario_{index}",
                icon=":material/close:",
                icon_position="right",
                on_click=partial(_drop_scenario, workspace, scenario),
            )


def show_start(workspace: Workspace) -> None:
    setup = workspace.study_setup
    solves = 2 * sum(not day.problem for day in setup.days) * (1 + len(setup.scenarios))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = st.number_input(
            "Time for each plan (s)",
            1,
            600,
            width=190,
            **fields.remembered(workspace, "study_seconds", 10),
        )
        st.button(
            "Run the study",
            key="run_study",
            type="primary",
            icon=":material/play_arrow:",
            disabled=not solves,
            on_click=partial(_start, workspace),
        )
        if solves:
            most = hours(max(1, solves * seconds / 60 / CORES))
            widgets.note(
                f"{counted(solves, 'plan')} to make, in about {most} at most. Those finished "
                "earlier are not made again."
            )


def _show_saved_days(workspace: Workspace) -> None:
    try:
        entries = saved_entries(workspace)
    except StoreError as error:
        widgets.message("warning", [str(error)])
        return
    labels = entry_labels(entries)

    def choose(ids: list[str]) -> None:
        days = days_from_store(workspace.store, [entry for entry in entries if entry.id in ids])
        _change(workspace, saved_ids=tuple(ids), saved_days=tuple(days))

    chosen = [id_ for id_ in workspace.study_setup.saved_ids if id_ in labels]
    st.multiselect(
        "**Or saved days**",
        list(labels),
        format_func=labels.__getitem__,
        placeholder="Choose from the history" if labels else "Nothing is saved yet",
        **fields.bound("study_saved", chosen, choose),
    )


def _show_scenario_form(workspace: Workspace) -> None:
    with st.form("scenario", clear_on_submit=True, border=False, width=560):
        left, right = st.columns(2)
        left.number_input("More (+) or fewer (−) trucks", -500, 500, 0, key="what_trucks")
        right.number_input("Demand, + or − %", -95, 500, 0, 5, key="what_demand")
        for column, name in ((left, "remainder"), (right, "surplus")):
            column.number_input(
                f"Largest {name} (t)",
                0.0,
                1000.0,
                None,
                format="%g",
                key=f"what_{name}",
                placeholder=_UNCHANGED,
            )
        _show_yard_fields()
        st.multiselect(
            "Factories and rail depots closed",
            workspace.study_setup.depots,
            key="what_closed",
            placeholder="None",
            help="Trucks that live there still do, and drive to a factory for their first load.",
        )
        st.checkbox("No rented trucks", key="what_no_rented")
        st.form_submit_button(
            "Add it", key="add_scenario", on_click=partial(_add_scenario, workspace)
        )


def _show_yard_fields() -> None:
    limited = "At every factory and rail depot that has a limit on bays. The others keep none."
    first, second, third = st.columns(3)
    first.number_input("Loading bays, + or −", -99, 99, 0, key="what_more_bays", help=limited)
    second.number_input(
        "Or this many bays", 1, 999, None, key="what_bays", placeholder=_UNCHANGED, help=limited
    )
    third.number_input(
        "Bays at a customer",
        1,
        999,
        None,
        key="what_site_bays",
        placeholder=_UNCHANGED,
        help=SETTINGS["site_bays"].help,
    )
    first.time_input("Shifts may begin until", None, key="what_latest_start")
    second.number_input(
        "Reserve (min)",
        0,
        720,
        None,
        5,
        key="what_reserve_min",
        placeholder=_UNCHANGED,
        help=SETTINGS["reserve_min"].help,
    )
    third.selectbox(
        "Whole orders only",
        (True, False),
        None,
        lambda whole: "Yes" if whole else "No",
        key="what_whole_orders",
        placeholder=_UNCHANGED,
        help=SETTINGS["whole_orders"].help,
    )


def _change(workspace: Workspace, **changes: Any) -> None:
    workspace.study_setup = replace(workspace.study_setup, **changes)


def _clear(workspace: Workspace) -> None:
    workspace.study_setup = StudySetup(scenarios=workspace.study_setup.scenarios)


def _add_files(workspace: Workspace, sources: Sequence[Source]) -> None:
    files = {source.name: source for source in (*workspace.study_setup.files, *sources)}
    company = remembered_company(workspace)
    day, mapping = company.day if company else None, known_mapping(company)
    days = days_from_files(list(files.values()), company=day, mapping=mapping)
    _change(workspace, files=tuple(files.values()), file_days=tuple(days))


def _add_scenario(workspace: Workspace) -> None:
    state = st.session_state
    tolerances = ((name, state[f"what_{name}"]) for name in ("remainder", "surplus"))
    settings = [(f"max_{n}_kg", round(t * 1000)) for n, t in tolerances if t is not None]
    settings += [(n, state[f"what_{n}"]) for n in ("site_bays", "reserve_min", "whole_orders")]
    latest = state["what_latest_start"]
    scenario = Scenario(
        trucks=state["what_trucks"],
        no_rented=state["what_no_rented"],
        closed=tuple(state["what_closed"]),
        demand_percent=state["what_demand"],
        bays=state["what_bays"],
        more_bays=state["what_more_bays"],
        latest_start=None if latest is None else 60 * latest.hour + latest.minute,
        settings=tuple((name, value) for name, value in settings if value is not None),
    )
    scenarios = workspace.study_setup.scenarios
    if scenario == Scenario():
        workspace.tell("info", "That scenario changes nothing. The days as they are always run.")
    elif scenario not in scenarios:
        _change(workspace, scenarios=(*scenarios, scenario))


def _drop_scenario(workspace: Workspace, scenario: Scenario) -> None:
    _change(workspace, scenarios=tuple(s for s in workspace.study_setup.scenarios if s != scenario))


def _start(workspace: Workspace) -> None:
    setup, seconds = workspace.study_setup, st.session_state["study_seconds"]
    start = partial(start_study, setup.days, setup.scenarios, time_limit=seconds, workers=CORES)
    if workspace.study is not None:
        workspace.study.cancel()
    workspace.study = Ticket(lambda: StudyRun(start()), gives_way=True)
    QUEUE.add(workspace.study)


@st.fragment(run_every=1)
def show_progress(ticket: Ticket[StudyReport]) -> None:
    if ticket.finished:
        st.rerun()
    status.progress_row(*_describe(ticket), ticket, key="stop_study")


def show_outcome(ticket: Ticket[StudyReport]) -> None:
    report = ticket.report
    if error := ticket.error or (report.progress.error if report else None):
        widgets.message("error", [f"The study did not finish: {error}"])
    elif report is None or report.progress.done < report.progress.total:
        widgets.message("info", ["The study was stopped. Run it again to go on from there."])
    if report and report.study is not None:
        _show_study(report.study)


def _describe(ticket: Ticket[StudyReport]) -> tuple[float, str]:
    position = QUEUE.position(ticket)
    if ticket.report is None:
        return 0, status.waiting_text(position) if position else "Starting the study…"
    progress = ticket.report.progress
    parts = [f"{progress.done:,} of {progress.total:,} runs done", *filter(None, [progress.note])]
    if position:
        parts.append("paused while someone plans a day; it goes on by itself")
    elif (left := progress.seconds_left) is not None:
        parts.append(f"about {hours(left / 60) if left > 90 else f'{left:.0f} s'} left")
    return progress.done / max(1, progress.total), " · ".join(parts)


def _show_study(study: Study) -> None:
    if sentences := headline(study):
        widgets.headline(sentences[0])
        widgets.bullets(sentences[1:])
    with st.container(horizontal=True):
        widgets.download("Download .xlsx", partial(study_xlsx, study), "study.xlsx", widgets.XLSX)
        widgets.download("Download .html", partial(study_html, study), "study.html", "text/html")
    charts = study_charts(study, dark=widgets.is_dark())
    for table in study_tables(study):
        widgets.heading(table.title)
        if table.note:
            widgets.note(table.note)
        if table.title in charts:
            widgets.chart(charts[table.title], f"study_{table.title}")
        widgets.table(table.frame())
    with st.expander(METHOD_TITLE):
        widgets.bullets(study_method(study))
