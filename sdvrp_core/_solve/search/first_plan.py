"""Find a whole plan quickly, raising an estimated limit on trucks where none fits it."""

import math
from collections import defaultdict
from dataclasses import replace

from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.search.annealing import Found, Routes, Search

_FIRST_TRY = 0.08  # seconds on a usual day
_LEAST_EFFORT = 0.01
_TRIES = 3


def find_first_plan(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    instance = search.instance
    estimate, fleet = instance.truck_limit, len(instance.day.trucks)
    found = seek_whole(search, incumbent, budget, _TRIES)
    if found or instance.day.settings.max_trucks != "auto" or estimate in (None, fleet):
        return
    assert estimate is not None
    instance.limit_trucks(fleet)
    found = seek_whole(search, incumbent, budget, _TRIES)
    if found is None:
        return
    # The estimate itself gets another try, now from a whole plan.
    too_few, enough = estimate - 1, max(estimate, len(found.routes))
    while enough - too_few > 1 and not budget.spent:
        limit = (too_few + enough) // 2
        instance.limit_trucks(limit)
        search.start_from(found.routes)
        search.cool(budget.share(0.3, at_most=3 * _FIRST_TRY * instance.size), until_whole=True)
        smaller = search.best()
        if smaller and smaller.score.whole:
            found, enough = smaller, limit
        else:
            too_few = limit
    instance.limit_trucks(enough)
    incumbent.forget()
    incumbent.offer_found(found)


def seek_whole(
    search: Search, incumbent: Incumbent, budget: Budget, tries: int, first_try: float = _FIRST_TRY
) -> Found | None:
    """Cool again and again, each time twice as slowly, until a whole plan turns up."""
    for attempt in range(tries):
        if attempt < 2:
            search.start_from(_settled_routes(search), firm_fleet=attempt == 1)
        seconds = first_try * 2**attempt * search.instance.size
        turn = budget.share(1 if attempt == tries - 1 else 0.5, at_most=seconds)
        if attempt == 0:
            # Counted in moves, so that a busy machine does not cut the first cooling short.
            turn = replace(turn, effort=max(_LEAST_EFFORT, turn.allowance), deadline=math.inf)
        search.cool(turn)
        found = search.best()
        if found and found.score.whole:
            incumbent.offer_found(found)
            return found
        if budget.spent:
            break
    return None


def _settled_routes(search: Search) -> Routes:
    day = search.instance.day
    settled = day.commitments
    tours = defaultdict(list)
    for trip in sorted(settled.leading, key=lambda trip: trip.position):
        tours[trip.truck].append(trip.stop)
    for pin in settled.preferred:
        stops = tours[pin.truck]
        free_to_choose = stops and not (
            pin.truck in settled.homebound and len(stops) == len(settled.leading_of(pin.truck))
        )
        rail = free_to_choose and day.truck_by_name[pin.truck].rail
        stops.append(Stop(pin.order, pin.depot if rail and pin.depot else day.factories[0]))
    return search.instance.routes(tours)
