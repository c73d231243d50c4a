"""Opening the database: checked, up to date, and inside one transaction."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sdvrp_core._history import schema
from sdvrp_core._history.errors import StoreError

WAIT_SECONDS = 20

_found_sound: dict[Path, tuple[int, int]] = {}  # time and size of the file at its last check


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """All of it is saved or none. Reading creates no file."""
    label = f"The database {path}"
    try:
        exists = path.exists()
        if write and not exists:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
        with closing(connect(path if write or exists else ":memory:")) as database:
            database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            version = schema.version_of(database, label)
            if exists:
                _check_if_changed(database, path, always=write)
            if version < len(schema.MIGRATIONS):
                if not write:  # a reader that starts to write would not wait for its turn
                    database.execute("ROLLBACK")
                    database.execute("BEGIN IMMEDIATE")
                schema.migrate(database, schema.version_of(database, label))
            yield database
            database.execute("COMMIT")
    except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
        raise _explained(error, label) from error


def connect(target: Path | str) -> sqlite3.Connection:
    # The default rollback journal keeps everything in one file, also on a network drive.
    database = sqlite3.connect(target, timeout=WAIT_SECONDS, isolation_level=None)
    database.row_factory = sqlite3.Row
    database.execute("PRAGMA secure_delete = ON")
    return database


def check_pages(database: sqlite3.Connection) -> None:
    if database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise sqlite3.DatabaseError("failed its check")


def _check_if_changed(database: sqlite3.Connection, path: Path, *, always: bool) -> None:
    stat = path.stat()
    state = (stat.st_mtime_ns, stat.st_size)
    if always or _found_sound.get(path) != state:
        check_pages(database)
        _found_sound[path] = state


def _explained(error: Exception, label: str) -> StoreError:
    code = getattr(error, "sqlite_errorname", "")
    if code.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        return StoreError(f"{label} is in use by another program. Try again in a moment.")
    access = ("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_FULL", "SQLITE_IOERR", "SQLITE_PERM")
    if isinstance(error, OSError) or code.startswith(access):
        return StoreError(
            f"{label} cannot be used ({getattr(error, 'strerror', error)}). Check its permissions "
            "and the free disk space, or set SDVRP_DATA_DIR to another folder."
        )
    return StoreError(
        f"{label} is damaged. It was left untouched. Move it to another place, then restore a "
        "backup."
    )
