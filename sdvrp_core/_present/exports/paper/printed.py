"""What run sheets said. Each PDF carries this record, so that the next can mark its changes."""

import datetime
import io
import json
from dataclasses import dataclass
from pathlib import Path

import msgspec

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.trip import Trip
from sdvrp_core._present.exports.errors import ExportError
from sdvrp_core._present.exports.plan_json import FORMAT
from sdvrp_core._present.words.yard import delivery_terms

ATTACHMENT = "run-sheets.json"
_REMEDY = "Give a PDF with run sheets, or a .json file, that this planner has written."


@dataclass(frozen=True)
class PrintedTrip:
    """None is what a plan's JSON does not record."""

    truck: str
    order: str
    depot: str
    load_kg: int
    load_at: int
    unload_at: int
    customer: str | None = None
    product: str | None = None
    address: str | None = None
    window: str | None = None
    driver: str | None = None


@dataclass(frozen=True)
class Printed:
    """Its fields are named as in a plan's JSON, so that one reader serves both."""

    objective: str
    method: str
    trips: tuple[PrintedTrip, ...]
    label: str = ""
    date: datetime.date | None = None
    at: datetime.datetime | None = None  # on the clock of whoever made the sheets

    @classmethod
    def of(cls, plan: Plan, at: datetime.datetime | None = None) -> "Printed":
        trips = tuple(_printed(plan.day, trip) for tour in plan.tours.values() for trip in tour)
        return cls(plan.objective, plan.method, trips, plan.label, plan.day.date, at)

    def is_namesake_of(self, plan: Plan) -> bool:
        if "manual" in (self.method, plan.method) or self.label or plan.label:
            return (self.method, self.label) == (plan.method, plan.label)
        return self.objective == plan.objective

    def may_be_for(self, day: Day) -> bool:
        """Days need not have a date, and order numbers may start anew each morning."""
        if self.date and day.date:
            return self.date == day.date
        ordered = {(order.order, order.customer) for order in day.orders}
        served = {(trip.order, trip.customer) for trip in self.trips}
        return 2 * len(served & ordered) >= len(served)


@dataclass(frozen=True)
class _Record:
    format: int
    plans: list[Printed]


def record_of(plans: list[Printed]) -> str:
    return json.dumps(msgspec.to_builtins(_Record(FORMAT, plans)))


def read_record(path: Path) -> list[Printed]:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise ExportError(f"{path} cannot be read: {error.strerror}. {_REMEDY}") from error
    try:
        record = msgspec.json.decode(
            _attached(content) if content.startswith(b"%PDF") else content, type=_Record
        )
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        record = _Record(FORMAT, [])
    if record.format > FORMAT:
        raise ExportError(f"{path} comes from a newer version of the planner. Update this one.")
    if not record.plans:
        raise ExportError(f"{path} holds no earlier plan. {_REMEDY}")
    return record.plans


def address(day: Day, order: Order) -> str:
    site = day.customer_by_name[order.customer]
    town = " ".join(filter(None, [site.postcode, site.town]))
    point = None if site.lat is None or site.lon is None else f"{site.lat:.5f}, {site.lon:.5f}"
    place = [town, site.country] if town else [point]
    return ", ".join(filter(None, [order.street or site.street, *place]))


def _printed(day: Day, trip: Trip) -> PrintedTrip:
    order = day.order_by_name[trip.order]
    return PrintedTrip(
        *(trip.truck, trip.order, trip.depot, trip.load_kg, trip.load_at, trip.unload_at),
        customer=order.customer,
        product=order.product,
        address=address(day, order),
        window="; ".join(delivery_terms(day, order)),
        driver=day.truck_by_name[trip.truck].driver or "",
    )


def _attached(pdf: bytes) -> bytes:
    import pypdf

    try:
        return pypdf.PdfReader(io.BytesIO(pdf)).attachments[ATTACHMENT][0]
    except Exception:  # a damaged PDF fails in many ways, and all mean the same here
        return b""
