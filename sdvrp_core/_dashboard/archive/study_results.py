"""A study's progress, and what it found."""

from functools import partial

import streamlit as st

from sdvrp_core._dashboard import status, widgets
from sdvrp_core._dashboard.state.queue import Ticket
from sdvrp_core._dashboard.state.solving import QUEUE
from sdvrp_core._dashboard.state.study_run import StudyReport
from sdvrp_core._domain.words import hours
from sdvrp_core._studies.report.charts import study_charts
from sdvrp_core._studies.report.export import study_html, study_xlsx
from sdvrp_core._studies.report.summary import headline
from sdvrp_core._studies.report.tables import study_tables
from sdvrp_core._studies.results import Study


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
