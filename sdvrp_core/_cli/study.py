"""`sdvrp study`: both objectives over many days."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from sdvrp_core._cli.console import DONE, INTERRUPTED, ORDERS_SHORT, UsageError, warn
from sdvrp_core._cli.options import add_mapping_arguments, mapping_from, positive
from sdvrp_core._domain.plan import Method
from sdvrp_core._files import is_among
from sdvrp_core._intake.schema.settings import parse_assignments

if TYPE_CHECKING:
    from sdvrp_core._studies.inputs import StudyDay
    from sdvrp_core._studies.results import Study


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="day files, or company files and dated orders")
    add("--saved", action="store_true", help="also take the days saved in the dashboard")
    add(
        "--scenario",
        action="append",
        default=[],
        metavar="CHANGES",
        help="a what-if to compare with the base; any of trucks=+2, trucks=-2, no-rented, "
        "close=DEPOT, demand=+10%%, bays=+1, bays=4, latest_start=08:00, SETTING=VALUE, "
        "joined by commas; may be repeated",
    )
    add("--time-limit", type=positive, default=10, metavar="SECONDS", help="for each plan (10)")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="a setting for every day")
    add_mapping_arguments(parser)
    add("--method", choices=get_args(Method), default="joint")
    add("--out", action="append", default=[], type=Path, metavar="PATH", help=".xlsx or .html")
    add("--scheduler", metavar="ADDRESS", help="solve on this Dask scheduler's workers")


def run(args: argparse.Namespace) -> int:
    from sdvrp_core._cli.study_console import follow, print_study
    from sdvrp_core._studies.running.job import start_study
    from sdvrp_core._studies.scenarios import BASE, parse_scenario

    _check(args)
    try:
        scenarios = [parse_scenario(text) for text in args.scenario]
    except ValueError as error:
        raise UsageError(f"--scenario: {error}") from error
    job = start_study(
        _read_days(args),
        scenarios,
        time_limit=args.time_limit,
        method=args.method,
        scheduler=args.scheduler,
    )
    progress = follow(job)
    if progress.error:
        raise UsageError(progress.error)
    if progress.stopped:
        done = f"{progress.done:,} of {progress.total:,} runs"
        warn(f"Stopped after {done}. The same command resumes the study.")
        return INTERRUPTED
    study = job.result()
    print_study(study)
    for path in args.out:
        _write(study, path)
    return DONE if len(study.whole(BASE)) == len(study.days) else ORDERS_SHORT


def _check(args: argparse.Namespace) -> None:
    """Before hours of solving, not after."""
    if not args.files and not args.saved:
        raise UsageError("Give the files of the days, or --saved.")
    for path in args.out:
        if path.suffix.lower() not in (".xlsx", ".html"):
            raise UsageError(f"--out {path}: a study is written as .xlsx or .html.")
        if not path.parent.is_dir():
            raise UsageError(f"--out {path}: there is no folder {path.parent}.")
        if is_among(path, args.files):
            raise UsageError(f"--out {path} is also an input. Write the study to another place.")


def _read_days(args: argparse.Namespace) -> "list[StudyDay]":
    from sdvrp_core._history.store import Store
    from sdvrp_core._studies.inputs import days_from_files, days_from_store

    settings = parse_assignments(args.set)
    days = days_from_files(args.files, mapping=mapping_from(args))
    if args.saved:
        days += days_from_store(Store(), reversed(Store().days()))
    if all(day.problem for day in days):
        problems = dict.fromkeys(f"{day.name}: {day.problem}" for day in days[:20])
        raise UsageError("\n".join(["There is no day that can be planned.", *problems]))
    return [day.with_settings(settings) for day in days]


def _write(study: "Study", path: Path) -> None:
    from sdvrp_core._studies.report.export import study_html, study_xlsx

    try:
        path.write_bytes((study_xlsx if path.suffix.lower() == ".xlsx" else study_html)(study))
    except OSError as error:
        raise UsageError(
            f"{path} cannot be written: {error.strerror}. Run the command again with another "
            "--out; no day is solved anew."
        ) from error
    warn(f"Wrote {path}.")
