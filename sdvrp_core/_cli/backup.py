"""`sdvrp backup` and `sdvrp restore`: the saved data of all users, for the operator."""

import argparse
from pathlib import Path

from sdvrp_core._cli.console import UsageError
from sdvrp_core._domain.words import counted
from sdvrp_core._files import is_among, write_whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the backup file")


def run_backup(args: argparse.Namespace) -> int:
    from sdvrp_core._history.backup import backup
    from sdvrp_core._history.store import Store

    store, target = Store(), args.file
    try:
        if not store.path.exists():
            raise UsageError(f"Nothing has been saved in {store.path}. Is SDVRP_DATA_DIR right?")
        if is_among(target, [store.path]):
            raise UsageError(f"{target} is the database itself. Choose another file.")
        write_whole(target, backup(store, all_users=True))
    except OSError as error:
        raise UsageError(f"{target} cannot be written: {error.strerror}.") from error
    print(f"Backed up {store.path} to {target}.")
    return 0


def run_restore(args: argparse.Namespace) -> int:
    from sdvrp_core._history.backup import restore
    from sdvrp_core._history.errors import StoreError
    from sdvrp_core._history.store import Store

    try:
        restored = restore(Store(), args.file.read_bytes(), all_users=True)
    except StoreError as error:
        raise UsageError(f"{args.file} was not restored. {error}") from error
    except OSError as error:
        raise UsageError(f"{args.file} cannot be read: {error.strerror}.") from error
    company = ", and the company data" if restored.company else ""
    plans = counted(restored.plans, "set of plans", "sets of plans")
    print(f"Restored {counted(restored.days, 'day')} and {plans}{company}.")
    return 0
