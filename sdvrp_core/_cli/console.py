"""Results to standard output; progress, warnings and errors to standard error; exit statuses."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rich import box
from rich.console import Console
from rich.progress import BarColumn, TextColumn
from rich.progress import Progress as Bar
from rich.table import Table
from rich.text import Text

from sdvrp_core._domain.plan import Plan
from sdvrp_core._solve.jobs.job import COMPILING, Job, Progress

DONE, INTERNAL_FAULT, BAD_INPUT, ORDERS_SHORT, INTERRUPTED = 0, 1, 2, 3, 130
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_WIDTH_IN_FILES = 130


class UsageError(ValueError):
    """The command was called in a way that cannot work; the message says what to change."""


def _plain(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return _CONTROL.sub(" ", text)


def warn(*lines: str) -> None:
    for line in lines:
        print(_plain(line), file=sys.stderr, flush=True)


def say(*lines: str | None) -> None:
    for line in lines:
        if line is not None:
            print(_plain(line))


def say_json(content: object) -> None:
    print(json.dumps(content, indent=1))


def say_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[bool] = ()
) -> None:
    table = Table(box=box.SIMPLE_HEAD, collapse_padding=True)
    for header, is_number in zip_longest(headers, right):
        table.add_column(
            Text(_plain(header)), justify="right" if is_number else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(Text(_plain(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else _WIDTH_IN_FILES).print(table)


def follow(job: Job) -> Progress:
    """Show progress until the job is done. Ctrl-C stops it and keeps the best plans so far."""
    try:
        _show_progress(job)
    except KeyboardInterrupt:
        warn("Stopping; the best plans so far are kept.")
        job.stop()
    ended = job.wait()
    warn(*ended.failures)
    return ended


def plans_of(ended: Progress) -> tuple[Plan, ...]:
    """Empty if every search ended early, which `follow` has said."""
    return ended.result() if ended.refused else ended.plans


def _show_progress(job: Job) -> None:
    console = Console(stderr=True)
    columns = BarColumn(bar_width=20), TextColumn("{task.description}", markup=False)
    told: set[str] = set()
    with Bar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting")
        while not (progress := job.wait(0.1)).done:
            steps = list(dict.fromkeys(progress.steps))
            text = f"{progress.elapsed:.0f} s of {progress.time_limit:g} s. {steps[0]}"
            bar.update(
                task, total=progress.time_limit, completed=progress.elapsed, description=text
            )
            news = [COMPILING] * progress.compiling
            if not console.is_terminal:
                news += [f"{step}..." for step in steps if step not in ("Starting", "Done")]
            warn(*(line for line in news if line not in told))
            told.update(news)
