"""How this was worked out: the method, the limits, what the figures rest on, and the licences."""

from collections.abc import Iterator, Sequence

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.plan import BETWEEN, Plan
from sdvrp_core._domain.words import hours, listed, tonnes
from sdvrp_core._present.words.certainty import certainty, joint_saving
from sdvrp_core._present.words.names import named, plan_names
from sdvrp_core._present.words.recommendation import RULE
from sdvrp_core._present.words.yard import rules_in_force

METHOD_TITLE = "How this was worked out"
RATES = {"cost_per_hour": "hourly", "cost_per_km": "per-km", "fixed_cost": "fixed"}
_NO_LIMIT = "no limit"
_SURPLUS, _VISITORS = "Surplus of an order", "Different trucks at a customer"
_HOW = {
    "joint": "depots, trucks and sequence were planned together",
    "three-stage": "depots, trucks and sequence were planned in three stages",
    "manual": "it was made by hand, and timed and checked here",
}
_LICENCES = (
    "Postcodes and towns come from GeoNames (CC BY 4.0). Maps and road times come from Natural "
    "Earth and © OpenStreetMap contributors (ODbL)."
)


def method_notes(plans: Sequence[Plan]) -> list[str]:
    if not plans:
        return []
    remainder = tonnes(max(plan.day.settings.max_remainder_kg for plan in plans))
    lines = [
        f"An order counts as served when at most {remainder} of it is left for another day. So "
        "plans deliver different tonnes, and are also compared per tonne delivered.",
        RULE if Comparison(tuple(plans)).recommended else None,
        *(f"{name}: {_made(plan)}" for name, plan in named(plans)),
        limits_note(plans),
        *rules_notes(plans),
        *figure_notes(plans),
        _LICENCES,
    ]
    return [line for line in lines if line]


def _made(plan: Plan) -> str:
    if plan.label == BETWEEN:
        return (
            "found in the same run, under the limits of the shortest plan, by giving up a little "
            f"time for fewer different trucks. {certainty(plan)}."
        )
    took = f", in {plan.seconds:.1f} s" if plan.seconds else ""
    made = f"{_HOW[plan.method]}{took}. {certainty(plan)}."
    return " ".join(filter(None, [made, joint_saving(plan)]))


def rules_notes(plans: Sequence[Plan]) -> list[str]:
    """Said once where all plans have the same rules."""
    rules = {name: rules_in_force(plan.day) for name, plan in named(plans)}
    alike = len(set(rules.values())) == 1
    notes = (text if alike else f"{name}: {text}" for name, text in rules.items() if text)
    return list(dict.fromkeys(notes))


def limits_note(plans: Sequence[Plan]) -> str | None:
    """Where the plans did not run under the same limits."""
    limits, names = [_limits(plan) for plan in plans], plan_names(plans)
    differing = [rule for rule in limits[0] if len({each[rule] for each in limits}) > 1]
    parts = ["The plans ran under different limits."] if differing else []
    for rule in differing:
        holders: dict[str, list[str]] = {}
        for name, each in zip(names, limits, strict=True):
            holders.setdefault(each[rule], []).append(f"“{name}”")
        parts.append(f"{rule}: {', '.join(f'{v} for {listed(n)}' for v, n in holders.items())}.")
    if {_SURPLUS, _VISITORS} & set(differing) and not all(p.day.settings.same_rules for p in plans):
        parts.append("The setting “Same limits for all plans” evens that.")
    return " ".join(parts) or None


def _limits(plan: Plan) -> dict[str, str]:
    settings = plan.day.settings
    surplus = settings.surplus_limit(plan.objective)
    fleet = settings.max_trucks if isinstance(settings.max_trucks, int) else plan.truck_limit
    if fleet is not None and fleet >= len(plan.day.trucks):
        fleet = None
    driving, break_after = settings.max_daily_driving_min, settings.break_after_driving_min
    return {
        _SURPLUS: _NO_LIMIT if surplus is None else f"at most {tonnes(surplus)}",
        _VISITORS: _at_most(settings.customer_truck_limit(plan.objective)),
        "Trucks used": _at_most(fleet),
        "Remainder of an order": f"at most {tonnes(settings.max_remainder_kg)}",
        "Rail depots for a truck": _at_most(settings.max_rail_depots_per_truck),
        "Part loads": "allowed" if settings.part_loads else "not allowed",
        "Part of an order": "not allowed" if settings.whole_orders else "allowed",
        "Trucks unloading at once": _at_most(settings.site_bays),
        "Reserve": hours(settings.reserve_min) if settings.reserve_min else "none",
        "Daily driving": f"at most {hours(driving)}" if driving else _NO_LIMIT,
        "Breaks": f"{hours(settings.break_min)} after {hours(break_after)}"
        if break_after
        else "none",
    }


def _at_most(limit: int | None) -> str:
    return _NO_LIMIT if limit is None else f"at most {limit}"


def figure_notes(plans: Sequence[Plan]) -> Iterator[str]:
    """What the cost counts, and why distance or CO2 is not shown."""
    driven = [plan for plan in plans if plan.trips]
    costed = [plan for plan in driven if plan.figures.cost is not None]
    trucks = [plan.day.truck_by_name[name] for plan in costed for name in plan.tours]
    used = [w for rate, w in RATES.items() if any(getattr(t, rate) is not None for t in trucks)]
    if used:
        absent = " or ".join(words for words in RATES.values() if words not in used)
        only = f" only: no {absent} costs are given" if absent else ""
        yield f"Cost counts {listed(used)} costs{only}."
    for figure, title in (("km", "Distance"), ("co2_kg", "CO2")):
        if without := [plan for plan in driven if figure in plan.figures.missing]:
            which = "" if len(without) == len(driven) else " for every plan"
            yield f"{title} is not known{which}. {without[0].figures.missing[figure]}"
