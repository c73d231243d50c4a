"""`sdvrp verify`."""

import argparse

from sdvrp_core._cli import options
from sdvrp_core._cli.console import DONE, ORDERS_SHORT, UsageError, follow, plans_of
from sdvrp_core._cli.plan_console import add_details_argument, show
from sdvrp_core._domain.own_plan import own_plans
from sdvrp_core._domain.settings import OBJECTIVES
from sdvrp_core._intake.exported import is_from_export
from sdvrp_core._intake.hand_plan import read_plans
from sdvrp_core._intake.read import read_draft
from sdvrp_core._solve.jobs.job import PLAN_SECONDS, start_plans


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    parser.add_argument(
        "--plan",
        metavar="FILE",
        help="your plan: truck, order, and optionally depot, position, load_at and unload_at "
        "(default: the last FILE)",
    )
    parser.add_argument(
        "--objective",
        choices=OBJECTIVES,
        help="whose limits the plan must keep (default: those of duration or trucks, "
        "whichever it keeps better)",
    )
    parser.add_argument(
        "--no-compare", action="store_true", help="only check it; do not solve the day"
    )
    add_details_argument(parser)
    options.add_solving_arguments(parser, PLAN_SECONDS)


def run(args: argparse.Namespace) -> int:
    if args.plan is None:
        if len(args.files) > 1:
            args.plan = args.files.pop()
        elif is_from_export(read_draft(*args.files)):
            (args.plan,) = args.files
        else:
            raise UsageError("Give the day and then your plan: sdvrp verify day.xlsx plan.csv")
    options.check_outputs(args, args.plan)
    day = options.day_from(args)
    own = own_plans(day, read_plans(args.plan, day), args.objective)
    plans = own
    if not args.no_compare:
        job = start_plans(day, time_limit=args.time_limit, seed=args.seed, effort=args.effort)
        plans += plans_of(follow(job))
    show(plans, args)
    options.write_outputs(args, plans)
    return ORDERS_SHORT if any(plan.violations for plan in own) else DONE
