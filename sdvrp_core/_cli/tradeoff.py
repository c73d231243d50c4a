"""`sdvrp tradeoff`."""

import argparse

from sdvrp_core._cli import options
from sdvrp_core._cli.console import (
    DONE,
    ORDERS_SHORT,
    UsageError,
    follow,
    say,
    say_json,
    say_table,
    warn,
)
from sdvrp_core._cli.plan_console import show_dry_run
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.words import hours
from sdvrp_core._present.exports.plan_json import plans_json
from sdvrp_core._present.words.names import trucks_per_customer
from sdvrp_core._present.words.tradeoff import tradeoff_rows, tradeoff_summary
from sdvrp_core._present.words.yard import missing_bays_note
from sdvrp_core._solve.jobs.job import TRADEOFF_SECONDS, start_tradeoff


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    parser.add_argument(
        "--within",
        type=float,
        metavar="PERCENT",
        help="choose the fewest trucks per customer within so many percent of the shortest "
        "duration (default: the sweet spot); --out writes it beside the shortest plan",
    )
    options.add_solving_arguments(parser, TRADEOFF_SECONDS)


def run(args: argparse.Namespace) -> int:
    if args.within is not None and not args.within >= 0:
        raise UsageError("--within takes a percentage of zero or more.")
    options.check_outputs(args)
    day = options.day_from(args)
    job = start_tradeoff(day, time_limit=args.time_limit, seed=args.seed, effort=args.effort)
    progress = follow(job)
    if not progress.plans:
        if progress.refused or not progress.failures:
            warn(progress.error or "Stopped before there was a plan.")
        return ORDERS_SHORT
    curve = Tradeoff(progress.result())
    chosen = curve.highlights()[-1] if args.within is None else curve.within(args.within)
    if note := missing_bays_note(curve.plans):
        warn(f"Warning: {note}")
    if args.json:
        knee = curve.plans.index(curve.knee) if curve.knee else None
        say_json(
            plans_json(curve.plans, args.variation)
            | {"knee": knee, "chosen": curve.plans.index(chosen)}
        )
    else:
        say(*tradeoff_summary(curve))
        say_table(*tradeoff_rows(curve))
        trucks, time = trucks_per_customer(chosen), hours(chosen.figures.duration_min)
        say(f"Chosen: {trucks} different trucks per customer, in {time}.")
        show_dry_run([chosen], args.variation)
    options.write_outputs(args, curve.highlights(chosen), curve)
    return DONE
