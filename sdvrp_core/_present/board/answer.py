"""What a change to a plan has cost, in one line."""

from collections import Counter
from collections.abc import Iterator

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.rules import short_orders
from sdvrp_core._domain.words import counted, hours, listed, tonnes
from sdvrp_core._present.words.amounts import kilograms, money


def cost_of(before: Plan, after: Plan) -> str:
    """Such as "+12 min, one more truck at Marti Bau"."""
    minutes = after.figures.duration_min - before.figures.duration_min
    parts = [
        f"{_sign(minutes)}{hours(abs(minutes))}" if minutes else "Same total time",
        *_objective(before, after),
        *_visitors(before, after),
        *_fleet(before, after),
        *_shortfalls(before, after),
        *_bystanders(before, after),
    ]
    return ", ".join(parts)


def new_faults(before: Plan, after: Plan) -> list[str]:
    known = {violation.message for violation in before.violations}
    return [violation.message for violation in after.violations if violation.message not in known]


def replanned(before: Plan, after: Plan) -> str:
    """A trip that stays on its truck may still reach its customer hours later."""
    old, new = (Counter((trip.truck, trip.stop) for trip in p.trips) for p in (before, after))
    text = f"Replanned, with {counted((new - old).total(), 'trip')} moved or added"
    if shifts := list(_shifts(before, after)):
        by = f"{'up to ' * (len(shifts) > 1)}{hours(max(shifts))}"
        text += f", and {counted(len(shifts), 'delivery', 'deliveries')} shifted by {by}"
    return f"{text}."


def _shifts(before: Plan, after: Plan) -> Iterator[int]:
    """By how many minutes each trip that keeps its truck and depot unloads earlier or later."""
    for truck, tour in after.tours.items():
        for stop in {trip.stop for trip in tour}:
            old, new = (
                {trip.unload_at for trip in trips if trip.stop == stop}
                for trips in (before.tours.get(truck, ()), tour)
            )
            pairs = zip(sorted(old - new), sorted(new - old), strict=False)
            yield from (abs(now - was) for was, now in pairs)


def _sign(amount: float) -> str:
    return "+" if amount > 0 else "−"


def _more(change: int, noun: str) -> str:
    word = "more" if change > 0 else "fewer"
    return f"one {word} {noun}" if abs(change) == 1 else f"{abs(change)} {word} {noun}s"


def _objective(before: Plan, after: Plan) -> Iterator[str]:
    old, new = before.figures, after.figures
    if old.cost is not None and new.cost is not None and (cost := round(new.cost - old.cost)):
        yield f"{_sign(cost)}{money(abs(cost), after.day.settings.currency)}"
    if after.objective == "co2" and (kg := round((new.co2_kg or 0) - (old.co2_kg or 0))):
        yield f"{_sign(kg)}{kilograms(abs(kg))} of CO2"


def _visitors(before: Plan, after: Plan) -> Iterator[str]:
    old, new = before.figures.trucks_at, after.figures.trucks_at
    customers: dict[int, list[str]] = {}
    for name in new:
        # A customer's first truck is no further one.
        if name in old and (change := len(new[name]) - len(old[name])):
            customers.setdefault(change, []).append(name)
    for change, names in sorted(customers.items(), reverse=True):
        yield f"{_more(change, 'truck')} at {listed(names, most=3)}"


def _fleet(before: Plan, after: Plan) -> Iterator[str]:
    rented = after.figures.trucks_rented - before.figures.trucks_rented
    if own := after.figures.trucks_used - before.figures.trucks_used - rented:
        yield f"{_more(own, 'own truck' if rented else 'truck')} in use"
    if rented:
        yield _more(rented, "rented truck")


def _shortfalls(before: Plan, after: Plan) -> Iterator[str]:
    old, new = (short_orders(plan.day, plan.figures.kg_by_order) for plan in (before, after))
    worse = [order for order, kg in new.items() if kg != old.get(order)]
    if len(worse) > 2:
        yield f"{counted(len(new), 'order')} short by {tonnes(sum(new.values()))} in all"
    else:
        yield from (f"order {order} short by {tonnes(new[order])}" for order in worse)
    if served := [order for order in old if order not in new and order in after.day.order_by_name]:
        yield f"{'order' if len(served) == 1 else 'orders'} {listed(served, most=3)} now served"


def _bystanders(before: Plan, after: Plan) -> Iterator[str]:
    """Trucks whose drivers need a new run sheet although their trips are the same."""
    retimed = [
        truck
        for truck, trips in after.tours.items()
        if [t.stop for t in trips] == [t.stop for t in before.tours.get(truck, ())]
        and [(t.load_at, t.unload_at) for t in trips]
        != [(t.load_at, t.unload_at) for t in before.tours[truck]]
    ]
    if retimed:
        yield f"new times for {listed(retimed, most=4)}"
