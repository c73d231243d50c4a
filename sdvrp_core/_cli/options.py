"""Options that several commands share, and the reading and writing behind them."""

import argparse
import math
from collections.abc import Sequence
from pathlib import Path

from sdvrp_core._cli import pdf
from sdvrp_core._cli.console import UsageError, warn
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.dry_run import MOST_VARIATION_PERCENT, VARIATION_PERCENT
from sdvrp_core._domain.plan import Plan
from sdvrp_core._files import is_among
from sdvrp_core._intake.checks.build import Reading
from sdvrp_core._intake.drafts.draft import typable
from sdvrp_core._intake.layout.mapping import Choices, typed
from sdvrp_core._intake.problems import with_hints
from sdvrp_core._intake.read import read
from sdvrp_core._intake.schema.settings import parse_assignments
from sdvrp_core._present.exports.formats import EXTENSIONS, write_export


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _variation(text: str) -> float:
    number = _number(text.removesuffix("%"))
    if not 0 <= number <= MOST_VARIATION_PERCENT:
        raise argparse.ArgumentTypeError(
            f"{text} is not a percentage from 0 to {MOST_VARIATION_PERCENT}"
        )
    return number


def positive(text: str) -> float:
    number = _number(text)
    if not 0 < number < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number above zero")
    return number


def add_day_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="tables in later files replace earlier ones"
    )
    parser.add_argument(
        "--date", metavar="YYYY-MM-DD", help="the day to take, if there are several"
    )
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="change a setting"
    )
    parser.add_argument(
        "--estimate", action="store_true", help="estimate missing travel; ask no routing server"
    )
    add_mapping_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")


def add_mapping_arguments(parser: argparse.ArgumentParser) -> None:
    for flag, form, purpose in (
        ("--map", "HEADER=COLUMN", 'say what a column holds, such as "Ilość=quantity (t)"'),
        ("--answer", "QUESTION=ANSWER", "answer a question that a problem or a warning asks"),
    ):
        parser.add_argument(
            flag, action="append", default=[], type=_pair, metavar=form, help=purpose
        )


def _pair(text: str) -> tuple[str, str]:
    left, sign, right = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"{text} needs an equals sign")
    return left.strip(), right.strip()


def mapping_from(args: argparse.Namespace) -> Choices:
    return typed(dict(args.map), dict(args.answer))


def add_solving_arguments(parser: argparse.ArgumentParser, seconds: float) -> None:
    amount = parser.add_mutually_exclusive_group()
    amount.add_argument(
        "--time-limit",
        type=positive,
        default=seconds,
        metavar="SECONDS",
        help="solving time on the wall clock (default: %(default)g)",
    )
    amount.add_argument(
        "--effort",
        type=positive,
        metavar="N",
        help="a fixed amount of search, about N seconds' worth; with --seed it repeats a plan",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    parser.add_argument(
        "--variation",
        type=_variation,
        default=VARIATION_PERCENT,
        metavar="PERCENT",
        help="by how much drives and handling vary in the dry run (default: %(default)g)",
    )
    parser.add_argument(
        "--out",
        action="append",
        default=[],
        type=Path,
        metavar="PATH",
        help=f"write a file: {', '.join(EXTENSIONS)}; may be repeated",
    )
    pdf.add_arguments(parser)


def day_from(args: argparse.Namespace) -> Day:
    reading = reading_from(args)
    warn(f"Read {reading.summary}.")
    return reading.require()


def reading_from(args: argparse.Namespace) -> Reading:
    settings = parse_assignments(args.set)
    reading = read(
        *args.files,
        date=args.date,
        settings=settings,
        mapping=mapping_from(args),
        estimate=args.estimate,
    )
    doubts = [warning for warning in reading.warnings if not warning.is_note]
    warn(
        *(f"Warning: {doubt}" for doubt in with_hints(doubts, _flags, "To overrule")),
        *(f"Note: {warning.message}" for warning in reading.warnings if warning.is_note),
    )
    if reading.problems:
        raise UsageError("\n".join(with_hints(reading.problems, _flags)))
    return reading


def _flags(name: str, pairs: dict[str, str]) -> str:
    flag = "--map" if name == "mapping" else "--answer"
    return " ".join(f'{flag} "{typable(key)}={typable(to)}"' for key, to in pairs.items())


def check_outputs(args: argparse.Namespace, *more_inputs: str) -> None:
    """Before solving, so that no result is lost to a typing error."""
    for path in args.out:
        if path.suffix.lower() not in EXTENSIONS:
            raise UsageError(f"--out {path}: end the name with one of {', '.join(EXTENSIONS)}.")
        if not path.parent.is_dir():
            raise UsageError(f"--out {path}: the folder {path.parent} does not exist.")
        if is_among(path, [*args.files, *more_inputs]):
            raise UsageError(f"--out {path} would overwrite an input file. Choose another name.")
    pdf.check(args)


def write_outputs(
    args: argparse.Namespace, plans: Sequence[Plan], tradeoff: Tradeoff | None = None
) -> None:
    """PDFs come last, so that a refusal of their sheets costs no other file."""
    for path in sorted(args.out, key=pdf.is_pdf):
        try:
            if pdf.is_pdf(path):
                pdf.write(path, args, plans, tradeoff)
                continue
            write_export(path, plans, tradeoff, args.variation)
        except OSError as error:
            raise UsageError(
                f"{path} cannot be written: {error.strerror}. Close it, or choose another place."
            ) from error
        warn(f"Wrote {path}")
