"""Shares, money, distances and emissions, with their units."""

import math

from sdvrp_core._domain.words import hours

_TICK_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1200, 3000, 6000, 12000, 30000)


def percent(share: float) -> str:
    """Whole percent, with a decimal where rounding would hide that there is a difference."""
    value = abs(share) * 100
    if 0 < value < 0.05:
        return "less than 0.1%"
    return f"{value:.1f}%" if 0 < value < 0.95 or 99.5 <= value < 99.95 else f"{value:,.0f}%"


def percent_at_most(share: float) -> str:
    """Rounded up, so that a guarantee is never overstated."""
    return f"{max(1, math.ceil(share * 1000 - 1e-9)) / 10:g}%"


def money(amount: float, currency: str) -> str:
    return f"{currency} {_rounded(amount)}".strip()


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
