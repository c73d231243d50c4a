"""Company data, days and plans, as one user may see and change them."""

import sqlite3
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.packing import Contents, pack
from sdvrp_core._domain.plan import Plan
from sdvrp_core._files import user_folder
from sdvrp_core._history import people, records
from sdvrp_core._history.database import transaction
from sdvrp_core._history.errors import ConflictError, StoreError
from sdvrp_core._history.records import Company, Entry
from sdvrp_core._history.routine import company_part

FILE_NAME = "history.sqlite3"
LONGEST_NAME = 200
GONE = "It is no longer there: it was deleted, or is no longer shared."


class Store:
    """Company data belongs to the team. Days and plans are their owner's unless shared."""

    def __init__(self, user: str = "", path: Path | None = None) -> None:
        self.user = user
        self.path = path or user_folder() / FILE_NAME

    def welcome(self, person: people.Person) -> None:
        """At each log-in."""
        with transaction(self.path, write=True) as database:
            people.welcome(database, person)

    def company(self) -> Company | None:
        with transaction(self.path) as database:
            row = records.company_row(database)
        return records.company_of(row) if row else None

    def save_company(
        self, day: Day, *, mappings: Mapping[str, Any] | None = None, revision: int
    ) -> Company:
        """`revision` is that of the data that the user started from, or 0 if there was none."""
        payload = _readable(pack(company_part(day), mappings=mappings))
        with transaction(self.path, write=True) as database:
            self._put_company(database, payload, revision)
            return records.company_of(database.execute("SELECT * FROM company").fetchone())

    def delete_company(self, *, revision: int) -> None:
        with transaction(self.path, write=True) as database:
            self._put_company(database, None, revision)

    def save_day(self, day: Day, name: str, *, shared: bool = False) -> Entry:
        return self._add(day, (), name, shared)

    def save_plans(self, plans: Sequence[Plan], name: str, *, shared: bool = False) -> Entry:
        if not plans:
            raise StoreError("There is no plan to save yet.")
        return self._add(plans[0].day, plans, name, shared)

    def days(self) -> list[Entry]:
        return self._list("day")

    def plans(self) -> list[Entry]:
        return self._list("plans")

    def load_day(self, id: str) -> Day:
        """A saved day, or the inputs of saved plans."""
        return self._load(id).day

    def load_plans(self, id: str) -> tuple[Plan, ...]:
        return self._load(id).plans

    def rename(self, entry: Entry, name: str) -> Entry:
        return self._update(entry, _tidy(name), None)

    def share(self, entry: Entry, shared: bool) -> Entry:
        return self._update(entry, None, shared)

    def delete(self, entry: Entry) -> None:
        with transaction(self.path, write=True) as database:
            self._own_and_unchanged(database, entry)
            database.execute("DELETE FROM entries WHERE id = ?", (entry.id,))

    def _put_company(self, database: sqlite3.Connection, payload: bytes | None, seen: int) -> None:
        row = database.execute("SELECT * FROM company").fetchone()
        current = row["revision"] if row and row["payload"] is not None else 0
        if row and seen != current:
            when = row["saved_at"][:16].replace("T", " at ")
            raise ConflictError(
                f"{row['saved_by'] or 'Someone'} {'saved' if current else 'deleted'} the company "
                f"data on {when} UTC, after you had opened it. Your change was not saved."
            )
        name = people.name_of(database, self.user)
        values = {"saved_by": name, "saved_at": records.now(), "payload": payload}
        database.execute(records.PUT_COMPANY, values)

    def _add(self, day: Day, plans: Sequence[Plan], name: str, shared: bool) -> Entry:
        id = uuid.uuid4().hex
        values = {
            "id": id,
            "kind": "plans" if plans else "day",
            "name": _tidy(name),
            "owner": self.user,
            "shared": shared,
            "revision": 1,
            "saved_at": records.now(),
            "summary": records.summary_of(day, plans),
            "payload": _readable(pack(day, plans)),
        }
        with transaction(self.path, write=True) as database:
            database.execute(records.PUT_ENTRY, values)
            return records.entry_of(self._visible(database, records.LISTED, id))

    def _list(self, kind: str) -> list[Entry]:
        with transaction(self.path) as database:
            found = database.execute(
                f"SELECT {records.LISTED} FROM entries WHERE kind = :kind AND {records.VISIBLE} "
                "ORDER BY saved_at DESC, rowid DESC",
                {"kind": kind, "user": self.user},
            )
            return [records.entry_of(row) for row in found]

    def _load(self, id: str) -> Contents:
        with transaction(self.path) as database:
            payload = self._visible(database, "payload", id)["payload"]
        return records.contents_of(payload)

    def _update(self, entry: Entry, name: str | None, shared: bool | None) -> Entry:
        with transaction(self.path, write=True) as database:
            old = self._own_and_unchanged(database, entry)
            shared = old.shared if shared is None else shared
            new = replace(old, name=name or old.name, shared=shared, revision=old.revision + 1)
            database.execute(
                "UPDATE entries SET name = ?, shared = ?, revision = ? WHERE id = ?",
                (new.name, new.shared, new.revision, new.id),
            )
            return new

    def _own_and_unchanged(self, database: sqlite3.Connection, seen: Entry) -> Entry:
        entry = records.entry_of(self._visible(database, records.LISTED, seen.id))
        if entry.owner != self.user:
            raise StoreError(f"Only {entry.owner_name or 'its owner'} can change '{entry.name}'.")
        if entry.revision != seen.revision:
            raise ConflictError(
                f"'{seen.name}' was changed in another window. Look at it again, then retry."
            )
        return entry

    def _visible(self, database: sqlite3.Connection, columns: str, id: str) -> sqlite3.Row:
        row: sqlite3.Row | None = database.execute(
            f"SELECT {columns} FROM entries WHERE id = :id AND {records.VISIBLE}",
            {"id": id, "user": self.user},
        ).fetchone()
        if row is None:
            raise StoreError(GONE)
        return row


def _tidy(name: str) -> str:
    if not 0 < len(name.strip()) <= LONGEST_NAME:
        raise StoreError(f"Give it a name of 1 to {LONGEST_NAME} characters.")
    return name.strip()


def _readable(payload: bytes) -> bytes:
    """Better to fail now, while the user still has the data, than on reopening."""
    try:
        records.contents_of(payload)
    except StoreError as error:
        raise StoreError(f"This cannot be saved: {error.__cause__}.") from error
    return payload
