"""The one sentence that says how plans compare."""

from collections.abc import Sequence
from typing import NamedTuple

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.rules import short_orders
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._domain.words import counted, hours, listed, tonnes
from sdvrp_core._present.words.amounts import percent
from sdvrp_core._present.words.names import in_a_sentence, named, sentence


class _Entry(NamedTuple):
    phrase: str
    plan: Plan


class _Measure(NamedTuple):
    figure: str
    less: str
    more: str
    same: str


_MEASURES: dict[Objective, _Measure] = {
    "duration": _Measure("duration_min", "takes {} less time", "takes {} longer", "takes as long"),
    "trucks": _Measure(
        "pairs",
        "sends customers {} fewer different trucks",
        "sends customers {} more different trucks",
        "sends customers as many different trucks",
    ),
    "cost": _Measure("cost", "costs {} less", "costs {} more", "costs as much"),
    "co2": _Measure("co2_kg", "emits {} less CO2", "emits {} more CO2", "emits as much CO2"),
}


def headline(plans: Sequence[Plan]) -> str:
    if not plans:
        return "There is no plan yet."
    entries = [_Entry(in_a_sentence(name), plan) for name, plan in named(plans)]
    troubles = [(entry, trouble) for entry in entries if (trouble := _trouble(entry.plan))]
    if len(entries) > 1 and len(troubles) == len(entries) and len({t for _, t in troubles}) == 1:
        return sentence(f"each plan {troubles[0][1]}")
    troubles.sort(key=lambda each: each[0].plan.method == "manual")  # "it" may follow
    parts = [f"{entry.phrase} {trouble}" for entry, trouble in troubles]
    # A plan that delivers less takes less time: a percentage would flatter it.
    full = [entry for entry in entries if _delivers_all(entry.plan)]
    whole = [entry for entry in full if not _trouble(entry.plan)]
    own = next((entry for entry in full if entry.plan.method == "manual"), None)
    rivals = [entry for entry in whole if entry is not own]
    if own and rivals:
        just_named = bool(troubles) and troubles[-1][0] is own
        parts.append(_against_the_best(own._replace(phrase="it") if just_named else own, rivals))
    elif len(whole) > 1:
        parts.append(_pair(whole))
    elif whole:
        parts.append(_alone(whole[0]))
    return sentence("; ".join(parts))


def _delivers_all(plan: Plan) -> bool:
    return bool(plan.trips) and not short_orders(plan.day, plan.figures.kg_by_order)


def _trouble(plan: Plan) -> str | None:
    if {broken.rule for broken in plan.violations} == {"short_order"}:
        short = short_orders(plan.day, plan.figures.kg_by_order)
        lacks = f"{counted(len(short), 'order')} short by {tonnes(sum(short.values()))}"
        return f"is not valid because it leaves {lacks}, though it keeps every other rule"
    if plan.violations:
        return f"breaks {counted(len(plan.violations), 'rule')} and cannot be driven as it is"
    if plan.unserved:
        missing = tonnes(sum(entry.missing_kg for entry in plan.unserved))
        return f"leaves {counted(len(plan.unserved), 'order')} short by {missing}"
    if plan.idle_trucks:
        return f"serves every order but leaves {listed(plan.idle_trucks)} unused"
    return None


def _alone(entry: _Entry) -> str:
    figures = entry.plan.figures
    return (
        f"{entry.phrase} serves every order with {counted(figures.trucks_used, 'truck')} in "
        f"{hours(figures.duration_min)} of truck time"
    )


def _amount(plan: Plan, measure: Objective) -> float | None:
    amount: float | None = getattr(plan.figures, _MEASURES[measure].figure)
    return amount


def _change(plan: Plan, base: Plan, measure: Objective) -> float | None:
    """The plan's figure as a share above the base's, or None where there is no such share."""
    ours, theirs = _amount(plan, measure), _amount(base, measure)
    if ours is None or not theirs:
        return 0 if ours == theirs == 0 else None
    if measure == "cost" and plan.day.settings.currency != base.day.settings.currency:
        return None
    return round(ours / theirs - 1, 9)


def _clause(measure: Objective, change: float) -> str:
    words = _MEASURES[measure]
    return (words.more if change > 0 else words.less if change else words.same).format(
        percent(change)
    )


def _against_the_best(own: _Entry, rivals: Sequence[_Entry]) -> str:
    if len(rivals) == 1:
        return _compared(own, rivals[0], lead="duration")
    clauses = []
    for measure in MAIN_OBJECTIVES:
        best = min(
            rivals, key=lambda e: (_amount(e.plan, measure) or 0, e.plan.objective != measure)
        )
        if (change := _change(own.plan, best.plan, measure)) is not None:
            clauses.append(f"{_clause(measure, change)} {'than' if change else 'as'} {best.phrase}")
    return f"{own.phrase} {', and '.join(clauses)}"


def _pair(entries: Sequence[_Entry]) -> str:
    """A plan that the user picked or named against the first, or else the two main plans."""
    main = {e.plan.objective: e for e in reversed(entries) if not e.plan.label}
    if "duration" in main and "trucks" in main and not any(e.plan.label for e in entries):
        subject, base = main["trucks"], main["duration"]
        changes = [_change(subject.plan, base.plan, m) or 0 for m in MAIN_OBJECTIVES]
        if min(changes) >= 0 and any(changes):
            subject, base = base, subject
        return _compared(subject, base, subject.plan.objective, name_base=len(entries) > 2)
    subject = next((e for e in reversed(entries[1:]) if e.plan.label), entries[-1])
    return _compared(subject, entries[0], lead=subject.plan.objective)


def _compared(subject: _Entry, base: _Entry, lead: Objective, name_base: bool = True) -> str:
    if subject.plan.tours == base.plan.tours and not subject.plan.violations:
        return f"{subject.phrase} and {base.phrase} are the same plan"
    measures = dict.fromkeys([lead, base.plan.objective, *MAIN_OBJECTIVES])
    changes = {m: c for m in measures if (c := _change(subject.plan, base.plan, m)) is not None}
    clauses = [_clause(measure, change) for measure, change in changes.items()]
    # Rented trucks weigh more in the objectives, so a plan may win on both by renting.
    if rented := subject.plan.figures.trucks_rented - base.plan.figures.trucks_rented:
        clauses.append(
            f"rents {counted(abs(rented), 'more truck' if rented > 0 else 'fewer truck')}"
        )
    said = f"{', '.join(clauses[:-1])}, and {clauses[-1]}" if clauses[1:] else clauses[0]
    if len(clauses) == 2 and max(changes.values()) < 0 and not _trouble(subject.plan):
        said = f"is better on both counts: it {said}"
    elif not any(changes.values()):
        name_base = True
    return f"{f'compared with {base.phrase}, ' if name_base else ''}{subject.phrase} {said}"
