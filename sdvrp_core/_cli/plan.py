"""`sdvrp plan`."""

import argparse
from collections.abc import Sequence
from typing import get_args

from sdvrp_core._cli import options
from sdvrp_core._cli.console import (
    DONE,
    ORDERS_SHORT,
    follow,
    plans_of,
    say,
    say_json,
    say_table,
    warn,
)
from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, OBJECTIVES
from sdvrp_core._present.exports.plan_json import plans_json
from sdvrp_core._present.tables.plan_tables import short_orders_table
from sdvrp_core._present.tables.side_by_side import comparison_rows
from sdvrp_core._present.words.certainty import joint_saving
from sdvrp_core._present.words.dry_run import assumption, outlook_line, outlooks
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.names import plan_names
from sdvrp_core._present.words.notes import data_notes, limits_note, plan_warnings, rules_notes
from sdvrp_core._present.words.yard import missing_bays_note
from sdvrp_core._solve.jobs.job import PLAN_SECONDS, start_plans, warm_up


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    parser.add_argument(
        "--objective",
        action="append",
        choices=(*OBJECTIVES, "both"),
        help="may be repeated; both means duration and trucks (default: both)",
    )
    parser.add_argument(
        "--method", choices=get_args(Method), default="joint", help="(default: joint)"
    )
    options.add_solving_arguments(parser, PLAN_SECONDS)


def run(args: argparse.Namespace) -> int:
    options.check_outputs(args)
    warm_up()  # while the files are read
    day = options.day_from(args)
    objectives = [
        objective
        for choice in args.objective or ["both"]
        for objective in (MAIN_OBJECTIVES if choice == "both" else [choice])
    ]
    job = start_plans(
        day,
        objectives,
        method=args.method,
        time_limit=args.time_limit,
        seed=args.seed,
        effort=args.effort,
    )
    ended = follow(job)
    if not (plans := plans_of(ended)):
        if not ended.failures:
            warn("Stopped before there was a plan.")
        return ORDERS_SHORT
    show(plans, args)
    options.write_outputs(args, plans)
    lacking = ended.failures and len(plans) < len(set(objectives))
    return ORDERS_SHORT if lacking or any(plan.unserved for plan in plans) else DONE


def show(plans: Sequence[Plan], args: argparse.Namespace) -> None:
    names = plan_names(plans)
    already_warned = day_cautions(plans[0].day)  # when the files were read
    about_each = [
        f"{name}: {line}"
        for name, plan in zip(names, plans, strict=True)
        for line in (*plan_warnings(plan), *plan.notes)
        if line not in already_warned
    ]
    if note := missing_bays_note(plans):
        warn(f"Warning: {note}")
    if args.json:
        say_json(plans_json(plans, args.variation))
        warn(*about_each)
        return
    say(headline(plans))
    say_table(["", *names], [(row.label, *row.cells) for row in comparison_rows(plans)])
    savings = zip(names, map(joint_saving, plans), strict=True)
    say(*about_each, *(f"{name}: {saving}" for name, saving in savings if saving))
    headings, *short = short_orders_table(plans).texts()
    if short:
        say_table(headings, short)
    say(limits_note(plans), *rules_notes(plans), *data_notes(plans))
    show_dry_run(plans, args.variation)


def show_dry_run(plans: Sequence[Plan], variation: float) -> None:
    if found := outlooks(plans, variation):
        say("", f"{assumption(variation)} --variation sets the percentage.")
        say(*map(outlook_line, found))
