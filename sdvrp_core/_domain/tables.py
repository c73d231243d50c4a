"""One row of each input table, in kg, minutes, and minutes after midnight."""

import datetime
from dataclasses import dataclass
from typing import Literal

UNNAMED_PRODUCT = ""
Spans = tuple[tuple[int, int], ...]  # from and to


@dataclass(frozen=True, kw_only=True)
class Order:
    order: str
    customer: str
    product: str = UNNAMED_PRODUCT
    quantity_kg: int
    exact: bool = False
    date: datetime.date | None = None
    earliest: int | None = None
    latest: int | None = None
    closed: Spans = ()
    finish_by: int | None = None
    min_gap_min: int | None = None
    max_gap_min: int | None = None
    priority: float = 0
    street: str | None = None  # None: the customer's

    @property
    def spaced(self) -> bool:
        """Whether its loads come one at a time."""
        return self.min_gap_min is not None or self.max_gap_min is not None

    def spacing(self, unloading_min: int) -> int:
        """From the start of one unloading to the earliest start of the next."""
        return max(1, unloading_min + (self.min_gap_min or 0))


@dataclass(frozen=True, kw_only=True)
class Customer:
    customer: str
    lat: float | None = None
    lon: float | None = None
    postcode: str | None = None
    town: str | None = None
    country: str | None = None
    unload_min: float = 35
    earliest: int | None = None
    latest: int | None = None
    closed: Spans = ()
    bays: int | None = None  # None: the setting site_bays
    street: str | None = None


@dataclass(frozen=True, kw_only=True)
class Truck:
    truck: str
    capacity_kg: int
    available_min: int = 540
    start: int = 360
    latest_start: int | None = None  # None: its start
    home: str | None = None  # None: the first factory
    rail: bool = False
    rented: bool = False
    driver: str | None = None
    type: str | None = None
    drive_factor: float = 1
    handling_factor: float = 1
    preloaded: str | None = None
    first_order: str | None = None
    barred_customers: tuple[str, ...] = ()
    barred_products: tuple[str, ...] = ()
    cost_per_hour: float | None = None
    cost_per_km: float | None = None
    fixed_cost: float | None = None
    co2_kg_per_km: float | None = None


@dataclass(frozen=True, kw_only=True)
class Depot:
    depot: str
    kind: Literal["factory", "rail", "yard"]
    lat: float | None = None
    lon: float | None = None
    postcode: str | None = None
    town: str | None = None
    country: str | None = None
    load_min: float = 20
    products: tuple[str, ...] = ()  # what a factory makes; empty is all
    bays: int | None = None  # None: no limit
    earliest: int | None = None
    latest: int | None = None
    closed: Spans = ()


@dataclass(frozen=True, kw_only=True)
class Driver:
    driver: str
    available_min: int | None = None
    trucks: tuple[str, ...] = ()
    barred_customers: tuple[str, ...] = ()
    barred_products: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Stock:
    depot: str
    product: str
    quantity_kg: int


@dataclass(frozen=True, kw_only=True)
class Product:
    product: str
    handling_factor: float = 1
    density: float | None = None  # kg/m³


@dataclass(frozen=True, kw_only=True)
class Handling:
    location: str
    truck: str | None = None
    product: str | None = None
    minutes: float


@dataclass(frozen=True, kw_only=True)
class Task:
    truck: str
    task: str = "Task"
    minutes: int
    when: Literal["start", "end"] | int = "start"


@dataclass(frozen=True, kw_only=True)
class Travel:
    """A road between two places; `origin` and `destination` are the columns `from` and `to`."""

    origin: str
    destination: str
    minutes: float
    km: float | None = None
    type: str | None = None
    source: Literal["given", "estimate", "server"] = "given"
    km_estimated: bool = False
    shape: tuple[tuple[float, float], ...] = ()  # (lat, lon) points of the road, where known
