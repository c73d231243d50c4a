"""One truck's trips as stage 3 sees them, and a search over their order on the true clock."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import Rates
from sdvrp_core._domain.schedule import schedule
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.terms import pinned_stops, starts_at_factory

_MOST_ORDERS_TRIED = 720
_MINUTE_TIE = 1e-4  # under cost and CO2, ties go to the shorter tour

Ordering = tuple[Stop, ...]


class Timed(NamedTuple):
    """An order of trips; smaller is better."""

    late_min: float
    cost: float
    minutes: int
    order: Ordering


class Tour:
    def __init__(
        self, day: Day, truck: str, stops: Ordering, rates: Rates, *, keep_first: bool = False
    ) -> None:
        self.day, self.truck, self.stops, self.rates = day, day.truck_by_name[truck], stops, rates
        self.leading = tuple(trip.stop for trip in day.commitments.leading_of(truck))
        self.from_factory = starts_at_factory(day, truck)
        unpinned = Counter(stops) - pinned_stops(day, truck)
        self.may_lead = {
            stop
            for stop in (stops[:1] if keep_first else stops)
            if may_come_first(day, truck, stop) and (self.as_first(stop) == stop or unpinned[stop])
        }

    def as_first(self, stop: Stop) -> Stop:
        return Stop(stop.order, self.day.factories[0]) if self.from_factory else stop

    def driven(self, order: Ordering) -> Ordering:
        """The truck's whole tour, with the depots where it really loads."""
        return (*self.leading, self.as_first(order[0]), *order[1:])

    def timed(self, order: Ordering) -> Timed:
        if order[0] not in self.may_lead:
            return Timed(math.inf, math.inf, 0, order)
        stops = self.driven(order)
        times = schedule(self.day, self.truck.truck, stops)
        km = self._km(stops) if self.rates.per_km else 0
        return Timed(times.late_min, self.cost(times.duration_min, km), times.duration_min, order)

    def cost(self, minutes: float, km: float) -> float:
        return self.rates.charge(minutes, 0, km) + _MINUTE_TIE * minutes

    def link(self, before: Stop | None, after: Stop | None) -> float:
        """The study's c_ij: from one unloading to the end of the next. None is the factory."""
        day, truck, minutes, ways = self.day, self.truck, 0, []
        if before is not None:
            origin = day.order_by_name[before.order].customer
            ways.append((origin, day.factories[0] if after is None else after.depot))
        if after is not None:
            order = day.order_by_name[after.order]
            if before is not None or day.shifts[truck.truck].preload is None:
                minutes += day.handling_min(truck, after.depot, order.product)
            minutes += day.handling_min(truck, order.customer, order.product)
            ways.append((after.depot, order.customer))
        minutes += sum(day.drive_min(truck, *way) for way in ways)
        return self.cost(minutes, sum(day.drive_km(truck, *way) or 0 for way in ways))

    def cost_without_waiting(self, order: Ordering) -> float:
        stops = self.driven(order)
        return sum(map(self.link, (None, *stops), (*stops, None)))

    @property
    def orders_are_few(self) -> bool:
        repeats = math.prod(map(math.factorial, Counter(self.stops).values()))
        return math.factorial(len(self.stops)) // repeats <= _MOST_ORDERS_TRIED

    def every_order(self) -> Iterator[Ordering]:
        def grow(order: Ordering, left: Counter[Stop]) -> Iterator[Ordering]:
            if not left:
                yield order
            for stop in left:
                if order or stop in self.may_lead:
                    yield from grow((*order, stop), left - Counter([stop]))

        return grow((), Counter(sorted(self.stops)))

    def by_closing_time(self) -> Ordering:
        """A first guess: the window that closes first, first."""

        def urgency(stop: Stop) -> tuple[int, int, Stop]:
            opens, closes = self.day.window(self.day.order_by_name[stop.order])
            return closes, opens, stop

        rest = sorted(self.stops, key=urgency)
        first = min(self.may_lead or rest, key=urgency)
        rest.remove(first)
        return (first, *rest)

    def improved(self, best: Timed, budget: Budget) -> Timed:
        """Move single trips for as long as that helps."""
        while not budget.spent:
            better = (
                timed for timed in map(self.timed, _moves(best.order)) if timed[:2] < best[:2]
            )
            if (found := next(better, None)) is None:
                break
            best = found
        return best

    def _km(self, stops: Sequence[Stop]) -> float:
        day, depots = self.day, [*(stop.depot for stop in stops), self.day.factories[0]]
        customers = [day.order_by_name[stop.order].customer for stop in stops]
        ways = (*zip(depots, customers, strict=False), *zip(customers, depots[1:], strict=True))
        return sum(day.drive_km(self.truck, *way) or 0 for way in ways)


def may_come_first(day: Day, truck: str, stop: Stop) -> bool:
    """Whether the preload and the imposed first order let this be the truck's next trip."""
    return bool(day.commitments.leading_of(truck)) or (
        day.shifts[truck].preload in (None, day.order_by_name[stop.order].product)
        and day.truck_by_name[truck].first_order in (None, stop.order)
    )


def _moves(order: Ordering) -> Iterator[Ordering]:
    seen = {order}
    for taken, stop in enumerate(order):
        rest = order[:taken] + order[taken + 1 :]
        for place in range(len(order)):
            if (moved := (*rest[:place], stop, *rest[place:])) not in seen:
                seen.add(moved)
                yield moved
