"""Plans that people made themselves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from sdvrp_core._domain.build import build_plan, stops_of
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._domain.trip import Stop, Times, Timetable
from sdvrp_core._domain.words import hours

_TIMED_ANEW = "Your trips were timed anew, first come, first served"


@dataclass(frozen=True)
class HandPlan:
    tours: Mapping[str, list[Stop]]
    times: Timetable | None = None
    partly_timed: bool = False  # it came with times, but not for every trip

    @classmethod
    def of(cls, plan: Plan) -> "HandPlan":
        times = {
            truck: [Times(trip.load_at, trip.unload_at) for trip in trips]
            for truck, trips in plan.tours.items()
        }
        return cls(stops_of(plan), times)


def own_plans(
    day: Day, named: Mapping[str, HandPlan], objective: Objective | None = None
) -> tuple[Plan, ...]:
    """Without an objective, each is held to the limits of whichever main one it keeps better."""
    plans = []
    for name, given in named.items():
        objectives = MAIN_OBJECTIVES if objective is None else (objective,)
        readings = [own_plan(day, each, given) for each in objectives]
        plan = min(readings, key=lambda plan: len(plan.violations))
        plans.append(replace(plan, label=f"Your plan ({name})" if len(named) > 1 else ""))
    return tuple(plans)


def own_plan(day: Day, objective: Objective, given: HandPlan) -> Plan:
    """Its own times hold unless they alone break a rule: an edited export has stale ones."""
    queued = build_plan(day, objective, "manual", given.tours)
    if given.partly_timed:
        why = "not every row has a load_at and an unload_at that can be read"
        return replace(queued, notes=(f"{_TIMED_ANEW}: {why}.",))
    if given.times is None:
        return queued
    timed = build_plan(day, objective, "manual", given.tours, given.times)
    anyway = {(broken.rule, broken.truck, broken.order) for broken in queued.violations}
    for broken in timed.violations:
        if (broken.rule, broken.truck, broken.order) not in anyway:
            note = f"{_TIMED_ANEW}, since the times that they came with break a rule."
            return replace(queued, notes=(f"{note} {broken.message}",))
    saved = timed.figures.duration_min - queued.figures.duration_min
    if saved > 0 and len(queued.violations) <= len(timed.violations):
        note = (
            f"Your times are kept. Without load_at and unload_at, the same trips would be timed "
            f"to take {hours(saved)} less."
        )
        return replace(timed, notes=(note,))
    return timed
