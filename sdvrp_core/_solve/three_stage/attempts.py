"""What to try next when stage 1's choice leaves stage 2 without an answer."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.depots import DepotChoice


class Attempt(NamedTuple):
    rail_options: frozenset[Stop] | None  # those left open to stage 1; None is all
    time_share: float
    truck_limit: int | None


def attempts(
    choice: DepotChoice, first: Mapping[str, str], truck_limit: int | None, witness: Plan | None
) -> list[Attempt]:
    """From the study's own terms to the loosest: fewer rail orders, no margin, more trucks."""
    day = choice.day
    at_rail = [Stop(*stop) for stop in first.items() if stop[1] != day.factory]
    narrowed = (
        _by_saving(choice, at_rail) if witness is None else _by_witness(choice, at_rail, witness)
    )
    choices = [None, *(kept for kept in narrowed if kept != frozenset(at_rail))]
    ladder = [Attempt(kept, day.settings.rail_time_share, truck_limit) for kept in choices]
    loosest = math.inf if any(truck.rail for truck in day.trucks) else day.settings.rail_time_share
    ladder += [Attempt(kept, loosest, truck_limit) for kept in (None, choices[-1])]
    fleet = len(day.trucks)
    if witness is None and day.settings.max_trucks == "auto" and (truck_limit or fleet) < fleet:
        a_few_more = math.ceil(1.1 * (truck_limit or fleet))
        ladder += [Attempt(None, loosest, min(fleet, a_few_more))]
        ladder += [Attempt(kept, loosest, fleet) for kept in (None, choices[-1])]
    return list(dict.fromkeys(ladder))


def _by_saving(choice: DepotChoice, at_rail: list[Stop]) -> list[frozenset[Stop]]:
    """With nothing to go by, the orders that gain least from rail return to the factory first."""
    gaining = sorted(at_rail, key=choice.saving, reverse=True)
    return [frozenset(gaining[: len(gaining) * kept // 3]) for kept in (2, 1, 0)]


def _by_witness(choice: DepotChoice, at_rail: list[Stop], witness: Plan) -> list[frozenset[Stop]]:
    """Orders for which a valid plan needs trucks without rail gear return to the factory."""
    trucks = choice.day.truck_by_name
    trips = Counter(trip.order for trip in witness.trips)
    by_road = Counter(trip.order for trip in witness.trips if not trucks[trip.truck].rail)
    doubtful = sorted(
        (stop for stop in at_rail if by_road[stop.order]),
        key=lambda stop: (-by_road[stop.order] / trips[stop.order], choice.saving(stop)),
    )
    some = frozenset(at_rail) - set(doubtful[: math.ceil(len(doubtful) / 3)])
    as_driven = {trip.stop for trip in witness.trips if not by_road[trip.order]}
    return [some, frozenset(as_driven).intersection(choice.rail_options)]
