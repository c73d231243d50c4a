"""Who owns what is saved.

An owner is a logged-in person's id, "" without log-in, or an e-mail address in version 1's entries.
"""

import sqlite3
from typing import NamedTuple

from sdvrp_core._history.errors import StoreError

PUT_PERSON = """INSERT INTO people (id, name, address) VALUES (:id, :name, :address)
    ON CONFLICT (id) DO UPDATE SET name = :name, address = iif(address = '', :address, address)"""


class Person(NamedTuple):
    id: str  # the log-in's issuer and subject
    name: str  # for showing only
    address: str  # "" unless the provider vouches for it


class Owner(NamedTuple):
    id: str
    name: str
    entries: int


def welcome(database: sqlite3.Connection, person: Person) -> None:
    """Note the person's name, and hand over what was saved under their address."""
    database.execute(PUT_PERSON, person._asdict())
    if person.address:
        # An address that is given to someone else later brings nothing with it.
        query = "SELECT id FROM people WHERE address = ? ORDER BY rowid"
        first = database.execute(query, (person.address,)).fetchone()
        _move(database, person.address, first["id"] if first else person.id)


def name_of(database: sqlite3.Connection, id: str) -> str:
    row = database.execute("SELECT name FROM people WHERE id = ?", (id,)).fetchone()
    return str(row["name"]) if row else id


def owners(database: sqlite3.Connection) -> list[Owner]:
    """Everyone who has logged in or owns something."""
    rows = database.execute(
        """SELECT id, (SELECT count(*) FROM entries WHERE owner = known.id)
        FROM (SELECT id FROM people UNION SELECT owner FROM entries) AS known ORDER BY id"""
    )
    return [Owner(id, name_of(database, id), count) for id, count in rows.fetchall()]


def transfer(database: sqlite3.Connection, giver: str, taker: str) -> int:
    """Each is an owner's id, or a name that only one owner has. Returns how many entries moved."""
    known = owners(database)
    giver = _id_meant(known, giver)
    return _move(database, giver, _id_meant([one for one in known if one.id != giver], taker))


def _id_meant(known: list[Owner], text: str) -> str:
    found = [owner for owner in known if owner.id == text] or [
        owner for owner in known if owner.name.lower() == text.lower()
    ]
    if len(found) != 1:
        raise StoreError(
            f"{'Several owners are' if found else 'No owner is'} called '{text}'. Give an id that "
            "`sdvrp owners` lists; a newcomer is listed after their first log-in."
        )
    return found[0].id


def _move(database: sqlite3.Connection, giver: str, taker: str) -> int:
    return database.execute("UPDATE entries SET owner = ? WHERE owner = ?", (taker, giver)).rowcount
