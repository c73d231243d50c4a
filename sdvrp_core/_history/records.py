"""What the store hands out, and the database's rows behind it."""

import datetime
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import msgspec

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.packing import DAMAGED, Contents, UnpackingError, unpack
from sdvrp_core._domain.plan import Plan
from sdvrp_core._history.errors import StoreError

LISTED = """id, kind, name, owner, shared, revision, saved_at, summary,
    coalesce((SELECT name FROM people WHERE people.id = owner), owner) AS owner_name"""
VISIBLE = "(owner = :user OR shared)"
PUT_ENTRY = """INSERT OR REPLACE INTO entries
    (id, kind, name, owner, shared, revision, saved_at, summary, payload)
    VALUES (:id, :kind, :name, :owner, :shared, :revision, :saved_at, :summary, :payload)"""
PUT_COMPANY = """INSERT INTO company (id, revision, saved_by, saved_at, payload)
    VALUES (1, 1, :saved_by, :saved_at, :payload)
    ON CONFLICT (id) DO UPDATE
    SET revision = revision + 1, saved_by = :saved_by, saved_at = :saved_at, payload = :payload"""


@dataclass(frozen=True, kw_only=True)
class Company:
    day: Day  # without orders
    mappings: dict[str, Any]
    revision: int
    saved_by: str
    saved_at: datetime.datetime


@dataclass(frozen=True, kw_only=True)
class PlanSummary:
    objective: str
    label: str
    status: str
    duration_min: int
    pairs: int


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A saved day, or saved plans, as a list shows it."""

    id: str
    kind: Literal["day", "plans"]
    name: str
    owner: str
    owner_name: str
    shared: bool
    revision: int
    saved_at: datetime.datetime
    date: datetime.date | None
    orders: int
    tonnes: float
    plans: tuple[PlanSummary, ...]


def now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="microseconds")


def contents_of(payload: bytes) -> Contents:
    try:
        return unpack(payload)
    except UnpackingError as error:
        raise StoreError(str(error)) from error.__cause__


def summary_of(day: Day, plans: Sequence[Plan]) -> str:
    summary = {
        "date": day.date,
        "orders": len(day.orders),
        "tonnes": float(sum(order.quantity_kg for order in day.orders) / 1000),
        "plans": [
            PlanSummary(
                objective=plan.objective,
                label=plan.label,
                status=plan.status,
                duration_min=int(plan.figures.duration_min),
                pairs=plan.figures.pairs,
            )
            for plan in plans
        ],
    }
    return msgspec.json.encode(summary).decode()


def summary_anew(payload: bytes, summary: str) -> str:
    """By today's rules. A damaged entry keeps its own, and is refused when it is opened."""
    try:
        contents = contents_of(payload)
        return summary_of(contents.day, contents.plans)
    except (StoreError, LookupError):
        return summary


def entry_of(row: sqlite3.Row) -> Entry:
    try:
        return msgspec.convert(msgspec.json.decode(row["summary"]) | dict(row), Entry, strict=False)
    except (msgspec.DecodeError, TypeError) as error:
        raise StoreError(DAMAGED) from error


def company_row(database: sqlite3.Connection) -> sqlite3.Row | None:
    query = "SELECT * FROM company WHERE payload IS NOT NULL"
    row: sqlite3.Row | None = database.execute(query).fetchone()
    return row


def company_of(row: sqlite3.Row) -> Company:
    contents = contents_of(row["payload"])
    try:
        record = dict(row) | {"day": contents.day, "mappings": contents.mappings}
        return msgspec.convert(record, Company)
    except msgspec.DecodeError as error:
        raise StoreError(DAMAGED) from error
