"""A study's progress and results in a terminal."""

import math
import sys
import textwrap

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn
from rich.table import Table
from rich.text import Text

from sdvrp_core._cli.console import say, warn
from sdvrp_core._domain.words import hours
from sdvrp_core._present.words.method import METHOD_TITLE
from sdvrp_core._studies.report.summary import headline
from sdvrp_core._studies.report.tables import (
    CUSTOMERS,
    PROBLEMS,
    WARNINGS,
    StudyTable,
    study_method,
    study_tables,
)
from sdvrp_core._studies.results import Study
from sdvrp_core._studies.running.job import StudyJob, StudyProgress

MOST_CUSTOMERS = 10
LOG_EVERY_SECONDS = 10
PIPE_WIDTH = 160
ROOMY_WIDTH = 125
ONLY_IF_ROOMY = (
    "Customers",
    "Preloaded",
    "Solving (s)",
    "Deliveries",
    "Duration (h)",
    "CO2 against base",
    "Largest surplus (t)",
    "Gap",
)


def follow(job: StudyJob) -> StudyProgress:
    """Show progress until the job ends; Ctrl+C stops it. A log file gets a line now and then."""
    console = Console(stderr=True)
    columns = (BarColumn(), TextColumn("{task.description}", markup=False))
    logged_at = -math.inf
    try:
        with Progress(
            *columns, console=console, transient=True, disable=not console.is_terminal
        ) as bar:
            row = bar.add_task("")
            while not (now := job.wait(0.25)).finished:
                bar.update(row, completed=now.done, total=now.total, description=_status(now))
                if not console.is_terminal and now.elapsed > logged_at + LOG_EVERY_SECONDS:
                    warn(_status(now))
                    logged_at = now.elapsed
    except KeyboardInterrupt:
        job.stop()
    last = job.wait()
    if last.reused:
        warn(f"{last.reused:,} of {last.total:,} runs were taken from an earlier start.")
    if last.note:
        warn(last.note)
    return last


def print_study(study: Study) -> None:
    out = Console(width=None if sys.stdout.isatty() else PIPE_WIDTH)
    say(*headline(study))
    for part in study_tables(study):
        if part.title in (PROBLEMS, WARNINGS):
            warn(*(": ".join(row) for row in part.table.rows))
        else:
            out.print(Text(f"\n{part.title}", style="bold"), _grid(part, out.width))
            out.print(_printable(part.note), style="dim")
    say("", METHOD_TITLE, *(f"- {line}" for line in study_method(study)))


def _printable(text: str) -> Text:
    return Text("".join(letter if letter.isprintable() else " " for letter in text))


def _grid(part: StudyTable, width: int) -> Table:
    table = part.table if width >= ROOMY_WIDTH else part.table.without(*ONLY_IF_ROOMY)
    columns, rows = table.columns, table.rows
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in columns:
        right = column.kind != "text"
        words = column.heading.split() if right else [column.heading]
        heading = textwrap.fill(column.heading, max(9, *map(len, words)))
        grid.add_column(
            Text(heading), justify="right" if right else "left", overflow="fold", no_wrap=right
        )
    for row in rows[:MOST_CUSTOMERS] if part.title == CUSTOMERS else rows:
        grid.add_row(*(_printable(column.text(v)) for column, v in zip(columns, row, strict=True)))
    return grid


def _status(progress: StudyProgress) -> str:
    status, left = f"{progress.done:,} of {progress.total:,} runs", progress.seconds_left
    if left is not None:
        status += f", about {hours(left / 60) if left > 90 else f'{max(1, left):.0f} s'} left"
    return f"{status}. {progress.note}" if progress.note else status
