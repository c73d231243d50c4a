"""When a run seeks a plan in between, for how long, and what becomes of it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._solve.jobs.sharing import share_plans
from sdvrp_core._solve.tuning import BETWEEN


def between_seconds(
    day: Day, objectives: Collection[Objective], method: Method, limit: float
) -> float:
    """Of the time limit or the effort; 0 for a run that seeks no such plan."""
    if method != "joint" or day.commitments.preferred or set(MAIN_OBJECTIVES) - set(objectives):
        return 0
    return min(BETWEEN.share * limit, BETWEEN.seconds_per_order * len(day.orders))


def ends_with_room(plans: Sequence[Plan]) -> tuple[Plan, ...]:
    """The shortest plan and that with the fewest pairs, or nothing if no plan fits between."""
    shortest, fewest = map(Comparison(tuple(plans)).main, MAIN_OBJECTIVES)
    if shortest is None or fewest is None or "partial" in (shortest.status, fewest.status):
        return ()
    first, last = shortest.figures, fewest.figures
    has_room = first.pairs - last.pairs > 1 and first.duration_min < last.duration_min
    return (shortest, fewest) if has_room else ()


def finished(plans: Sequence[Plan], between: Plan | None) -> tuple[Plan, ...]:
    """Each plan is the best of all for its objective, and the shortest carries that in between."""
    if between is None:
        return share_plans(plans)
    shared = share_plans([*plans, between])[:-1]
    carrying = tuple(
        replace(plan, between_trips=between.trips) if plan.objective == "duration" else plan
        for plan in shared
    )
    return carrying if Comparison(carrying).between else shared
