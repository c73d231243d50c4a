"""What is wrong or odd about a place or a road, as data that a reader can add file and row to."""

from dataclasses import dataclass
from typing import Literal

from sdvrp_core._domain.tables import Depot, Travel
from sdvrp_core._travel.geometry import Site, name_of
from sdvrp_core._travel.geonames.postcodes import Place

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True, kw_only=True)
class Finding:
    severity: Severity
    message: str
    remedy: str
    table: Literal["Customers", "Depots", "Travel"] | None = None
    name: str | None = None  # the customer or depot
    road: Travel | None = None  # the given row, where it is about one
    column: str | None = None
    choices: tuple[Place, ...] = ()
    server_down: bool = False


def about(
    site: Site,
    severity: Severity,
    column: str,
    message: str,
    remedy: str,
    choices: tuple[Place, ...] = (),
) -> Finding:
    """A finding about one row of Customers or Depots."""
    return Finding(
        severity=severity,
        table="Depots" if isinstance(site, Depot) else "Customers",
        name=name_of(site),
        column=column,
        message=message,
        remedy=remedy,
        choices=choices,
    )
