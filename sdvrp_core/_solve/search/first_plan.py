"""Find a whole plan quickly, raising an estimated limit on trucks where none fits it."""

from collections import defaultdict
from dataclasses import replace

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance, Routes
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.rebuilding import Rebuilding
from sdvrp_core._solve.search.state import Found
from sdvrp_core._solve.tuning import ANNEALING, FIRST_PLAN


def find_first_plan(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    day, estimate = incumbent.instance.day, incumbent.instance.mode.truck_limit
    found = seek_whole(search, incumbent, budget)
    if found or day.settings.max_trucks != "auto" or estimate in (None, len(day.trucks)):
        return
    assert estimate is not None
    incumbent.limit_trucks(len(day.trucks))
    found = seek_whole(search, incumbent, budget)
    if found is None:
        return
    # The estimate itself gets another try, now from a whole plan.
    too_few, enough = estimate - 1, max(estimate, len(found.routes))
    while enough - too_few > 1 and not budget.spent:
        limit = (too_few + enough) // 2
        instance = incumbent.instance.in_mode(truck_limit=limit)
        turn = FIRST_PLAN.smaller_fleet.of(budget, instance.size)
        smaller = search.start(instance, found.routes).cool(turn, until_whole=True)
        if smaller and smaller.whole:
            found, enough = smaller, limit
        else:
            too_few = limit
    incumbent.limit_trucks(enough)
    incumbent.offer_found(found)


def offer_earlier_plan(incumbent: Incumbent) -> None:
    """A search seldom finds the loads that just fill the gaps between settled ones."""
    day, plan = incumbent.instance.day, incumbent.steadiness.earlier
    # Without a whole plan, an estimated limit on trucks is lifted anyway.
    limit = incumbent.instance.mode.truck_limit if incumbent.whole else None
    if plan and 0 < len(plan.tours) <= (limit or len(day.trucks)):
        incumbent.offer(declare_shortfalls(plan))


def seek_whole(
    search: Search, incumbent: Incumbent, budget: Budget, seconds: float = FIRST_PLAN.quick_seconds
) -> Found | None:
    """Cool again and again, each time twice as slowly, until a whole plan turns up."""
    instance = incumbent.instance
    if instance.by_orders and not instance.day.commitments.preferred:
        rebuilding = Rebuilding(instance, search.new_seed())
        rebuilding.construct()
        turn = budget.share(FIRST_PLAN.each_try, at_most=FIRST_PLAN.patient_seconds * instance.size)
        found = rebuilding.cool(turn, until_served=True)
        incumbent.offer_found(found)
        return found if found and found.whole else None
    for attempt in range(FIRST_PLAN.tries):
        if attempt < 2:
            cooling = replace(ANNEALING.afresh(instance.objective), firm_fleet=attempt == 1)
            run = search.start(instance, _settled_routes(instance), cooling)
        fraction = 1 if attempt == FIRST_PLAN.tries - 1 else FIRST_PLAN.each_try
        turn = budget.share(fraction, at_most=seconds * 2**attempt * instance.size)
        if attempt == 0:
            # Counted in moves, so that a busy machine does not cut the first cooling short.
            turn = turn.counted(max(FIRST_PLAN.least_effort, turn.allowance))
        if (found := run.cool(turn)) and found.whole:
            incumbent.offer_found(found)
            return found
        if budget.spent:
            break
    return None


def _settled_routes(instance: Instance) -> Routes:
    day = instance.day
    settled = day.commitments
    tours = defaultdict(list)
    for trip in sorted(settled.leading, key=lambda trip: trip.position):
        tours[trip.truck].append(trip.stop)
    for pin in settled.preferred:
        stops, shift = tours[pin.truck], day.shifts[pin.truck]
        allowed = shift.depots if stops else shift.first_depots
        if pin.truck in settled.homebound and len(stops) == len(settled.leading_of(pin.truck)):
            allowed = (shift.home,)
        stops.append(Stop(pin.order, pin.depot if pin.depot in allowed else allowed[0]))
    return instance.routes(tours)
