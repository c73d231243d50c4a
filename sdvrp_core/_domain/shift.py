"""What one truck, with its driver and its tasks, can do on the day."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sdvrp_core._domain.tables import Depot, Driver, Order, Task, Truck


class Span(NamedTuple):
    start: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Shift:
    home: str  # where its tour starts and ends, and its tasks are done
    depots: tuple[str, ...]  # where it may load
    first_depots: tuple[str, ...]  # where its first trip may come from
    available_min: int
    ready: int  # after the tasks at the start of the day
    deadline: int  # before the tasks at the end of the day
    timed_tasks: tuple[Span, ...]  # sorted, overlaps merged
    has_driver: bool  # False if its driver may not drive it
    barred_customers: frozenset[str]
    barred_products: frozenset[str]
    preload: str | None  # None also where no order could take the preload
    must_run: bool


def build_shift(
    truck: Truck,
    driver: Driver | None,
    tasks: Sequence[Task],
    orders: Sequence[Order],
    depots: Sequence[Depot],
) -> Shift:
    driver = driver or Driver(driver="")
    available = truck.available_min
    if driver.available_min is not None:
        available = min(available, driver.available_min)
    has_driver = not driver.trucks or truck.truck in driver.trucks
    barred_customers = frozenset(truck.barred_customers + driver.barred_customers)
    barred_products = frozenset(truck.barred_products + driver.barred_products)
    preload_is_wanted = truck.preloaded is not None and any(
        order.product == truck.preloaded
        and order.product not in barred_products
        and order.customer not in barred_customers
        and not (order.exact and order.quantity_kg > truck.capacity_kg)
        for order in orders
    )
    timed = [Span(t.when, t.when + t.minutes) for t in tasks if isinstance(t.when, int)]
    factories = tuple(depot.depot for depot in depots if depot.kind == "factory")
    rail = tuple(depot.depot for depot in depots if depot.kind == "rail" and truck.rail)
    home = factories[0]
    return Shift(
        home=home,
        depots=factories + rail,
        first_depots=(home,) if preload_is_wanted else factories,
        available_min=available,
        ready=truck.start + sum(task.minutes for task in tasks if task.when == "start"),
        deadline=truck.start + available - sum(t.minutes for t in tasks if t.when == "end"),
        timed_tasks=_merged(timed),
        has_driver=has_driver,
        barred_customers=barred_customers,
        barred_products=barred_products,
        preload=truck.preloaded if preload_is_wanted else None,
        must_run=has_driver and (preload_is_wanted or truck.first_order is not None),
    )


def _merged(spans: list[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for span in sorted(spans):
        if merged and span.start < merged[-1].end:
            merged[-1] = Span(merged[-1].start, max(merged[-1].end, span.end))
        else:
            merged.append(span)
    return tuple(merged)
