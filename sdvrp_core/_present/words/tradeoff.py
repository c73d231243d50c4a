"""The trade-off curve in sentences, and as a table."""

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES
from sdvrp_core._domain.words import counted, hours
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.theme import OBJECTIVE_COLOURS, shades
from sdvrp_core._present.words.amounts import percent
from sdvrp_core._present.words.names import OBJECTIVE_NAMES

_PAIR = "A pair is one truck that comes to one customer."


def tradeoff_summary(tradeoff: Tradeoff) -> list[str]:
    if not tradeoff.plans:
        return ["No plan that serves every order has been found, so there is no curve."]
    first, last, knee = tradeoff.plans[0], tradeoff.plans[-1], tradeoff.knee
    if first is last:
        return [
            f"No trade-off was found: one plan is both the shortest, at "
            f"{hours(first.figures.duration_min)}, and has the fewest customer–truck pairs, "
            f"{first.figures.pairs:,}. {_PAIR}"
        ]
    whole = (
        f"Going from {first.figures.pairs:,} customer–truck pairs to {last.figures.pairs:,} takes "
        f"{hours(_extra(first, last))} longer{_as_share(first, last)}. {_PAIR}"
    )
    if knee is None:
        saved = first.figures.pairs - last.figures.pairs
        each = f"Each pair saved costs {hours(_extra(first, last) / saved)} on average."
        return [whole, *([each] if saved > 1 else []), *_same_rules(tradeoff)]
    early, late = first.figures.pairs - knee.figures.pairs, knee.figures.pairs - last.figures.pairs
    opening = f"The first {early:,} pairs saved cost" if early > 1 else "The first pair saved costs"
    closing = f"the last {late:,} cost" if late > 1 else "the last one costs"
    return [
        f"{opening} {hours(_extra(first, knee))}; {closing} {hours(_extra(knee, last))}.",
        f"The sweet spot is at {counted(knee.figures.pairs, 'pair')}: "
        f"{percent(early / first.figures.pairs)} fewer than the shortest plan, for "
        f"{hours(_extra(first, knee))} more{_as_share(first, knee)}.",
        whole,
        *_same_rules(tradeoff),
    ]


def _same_rules(tradeoff: Tradeoff) -> list[str]:
    if not all(plan.day.settings.same_rules for plan in tradeoff.plans):
        return []
    return [
        "All plans on the curve keep both the limit on surplus and that on trucks per customer, "
        "so its ends can differ from the two main plans."
    ]


def tradeoff_rows(tradeoff: Tradeoff) -> tuple[tuple[str, ...], list[tuple[str, ...]]]:
    headers = (
        "Customer–truck pairs",
        "Total duration",
        "Longer by",
        "Trucks used",
        "Rented",
        "Note",
    )
    return headers, [
        (
            f"{plan.figures.pairs:,}",
            hours(plan.figures.duration_min),
            f"{hours(extra)}{_as_share(tradeoff.plans[0], plan)}"
            if (extra := _extra(tradeoff.plans[0], plan))
            else "–",
            str(plan.figures.trucks_used),
            str(plan.figures.trucks_rented),
            point_name(tradeoff, plan),
        )
        for plan in tradeoff.plans
    ]


def tradeoff_table(tradeoff: Tradeoff) -> Table:
    numbers = ("pairs", "duration_min", "longer_by_min", "trucks_used", "trucks_rented")
    rows = [
        (
            plan.figures.pairs,
            plan.figures.duration_min,
            _extra(tradeoff.plans[0], plan),
            plan.figures.trucks_used,
            plan.figures.trucks_rented,
            point_name(tradeoff, plan),
        )
        for plan in tradeoff.plans
    ]
    return Table("Trade-off", (*(Column(name, "whole") for name in numbers), Column("note")), rows)


def point_name(tradeoff: Tradeoff, plan: Plan) -> str:
    if plan is tradeoff.plans[0]:
        return "Shortest duration" if tradeoff.plans[1:] else "Best on both"
    if plan is tradeoff.plans[-1]:
        return "Fewest trucks"
    return "Sweet spot" if plan is tradeoff.knee else ""


def point_colour(tradeoff: Tradeoff, plan: Plan, dark: bool = False) -> str:
    ends = {OBJECTIVE_NAMES[each]: OBJECTIVE_COLOURS[each] for each in MAIN_OBJECTIVES}
    name = point_name(tradeoff, plan)
    return ends.get(name, shades(dark).text if name else shades(dark).muted)


def _extra(shorter: Plan, longer: Plan) -> int:
    return longer.figures.duration_min - shorter.figures.duration_min


def _as_share(shorter: Plan, longer: Plan) -> str:
    minutes = shorter.figures.duration_min
    # With a decimal, since the user picks a plan by a limit such as "within 2%".
    share = _extra(shorter, longer) / max(1, minutes)
    return f" ({percent(share) if share < 0.001 else format(share, '.1%')})"
