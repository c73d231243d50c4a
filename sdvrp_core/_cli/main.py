"""The `sdvrp` command: its subcommands, and how errors become exit statuses."""

import argparse
import sys
import traceback
from collections.abc import Callable, Sequence
from importlib.metadata import PackageNotFoundError, version

from sdvrp_core._cli import (
    backup,
    check,
    launcher,
    owners,
    plan,
    roads,
    shell,
    study,
    tradeoff,
    verify,
)
from sdvrp_core._cli.console import BAD_INPUT, INTERNAL_FAULT, INTERRUPTED, UsageError, warn
from sdvrp_core._history.errors import StoreError
from sdvrp_core._intake.problems import InputError
from sdvrp_core._solve.errors import PlanningError

_Command = tuple[
    str, str, Callable[[argparse.ArgumentParser], None], Callable[[argparse.Namespace], int]
]
_COMMANDS: tuple[_Command, ...] = (
    ("plan", "plan a day and compare the objectives", plan.add_arguments, plan.run),
    ("check", "read a day and list its problems", check.add_arguments, check.run),
    (
        "tradeoff",
        "show what fewer trucks for each customer cost",
        tradeoff.add_arguments,
        tradeoff.run,
    ),
    ("verify", "check your own plan and compare it", verify.add_arguments, verify.run),
    ("study", "compare the objectives over many days", study.add_arguments, study.run),
    ("roads", "prepare road times for all later plans", roads.add_arguments, roads.run),
    (
        "backup",
        "copy everything that is saved to one file",
        backup.add_arguments,
        backup.run_backup,
    ),
    (
        "restore",
        "bring back days, plans and company data from a backup",
        backup.add_arguments,
        backup.run_restore,
    ),
    ("owners", "list who owns what is saved, or pass it on", owners.add_arguments, owners.run),
)


def main(arguments: Sequence[str] | None = None) -> int:
    shell.prepare_streams()
    args = _parser().parse_args(arguments)
    try:
        shell.expand_paths(args)
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except (InputError, PlanningError, StoreError, UsageError) as error:
        warn(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception:
        warn(f"{traceback.format_exc()}This is a fault in sdvrp, not in your files.")
        return INTERNAL_FAULT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sdvrp",
        description="Plan deliveries of bulk goods. Without a command, start the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"sdvrp {_version()}")
    launcher.add_arguments(parser)
    parser.set_defaults(run=launcher.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, purpose, add_arguments, run in _COMMANDS:
        command = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.")
        add_arguments(command)
        command.set_defaults(run=run)
    return parser


def _version() -> str:
    try:
        return version("sdvrp")
    except PackageNotFoundError:
        return "(not installed)"
