"""One file that holds the saved data: a database of the same format as the store's own."""

import sqlite3
from collections import Counter
from contextlib import closing
from dataclasses import dataclass

import msgspec

from sdvrp_core._history import people, records, schema
from sdvrp_core._history.database import check_pages, connect, transaction
from sdvrp_core._history.errors import StoreError
from sdvrp_core._history.store import Store

NOT_A_BACKUP = "This file is damaged, or is not a backup of this planner. Nothing was restored."


@dataclass(frozen=True)
class Restored:
    days: int
    plans: int
    company: bool


def backup(store: Store, *, all_users: bool = False) -> bytes:
    """What the store's user may see; `all_users` is for the operator alone."""
    with transaction(store.path) as source, closing(connect(":memory:")) as copy:
        schema.migrate(copy, 0)
        if company := records.company_row(source):
            copy.execute(records.PUT_COMPANY, dict(company))
        entries = source.execute(
            f"SELECT * FROM entries WHERE :all OR {records.VISIBLE}",
            {"all": all_users, "user": store.user},
        )
        copy.executemany(records.PUT_ENTRY, map(dict, entries))
        owners = {row["owner"] for row in copy.execute("SELECT owner FROM entries")}
        for person in source.execute("SELECT * FROM people ORDER BY rowid"):
            if all_users or person["id"] in owners:
                copy.execute(people.PUT_PERSON, dict(person))
        return copy.serialize()


def restore(store: Store, data: bytes, *, all_users: bool = False) -> Restored:
    """Add what is missing and replace the company data; nothing is deleted.

    Only the operator restores entries to their old owners. Anyone else becomes the owner, so that
    a file cannot put plans under a colleague's name.
    """
    company, entries, persons = _read_backup(data)
    added: Counter[str] = Counter()
    with transaction(store.path, write=True) as database:
        if all_users:
            database.executemany("INSERT OR IGNORE INTO people VALUES (?, ?, ?)", persons)
        for entry in entries:
            query = "SELECT owner, payload FROM entries WHERE id = ?"
            if present := database.execute(query, (entry["id"],)).fetchone():
                mine = all_users or present["owner"] == store.user
                if mine and present["payload"] != entry["payload"]:  # damaged: it never changes
                    query = (
                        "UPDATE entries SET payload = :payload, summary = :summary WHERE id = :id"
                    )
                    database.execute(query, dict(entry))
                    added[entry["kind"]] += 1
                continue
            keeps_owner = all_users or entry["owner"] == store.user
            taken_over = {} if keeps_owner else {"owner": store.user, "shared": False}
            database.execute(records.PUT_ENTRY, dict(entry) | taken_over)
            added[entry["kind"]] += 1
        if company:
            name = people.name_of(database, store.user)
            author = {} if all_users else {"saved_by": name, "saved_at": records.now()}
            database.execute(records.PUT_COMPANY, dict(company) | author)
    return Restored(added["day"], added["plans"], company is not None)


def _read_backup(data: bytes) -> tuple[sqlite3.Row | None, list[sqlite3.Row], list[people.Person]]:
    if not data.startswith(b"SQLite format 3\0"):
        raise StoreError(NOT_A_BACKUP)
    try:
        with closing(connect(":memory:")) as source, closing(connect(":memory:")) as model:
            source.deserialize(data)
            version = schema.version_of(source, "This backup")
            schema.migrate(model, 0, version)
            # A file from outside may bring no views or triggers of its own.
            if not version or schema.definitions(source) != schema.definitions(model):
                raise StoreError(NOT_A_BACKUP)
            check_pages(source)
            schema.migrate(source, version)
            company = records.company_row(source)
            entries = source.execute(f"SELECT {records.LISTED}, payload FROM entries").fetchall()
            rows = source.execute("SELECT * FROM people ORDER BY rowid")
            persons = msgspec.convert(list(map(tuple, rows)), list[people.Person])
    except (sqlite3.Error, UnicodeDecodeError, msgspec.ValidationError) as error:
        raise StoreError(NOT_A_BACKUP) from error
    try:
        if company:
            records.company_of(company)
        for entry in entries:
            records.entry_of(entry)
            records.contents_of(entry["payload"])
    except StoreError as error:
        raise StoreError(NOT_A_BACKUP) from error
    return company, entries, persons
