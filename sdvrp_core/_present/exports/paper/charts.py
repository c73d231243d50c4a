"""The summary's charts, as positions for charts.typ."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._present.tables.side_by_side import customers_side_by_side
from sdvrp_core._present.theme import plan_colours
from sdvrp_core._present.tolerance import gaps_kg, tolerance_bands
from sdvrp_core._present.words.amounts import duration_ticks
from sdvrp_core._present.words.names import plan_names
from sdvrp_core._present.words.tradeoff import point_colour, point_name

_ROWS_OF_CUSTOMERS = {1: 8, 2: 6, 3: 4}  # of three each, by the number of plans
_MOST_ORDER_LABELS, _LONGEST_ORDER_LABEL = 50, 14
_MOST_CUSTOMER_LABELS = 10


def busiest_customers(plans: Sequence[Plan]) -> list[dict[str, Any]]:
    """What the maps would show: different trucks by customer, for those who see the most."""
    rows = customers_side_by_side(plans).rows[: 3 * _ROWS_OF_CUSTOMERS.get(len(plans), 2)]
    most = max((count for _, *counts in rows for count in counts), default=0)
    return [
        _bars(customer, [(count, counted(count, "truck")) for count in counts], most)
        for customer, *counts in rows
    ]


def customers_by_trucks(plans: Sequence[Plan]) -> list[dict[str, Any]]:
    """How many customers see one truck, two, three, and more."""
    counts = [Counter(min(4, len(t)) for t in plan.figures.trucks_at.values()) for plan in plans]
    most = max((count for each in counts for count in each.values()), default=0)
    return [
        _bars(
            "4 or more trucks" if trucks == 4 else counted(trucks, "truck"),
            [(each[trucks], counted(each[trucks], "customer")) for each in counts],
            most,
        )
        for trucks in sorted({trucks for each in counts for trucks in each})
    ]


def _bars(title: str, bars: Sequence[tuple[int, str]], most: int) -> dict[str, Any]:
    return {"title": title, "bars": [(value / max(1, most), text) for value, text in bars]}


def order_gaps(plans: Sequence[Plan]) -> dict[str, Any]:
    gaps, bands = [gaps_kg(plan) for plan in plans], tolerance_bands(plans)
    orders = list(dict.fromkeys(name for each in gaps for name in each))
    named = len(orders) <= _MOST_ORDER_LABELS and all(
        len(o) <= _LONGEST_ORDER_LABEL for o in orders
    )
    series = [
        [each.get(order, 0) for order in orders] if named else sorted(each.values())
        for each in gaps
    ]
    values = [kg for each in gaps for kg in each.values()]
    values += [kg for band in bands for kg in (-band.remainder_kg, band.surplus_kg)]
    axis = _Axis(min(values) / 1000 - 0.5, max(values) / 1000 + 0.5)
    customers = {order.order: order.customer for plan in plans for order in plan.day.orders}
    has_room = named and len(orders) <= _MOST_CUSTOMER_LABELS
    return {
        "labels": orders if named else [],
        "customers": [customers[order] for order in orders] if has_room else [],
        "caption": "" if named else f"{counted(len(orders), 'order')}, sorted for each plan",
        "ticks": axis.ticks("{:+g} t"),
        "zero": axis.share(0),
        "bands": [
            (axis.share(-band.remainder_kg / 1000), axis.share(band.surplus_kg / 1000), band.words)
            for band in bands
        ],
        "series": [[axis.share(kg / 1000) for kg in each] for each in series],
    }


def tradeoff(plans: Sequence[Plan], curve: Tradeoff | None) -> dict[str, Any] | None:
    """The curve, or without one the complete plans on show. None where they are one point."""
    if curve is not None:
        marks = [(p, point_name(curve, p), point_colour(curve, p)) for p in curve.plans]
    else:
        every = zip(plans, plan_names(plans), plan_colours(plans), strict=True)
        marks = [mark for mark in every if not (mark[0].violations or mark[0].unserved)]
    spots = {id(p): (p.figures.mean_trucks_per_customer, p.figures.duration_min) for p, *_ in marks}
    if len(set(spots.values())) < 2:
        return None
    trucks, minutes = zip(*spots.values(), strict=True)
    # A least range, so that a difference of a minute or two does not fill the chart.
    wide = max(0.1, max(trucks) - min(trucks))
    tall = max(10, min(minutes) / 100, max(minutes) - min(minutes))
    across = _Axis(min(trucks) - wide * 0.15, min(trucks) + wide * 1.15)
    up = _Axis(-tall * 0.2, tall * 1.2)

    def place(plan: Plan) -> tuple[float, float]:
        x, y = spots[id(plan)]
        return 1 - across.share(x), up.share(y - min(minutes))

    return {
        "columns": [(1 - at, text) for at, text in across.ticks("{:g}")],
        "ticks": [
            (up.share(at), f"+{text}" if at else "0")
            for at, text in duration_ticks(0, up.high).items()
        ],
        "line": list(map(place, Tradeoff.of(plan for plan, *_ in marks).plans)),
        "points": [(*place(plan), name, colour) for plan, name, colour in marks],
    }


class _Axis:
    def __init__(self, low: float, high: float) -> None:
        self.low, self.high = low, high

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def ticks(self, form: str) -> list[tuple[float, str]]:
        """At most eight, at multiples of 1, 2 or 5."""
        rough = (self.high - self.low) / 7
        power = 10 ** math.floor(math.log10(rough))
        step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
        multiples = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(self.share(n * step), form.format(n * step) if n else "0") for n in multiples]
