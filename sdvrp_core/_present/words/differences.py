"""What differs between two plans, as changes from the first to the second."""

from collections import Counter
from collections.abc import Iterator, Sequence

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import clock, listed, tonnes

_Carriers = Counter[tuple[str, str]]  # trips by (truck, depot)


def differences(before: Plan, after: Plan) -> list[str]:
    """Trucks that come or go, then orders that are served otherwise, then changed times."""
    lines = []
    if dropped := [truck for truck in before.tours if truck not in after.tours]:
        lines.append(f"No longer used: {listed(dropped, most=len(dropped))}.")
    if added := [truck for truck in after.tours if truck not in before.tours]:
        lines.append(f"Newly used: {listed(added, most=len(added))}.")
    lines += _orders(before, after)
    for truck, trips in after.tours.items():
        lines += _retimed(truck, before.tours.get(truck, ()), trips)
    return lines


def _carriers(plan: Plan) -> dict[str, _Carriers]:
    carriers: dict[str, _Carriers] = {}
    for trips in plan.tours.values():
        for trip in trips:
            carriers.setdefault(trip.order, Counter())[trip.truck, trip.depot] += 1
    return carriers


def _orders(before: Plan, after: Plan) -> Iterator[str]:
    old, new = _carriers(before), _carriers(after)
    for name, order in (before.day.order_by_name | after.day.order_by_name).items():
        was, now = old.get(name, Counter()), new.get(name, Counter())
        changes = [_moves(was - now, now - was)] if was != now else []
        kg = [plan.figures.kg_by_order.get(name, 0) for plan in (before, after)]
        if kg[0] != kg[1]:
            changes.append(
                f"gets {tonnes(kg[1])}{f' instead of {tonnes(kg[0])}' if kg[0] else ''}"
                if kg[1]
                else "gets nothing"
            )
        if name not in after.day.order_by_name:
            changes[1:] = ["is no longer ordered"]
        if changes:
            what = "Order" if name in before.day.order_by_name else "New order"
            yield f"{what} {name} for {order.customer}: {'; '.join(changes)}."


def _moves(gone: _Carriers, come: _Carriers) -> str:
    depots = {depot for _, depot in gone + come}

    def say(carriers: _Carriers) -> str:
        names = [
            truck
            + (f" from {depot}" if len(depots) > 1 else "")
            + (f" ({count} trips)" if count > 1 else "")
            for (truck, depot), count in carriers.items()
        ]
        return listed(names, most=len(names))

    if gone and come:
        return f"by {say(come)} instead of {say(gone)}"
    changed = gone or come
    trips = "a trip" if changed.total() == 1 else "trips"
    return f"{'loses' if gone else 'gains'} {trips} by {say(changed)}"


def _retimed(truck: str, old: Sequence[Trip], new: Sequence[Trip]) -> Iterator[str]:
    """The trips that a truck keeps, but at another time or with another load."""
    left = [trip for trip in old if not any(_alike(trip, other) for other in new)]
    changes = []
    for trip in new:
        if any(_alike(trip, other) for other in old):
            continue
        if (was := next((t for t in left if t.stop == trip.stop), None)) is None:
            continue
        left.remove(was)
        if was.unload_at != trip.unload_at:
            what = f"unloads {trip.order} at {clock(trip.unload_at)}"
            changes.append(f"{what} instead of {clock(was.unload_at)}")
        elif was.load_at != trip.load_at:
            what = f"loads {trip.order} at {clock(trip.load_at)}"
            changes.append(f"{what} instead of {clock(was.load_at)}")
        else:
            what = f"carries {tonnes(trip.load_kg)} of {trip.order}"
            changes.append(f"{what} instead of {tonnes(was.load_kg)}")
    if changes:
        yield f"{truck} {'; '.join(changes)}."


def _alike(one: Trip, other: Trip) -> bool:
    """The same but for the position, which shifts when a trip before it comes or goes."""
    return all(
        getattr(one, part) == getattr(other, part)
        for part in ("stop", "load_kg", "load_at", "unload_at")
    )
