"""How far deliveries lie from their orders, and how far they may."""

from collections.abc import Sequence
from typing import NamedTuple

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import listed, tonnes
from sdvrp_core._present.words.names import named


class Band(NamedTuple):
    remainder_kg: int
    surplus_kg: int
    words: str


def gaps_kg(plan: Plan) -> dict[str, int]:
    """By order: a surplus is positive, a remainder negative."""
    delivered = plan.figures.kg_by_order
    return {order.order: delivered[order.order] - order.quantity_kg for order in plan.day.orders}


def tolerance_bands(plans: Sequence[Plan]) -> list[Band]:
    """One band, unless the plans were made with different tolerances."""
    groups: dict[tuple[int, int], list[tuple[str, Plan]]] = {}
    for name, plan in named(plans):
        limits = plan.day.settings.max_remainder_kg, plan.day.settings.max_surplus_kg
        groups.setdefault(limits, []).append((name, plan))
    bands = []
    for (remainder, surplus), group in groups.items():
        whose = f" of {listed(name for name, _ in group)}" if len(groups) > 1 else ""
        words = f"Tolerance{whose}: {tonnes(remainder)} under to {tonnes(surplus)} over"
        if free := [
            n for n, plan in group if plan.day.settings.surplus_limit(plan.objective) is None
        ]:
            words += f" ({listed(free)} may go over)"
        bands.append(Band(remainder, surplus, words))
    return bands
