"""`sdvrp plan`."""

import argparse
from typing import get_args

from sdvrp_core._cli import options
from sdvrp_core._cli.console import DONE, ORDERS_SHORT, follow, plans_of, warn
from sdvrp_core._cli.plan_console import add_details_argument, show
from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.plan import Method
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, OBJECTIVES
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
    parser.add_argument(
        "--with-between",
        action="store_true",
        help="treat the plan in between, if one is found, as a third plan in every output",
    )
    add_details_argument(parser)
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
    if args.with_between and (between := Comparison(plans).between):
        plans += (between,)
    show(plans, args)
    options.write_outputs(args, plans)
    lacking = ended.failures and len(plans) < len(set(objectives))
    return ORDERS_SHORT if lacking or any(plan.unserved for plan in plans) else DONE
