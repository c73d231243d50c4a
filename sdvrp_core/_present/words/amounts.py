"""Shares, money, distances and emissions, with their units."""

import math
from itertools import product
from typing import NamedTuple

from sdvrp_core._domain.figures import Totals
from sdvrp_core._domain.words import hours

_TICK_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1200, 3000, 6000, 12000, 30000)


_WHOLE_TONNES_FROM_KG = 200_000


class Tonnage(NamedTuple):
    ordered_kg: int
    delivered_kg: int
    remainder_kg: int
    surplus_kg: int


def tonnage(totals: Totals, step_kg: int | None = None) -> Tonnage:
    """Rounded so that what is ordered, less what is left, plus what is beyond, is delivered."""
    exact = (totals.delivered_kg, totals.remainder_kg, totals.surplus_kg)
    ordered = exact[0] + exact[1] - exact[2]
    step = step_kg or (1000 if ordered >= _WHOLE_TONNES_FROM_KG else 100)
    ordered = round(ordered / step) * step
    ways = product(*((kg // step * step, -(-kg // step) * step) for kg in exact))
    closest = min(
        (way for way in ways if way[0] + way[1] - way[2] == ordered),
        key=lambda way: sum((shown - kg) ** 2 for shown, kg in zip(way, exact, strict=True)),
    )
    return Tonnage(ordered, *closest)


def percent(share: float) -> str:
    """Whole percent, with a decimal where rounding would hide that there is a difference."""
    value = abs(share) * 100
    if 0 < value < 0.05:
        return "less than 0.1%"
    return f"{value:.1f}%" if 0 < value < 0.95 or 99.5 <= value < 99.95 else f"{value:,.0f}%"


def percent_at_most(share: float) -> str:
    """Rounded up, so that a guarantee is never overstated."""
    return f"{max(1, math.ceil(share * 1000 - 1e-9)) / 10:g}%"


def money(amount: float, currency: str, *, cents: bool = False) -> str:
    return f"{currency} {f'{amount:,.2f}' if cents else _rounded(amount)}".strip()


def kilometres(km: float) -> str:
    return f"{_rounded(km)} km"


def kilograms(kg: float) -> str:
    return f"{_rounded(kg)} kg"


def duration_ticks(low: float, high: float) -> dict[int, str]:
    """Round durations between these two, in minutes, with their labels."""
    step = next((size for size in _TICK_MINUTES if 7 * size >= high - low), _TICK_MINUTES[-1])
    ticks = range(max(0, math.ceil(low / step)) * step, math.floor(high) + 1, step)
    return {tick: hours(tick) if step < 60 else f"{tick // 60:,} h" for tick in ticks}


def _rounded(value: float) -> str:
    return f"{value:.2g}" if 0 < abs(value) < 1 else f"{value:,.0f}"
