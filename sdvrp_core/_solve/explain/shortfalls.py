"""Give a partial plan its causes, a remedy for each short order, and one for the whole day."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan, Unserved
from sdvrp_core._domain.remedy import (
    ADDS_TRUCKS,
    Change,
    Remedy,
    apply_changes,
    combined,
    described,
)
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.explain.causes import cannot_deliver, idle_notes
from sdvrp_core._solve.explain.remedies import (
    Changes,
    Ladder,
    is_last_resort,
    ladders,
    ladders_for_all,
    longer_days,
)
from sdvrp_core._solve.explain.single_trip import Reach, SingleTrip
from sdvrp_core._solve.explain.trials import Trials, Verified
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.tuning import REMEDIES

_NOT_FOUND = "No plan that serves it was found in the time allowed; one may exist."
_NOT_ALL = "The orders cannot all be served together."
_NOT_WHOLE = "It cannot be served in full."
_NOT_KNOWN = "Which limit holds this one back is not known."


def explain(plan: Plan, impossible: Mapping[str, str], proven: bool, budget: Budget) -> Plan:
    """`impossible` orders come with a cause; `proven` says that the rest cannot all be served."""
    day = plan.day
    reach = Reach(Instance(day, plan.objective, Mode()))
    trials = Trials(plan, budget)
    short = sorted((s.order for s in plan.unserved), key=lambda o: -day.order_by_name[o].priority)
    shared = [order for order in short if order not in impossible]
    remedies, (for_all, days_cause) = _remedies(plan, short, impossible, trials)
    known = (_NOT_ALL if len(day.orders) > 1 else _NOT_WHOLE) if proven else _NOT_FOUND

    def explained(entry: Unserved) -> Unserved:
        order, remedy = entry.order, remedies.get(entry.order)
        if order in impossible:
            reason = impossible[order]
        elif proven and (shown := remedy.cause if remedy and shared == [order] else days_cause):
            reason = shown  # a change that alone turns impossible into possible shows the cause
        elif seen := _seen_in(plan, reach, order):
            reason = f"{known} In this plan: {seen}"
        else:
            reason = f"{known} {_NOT_KNOWN}" if proven else known
        entry = replace(entry, reason=reason, proven=proven or order in impossible)
        if remedy:
            return _with_remedy(day, entry, remedy)
        if for_all and order not in for_all.leaves:
            return replace(entry, remedy=_sentence(day, for_all.changes), changes=for_all.changes)
        return entry

    idle = tuple(idle_notes(reach, plan.idle_trucks))
    unserved = tuple(map(explained, plan.unserved))
    return replace(plan, unserved=unserved, notes=plan.notes + idle, remedy=for_all)


def _remedies(
    plan: Plan, short: Sequence[str], impossible: Mapping[str, str], trials: Trials
) -> tuple[dict[str, Verified], tuple[Remedy | None, str]]:
    """The day's remedy comes first, but builds on those of the orders with causes of their own."""
    day, remedies = plan.day, {}
    singly = [o for o in short if o in impossible or len(short) <= REMEDIES.few_orders]

    def seek(orders: Sequence[str], within: Trials) -> None:
        for order in orders:
            if found := within.smallest([order], ladders(plan, day.order_by_name[order])):
                remedies[order] = found

    tried, first = 0, trials if len(short) == 1 else trials.part(REMEDIES.for_each)
    while tried < len(singly) and not first.spent:
        seek([singly[tried]], first)
        tried += 1
    if len(short) > 1:
        for_all = _for_all(plan, short, impossible, remedies, trials.part(REMEDIES.for_all))
    else:
        for_all = next((Remedy(changes=found.changes) for found in remedies.values()), None), ""
    seek(singly[tried:], trials)
    for order in short:
        if order in remedies or order in impossible or trials.spent:
            continue
        if found := trials.verify((_first(day, order),), [order], may_take=True):
            remedies[order] = found
    return remedies, for_all


def _for_all(
    plan: Plan,
    short: Sequence[str],
    impossible: Mapping[str, str],
    remedies: Mapping[str, Verified],
    trials: Trials,
) -> tuple[Remedy | None, str]:
    """The remedy, and the cause that it shows."""
    beyond_help = tuple(order for order in short if order in impossible and order not in remedies)
    for leaves in dict.fromkeys([(), beyond_help]):
        if orders := [order for order in short if order not in leaves]:
            for besides, options in _options(plan, orders, impossible, remedies):
                found = trials.smallest(orders, options, besides)
                if found and not (found.contested or found.at_risk):
                    return Remedy(changes=found.changes, leaves=leaves), found.cause
    return None, ""


def _options(
    plan: Plan, orders: Sequence[str], impossible: Collection[str], remedies: Mapping[str, Verified]
) -> Iterator[tuple[Changes, Iterable[Ladder]]]:
    """Ladders for the whole day, each with the changes that single orders need besides.

    Trucks and hours that were sized for one order are sized afresh for all.
    """

    def own_without(*kinds: str) -> Changes:
        own = (found.changes for order, found in remedies.items() if order in impossible)
        return combined(c for one in own if all(c.kind not in kinds for c in one) for c in one)

    each = combined(change for found in remedies.values() for change in found.changes)
    causes = {found.cause for order, found in remedies.items() if order not in impossible}
    together = Ladder([each] if each else [], causes.pop() if len(causes) == 1 else "")
    modest = sum(c.kind in ADDS_TRUCKS for c in each) <= 1 and not any(map(is_last_resort, each))
    if modest:
        yield (), [together]
    for own in dict.fromkeys(
        [own_without(*ADDS_TRUCKS, "available_min"), own_without(*ADDS_TRUCKS)]
    ):
        rows = apply_changes(plan.day, own).order_by_name
        alone = Ladder([()] if own and not (modest and own == each) else [])
        yield own, chain([alone], ladders_for_all(plan, [rows[order] for order in orders]))
    yield own_without(), [together] * (not modest) + [longer_days()]


def _first(day: Day, order: str) -> Change:
    return Change("priority", order, math.floor(max(row.priority for row in day.orders)) + 1)


def _sentence(day: Day, changes: Changes) -> str:
    text = listed((described(day, change) for change in changes), most=len(changes))
    return f"{text[0].upper()}{text[1:]}."


def _with_remedy(day: Day, entry: Unserved, remedy: Verified) -> Unserved:
    changes, text = remedy.changes, _sentence(day, remedy.changes)
    if remedy.contested:
        first = _first(day, entry.order)
        changes += (first,)
        text += f" Also {described(day, first)}, or other short orders may take the gain."
    if takes := remedy.takes_kg:
        text += f" That takes about {tonnes(sum(takes.values()))} from other orders."
    elif remedy.at_risk:
        text += (
            f" Planning again may then take loads from {listed(remedy.at_risk, most=4)}, "
            f"to give more to {listed(remedy.rivals, most=4, joint='or')}."
        )
    return replace(entry, remedy=text, changes=changes)


def _seen_in(plan: Plan, reach: Reach, order: str) -> str | None:
    """That the trucks which the plan leaves to the order have too little time, if that is so."""
    day, settings, used = plan.day, plan.day.settings, plan.figures.by_truck
    trip = SingleTrip(reach, reach.instance.numbers.orders[order], without=reach.stuck)
    lacking = day.needed_kg(trip.order) - plan.figures.kg_by_order[order]
    cycle = np.maximum(1, trip.unloading[:, 0] + trip.turnaround)
    spare_kg: Counter[str] = Counter()
    for k in np.flatnonzero(trip.possible.any(axis=1)):
        name = day.trucks[k].truck
        busy = used[name].duration_min - used[name].waiting_min if name in used else 0
        left = day.shifts[name].longest - busy
        # An unused truck's first trip may be shorter than a round trip.
        spare_kg[name] = trip.load[k] * (left // cycle[k] + (name not in used))

    def too_few(trucks: Iterable[str]) -> bool:
        return sum(spare_kg[name] for name in trucks) < lacking

    rest = "no time left for all the loads that it lacks."
    if too_few(spare_kg):
        held = np.flatnonzero(reach.stuck & (trip.load > 0)).tolist()
        idle = (f" {day.trucks[k].truck} is idle, as it {cannot_deliver(reach, k)}." for k in held)
        return f"The trucks that can serve it have {rest}{''.join(idle)}"
    if len(used) == settings.max_trucks and too_few(used):
        limit = counted(len(used), "truck")
        return f"The day is limited to {limit} (max_trucks), and those in use have {rest}"
    visitors = plan.figures.trucks_at.get(trip.order.customer, ())
    if len(visitors) == settings.customer_truck_limit(plan.objective) and too_few(visitors):
        limit = counted(len(visitors), "different truck")
        return f"The customer may get {limit} (max_trucks_per_customer), and those have {rest}"
    return None
