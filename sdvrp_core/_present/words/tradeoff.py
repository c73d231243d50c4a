"""The trade-off curve in sentences, and as a table."""

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES
from sdvrp_core._domain.words import hours, tonnes
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.theme import OBJECTIVE_COLOURS, shades
from sdvrp_core._present.words.amounts import percent, tonnage
from sdvrp_core._present.words.contrast import change, per_tonne, time_and_money
from sdvrp_core._present.words.headline import options
from sdvrp_core._present.words.names import OBJECTIVE_NAMES, for_programs, trucks_per_customer


def tradeoff_summary(tradeoff: Tradeoff) -> list[str]:
    if not tradeoff.plans:
        return ["No plan that serves every order has been found, so there is no curve."]
    first, last, knee = tradeoff.plans[0], tradeoff.plans[-1], tradeoff.knee
    if first is last:
        return [
            f"No trade-off was found: one plan is both the shortest, at "
            f"{hours(first.figures.duration_min)}, and has the fewest different trucks per "
            f"customer, {trucks_per_customer(first)}."
        ]
    whole = (
        f"Going all the way, from {trucks_per_customer(first)} to {trucks_per_customer(last)} "
        f"different trucks per customer, takes {_price(first, last)}"
    )
    if knee is None:
        return [whole, *_same_rules(tradeoff)]
    share = (first.figures.pairs - knee.figures.pairs) / (first.figures.pairs - last.figures.pairs)
    sweet_spot = (
        f"The sweet spot, at {trucks_per_customer(knee)} different trucks per customer, has "
        f"{percent(share)} of the gain for {_price(first, knee)}"
    )
    return [sweet_spot, whole, *_same_rules(tradeoff)]


def _price(shortest: Plan, plan: Plan) -> str:
    ours, theirs = options([plan, shortest])
    return f"{time_and_money(ours, theirs)}. {per_tonne(ours, theirs)}"


def _same_rules(tradeoff: Tradeoff) -> list[str]:
    if not all(plan.day.settings.same_rules for plan in tradeoff.plans):
        return []
    return [
        "All plans on the curve keep both the limit on surplus and that on trucks per customer, "
        "so its ends can differ from the two main plans."
    ]


def tradeoff_rows(tradeoff: Tradeoff) -> tuple[tuple[str, ...], list[tuple[str, ...]]]:
    headers = (
        *("Different trucks per customer", "Total duration", "Longer by", "Delivered"),
        *("Time per tonne", "Trucks used", "Rented", "Note"),
    )
    return headers, [
        (
            trucks_per_customer(plan),
            hours(plan.figures.duration_min),
            f"{hours(extra)}{_as_share(tradeoff.plans[0], plan)}"
            if (extra := _extra(tradeoff.plans[0], plan))
            else "–",
            tonnes(tonnage(plan.figures).delivered_kg),
            f"{plan.figures.min_per_t or 0:,.2f} min",
            str(plan.figures.trucks_used),
            str(plan.figures.trucks_rented),
            point_name(tradeoff, plan),
        )
        for plan in tradeoff.plans
    ]


def tradeoff_table(tradeoff: Tradeoff) -> Table:
    numbers = ("pairs", "duration_min", "longer_by_min", "trucks_used", "trucks_rented")
    per_tonne = ("min_per_t", "cost_per_t", "co2_kg_per_t")
    columns = (
        *(Column(name, "whole") for name in numbers),
        *(Column("note"), Column("delivered_kg", "kg")),
        *(Column(name, "fine") for name in per_tonne),
    )
    rows = [
        (
            plan.figures.pairs,
            plan.figures.duration_min,
            _extra(tradeoff.plans[0], plan),
            plan.figures.trucks_used,
            plan.figures.trucks_rented,
            for_programs(point_name(tradeoff, plan)),
            plan.figures.delivered_kg,
            *(getattr(plan.figures, name) for name in per_tonne),
        )
        for plan in tradeoff.plans
    ]
    return Table("Trade-off", columns, rows)


def point_name(tradeoff: Tradeoff, plan: Plan) -> str:
    if plan is tradeoff.plans[0]:
        return OBJECTIVE_NAMES["duration"] if tradeoff.plans[1:] else "Best on both"
    if plan is tradeoff.plans[-1]:
        return OBJECTIVE_NAMES["trucks"]
    return "Sweet spot" if plan is tradeoff.knee else ""


def point_colour(tradeoff: Tradeoff, plan: Plan, dark: bool = False) -> str:
    ends = {OBJECTIVE_NAMES[each]: OBJECTIVE_COLOURS[each] for each in MAIN_OBJECTIVES}
    name = point_name(tradeoff, plan)
    return ends.get(name, shades(dark).text if name else shades(dark).muted)


def _extra(shorter: Plan, longer: Plan) -> int:
    return longer.figures.duration_min - shorter.figures.duration_min


def _as_share(shorter: Plan, longer: Plan) -> str:
    # With a decimal, since the user picks a plan by a limit such as "within 2%".
    share = change(longer.figures.duration_min, shorter.figures.duration_min)
    return f" ({percent(share) if share < 0.001 else format(share, '.1%')})"
