"""Which plan to recommend: the one rule behind every page, export and study."""

from collections.abc import Sequence

from sdvrp_core._domain.figures import Totals
from sdvrp_core._domain.plan import Plan, missing_kg

# 10% fewer different trucks at customers are taken to be worth 1% more per tonne.
WORTH_OF_GAIN = 0.1


def of_one_day(plans: Sequence[Plan]) -> bool:
    """A plan from before a breakdown or a changed order is no longer an option."""
    days = {id(plan.day): plan.day for plan in plans}.values()
    first, *others = (day.with_settings(same_rules=False) for day in days)
    return all(day == first for day in others)


def contenders(plans: Sequence[Plan]) -> list[Plan]:
    """Of several plans for one day, those that keep every rule and leave the least undone."""
    if len(plans) < 2 or not of_one_day(plans):
        return []
    valid = [plan for plan in plans if plan.trips and not plan.violations]
    undone = [(*missing_kg(plan), len(plan.idle_trucks)) for plan in valid]
    return [plan for plan, left in zip(valid, undone, strict=True) if left == min(undone)]


def all_costed(options: Sequence[Totals]) -> bool:
    return all(option.cost for option in options)


def price(option: Totals, *, in_money: bool) -> float:
    """For a delivered kg. Surplus above the limit must not make a plan look cheap."""
    spent = option.cost or 0 if in_money else option.duration_min
    return spent / max(1, option.delivered_kg - option.excess_kg)


def best_value(options: Sequence[Totals], *, avoid_renting: bool) -> int:
    """The index of the option to choose. Without costs, nothing can outweigh a rented truck."""
    in_money = all_costed(options)
    rented = [option.trucks_rented if avoid_renting and not in_money else 0 for option in options]
    open_to = [index for index, count in enumerate(rented) if count == min(rented)]
    prices = [price(option, in_money=in_money) for option in options]
    cheapest = min(open_to, key=prices.__getitem__)

    def loss(index: int) -> float:
        dearer = prices[index] / (prices[cheapest] or 1) - 1
        gain = 1 - options[index].pairs / max(1, options[cheapest].pairs)
        return round(dearer - WORTH_OF_GAIN * gain, 9)

    return min(open_to, key=loss)
