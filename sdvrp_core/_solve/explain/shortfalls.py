"""Give each short order of a partial plan its cause, and a remedy verified by solving."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan, Unserved
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.explain.remedies import NO_TIME_LEFT, Ladder, fleet_ladders, ladders
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.tuning import ANNEALING, REMEDIES

_NOT_FOUND = "No plan that serves it was found in the time allowed; one may exist."


class Remedy(NamedTuple):
    cause: str
    text: str


def explain(plan: Plan, hopeless: Mapping[str, str], proven: bool, budget: Budget) -> Plan:
    """`hopeless` orders come with a cause; `proven` says that the rest cannot all be served."""
    day = plan.day
    shared = [short.order for short in plan.unserved if short.order not in hopeless]
    for_all = None
    if len(shared) > REMEDIES.few_orders:
        for_all = _smallest_remedy(plan, shared, fleet_ladders(plan), REMEDIES.for_all.of(budget))
    if for_all:
        for_all = for_all._replace(text=f"{for_all.text} That serves {len(shared)} short orders.")

    explained: dict[str, Unserved] = {}
    for short in sorted(plan.unserved, key=lambda s: -day.order_by_name[s.order].priority):
        options = ladders(plan, day.order_by_name[short.order])
        remedy = _smallest_remedy(plan, [short.order], options, budget)
        if short.order in hopeless:
            reason = hopeless[short.order]
        else:
            remedy = remedy or for_all
            reason = remedy.cause if remedy and remedy.cause else NO_TIME_LEFT
            reason = reason if proven else f"{_NOT_FOUND} In this plan: {_lowered(reason)}"
        explained[short.order] = replace(
            short,
            reason=reason,
            remedy=remedy.text if remedy else None,
            proven=proven or short.order in hopeless,
        )
    idle = tuple(_why_idle(day, truck) for truck in plan.idle_trucks)
    unserved = tuple(explained[short.order] for short in plan.unserved)
    return replace(plan, unserved=unserved, notes=plan.notes + idle)


def _lowered(sentence: str) -> str:
    return "the" + sentence[3:] if sentence.startswith("The ") else sentence


def _why_idle(day: Day, name: str) -> str:
    truck = day.truck_by_name[name]
    duty = f"its preloaded {truck.preloaded}"
    if truck.first_order is not None:
        duty = f"its first order {truck.first_order}"
    return f"{name} stays at the factory: no plan was found in which it delivers {duty}."


def _smallest_remedy(
    plan: Plan, orders: Sequence[str], options: Iterable[Ladder], budget: Budget
) -> Remedy | None:
    """The lowest rung that works, of the first ladder whose top works."""
    for ladder in options:
        if budget.spent:
            break
        if not ladder.rungs or not _works(plan, ladder.apply(ladder.rungs[-1])[1], orders, budget):
            continue
        fails, works = -1, len(ladder.rungs) - 1
        while works - fails > 1 and not budget.spent:
            middle = (fails + works) // 2
            if _works(plan, ladder.apply(ladder.rungs[middle])[1], orders, budget):
                works = middle
            else:
                fails = middle
        return Remedy(ladder.cause, ladder.apply(ladder.rungs[works])[0])
    return None


def _works(plan: Plan, changed: Day, orders: Sequence[str], budget: Budget) -> bool:
    """Whether the changed day has a valid plan that serves these orders, and no other less."""
    mode = Mode(
        truck_limit=changed.settings.hard_truck_limit,
        idle_allowed=len(plan.idle_trucks),
        value_share=REMEDIES.pairs_value_share if plan.objective == "trucks" else 1,
    )
    instance = Instance(changed, plan.objective, mode)
    routes = instance.routes(plan)
    instance = instance.settling_for(routes, but=[instance.numbers.orders[o] for o in orders])
    cooling = replace(ANNEALING.afresh(plan.objective), penalty=REMEDIES.penalty)
    run = Search(instance, budget.seed, pool_slots=4).start(instance, routes, cooling)
    trial = REMEDIES.trial.of(budget, max(REMEDIES.least_size, instance.size))
    found = run.cool(trial, until_whole=True)
    if found is None or found.short:
        return False
    trial_plan = instance.plan(found.routes)
    allowed = {short.order: short.missing_kg for short in plan.unserved}
    return not trial_plan.violations and all(
        short.order not in orders and short.missing_kg <= allowed.get(short.order, 0)
        for short in trial_plan.unserved
    )
