"""Which roads a day needs, and which of them it has."""

from dataclasses import replace

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Travel

Pair = tuple[str, str]


def needed_pairs(day: Day) -> list[Pair]:
    """Every (depot, customer with an order) and (home, factory), but no yard without a truck."""
    customers = dict.fromkeys(order.customer for order in day.orders)
    homes = dict.fromkeys(truck.home or day.factories[0] for truck in day.trucks)
    depots = [row.depot for row in day.depots if row.kind != "yard" or row.depot in homes]
    mornings = {frozenset((a, b)): (a, b) for a in homes for b in day.factories if a != b}
    return [(depot, customer) for depot in depots for customer in customers] + [*mornings.values()]


def missing_pairs(day: Day) -> list[Pair]:
    """The needed pairs for which some truck finds no row in either direction."""
    known = {(row.origin, row.destination, row.type) for row in day.travel}
    types = {truck.type for truck in day.trucks} or {None}

    def has(a: str, b: str, kind: str | None) -> bool:
        return (a, b, kind) in known or (b, a, kind) in known

    return [
        (a, b)
        for a, b in needed_pairs(day)
        if not has(a, b, None) and not all(has(a, b, kind) for kind in types)
    ]


def without_estimates(day: Day) -> Day:
    rows = (
        replace(row, km=None, km_estimated=False) if row.km_estimated else row
        for row in day.travel
        if row.source != "estimate"
    )
    return replace(day, travel=tuple(rows))


def given_travel(day: Day) -> tuple[Travel, ...]:
    """The rows as the user gave them."""
    rows = without_estimates(day).travel
    return tuple(replace(r, shape=()) if r.shape else r for r in rows if r.source == "given")
