"""What the store hands out."""

import datetime
from dataclasses import dataclass
from typing import Any, Literal

from sdvrp_core._domain.day import Day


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
    shared: bool
    revision: int
    saved_at: datetime.datetime
    date: datetime.date | None
    orders: int
    tonnes: float
    plans: tuple[PlanSummary, ...]
