"""What to try next when stage 1's choice leaves stage 2 without an answer."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.depot_choice import DepotChoice
from sdvrp_core._solve.three_stage.terms import keeps_margin

_PACKABLE_WORKLOAD = 0.8  # whole trips never fill the rail trucks' hours to the minute


class Attempt(NamedTuple):
    rail_options: frozenset[Stop] | None  # those left open to stage 1; None is all
    time_share: float
    truck_limit: int | None


def attempts(
    choice: DepotChoice, first: Mapping[str, str], truck_limit: int | None, witness: Plan | None
) -> list[Attempt]:
    """From the study's own terms to the loosest: fewer rail orders, no margin, more trucks."""
    day, margin = choice.day, choice.day.settings.rail_time_share
    at_rail = [Stop(*stop) for stop in first.items() if stop[1] != day.factories[0]]
    at_rail.sort(key=choice.saving, reverse=True)
    if witness is None:
        fewer = [at_rail[: len(at_rail) * thirds // 3] for thirds in (2, 1)]
    else:
        fewer = [_without_doubtful(at_rail, witness), _as_driven(choice, witness)]

    def leave_open(stops: list[Stop]) -> frozenset[Stop] | None:
        return None if set(stops) == set(at_rail) else frozenset(stops)

    ladder = [Attempt(None, margin, truck_limit)] * (choice.rail_workload(at_rail) <= 1)
    ladder += [Attempt(leave_open(_packable(choice, kept)), margin, truck_limit) for kept in fewer]
    loose = math.inf if any(keeps_margin(day, truck) for truck in day.trucks) else margin
    choices = [leave_open(kept) for kept in (at_rail, fewer[-1], [])]
    ladder += [Attempt(kept, loose, truck_limit) for kept in choices]
    if witness is None and day.settings.max_trucks == "auto" and truck_limit is not None:
        for limit in (math.ceil(1.1 * truck_limit), len(day.trucks)):
            raised = max(truck_limit, min(limit, len(day.trucks)))
            ladder += [Attempt(kept, loose, raised) for kept in (choices[0], choices[-1])]
    return list(dict.fromkeys(ladder))


def _packable(choice: DepotChoice, best_first: list[Stop]) -> list[Stop]:
    kept = list(best_first)
    while kept and choice.rail_workload(kept) > _PACKABLE_WORKLOAD:
        kept.pop()
    return kept


def _without_doubtful(at_rail: list[Stop], witness: Plan) -> list[Stop]:
    """Drop a third of the orders for which the witness needs trucks without rail gear."""
    trucks = witness.day.truck_by_name
    trips = Counter(trip.order for trip in witness.trips)
    by_road = Counter(trip.order for trip in witness.trips if not trucks[trip.truck].rail)
    surest_first = sorted(at_rail, key=lambda stop: by_road[stop.order] / trips[stop.order])
    doubtful = sum(by_road[stop.order] > 0 for stop in at_rail)
    return surest_first[: len(at_rail) - math.ceil(doubtful / 3)]


def _as_driven(choice: DepotChoice, witness: Plan) -> list[Stop]:
    """The orders that the witness serves from one rail depot alone, first trips aside."""
    trucks, depots = choice.day.truck_by_name, defaultdict(set)
    for trip in witness.trips:
        if trip.position > 1 or not trucks[trip.truck].rail:
            depots[trip.order].add(trip.depot)
    kept = [stop for stop in choice.rail_options if depots[stop.order] == {stop.depot}]
    return sorted(kept, key=choice.saving, reverse=True)
