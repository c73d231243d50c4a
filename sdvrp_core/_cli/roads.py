"""`sdvrp roads`: prepare real roads for all later plans, or say which are in use."""

import argparse
import sys
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from sdvrp_core._cli.console import DONE, INTERRUPTED, UsageError, say, warn
from sdvrp_core._travel.extract.build import WHERE_FROM, BuildProgress, prepare_roads
from sdvrp_core._travel.extract.store import RoadsError, remove_roads
from sdvrp_core._travel.routing.choice import source_of_times


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "extract",
        nargs="?",
        type=Path,
        metavar="REGION.osm.pbf",
        help=f"an OpenStreetMap extract, as from {WHERE_FROM}; without one, say what is in use",
    )
    choice.add_argument("--remove", action="store_true", help="delete the prepared roads")


def run(args: argparse.Namespace) -> int:
    try:
        if args.remove:
            remove_roads()
        elif args.extract:
            _prepare(args.extract)
    except RoadsError as error:
        raise UsageError(f"{error}\n{source_of_times()}") from error
    except KeyboardInterrupt:
        warn(f"Stopped. {source_of_times()}")
        return INTERRUPTED
    say(source_of_times())
    return DONE


def _prepare(extract: Path) -> None:
    columns = BarColumn(bar_width=20), TextColumn("{task.description}", markup=False)
    in_terminal, told = sys.stderr.isatty(), set()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, disable=not in_terminal) as bar:
        task = bar.add_task("Starting", total=1)

        def watch(progress: BuildProgress) -> None:
            bar.update(task, completed=progress.share, description=str(progress))
            if not in_terminal and progress.step not in told:
                told.add(progress.step)
                warn(f"{progress.step}...")

        prepare_roads(extract, watch)
