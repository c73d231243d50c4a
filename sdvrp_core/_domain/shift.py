"""What one truck, with its driver and its tasks, can do on the day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sdvrp_core._domain.clock import Span
from sdvrp_core._domain.tables import Depot, Driver, Order, Task, Truck
from sdvrp_core._domain.trip import Delay


class PlacedTask(NamedTuple):
    start: int
    end: int
    task: Task


@dataclass(frozen=True, kw_only=True)
class Shift:
    home: str  # where its tour starts and ends, and its tasks are done
    depots: tuple[str, ...]  # where it may load
    first_depots: tuple[str, ...]  # where its first trip may come from
    available_min: int
    ready: int  # to leave, after the tasks at the start of the day
    deadline: int  # to be back, before the reserve and the tasks at the end, if it begins last
    longest: int  # from leaving to the return; less than the two above allow if it may begin late
    tasks: tuple[PlacedTask, ...]  # if it begins at its `start`; none overlap
    timed_tasks: tuple[Span, ...]  # those at a clock time, sorted
    has_driver: bool  # False if its driver may not drive it
    barred_customers: frozenset[str]
    barred_products: frozenset[str]
    preload: str | None  # None also where no order could take the preload
    must_run: bool

    def due_back(self, leaves: int) -> int:
        return min(self.deadline, max(leaves, self.ready) + self.longest)

    def begins_late_by(self, leaves: int) -> int:
        return self.due_back(leaves) - self.ready - self.longest


def build_shift(
    truck: Truck,
    driver: Driver | None,
    tasks: Sequence[Task],
    orders: Sequence[Order],
    depots: Sequence[Depot],
    reserve_min: int,
    delays: Sequence[Delay] = (),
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
    factories = tuple(depot.depot for depot in depots if depot.kind == "factory")
    rail = tuple(depot.depot for depot in depots if depot.kind == "rail" and truck.rail)
    home = truck.home or factories[0]

    for delay in delays:
        tasks = [_put_off(task, delay) for task in tasks]
    timed = _at_clock_times(tasks)
    morning = _fitted(tasks, "start", truck.start, timed)
    evening = _fitted(tasks, "end", truck.start + available, timed)
    ready = morning[-1].end if morning else truck.start
    due = (evening[0].start if evening else truck.start + available) - reserve_min
    due += sum(delay.overtime_min for delay in delays)
    # A shift that begins late must still hold its tasks at a clock time.
    leeway = max(0, (truck.latest_start or 0) - truck.start)
    leeway = min(
        [leeway, *(max(0, task.start - ready) for task in timed if task.end > truck.start)]
    )
    if evening:
        leeway = min([leeway, *(max(0, t.start - evening[-1].end) for t in timed if t.end > due)])
    return Shift(
        home=home,
        depots=factories + rail,
        first_depots=(home,) if preload_is_wanted else factories,
        available_min=available,
        ready=ready,
        deadline=due + leeway,
        longest=due - ready,
        tasks=(*morning, *timed, *evening),
        timed_tasks=tuple(Span(task.start, task.end) for task in timed),
        has_driver=has_driver,
        barred_customers=barred_customers,
        barred_products=barred_products,
        preload=truck.preloaded if preload_is_wanted else None,
        must_run=has_driver and (preload_is_wanted or truck.first_order is not None),
    )


def _put_off(task: Task, delay: Delay) -> Task:
    is_missed = isinstance(task.when, int) and (delay.at or 0) <= task.when < delay.back_at
    return replace(task, when=delay.back_at) if is_missed else task


def _at_clock_times(tasks: Sequence[Task]) -> list[PlacedTask]:
    """A task that would overlap an earlier one follows it."""
    placed: list[PlacedTask] = []
    timed = [(task.when, task) for task in tasks if isinstance(task.when, int) and task.minutes]
    for when, task in sorted(timed, key=lambda pair: pair[0]):
        start = max(when, placed[-1].end) if placed else when
        placed.append(PlacedTask(start, start + task.minutes, task))
    return placed


def _fitted(
    tasks: Sequence[Task], when: str, edge: int, timed: Sequence[PlacedTask]
) -> list[PlacedTask]:
    """The tasks of one end of the day, from that edge inwards, each clear of the timed ones."""
    inwards = 1 if when == "start" else -1
    placed = []
    for task in [task for task in tasks if task.when == when][::inwards]:
        start = edge if when == "start" else edge - task.minutes
        for other in timed[::inwards]:
            if task.minutes and start < other.end and other.start < start + task.minutes:
                start = other.end if when == "start" else other.start - task.minutes
        placed.append(PlacedTask(start, start + task.minutes, task))
        edge = start + task.minutes if when == "start" else start
    return placed[::inwards]
