"""The opening: what one plan gains over another, at what price, and at what price per tonne."""

from collections.abc import Sequence, Sized
from typing import NamedTuple

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.plan import BETWEEN, Plan, missing_kg
from sdvrp_core._domain.rules import short_orders
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.words import contrast
from sdvrp_core._present.words.amounts import money, percent
from sdvrp_core._present.words.contrast import Option
from sdvrp_core._present.words.names import in_a_sentence, named, sentence


class _Entry(NamedTuple):
    option: Option
    plan: Plan


def options(plans: Sequence[Plan]) -> list[Option]:
    return [
        Option(in_a_sentence(name), plan.figures, plan.day.settings.currency)
        for name, plan in named(plans)
    ]


def headline(plans: Sequence[Plan]) -> str:
    """Two sentences, after one on what is wrong with any of the plans."""
    if not plans:
        return "There is no plan yet."
    plans = Comparison(tuple(plans)).weighed
    entries = list(map(_Entry, options(plans), plans))
    troubles = {e.option.phrase: trouble for e in entries if (trouble := _trouble(e.plan))}
    alike = 1 < len(troubles) == len(entries) and len(set(troubles.values())) == 1
    if alike:
        troubles = {"each plan": next(iter(troubles.values()))}
    said = [sentence("; ".join(map(" ".join, troubles.items())))] if troubles else []
    # A plan that leaves more short takes less time: any comparison would flatter it.
    fair = [
        entry
        for entry in entries
        if entry.plan.trips and (alike or not any(missing_kg(entry.plan)))
        if not entry.plan.violations or entry.plan.method == "manual"
    ]
    if len(fair) > 1:
        if len({_ordered(entry.plan) for entry in fair}) > 1:
            said.append("The plans serve different orders, so they are not like for like.")
        said += _compared(fair)
    elif fair and not _trouble(fair[0].plan):
        said += _alone(fair[0])
    return " ".join(said)


def _ordered(plan: Plan) -> tuple[tuple[str, int], ...]:
    return tuple(sorted((order.customer, order.quantity_kg) for order in plan.day.orders))


def _trouble(plan: Plan) -> str | None:
    if {broken.rule for broken in plan.violations} == {"short_order"}:
        short = short_orders(plan.day, plan.figures.kg_by_order)
        lacks = f"{counted(len(short), 'order')} short by {tonnes(sum(short.values()))}"
        lacks += _in_all(short)
        return f"is not valid because it leaves {lacks}, though it keeps every other rule"
    if plan.violations:
        return f"breaks {counted(len(plan.violations), 'rule')} and cannot be driven as it is"
    if plan.unserved:
        missing = tonnes(sum(entry.missing_kg for entry in plan.unserved)) + _in_all(plan.unserved)
        return f"leaves {counted(len(plan.unserved), 'order')} short by {missing}"
    if plan.idle_trucks:
        return f"serves every order but leaves {listed(plan.idle_trucks)} unused"
    return None


def _in_all(orders: Sized) -> str:
    return " in all" * (len(orders) > 1)


def _alone(entry: _Entry) -> list[str]:
    option, trucks = entry.option, counted(entry.plan.figures.trucks_used, "truck")
    return [
        sentence(f"{option.phrase} serves every order with {trucks}: {contrast.alone(option)}"),
        f"That is {_for_a_tonne(option)}.",
    ]


def _for_a_tonne(option: Option) -> str:
    totals = option.totals
    each = [f"{totals.min_per_t or 0:,.2f} min"]
    if totals.cost_per_t is not None:
        each.append(money(totals.cost_per_t, option.currency, cents=True))
    return f"{listed(each)} per tonne"


def _compared(entries: Sequence[_Entry]) -> list[str]:
    """The user's own plan, or else one that they picked, or else the other main plan."""
    base, *others = entries
    subject = max(reversed(others), key=lambda entry: _interest(entry.plan))
    ours, theirs = subject.option, base.option
    if subject.plan.tours == base.plan.tours and not subject.plan.violations:
        same = sentence(f"{theirs.phrase} and {ours.phrase} are the same plan")
        return [same, f"It takes {_for_a_tonne(theirs)}."]
    with_co2 = "co2" in (subject.plan.objective, base.plan.objective)
    does = contrast.gain_and_price(ours, theirs, with_co2=with_co2)
    rivals = [entry for entry in others if entry is not subject]
    hardly = f"{'the plans' if len(entries) == 2 else 'two plans'} hardly differ: " * (
        contrast.hardly_differ(ours.totals, theirs.totals)
        and not with_co2
        and _trouble(subject.plan) == _trouble(base.plan)
    )
    if subject.plan.method == "manual" and rivals:
        does += _against_the_fewest(subject, min([base, *rivals], key=_pairs), base)
    elif contrast.are_level(ours, theirs, with_co2=with_co2):
        return _level(ours, theirs, hardly)
    goes_without_saying = all(_is_main(e.plan) or e.plan.label == BETWEEN for e in entries) and (
        (base.plan.objective, subject.plan.objective) == ("duration", "trucks")
    )
    first = (
        f"{'' if goes_without_saying else f'compared with {theirs.phrase}, '}{ours.phrase} {does}"
    )
    return [sentence(hardly + first), contrast.per_tonne(ours, theirs)]


def _level(ours: Option, theirs: Option, hardly: str) -> list[str]:
    """Neither plan gains or pays anything, so only their tonnes can set them apart."""
    both = "they" if hardly.startswith("the") else f"{theirs.phrase} and {ours.phrase}"
    first = sentence(
        f"{hardly}{both} take the same time, and send customers the same number of different trucks"
    )
    if ours.totals.delivered_kg == theirs.totals.delivered_kg:
        return [first, f"That is {_for_a_tonne(theirs)}."]
    delivers = contrast.per_tonne(ours, theirs).removeprefix("It ").removesuffix(".")
    return [first, sentence(f"{ours.phrase} {delivers}")]


def _interest(plan: Plan) -> tuple[bool, ...]:
    picked = plan.label not in ("", BETWEEN)
    return plan.method == "manual", picked, plan.label != BETWEEN, plan.objective == "trucks"


def _is_main(plan: Plan) -> bool:
    return plan.method != "manual" and not plan.label and plan.objective in ("duration", "trucks")


def _pairs(entry: _Entry) -> int:
    return entry.plan.figures.pairs


def _against_the_fewest(own: _Entry, fewest: _Entry, base: _Entry) -> str:
    more = contrast.change(_pairs(own), _pairs(fewest))
    if fewest is base or more <= 0:
        return ""
    return f"; it sends {percent(more)} more different trucks than {fewest.option.phrase}"
