"""Sums over days. A figure that one of them lacks has no sum."""

from collections import Counter
from collections.abc import Callable, Collection
from operator import attrgetter
from statistics import quantiles
from typing import NamedTuple

from sdvrp_core._domain.figures import Totals
from sdvrp_core._domain.plan import BETWEEN
from sdvrp_core._present.words.names import OBJECTIVE_NAMES
from sdvrp_core._studies.results import DayResult, PlanResult, Study
from sdvrp_core._studies.scenarios import Scenario

Side = Callable[[DayResult], PlanResult]
SHORTEST: Side = attrgetter("shortest")
FEWEST: Side = attrgetter("fewest")
SIDES = {OBJECTIVE_NAMES["duration"]: SHORTEST, OBJECTIVE_NAMES["trucks"]: FEWEST}
PER_TONNE = ("min_per_t", "cost_per_t", "co2_kg_per_t")


class Gain(NamedTuple):
    """Different trucks at a customer, summed over the days with an order."""

    customer: str
    days: int
    before: int
    after: int


def sides_of(days: Collection[DayResult]) -> dict[str, Side]:
    """With the plans in between, if there are any. A day without one takes its shortest plan."""
    between: dict[str, Side] = {BETWEEN: lambda day: day.between or day.shortest}
    return SIDES | between if any(day.between for day in days) else SIDES


def has_tonnes(days: Collection[DayResult]) -> bool:
    return all(day.shortest.delivered_kg is not None for day in days)


def summed(days: Collection[DayResult], side: Side) -> Totals:
    """Tonnes that are not known count as none, which leaves nothing per tonne."""

    def whole(figure: str) -> int:
        return round(total(days, side, figure) or 0)

    return Totals(
        duration_min=whole("duration_min"),
        pairs=whole("pairs"),
        mean_trucks_per_customer=whole("pairs") / max(1, sum(len(side(d).trucks_at) for d in days)),
        trucks_rented=whole("trucks_rented"),
        delivered_kg=whole("delivered_kg"),
        remainder_kg=whole("remainder_kg"),
        surplus_kg=whole("beyond_kg"),
        excess_kg=whole("excess_kg"),
        cost=total(days, side, "cost"),
        co2_kg=total(days, side, "co2_kg"),
    )


def daily_changes(days: Collection[DayResult], figure: str) -> list[float]:
    """From each day's shortest plan to its other one; empty unless every day has the figure."""
    each = [change(total([day], SHORTEST, figure), total([day], FEWEST, figure)) for day in days]
    return [] if None in each else [share or 0 for share in each]


def daily_prices(days: Collection[DayResult]) -> tuple[str, list[float]]:
    """What fewer different trucks cost on each day, and in what."""
    if has_tonnes(days):
        return "time per tonne", daily_changes(days, "min_per_t")
    return "duration", daily_changes(days, "duration_min")


def total(days: Collection[DayResult], side: Side, figure: str) -> float | None:
    if figure in PER_TONNE:
        amount: float | None = getattr(summed(days, side), figure)
        return amount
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
