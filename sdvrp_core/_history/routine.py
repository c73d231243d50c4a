"""What stays from day to day, and what changes every morning."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from sdvrp_core._domain.absence import with_absent, with_whole_fleet
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Commitments
from sdvrp_core._travel.roads import given_travel


def company_part(day: Day) -> Day:
    """The day without what holds for that day alone. Stock stays, as the figure to update."""
    day = with_whole_fleet(day)
    return replace(
        day,
        orders=(),
        trucks=tuple(replace(truck, preloaded=None, first_order=None) for truck in day.trucks),
        travel=given_travel(day),
        commitments=Commitments(),
        name="",
        date=None,
    )


def todays_fleet(
    day: Day,
    *,
    absent: Iterable[str] = (),
    preloads: Mapping[str, str | None] | None = None,
    stock: Iterable[Stock] | None = None,
) -> Day:
    """Trucks that `preloads` does not name keep their load."""
    day = with_whole_fleet(day)
    loads = preloads or {}
    trucks = (replace(t, preloaded=loads.get(t.truck, t.preloaded)) for t in day.trucks)
    day = replace(day, trucks=tuple(trucks), stock=day.stock if stock is None else tuple(stock))
    return with_absent(day, absent)
