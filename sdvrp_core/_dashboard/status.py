"""Progress and Stop, at the top of whichever page is open while a solve runs."""

import math
import time
from typing import Any

import streamlit as st

from sdvrp_core._dashboard.state import solving
from sdvrp_core._dashboard.state.queue import Ticket
from sdvrp_core._dashboard.state.road_build import RoadBuild
from sdvrp_core._dashboard.state.workspace import RunningSolve, Workspace
from sdvrp_core._present.text import markdown_text
from sdvrp_core._solve.jobs.job import COMPILING

_REDRAW_SECONDS = 1.5  # between redraws for better plans; the first is shown at once
_DOING = {"plans": "Planning", "tradeoff": "Tracing the trade-off", "replan": "Replanning"}


def show_progress(workspace: Workspace, *, live: bool) -> None:
    run = workspace.run
    if run is None:
        return
    drawn_at, shown = time.monotonic(), run.collected
    polls, interval = 0, _poll_seconds(run)

    @st.fragment(run_every=interval)
    def poll() -> None:
        nonlocal polls
        polls += 1
        report = run.ticket.report
        found = report.plans if report and run.kind != "replan" else ()
        is_time = live and time.monotonic() - drawn_at > _REDRAW_SECONDS
        is_new_objective = run.kind == "plans" and len(found) > len(shown)
        news = solving.differ(found, shown) and (is_time or is_new_objective or not shown)
        is_over = run.ticket.finished or workspace.run is not run
        # The first call is part of drawing the page, and a rerun there would swallow a click.
        if polls > 1 and (news or is_over or interval != _poll_seconds(run)):
            st.rerun()
        progress_row(*describe(run), run.ticket, key="stop")

    poll()


def _poll_seconds(run: RunningSolve) -> float:
    """Often while the first plan is awaited; seldom in the queue, where many may be."""
    if solving.QUEUE.position(run.ticket) is not None:
        return 1.0
    return 0.5 if run.collected else 0.25


def progress_row(share: float, text: str, ticket: Ticket[Any] | RoadBuild, *, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.progress(min(1.0, max(0.0, share)), markdown_text(text))
        st.button(
            "Stop",
            key=key,
            icon=":material/stop_circle:",
            on_click=ticket.cancel,
            disabled=ticket.cancelled,
        )


def describe(run: RunningSolve) -> tuple[float, str]:
    ticket, report = run.ticket, run.ticket.report
    if (position := solving.QUEUE.position(ticket)) is not None:
        return 0, waiting_text(position)
    if report is None:
        return 0, f"{_DOING[run.kind]}…"
    share = report.elapsed / report.time_limit if report.time_limit else 0
    if ticket.cancelled:
        return share, "Stopping, and keeping the best found so far…"
    if report.compiling:
        return 0, COMPILING
    left = math.ceil(max(0, report.time_limit - report.elapsed))
    timing = f"about {left} s left" if left else "nearly done"
    return share, " · ".join([f"{_DOING[run.kind]}, {timing}", *dict.fromkeys(report.steps)])


def waiting_text(position: int) -> str:
    return f"Waiting for other solves to finish. You are number {position} in the queue."
