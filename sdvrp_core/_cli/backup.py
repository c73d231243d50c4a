"""`sdvrp backup` and `sdvrp restore`: the saved data of all users, for the operator."""

import argparse
import tempfile
from pathlib import Path

from sdvrp_core._cli.console import UsageError
from sdvrp_core._domain.words import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the backup file")


def run_backup(args: argparse.Namespace) -> int:
    from sdvrp_core._history.backup import backup
    from sdvrp_core._history.store import Store

    store, target = Store(), args.file
    try:
        if not store.path.exists():
            raise UsageError(f"Nothing has been saved in {store.path}. Is SDVRP_DATA_DIR right?")
        if target.exists() and target.samefile(store.path):
            raise UsageError(f"{target} is the database itself. Choose another file.")
        data = backup(store, all_users=True)
        # An interrupted run must not spoil the last good backup.
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            draft = Path(folder, "backup")
            draft.touch(mode=0o600)
            draft.write_bytes(data)
            draft.replace(target)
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
