"""A day: its tables, and the times and permissions that follow from them."""

import datetime
import math
from collections import defaultdict
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

from sdvrp_core._domain.clock import NEVER, Span
from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.shift import Shift, build_shift
from sdvrp_core._domain.tables import (
    Customer,
    Depot,
    Driver,
    Handling,
    Order,
    Product,
    Stock,
    Task,
    Travel,
    Truck,
)
from sdvrp_core._domain.trip import Commitments, Trip


def whole_minutes(minutes: float) -> int:
    """Round half up; the epsilon keeps a half that floats put just below it."""
    return math.floor(minutes + 0.5 + 1e-9)


@dataclass(frozen=True, kw_only=True)
class Absence:
    """The trucks that are absent, and the tables as they are with the whole fleet."""

    names: tuple[str, ...]
    trucks: tuple[Truck, ...]
    drivers: tuple[Driver, ...]
    tasks: tuple[Task, ...]
    handling: tuple[Handling, ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Day:
    """Everything that a plan is made from.

    Names are consistent across tables, and `travel` covers every depot and customer with an
    order, and every home and factory, in at least one direction: reading a day sees to both.
    """

    orders: tuple[Order, ...]
    customers: tuple[Customer, ...]
    trucks: tuple[Truck, ...]
    depots: tuple[Depot, ...]
    drivers: tuple[Driver, ...] = ()
    stock: tuple[Stock, ...] = ()
    products: tuple[Product, ...] = ()
    handling: tuple[Handling, ...] = ()
    tasks: tuple[Task, ...] = ()
    travel: tuple[Travel, ...] = ()
    settings: Settings = field(default_factory=Settings)
    commitments: Commitments = field(default_factory=Commitments)
    name: str = ""
    date: datetime.date | None = None
    absence: Absence | None = field(default=None, compare=False)  # no plan depends on it

    def __repr__(self) -> str:
        return f"<Day {self.name!r}: {len(self.orders)} orders, {len(self.trucks)} trucks>"

    def __getstate__(self) -> dict[str, Any]:
        # The look-up caches are rebuilt faster than they are sent to another process.
        return {column.name: getattr(self, column.name) for column in fields(self)}

    def with_settings(self, **changes: Any) -> "Day":
        """A copy of the day with these settings changed."""
        return replace(self, settings=replace(self.settings, **changes))

    @cached_property
    def order_by_name(self) -> dict[str, Order]:
        return {row.order: row for row in self.orders}

    @cached_property
    def customer_by_name(self) -> dict[str, Customer]:
        return {row.customer: row for row in self.customers}

    @cached_property
    def truck_by_name(self) -> dict[str, Truck]:
        return {row.truck: row for row in self.trucks}

    @cached_property
    def depot_by_name(self) -> dict[str, Depot]:
        return {row.depot: row for row in self.depots}

    @cached_property
    def factories(self) -> tuple[str, ...]:
        return tuple(row.depot for row in self.depots if row.kind == "factory")

    @cached_property
    def rail_depots(self) -> tuple[str, ...]:
        return tuple(row.depot for row in self.depots if row.kind == "rail")

    @cached_property
    def stock_kg(self) -> dict[tuple[str, str], int]:
        """Stock by (rail depot, product), less what is stranded on a broken truck."""
        stock: dict[tuple[str, str], int] = defaultdict(int)
        for row in self.stock:
            if row.depot in self.rail_depots:
                stock[row.depot, row.product] += row.quantity_kg
        for lost in (each.lost for each in self.commitments.breakdowns if each.lost):
            order = self.order_by_name.get(lost.order)
            if order and lost.position > 1 and (lost.depot, order.product) in stock:
                stock[lost.depot, order.product] -= lost.load_kg
        return {key: max(0, kg) for key, kg in stock.items()}

    @cached_property
    def shifts(self) -> dict[str, Shift]:
        drivers = {row.driver: row for row in self.drivers}
        return {
            truck.truck: build_shift(
                truck,
                drivers.get(truck.driver or ""),
                [task for task in self.tasks if task.truck == truck.truck],
                self.orders,
                self.depots,
                self.settings.reserve_min,
                self.commitments.delays_of(truck.truck),
            )
            for truck in self.trucks
        }

    def knows(self, trip: Trip) -> bool:
        """Whether it has the trip's truck, order and depot."""
        return (
            trip.truck in self.truck_by_name
            and trip.order in self.order_by_name
            and trip.depot in self.depot_by_name
        )

    def may_serve(self, truck: Truck, order: Order) -> bool:
        """Whether bars, the driver and the capacity allow it; hours are not considered."""
        shift = self.shifts[truck.truck]
        return (
            shift.has_driver
            and order.customer not in shift.barred_customers
            and order.product not in shift.barred_products
            and not (order.exact and order.quantity_kg > truck.capacity_kg)
        )

    def supplies(self, depot: str, product: str) -> bool:
        row = self.depot_by_name[depot]
        if row.kind == "factory":
            return not row.products or product in row.products
        return self.stock_kg.get((depot, product), 0) > 0

    def is_preload(self, truck: str, position: int) -> bool:
        """Whether the trip's load is on board already: it takes no bay, no stock and no time."""
        return position == 1 and self.shifts[truck].preload is not None

    def bays(self, place: str) -> int | None:
        """How many trucks can load at a depot, or unload at a customer, at once."""
        if place in self.depot_by_name:
            return self.depot_by_name[place].bays
        own = self.customer_by_name[place].bays
        return self.settings.site_bays if own is None else own

    def usual_depot(self, truck: str, order: str, *, first: bool = False) -> str:
        """Where a trip loads if nobody says: at the factory with the shortest round trip.

        A first trip comes from home, so there the shortest way to the customer counts.
        """
        shift, vehicle = self.shifts[truck], self.truck_by_name[truck]
        wanted = self.order_by_name[order]
        depots = shift.first_depots if first else self.factories
        supplying = [depot for depot in depots if self.supplies(depot, wanted.product)]

        def minutes(depot: str) -> int:
            trip = self.round_trip_min(vehicle, wanted, depot)
            if not first:
                return trip
            back = self.drive_min(vehicle, wanted.customer, depot)
            return self.drive_min(vehicle, shift.home, depot) + trip - back

        return min(supplying or depots, key=minutes)

    def full_load_kg(self, truck: Truck, order: Order) -> int:
        return order.quantity_kg if order.exact else truck.capacity_kg

    def needed_kg(self, order: Order) -> int:
        """The least that serves the order; never zero, since every order gets a trip."""
        if order.exact:
            return order.quantity_kg
        return max(1, order.quantity_kg - self.settings.max_remainder_kg)

    def window(self, order: Order) -> Span:
        """When unloading may start, by both the order and its customer."""
        both = (order, self.customer_by_name[order.customer])
        return Span(
            max(row.earliest or 0 for row in both),
            min(NEVER if row.latest is None else row.latest for row in both),
        )

    def closed(self, order: Order) -> tuple[Span, ...]:
        """Unloading does not start strictly inside these."""
        spans = {*order.closed, *self.customer_by_name[order.customer].closed}
        return tuple(Span(*span) for span in sorted(spans))

    def loading_hours(self, depot: str) -> Span:
        row = self.depot_by_name[depot]
        return Span(row.earliest or 0, NEVER if row.latest is None else row.latest)

    def road(self, truck: Truck, origin: str, destination: str) -> Travel:
        """The Travel row that this truck drives by; it may be that of the other direction."""
        if origin == destination:
            return Travel(origin=origin, destination=origin, minutes=0, km=0)
        row = self._road(origin, destination, truck.type) or self._road(origin, destination, None)
        if row is None:
            raise KeyError(f"no travel time between {origin} and {destination}")
        return row

    def drive_min(self, truck: Truck, origin: str, destination: str) -> int:
        row = self.road(truck, origin, destination)
        return whole_minutes(row.minutes * (truck.drive_factor if row.type is None else 1))

    def drive_km(self, truck: Truck, origin: str, destination: str) -> float | None:
        row = self.road(truck, origin, destination)
        if row.km is None:
            row = self._road(origin, destination, None) or row
        return row.km

    def handling_min(self, truck: Truck, location: str, product: str) -> int:
        """Loading at a depot, or unloading at a customer."""
        if self.handling:
            for who in (truck.truck, None):
                for what in (product, None):
                    if (location, who, what) in self._handling:
                        return whole_minutes(self._handling[location, who, what])
        depot = self.depot_by_name.get(location)
        minutes = depot.load_min if depot else self.customer_by_name[location].unload_min
        return whole_minutes(minutes * truck.handling_factor * self._factors.get(product, 1))

    def round_trip_min(self, truck: Truck, order: Order, depot: str) -> int:
        """Load, drive out, unload and drive back to the same depot: the study's c_ik."""
        return (
            self.handling_min(truck, depot, order.product)
            + self.drive_min(truck, depot, order.customer)
            + self.handling_min(truck, order.customer, order.product)
            + self.drive_min(truck, order.customer, depot)
        )

    def _road(self, origin: str, destination: str, kind: str | None) -> Travel | None:
        roads = self._roads
        return roads.get((origin, destination, kind)) or roads.get((destination, origin, kind))

    @cached_property
    def _roads(self) -> dict[tuple[str, str, str | None], Travel]:
        return {(row.origin, row.destination, row.type): row for row in self.travel}

    @cached_property
    def _handling(self) -> dict[tuple[str, str | None, str | None], float]:
        return {(row.location, row.truck, row.product): row.minutes for row in self.handling}

    @cached_property
    def _factors(self) -> dict[str, float]:
        return {row.product: row.handling_factor for row in self.products}
