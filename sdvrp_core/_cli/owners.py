"""`sdvrp owners`: who owns what is saved, and passing it on, for the operator."""

import argparse

from sdvrp_core._cli.console import DONE, say, say_table
from sdvrp_core._domain.words import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--transfer",
        nargs=2,
        metavar=("FROM", "TO"),
        help="give one owner's saved days and plans to another; each is a name or an id, and "
        "FROM may be - for what was saved without log-in",
    )


def run(args: argparse.Namespace) -> int:
    from sdvrp_core._history import people
    from sdvrp_core._history.database import transaction
    from sdvrp_core._history.store import Store

    path = Store().path
    with transaction(path, write=bool(args.transfer) and path.exists()) as database:
        # Windows PowerShell drops an empty argument.
        names = ["" if name == "-" else name for name in args.transfer or ()]
        moved = people.transfer(database, *names) if names else 0
        owners = people.owners(database)
    if names:
        say(f"Transferred {counted(moved, 'saved entry', 'saved entries')}.")
    if owners:
        rows = [(one.name or "(without log-in)", str(one.entries), one.id or "-") for one in owners]
        say_table(("Name", "Saved entries", "Id"), rows)
    else:
        say(f"Nothing has been saved in {path}.")
    return DONE
