"""What a reader must know beside the figures, one line for each thing."""

from collections.abc import Iterator, Sequence

from sdvrp_core._domain.cautions import ESTIMATED_TRAVEL, day_cautions
from sdvrp_core._domain.incidents import incident_notes
from sdvrp_core._domain.objective import money_rates
from sdvrp_core._domain.plan import BETWEEN, Plan
from sdvrp_core._domain.recommendation import of_one_day
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.legs import plan_legs
from sdvrp_core._present.tolerance import gaps_kg
from sdvrp_core._present.words.contrast import tonnes_line
from sdvrp_core._present.words.headline import options
from sdvrp_core._present.words.method import RATES, limits_note
from sdvrp_core._present.words.names import in_a_sentence, named, sentence, without_column_names
from sdvrp_core._present.words.shortfalls import shortfall_lines
from sdvrp_core._present.words.yard import missing_bays_note
from sdvrp_core._travel.routing.choice import how_to_get_roads

_INPUTS = ("orders", "customers", "trucks", "depots", "stock")


def plan_warnings(plan: Plan) -> list[str]:
    return [
        *(violation.message for violation in plan.violations),
        *shortfall_lines(plan),
        *(
            f"{truck} is preloaded or has a first order, but this plan cannot use it."
            for truck in plan.idle_trucks
        ),
    ]


def fall_short_alike(plans: Sequence[Plan]) -> bool:
    """Then it is said once, for all of them."""
    is_partial = len(plans) > 1 and all(plan.status == "partial" for plan in plans)
    return is_partial and len({tuple(plan_warnings(plan)) for plan in plans}) == 1


def all_warnings(plans: Sequence[Plan]) -> list[str]:
    """Those of several plans, each under its plan's name; broken rules come first."""
    if fall_short_alike(plans):
        return [f"Each plan: {text}" for text in plan_warnings(plans[0])]
    return [
        f"{name}{' is NOT VALID' if plan.violations else ''}: {text}"
        for name, plan in sorted(named(plans), key=lambda entry: not entry[1].violations)
        for text in plan_warnings(plan)
    ]


def data_warnings(plans: Sequence[Plan]) -> list[str]:
    """What the user should mend in their own tables."""
    incidents = _incidents(plans)
    cautions = [line for line in _cautions(plans) if line not in incidents]
    lines = [*cautions, missing_bays_note(plans), *_cost_gaps(plans)]
    return [line for line in lines if line and not line.endswith(ESTIMATED_TRAVEL)]


def all_notes(plans: Sequence[Plan]) -> list[str]:
    lines = [
        *_incidents(plans),
        _other_days(plans) or _tonnes(plans),
        *_limits_that_tell(plans),
        *plan_notes(plans),
        _no_costs(plans),
        travel_note(plans),
    ]
    return [line for line in lines if line]


def plan_notes(plans: Sequence[Plan]) -> list[str]:
    """What the plans say of themselves. What all of them say stands once."""
    cautions, solved = _cautions(plans), [plan for plan in plans if plan.label != BETWEEN]
    notes = (
        text if all(text in other.notes for other in solved) else f"{name}: {text}"
        for name, plan in named(plans)
        for text in plan.notes
        if text not in cautions and not text.endswith(ESTIMATED_TRAVEL)
    )
    return list(dict.fromkeys(map(without_column_names, notes)))


def travel_note(plans: Sequence[Plan]) -> str | None:
    legs = [leg for plan in plans for leg in plan_legs(plan)]
    routes = {frozenset((leg.origin, leg.destination)) for leg in legs}
    times = {frozenset((g.origin, g.destination)) for g in legs if g.road.source == "estimate"}
    kms = {frozenset((leg.origin, leg.destination)) for leg in legs if leg.km_estimated}
    if not (estimated := times or kms):
        return None
    share = "all" if estimated == routes else f"{len(estimated):,} of the"
    where = f"{share} {counted(len(routes), 'route')}" if len(routes) > 1 else "the route"
    what = "Distances" if not times else "Driving times" + " and distances" * (kms >= times)
    more = f" So are the distances on {len(kms):,} of them." if times and kms - times else ""
    if times and (how := how_to_get_roads()):
        more += f" {how}"
    return f"{what} on {where} driven are estimated from straight lines, not from roads.{more}"


def _cautions(plans: Sequence[Plan]) -> list[str]:
    days = {id(plan.day): plan.day for plan in plans}.values()
    return list(dict.fromkeys(text for day in days for text in day_cautions(day)))


def _incidents(plans: Sequence[Plan]) -> list[str]:
    return list(dict.fromkeys(text for plan in plans for text in incident_notes(plan.day)))


def _tonnes(plans: Sequence[Plan]) -> str | None:
    is_exact = not any(plan.figures.remainder_kg or plan.figures.surplus_kg for plan in plans)
    return None if is_exact else tonnes_line(options(plans))


def _other_days(plans: Sequence[Plan]) -> str | None:
    if not plans or of_one_day(plans):
        return None
    tables = [t for t in _INPUTS if len({frozenset(getattr(p.day, t)) for p in plans}) > 1]
    if len({plan.day.with_settings(same_rules=False).settings for plan in plans}) > 1:
        tables.append("settings")
    if any(plan.day.commitments != plans[0].day.commitments for plan in plans):
        tables.append("pinned or driven trips")
    limits = limits_note(plans) if "settings" in tables else None
    differ = f"The plans were made from different {listed(tables) or 'data'}"
    return " ".join(filter(None, [f"{differ}, so none is recommended.", limits]))


def _limits_that_tell(plans: Sequence[Plan]) -> Iterator[str]:
    """The objectives have different limits. That matters only where a plan goes past another's."""
    entries = [(in_a_sentence(name), plan) for name, plan in named(plans) if not plan.violations]
    for other, limited in entries:
        settings, objective = limited.day.settings, limited.objective
        most_kg, most = settings.surplus_limit(objective), settings.customer_truck_limit(objective)
        over = [
            (n, p)
            for n, p in entries
            if most_kg is not None and p.figures.largest_surplus_kg > most_kg
        ]
        if over and objective == "trucks":
            name, plan = max(over, key=lambda entry: entry[1].figures.largest_surplus_kg)
            order, kg = max(gaps_kg(plan).items(), key=lambda gap: gap[1])
            yield sentence(
                f"{name} brings {plan.day.order_by_name[order].customer} {tonnes(kg)} more than "
                f"order {order} asks for; {other} is held to {tonnes(most_kg or 0)}"
            )
        if limited is plans[0] and most is not None:
            for name, plan in entries:
                if (worst := plan.figures.worst_trucks_per_customer) > most:
                    sends = f"{name} sends one customer {worst} different trucks"
                    yield sentence(f"{sends}; {other} is held to {most}")


def _no_costs(plans: Sequence[Plan]) -> str | None:
    if not plans or any(money_rates(truck) for plan in plans for truck in plan.day.trucks):
        return None
    return "No costs are given. To compare in money, give the trucks a cost per hour or per km."


def _cost_gaps(plans: Sequence[Plan]) -> Iterator[str]:
    """A truck without a rate that the others have makes a plan look cheap, or hides its cost."""
    if _no_costs(plans):
        return
    used = {name: plan.day.truck_by_name[name] for plan in plans for name in plan.tours}
    if lacking := [name for name, truck in used.items() if money_rates(truck) is None]:
        yield f"No costs are given for {listed(lacking)}, so a plan that uses them shows no cost."
    costed = [truck for name, truck in used.items() if name not in lacking]
    for rate, words in RATES.items():
        without = [truck.truck for truck in costed if getattr(truck, rate) is None]
        if 0 < len(without) < len(costed):
            yield f"No {words} cost is given for {listed(without)}, so it counts as nothing."
