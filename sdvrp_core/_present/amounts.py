"""Shares, money, distances and emissions, with their units."""

import math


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


def _rounded(value: float) -> str:
    return f"{value:.2g}" if 0 < abs(value) < 1 else f"{value:,.0f}"
