"""What trucks share, declared once.

The rule checker, the search's penalties and the bound's rows all read `shared_limits`. A new
limit of an existing measure needs nothing but a few lines in that function.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

from sdvrp_core._domain.bays import loading, peak, unloading
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import clock, counted, listed, tonnes


class Measure(IntEnum):
    KG = 0  # loaded, in all
    TRUCKS = 1  # different ones, in the whole day
    BAYS = 2  # trucks at once: loading at the depot, or else unloading at the customer


@dataclass(frozen=True, kw_only=True)
class Limit:
    """The trips for this customer, of this product and from this depot use at most so much."""

    rule: str
    measure: Measure
    most: int
    customer: str | None = None  # None is any, here and below
    product: str | None = None
    depot: str | None = None
    message: str  # when it is broken; may hold {place}, {goods}, {used}, {most} and {trucks}

    @property
    def place(self) -> str:
        return self.depot or self.customer or ""

    def concerns(self, order: Order) -> bool:
        return self.customer in (None, order.customer) and self.product in (None, order.product)

    def covered(self, day: Day, trips: Sequence[Trip]) -> list[Trip]:
        if self.depot is not None:
            there = (trip for trip in trips if trip.depot == self.depot)
            trips = [trip for trip in there if not day.is_preload(trip.truck, trip.position)]
        return [trip for trip in trips if self.concerns(day.order_by_name[trip.order])]

    def breach(self, day: Day, trips: Sequence[Trip]) -> str | None:
        """What is wrong with these trips, or None if they keep the limit."""
        covered = self.covered(day, trips)
        trucks, most = sorted({trip.truck for trip in covered}), str(self.most)
        if self.measure == Measure.KG:
            amount = sum(trip.load_kg for trip in covered)
            used, most = tonnes(amount), tonnes(self.most)
        elif self.measure == Measure.TRUCKS:
            amount, used = len(trucks), counted(len(trucks), "different truck")
        else:
            spans = [(loading if self.depot else unloading)(day, trip) for trip in covered]
            amount, at = peak(spans)
            trucks = [t.truck for t, s in zip(covered, spans, strict=True) if s.start <= at < s.end]
            used, most = f"{counted(amount, 'truck')} at {clock(at)}", counted(self.most, "bay")
        if amount <= self.most:
            return None
        goods = self.product or "the product"
        return self.message.format(
            place=self.place, goods=goods, used=used, most=most, trucks=listed(trucks)
        )


def shared_limits(day: Day, objective: Objective, truck_limit: int | None) -> Iterator[Limit]:
    for depot in day.rail_depots:
        for product in dict.fromkeys(order.product for order in day.orders):
            yield Limit(
                rule="stock",
                measure=Measure.KG,
                most=day.stock_kg.get((depot, product), 0),
                product=product,
                depot=depot,
                message="{place} has {most} of {goods}, but {used} are loaded there.",
            )
    if (most := day.settings.customer_truck_limit(objective)) is not None:
        for customer in dict.fromkeys(order.customer for order in day.orders):
            yield Limit(
                rule="trucks_per_customer",
                measure=Measure.TRUCKS,
                most=most,
                customer=customer,
                message="{place} gets {used} ({trucks}); the limit is {most}.",
            )
    yield from bay_limits(day)
    if truck_limit is not None:
        message = "The plan uses {used}; the limit is {most}."
        yield Limit(rule="max_trucks", measure=Measure.TRUCKS, most=truck_limit, message=message)


def bay_limits(day: Day) -> Iterator[Limit]:
    for place in (*day.depot_by_name, *dict.fromkeys(order.customer for order in day.orders)):
        if (bays := day.bays(place)) is not None:
            loads = place in day.depot_by_name
            yield Limit(
                rule="bays",
                measure=Measure.BAYS,
                most=bays,
                depot=place if loads else None,
                customer=None if loads else place,
                message="{place} has {most}, but is to serve {used} ({trucks}).",
            )
