"""Sums over days. A figure that one of them lacks has no sum."""

from collections import Counter
from collections.abc import Callable, Collection
from operator import attrgetter
from statistics import quantiles
from typing import NamedTuple

from sdvrp_core._present.words.names import OBJECTIVE_NAMES
from sdvrp_core._studies.results import DayResult, PlanResult, Study
from sdvrp_core._studies.scenarios import Scenario

Side = Callable[[DayResult], PlanResult]
SHORTEST: Side = attrgetter("shortest")
FEWEST: Side = attrgetter("fewest")
SIDES = {OBJECTIVE_NAMES["duration"]: SHORTEST, OBJECTIVE_NAMES["trucks"]: FEWEST}


class Gain(NamedTuple):
    """Different trucks at a customer, summed over the days with an order."""

    customer: str
    days: int
    before: int
    after: int


def total(days: Collection[DayResult], side: Side, figure: str) -> float | None:
    values = [getattr(side(day), figure) for day in days]
    if not values or None in values or (figure == "cost" and currency(days) is None):
        return None
    return float(sum(values))


def currency(days: Collection[DayResult]) -> str | None:
    """None where they differ, since such costs do not add up."""
    used = {day.currency for day in days}
    return used.pop() if len(used) == 1 else None


def change(before: float | None, after: float | None) -> float | None:
    return None if not before or after is None else after / before - 1


def against_base(study: Study, scenario: Scenario) -> tuple[list[DayResult], list[DayResult]]:
    """The base's and the scenario's results, on the days that both serve in full."""
    base, other = study.whole(), study.whole(scenario)
    days = [day for day in base if day in other]
    return [base[day] for day in days], [other[day] for day in days]


def five_numbers(values: Collection[float]) -> list[float]:
    """Lowest, the three quartiles, and highest."""
    middle = quantiles(values, n=4, method="inclusive") if len(values) > 1 else [*values] * 3
    return [min(values), *middle, max(values)]


def gains(days: Collection[DayResult]) -> list[Gain]:
    """Those who gain most first."""
    visits: Counter[str] = Counter()
    before: Counter[str] = Counter()
    after: Counter[str] = Counter()
    for day in days:
        visits.update(day.shortest.trucks_at.keys())
        before.update(day.shortest.trucks_at)
        after.update(day.fewest.trucks_at)
    found = [Gain(name, visits[name], before[name], after[name]) for name in visits]
    return sorted(found, key=lambda gain: (gain.after - gain.before, gain.days, gain.customer))
