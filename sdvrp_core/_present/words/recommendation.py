"""Which plan to choose, what it costs, and why."""

from collections.abc import Sequence
from typing import NamedTuple

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.plan import Plan, missing_kg
from sdvrp_core._domain.recommendation import (
    WORTH_OF_GAIN,
    all_costed,
    best_value,
    contenders,
    price,
)
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.words.amounts import percent, tonnage
from sdvrp_core._present.words.contrast import Option, alone, change, hardly_differ, time_and_money
from sdvrp_core._present.words.headline import options

RULE = (
    "The recommendation weighs the plans that keep every rule and leave the least short. It takes "
    f"every 10% fewer different trucks to be worth {percent(WORTH_OF_GAIN / 10)} more cost per "
    "tonne. Surplus above the limit does not count as delivered. Without costs it counts time "
    "instead, and first of all avoids renting. If a familiar driver is worth more or less to "
    "your customers, choose by the table."
)
_NO_EXCESS = ", once surplus above the limit is left out"


class Recommendation(NamedTuple):
    plan: Plan
    verdict: str  # which plan, and what it costs
    reason: str

    @property
    def text(self) -> str:
        return f"{self.verdict} {self.reason}"


def recommendation(plans: Sequence[Plan]) -> Recommendation | None:
    comparison = Comparison(tuple(plans))
    if (chosen := comparison.recommended) is None:
        return None
    weighed = comparison.weighed
    option_of = dict(zip(map(id, weighed), options(weighed), strict=True))
    option, rivals = option_of[id(chosen)], [option_of[id(plan)] for plan in contenders(weighed)]
    if len(rivals) > 1:
        why = reason(option, rivals, are_all=len(rivals) == len(weighed))
        if all(plan.tours == chosen.tours for plan in weighed):
            why = "The trips are the same in every plan."
        if missing := sum(missing_kg(chosen)):
            why += f" This one still leaves {tonnes(missing)} short."
    elif all(plan.violations for plan in weighed if plan is not chosen):
        why = "It is the only plan that keeps every rule."
    elif chosen.unserved:
        by_priority = len({order.priority for order in chosen.day.orders}) > 1
        why = f"It leaves the least short{', counting the most urgent orders first' * by_priority}."
    elif any(plan.idle_trucks and not plan.unserved for plan in weighed):
        why = "It leaves the fewest trucks at home that are preloaded or have a first order."
    else:
        why = "It is the only valid plan that serves every order."
    return Recommendation(chosen, verdict(option), why)


def verdict(chosen: Option) -> str:
    return f"Choose {chosen.phrase}: {alone(chosen)}."


def reason(chosen: Option, among: Sequence[Option], *, are_all: bool = True) -> str:
    """Why `best_value` takes this option. The first is the one that the others are held against."""
    totals, ours = [option.totals for option in among], chosen.totals
    in_money = all_costed(totals)
    but_for_renting = among[best_value(totals, avoid_renting=False)]
    more_rented = but_for_renting.totals.trucks_rented - ours.trucks_rented
    if more_rented > 0:
        trucks = counted(more_rented, "more truck")
        return (
            f"With {but_for_renting.phrase} you would rent {trucks}, at a cost that is not known."
        )
    if all(hardly_differ(each, ours) for each in totals):
        which = "the plans" if are_all else listed(option.phrase for option in among)
        return f"There is next to nothing between {which}, so any of them will do."
    base, fewest = among[0], min(among, key=lambda option: option.totals.pairs)
    if fewest.totals.pairs < ours.pairs:
        dearer = _dearer(fewest, chosen, in_money)
        if dearer is None:
            return f"With {fewest.phrase} you would rent more trucks, at a cost that is not known."
        if ours.pairs >= base.totals.pairs:
            gain = percent(change(fewest.totals.pairs, ours.pairs))
            said = f"Sending customers {gain} fewer different trucks is not worth {dearer}."
            return " ".join([said, *_nor(chosen, among, in_money)])
        share = (base.totals.pairs - ours.pairs) / (base.totals.pairs - fewest.totals.pairs)
        gain, spent = percent(change(ours.pairs, base.totals.pairs)), time_and_money(chosen, base)
        kg = tonnage(ours).delivered_kg - tonnage(base.totals).delivered_kg
        gets = f", and get {tonnes(abs(kg))} {'more' if kg > 0 else 'less'}," if kg else ""
        return (
            f"Against {base.phrase}, customers see {gain} fewer different trucks{gets} for "
            f"{spent or 'nothing'}. That is {percent(share)} of the gain; the rest is not worth "
            f"{dearer}."
        )
    worse = [option for option in among if option.totals.pairs > ours.pairs]
    figure = "cost_per_t" if in_money else "min_per_t"
    aside = _NO_EXCESS * any(
        change(getattr(ours, figure), getattr(option.totals, figure)) > 0
        for option in worse[:1] or among
    )
    if not worse:
        return (
            "Customers see the same number of different trucks with each plan, and this is the "
            f"{'cheapest' if in_money else 'quickest'} per tonne{aside}."
        )
    rival = worse[0]
    gain = percent(change(ours.pairs, rival.totals.pairs))
    sees = f"Customers see {gain} fewer different trucks than with {rival.phrase}"
    if dearer := _dearer(chosen, rival, in_money):
        return f"{sees}, which is worth {dearer}."
    return f"{sees}, and a tonne {'costs no more' if in_money else 'takes no longer'}{aside}."


def _nor(chosen: Option, among: Sequence[Option], in_money: bool) -> list[str]:
    """A smaller gain may look like a bargain in the table, so it gets an answer too."""
    ours, fewest = chosen.totals.pairs, min(option.totals.pairs for option in among)
    middle = [option for option in among if fewest < option.totals.pairs < ours]
    if not middle or (dearer := _dearer(middle[0], chosen, in_money)) is None:
        return []
    gain = percent(change(middle[0].totals.pairs, ours))
    return [f"Nor is the {gain} of {middle[0].phrase} worth {dearer}."]


def _dearer(fewer: Option, other: Option, in_money: bool) -> str | None:
    """The price of fewer trucks, if any: as the table has it, unless surplus distorts that."""
    ours, theirs = fewer.totals, other.totals
    figure, what = ("cost_per_t", "cost") if in_money else ("min_per_t", "time")
    shown = change(getattr(ours, figure), getattr(theirs, figure))
    fair = change(price(ours, in_money=in_money), price(theirs, in_money=in_money))
    worth = -WORTH_OF_GAIN * change(ours.pairs, theirs.pairs)
    if fair <= 0:
        return None
    if shown > 0 and (shown > worth) == (fair > worth):
        return f"{percent(shown)} more {what} per tonne"
    return f"{percent(fair)} more {what} per tonne{_NO_EXCESS}"
