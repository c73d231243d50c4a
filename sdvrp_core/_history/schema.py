"""The database's tables, and the steps that bring an older one up to date."""

import sqlite3

from sdvrp_core._history.errors import StoreError
from sdvrp_core._history.records import summary_anew

APPLICATION_ID = int.from_bytes(b"SDVR")

# Step n leads from version n to n + 1. Append steps; never edit one that was released.
MIGRATIONS: list[tuple[str, ...]] = [
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        # The row outlives a deletion, with no payload, so that a revision never recurs.
        """CREATE TABLE company (
            id INTEGER PRIMARY KEY CHECK (id = 1),
            revision INTEGER NOT NULL,
            saved_by TEXT NOT NULL,
            saved_at TEXT NOT NULL,
            payload BLOB
        )""",
        """CREATE TABLE entries (
            id TEXT PRIMARY KEY,
            kind TEXT NOT NULL,
            name TEXT NOT NULL,
            owner TEXT NOT NULL,
            shared INTEGER NOT NULL,
            revision INTEGER NOT NULL,
            saved_at TEXT NOT NULL,
            summary TEXT NOT NULL,
            payload BLOB NOT NULL
        )""",
    ),
    # Payloads may now be of format 2, and the rules by which plans are counted have changed.
    ("UPDATE entries SET summary = summary_anew(payload, summary) WHERE kind = 'plans'",),
    # Entries pass from an e-mail address to a person when that person next logs in.
    ("CREATE TABLE people (id TEXT PRIMARY KEY, name TEXT NOT NULL, address TEXT NOT NULL)",),
]


def version_of(database: sqlite3.Connection, label: str) -> int:
    """0 for an empty database. Refuses another program's, and a newer version's."""
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    application = database.execute("PRAGMA application_id").fetchone()[0]
    if (version, application) == (0, 0) and not definitions(database):
        return 0
    if application != APPLICATION_ID or version < 1:
        raise StoreError(f"{label} is not a database of this planner. It was left untouched.")
    if version > len(MIGRATIONS):
        raise StoreError(
            f"{label} was written by a newer version of the planner (format {version}; this one "
            f"reads up to {len(MIGRATIONS)}). It was left untouched. Update the planner to use it."
        )
    return version


def migrate(database: sqlite3.Connection, version: int, target: int | None = None) -> None:
    """Within the caller's transaction, so that a failed step leaves the old version."""
    database.create_function("summary_anew", 2, summary_anew)
    for reached, statements in enumerate(MIGRATIONS[version:target], version + 1):
        for statement in statements:
            database.execute(statement)
        database.execute(f"PRAGMA user_version = {reached}")


def definitions(database: sqlite3.Connection) -> set[str]:
    rows = database.execute("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL")
    return {" ".join(row[0].split()) for row in rows}
