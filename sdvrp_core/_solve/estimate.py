"""What `max_trucks = auto` costs. It is an estimate, so it yields where it would rent a truck."""

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.tuning import ANNEALING, LARGE_DAY


def weigh_estimate(search: Search, incumbent: Incumbent, budget: Budget) -> None:
    """Search once with the whole fleet."""
    day, limit = incumbent.instance.day, incumbent.instance.mode.truck_limit
    if day.settings.max_trucks != "auto" or limit in (None, len(day.trucks)) or incumbent.proven:
        return
    unlimited = incumbent.instance.in_mode(truck_limit=None)
    # Where there is no time to find a good plan afresh, the one at hand is refined.
    afresh = unlimited.size <= LARGE_DAY.size and not day.commitments.preferred
    cooling = (ANNEALING.afresh if afresh else ANNEALING.refining)(unlimited.objective)
    if (found := search.start(unlimited, incumbent.routes, cooling).cool(budget)) and found.whole:
        incumbent.offer_unlimited(unlimited.plan(found.routes))
