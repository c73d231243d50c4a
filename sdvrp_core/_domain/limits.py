"""What trucks share, declared once.

The rule checker, the search's penalties and the bound's rows all read `shared_limits`. A new
limit of an existing measure needs nothing but a few lines in that function.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import counted, listed, tonnes


class Measure(IntEnum):
    KG = 0  # loaded, in all
    TRUCKS = 1  # different ones, in the whole day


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

    def concerns(self, order: Order) -> bool:
        return self.customer in (None, order.customer) and self.product in (None, order.product)

    def covered(self, day: Day, trips: Sequence[Trip]) -> list[Trip]:
        there = (trip for trip in trips if self.depot in (None, trip.depot))
        return [trip for trip in there if self.concerns(day.order_by_name[trip.order])]

    def breach(self, day: Day, trips: Sequence[Trip]) -> str | None:
        """What is wrong with these trips, or None if they keep the limit."""
        covered = self.covered(day, trips)
        trucks = sorted({trip.truck for trip in covered})
        by_weight = self.measure == Measure.KG
        used = sum(trip.load_kg for trip in covered) if by_weight else len(trucks)
        if used <= self.most:
            return None
        return self.message.format(
            place=self.customer or self.depot,
            goods=self.product or "the product",
            used=tonnes(used) if by_weight else counted(used, "different truck"),
            most=tonnes(self.most) if by_weight else self.most,
            trucks=listed(trucks),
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
    if truck_limit is not None:
        message = "The plan uses {used}; the limit is {most}."
        yield Limit(rule="max_trucks", measure=Measure.TRUCKS, most=truck_limit, message=message)
