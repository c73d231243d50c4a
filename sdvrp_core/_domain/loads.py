"""How much each trip carries: full loads, and the one lighter load that `part_loads` allows."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice, product

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.trip import Stop

Slot = tuple[str, int]  # a truck, and the index of a trip in its tour
_MOST_CHOICES = 2000


def assign_loads(day: Day, tours: Mapping[str, Sequence[Stop]]) -> dict[Slot, int]:
    loads = {
        (truck, index): day.full_load_kg(day.truck_by_name[truck], day.order_by_name[stop.order])
        for truck, stops in tours.items()
        for index, stop in enumerate(stops)
    }
    settled = {(trip.truck, trip.position - 1): trip for trip in day.commitments.leading}
    already_light = set()
    for slot, trip in settled.items():
        if slot in loads and tours[slot[0]][slot[1]] == trip.stop:
            if trip.load_kg < loads[slot]:
                already_light.add(trip.order)
            loads[slot] = trip.load_kg
    if not day.settings.part_loads:
        return loads

    # Each order's largest load at each rail depot, and elsewhere, could be its part load.
    options: dict[str, dict[str | None, Slot]] = defaultdict(dict)
    for slot in sorted(loads, key=lambda slot: (loads[slot], slot[1])):
        order, depot = tours[slot[0]][slot[1]]
        fixed = slot in settled or day.is_preload(slot[0], slot[1] + 1)
        if not (fixed or order in already_light or day.order_by_name[order].exact):
            options[order][depot if depot in day.rail_depots else None] = slot
    choices = []
    for by_depot in options.values():
        at_rail = [slot for depot, slot in by_depot.items() if depot is not None]
        choices.append(at_rail or list(by_depot.values()))
    # Orders that draw on two rail depots are rare; stock decides where their part load is.
    best, least = loads, None
    for choice in islice(product(*choices), _MOST_CHOICES):
        lighter, overdrawn = _lightened(day, tours, loads, choice)
        if least is None or overdrawn < least:
            best, least = lighter, overdrawn
        if not overdrawn:
            break
    return best


def _lightened(
    day: Day, tours: Mapping[str, Sequence[Stop]], full: Mapping[Slot, int], chosen: Sequence[Slot]
) -> tuple[dict[Slot, int], int]:
    """Take each surplus off, and then the allowed remainder where stock runs out."""
    loads = dict(full)
    delivered: Counter[str] = Counter()
    overdrawn: Counter[tuple[str, str]] = Counter({key: -kg for key, kg in day.stock_kg.items()})

    def book(slot: Slot, kg: int) -> None:
        order, depot = tours[slot[0]][slot[1]]
        delivered[order] += kg
        if depot in day.rail_depots and not day.is_preload(slot[0], slot[1] + 1):
            overdrawn[depot, day.order_by_name[order].product] += kg

    for slot, kg in loads.items():
        book(slot, kg)
    for for_stock in (False, True):
        for slot in chosen:
            name, depot = tours[slot[0]][slot[1]]
            order = day.order_by_name[name]
            spare = delivered[name] - order.quantity_kg
            if for_stock:
                spare = min(delivered[name] - day.needed_kg(order), overdrawn[depot, order.product])
            spared = max(0, min(spare, loads[slot] - 1))
            loads[slot] -= spared
            book(slot, -spared)
    return loads, sum(kg for kg in overdrawn.values() if kg > 0)
