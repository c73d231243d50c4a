"""What a reader must know beside the figures: faults, differing limits, missing data."""

from collections.abc import Iterator, Sequence

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted, hours, listed, tonnes
from sdvrp_core._present.legs import plan_legs
from sdvrp_core._present.words.certainty import joint_saving
from sdvrp_core._present.words.names import named, plan_names
from sdvrp_core._present.words.shortfalls import shortfall_lines
from sdvrp_core._present.words.yard import missing_bays_note, rules_in_force

_RATES = {"cost_per_hour": "hourly", "cost_per_km": "per-km", "fixed_cost": "fixed"}
_FIGURES: dict[str, tuple[str, tuple[str, ...]]] = {
    "km": ("Distance", ()),
    "cost": ("Cost", tuple(_RATES)),
    "co2_kg": ("CO2", ("co2_kg_per_km",)),
}
_NO_LIMIT = "no limit"
_SURPLUS, _VISITORS = "Surplus of an order", "Different trucks at a customer"


def plan_warnings(plan: Plan) -> list[str]:
    return [
        *(violation.message for violation in plan.violations),
        *shortfall_lines(plan),
        *(
            f"{truck} is preloaded or has a first order, but this plan cannot use it."
            for truck in plan.idle_trucks
        ),
    ]


def all_warnings(plans: Sequence[Plan]) -> list[str]:
    """Those of several plans, each under its plan's name; broken rules come first."""
    return [
        f"{name}{' is NOT VALID' if plan.violations else ''}: {text}"
        for name, plan in sorted(named(plans), key=lambda entry: not entry[1].violations)
        for text in plan_warnings(plan)
    ]


def all_notes(plans: Sequence[Plan]) -> list[str]:
    """Everything but the warnings, for a report."""
    own = {name: [joint_saving(plan), *plan.notes] for name, plan in named(plans)}
    notes = [
        text if all(text in others for others in own.values()) else f"{name}: {text}"
        for name, texts in own.items()
        for text in texts
        if text
    ]
    every = [missing_bays_note(plans), limits_note(plans), *rules_notes(plans), *notes]
    return list(dict.fromkeys(filter(None, [*every, *data_notes(plans)])))


def rules_notes(plans: Sequence[Plan]) -> list[str]:
    """Said once where all plans have the same rules."""
    rules = {name: rules_in_force(plan.day) for name, plan in named(plans)}
    alike = len(set(rules.values())) == 1
    notes = (text if alike else f"{name}: {text}" for name, text in rules.items() if text)
    return list(dict.fromkeys(notes))


def limits_note(plans: Sequence[Plan]) -> str | None:
    """Where the comparison is not like for like."""
    if len(plans) < 2:
        return None
    limits, names = [_limits(plan) for plan in plans], plan_names(plans)
    differing = [rule for rule in limits[0] if len({each[rule] for each in limits}) > 1]
    parts = ["The plans ran under different limits."] if differing else []
    for rule in differing:
        holders: dict[str, list[str]] = {}
        for name, each in zip(names, limits, strict=True):
            holders.setdefault(each[rule], []).append(f"“{name}”")
        parts.append(f"{rule}: {', '.join(f'{v} for {listed(n)}' for v, n in holders.items())}.")
    if {_SURPLUS, _VISITORS} & set(differing) and not all(p.day.settings.same_rules for p in plans):
        parts.append(
            "For a like-for-like comparison, switch on “Same limits for all plans” (same_rules)."
        )
    inputs = [
        table
        for table in ("orders", "customers", "trucks", "depots", "stock")
        if len({frozenset(getattr(plan.day, table)) for plan in plans}) > 1
    ]
    if inputs:
        parts.append(f"The plans were made from different {listed(inputs)}.")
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


def data_notes(plans: Sequence[Plan]) -> list[str]:
    """What the figures for distance, cost and CO2 rest on, or why they are not shown."""
    driven = [plan for plan in plans if plan.trips]
    return [*_missing(driven), *_cost_rates(driven), *_estimates(driven)]


def _missing(plans: Sequence[Plan]) -> Iterator[str]:
    for figure, (title, columns) in _FIGURES.items():
        without = [plan for plan in plans if figure in plan.figures.missing]
        trucks = {
            name: None
            for plan in without
            for name in plan.tours
            if all(getattr(plan.day.truck_by_name[name], column) is None for column in columns)
        }
        unknown = f"{title} is not known{'' if len(without) == len(plans) else ' for every plan'}"
        if columns and trucks:
            wanted = listed(columns).replace(" and ", " or ")
            yield f"{unknown}: the Trucks table has no {wanted} for {listed(sorted(trucks))}."
        elif without:
            yield f"{unknown}: give km in the Travel table, or coordinates."


def _cost_rates(plans: Sequence[Plan]) -> Iterator[str]:
    costed = [plan for plan in plans if plan.figures.cost is not None]
    trucks = {name: plan.day.truck_by_name[name] for plan in costed for name in plan.tours}
    if not trucks:
        return
    lacking = {
        words: [name for name, truck in trucks.items() if getattr(truck, rate) is None]
        for rate, words in _RATES.items()
    }
    used = [words for words, names in lacking.items() if len(names) < len(trucks)]
    gaps = [
        f" No {rate} cost is given for {listed(lacking[rate])}." for rate in used if lacking[rate]
    ]
    absent = " or ".join(rate for rate in lacking if rate not in used)
    only = f" only: no {absent} costs are given" if absent else ""
    yield f"Cost counts {listed(used)} costs{only}.{''.join(gaps)}"


def _estimates(plans: Sequence[Plan]) -> Iterator[str]:
    legs = [leg for plan in plans for leg in plan_legs(plan)]
    routes = {frozenset((leg.origin, leg.destination)) for leg in legs}
    times = {frozenset((g.origin, g.destination)) for g in legs if g.road.source == "estimate"}
    kms = {frozenset((leg.origin, leg.destination)) for leg in legs if leg.km_estimated}
    for what, estimated in (("Driving times", times), ("Distances", kms)):
        if estimated:
            share = "all" if estimated == routes else f"{len(estimated):,} of the"
            where = f"{share} {counted(len(routes), 'route')}" if len(routes) > 1 else "the route"
            yield f"{what} on {where} driven are estimated from straight lines, not from roads."
