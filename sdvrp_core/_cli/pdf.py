"""The flags that say what a PDF holds."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from sdvrp_core._cli.console import UsageError, warn
from sdvrp_core._domain.comparison import Comparison, Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.errors import ExportError, NoSheetsError
from sdvrp_core._present.exports.formats import write_export
from sdvrp_core._present.exports.paper.changes import changes_line
from sdvrp_core._present.exports.paper.printed import Printed, read_record
from sdvrp_core._present.exports.paper.request import PARTS, SHEET_CHOICES, paper_for
from sdvrp_core._present.words.names import plan_name


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--pdf",
        choices=PARTS,
        help="what a .pdf holds: two pages for a meeting, one plan's run sheets, or the two pages "
        "and every plan's sheets (default: both)",
    )
    parser.add_argument(
        "--sheets-for",
        choices=SHEET_CHOICES,
        help="the plan that gets run sheets (default for --pdf sheets: your own, or else the "
        "recommended one)",
    )
    parser.add_argument(
        "--since",
        type=Path,
        metavar="FILE",
        help="mark on the run sheets what has changed since this .pdf with sheets, or .json",
    )


def is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def check(args: argparse.Namespace) -> None:
    """Also reads --since, which an output may then overwrite."""
    given = {"--pdf": args.pdf, "--sheets-for": args.sheets_for, "--since": args.since}
    for flag in filter(given.get, given):
        if not any(map(is_pdf, args.out)):
            raise UsageError(f"{flag} says what a PDF holds. Name one too, as in --out plan.pdf.")
        if flag != "--pdf" and args.pdf == "summary":
            raise UsageError(f"{flag} is for run sheets, and --pdf summary has none.")
    try:
        args.earlier = read_record(args.since) if args.since else []
    except ExportError as error:
        raise UsageError(f"--since {error}") from error


def write(
    path: Path, args: argparse.Namespace, plans: Sequence[Plan], tradeoff: Tradeoff | None
) -> None:
    chosen = plans[-1] if tradeoff else None
    try:
        paper = paper_for(plans, args.pdf or "both", args.sheets_for, args.earlier, usual=chosen)
    except NoSheetsError as error:  # no fault of usage: the exit status tells of the plan
        warn(f"{path} is not written. {error}")
        return
    except ExportError as error:
        raise UsageError(f"{path} is not written. {error} See --sheets-for and --since.") from error
    write_export(path, plans, tradeoff, args.variation, paper)
    if paper.driven is None:
        warn(f"Wrote {path}")
        if paper.parts == "both" and (between := Comparison(tuple(plans)).between):
            warn(f"For the run sheets of “{plan_name(between)}”, add --sheets-for between.")
        return
    other = " --sheets-for chooses another plan." * (len(plans) > 1 and not args.sheets_for)
    warn(f"Wrote {path}, with the run sheets of “{plan_name(paper.driven)}”.{other}")
    if paper.since:
        warn(changes_line(paper.since, Printed.of(paper.driven)))
