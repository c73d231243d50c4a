"""Changes to a day that might serve short orders, each as a ladder from small to large."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sdvrp_core._domain.bays import peak, stays
from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.remedy import Change, Kind, fleet_model
from sdvrp_core._domain.tables import Order, Truck
from sdvrp_core._domain.words import counted, tonnes
from sdvrp_core._solve.tuning import REMEDIES

_SOME_MINUTES = range(5, 125, 5)
_MANY_MINUTES = range(10, 730, 10)
Changes = tuple[Change, ...]


class Ladder(NamedTuple):
    rungs: Sequence[Changes]
    cause: str = ""  # what holds an order back, if no plan serves it and this remedy does
    aids: Sequence[Sequence[Changes]] = ()  # ladders that go with it, each as low as will do


def _ladder(
    kind: Kind, target: str = "", amounts: Iterable[int] = (0,), cause: str = "", product: str = ""
) -> Ladder:
    return Ladder([(Change(kind, target, amount, product),) for amount in amounts], cause)


def _later(time: int) -> list[int]:
    return [time + minutes for minutes in _MANY_MINUTES]


def _down_from(amount: int, step: int) -> list[int]:
    return [*range(amount - step, 0, -step), 0] if amount else []


def ladders(plan: Plan, order: Order) -> Iterator[Ladder]:
    """In the order in which a dispatcher would try them."""
    day = plan.day
    free = [t for t in day.trucks if t.truck not in day.commitments.closed]
    allowed = [truck for truck in free if day.may_serve(truck, order)]
    if not allowed:
        if order.exact and any(day.may_serve(t, replace(order, exact=False)) for t in free):
            yield _ladder("exact", order.order)
        yield from _larger_fleet(plan, [order])
        return
    # The truck that has the most time to spare after one more trip.
    spare = max(allowed, key=lambda truck: _spare_minutes(plan, truck, order))
    yield from _no_duties(plan, allowed)
    if not any(day.supplies(factory, order.product) for factory in day.factories):
        yield from _more_supply(day, order, spare)
    yield from _later_start(day, order, spare.truck)
    yield from _easier_order(day, order)
    yield from _higher_limits(plan, order.customer)
    yield from _more_surplus(plan, order)
    depots = [depot for depot in day.depot_by_name if day.supplies(depot, order.product)]
    yield from _more_bays(plan, [order.customer, *depots])
    yield from _longer_depot_hours(day, depots)
    yield from _looser_settings(day)
    yield _ladder("available_min", spare.truck, _SOME_MINUTES)
    if any(day.supplies(factory, order.product) for factory in day.factories):
        yield from _more_supply(day, order, spare)
    yield from _later_start(day, order, "")
    yield from _larger_fleet(plan, [order])
    yield longer_days(spare.truck)
    yield longer_days()


def ladders_for_all(plan: Plan, orders: Sequence[Order]) -> Iterator[Ladder]:
    """Remedies that are large enough for many short orders at once."""
    yield from _higher_limits(plan, "a customer")
    yield from _more_bays(plan, list(plan.day.depot_by_name))
    yield from _larger_fleet(plan, orders)


def longer_days(truck: str = "") -> Ladder:
    """The last resort, since it may ask for more hours than anybody can work."""
    return _ladder("available_min", truck, _MANY_MINUTES)


def is_last_resort(change: Change) -> bool:
    return change.kind == "available_min" and change.amount > _SOME_MINUTES[-1]


def _spare_minutes(plan: Plan, truck: Truck, order: Order) -> tuple[bool, int]:
    day = plan.day
    shift, used = day.shifts[truck.truck], plan.figures.by_truck.get(truck.truck)
    may_run = used is not None or plan.figures.trucks_used != day.settings.max_trucks
    left = shift.deadline - (used.back_at if used else shift.ready)
    missing = order.quantity_kg - plan.figures.kg_by_order[order.order]
    trips = max(1, -(-(missing - day.settings.max_remainder_kg) // truck.capacity_kg))
    depot = day.usual_depot(truck.truck, order.order)
    may_run &= truck.truck not in plan.idle_trucks
    return may_run, left - trips * day.round_trip_min(truck, order, depot)


def _no_duties(plan: Plan, allowed: Sequence[Truck]) -> Iterator[Ladder]:
    """Free the trucks that a first order or a preload keeps at home, one more on each rung."""
    freed: Changes = ()
    rungs = []
    for truck in allowed:
        if truck.truck in plan.idle_trucks:
            if truck.first_order is not None:
                freed += (Change("first_order", truck.truck),)
                rungs.append(freed)
            if truck.preloaded is not None:
                freed += (Change("preloaded", truck.truck),)
                rungs.append(freed)
    yield Ladder(rungs, "A truck that could serve it is held by its first order or its preload.")


def _later_start(day: Day, order: Order, truck: str) -> Iterator[Ladder]:
    concerned = [day.truck_by_name[truck]] if truck else day.trucks
    start = min(row.latest_start or row.start for row in concerned)
    depots = [depot for depot in day.factories if day.supplies(depot, order.product)]
    loading = min((day.loading_hours(depot).start for depot in depots), default=0)
    last = max(day.window(order).start, loading, *(span.end for span in day.closed(order)))
    cause = "The trucks' shifts end too early for it."
    yield _ladder("latest_start", truck, range(start // 15 * 15 + 15, last + 15, 15), cause)


def _easier_order(day: Day, order: Order) -> Iterator[Ladder]:
    name, (opens, closes) = order.order, day.window(order)
    if order.max_gap_min is not None:
        wider = [order.max_gap_min + minutes for minutes in (*_SOME_MINUTES, 180, 240, 480)]
        cause = f"The trucks cannot keep its loads within {order.max_gap_min} min of each other."
        yield _ladder("max_gap_min", name, wider, cause)
    if order.finish_by is not None:
        cause = "The trucks cannot finish it in time (finish_by)."
        yield _ladder("finish_by", name, _later(order.finish_by), cause)
    cause = "No allowed truck is free to unload within its delivery window."
    if closes < NEVER:
        yield _ladder("latest", name, _later(closes), cause)
    yield _ladder("earliest", name, _down_from(opens, 10), cause)
    cause = "Its loads must be too far apart for the time there is (min_gap_min)."
    yield _ladder("min_gap_min", name, _down_from(order.min_gap_min or 0, 5), cause)
    if day.closed(order):
        yield _ladder("closed", name, cause="The site is closed when a truck could be there.")


def _higher_limits(plan: Plan, customer: str) -> Iterator[Ladder]:
    day, settings = plan.day, plan.day.settings
    if (limit := settings.hard_truck_limit) is not None:
        cause = f"The day is limited to {counted(limit, 'truck')} (max_trucks)."
        yield _ladder("max_trucks", "", range(limit + 1, len(day.trucks) + 1), cause)
    if (limit := settings.customer_truck_limit(plan.objective)) is not None:
        trucks = counted(limit, "different truck")
        cause = f"Only {trucks} may serve {customer} (max_trucks_per_customer)."
        smallest = min(truck.capacity_kg for truck in day.trucks)
        loads = -(-max(short.missing_kg for short in plan.unserved) // smallest)
        most = min(len(day.trucks), limit + loads)
        yield _ladder("max_trucks_per_customer", "", range(limit + 1, most + 1), cause)


def _more_surplus(plan: Plan, order: Order) -> Iterator[Ladder]:
    surplus = plan.day.settings.surplus_limit(plan.objective)
    if surplus is not None and not order.exact:
        largest = max(truck.capacity_kg for truck in plan.day.trucks)
        cause = f"The trucks that could serve it would bring more than {tonnes(surplus)} too much."
        if not plan.day.settings.part_loads:
            yield _ladder("part_loads")
        yield _ladder("max_surplus_kg", "", range(surplus + 500, largest + 500, 500), cause)


def _more_bays(plan: Plan, places: Sequence[str]) -> Iterator[Ladder]:
    day, spans = plan.day, stays(plan.day, plan.trips)
    for place in places:
        bays = day.bays(place)
        # An order that gets nothing has no trucks at its site to show that the bays are full.
        if bays and (place not in day.depot_by_name or peak(spans[place]).trucks >= bays):
            cause = f"{place} has only {counted(bays, 'bay')}."
            yield _ladder("bays", place, range(bays + 1, 2 * bays + 4), cause)


def _longer_depot_hours(day: Day, depots: Sequence[str]) -> Iterator[Ladder]:
    for depot in depots:
        opens, closes = day.loading_hours(depot)
        cause = f"The loading hours of {depot} are too short."
        if closes < NEVER:
            yield _ladder("loading_until", depot, _later(closes), cause)
        if opens > min(truck.start for truck in day.trucks):
            yield _ladder("loading_from", depot, _down_from(opens, 10), cause)
        if day.depot_by_name[depot].closed:
            yield _ladder("loading_closed", depot, cause=cause)


def _looser_settings(day: Day) -> Iterator[Ladder]:
    reserve = day.settings.reserve_min
    cause = f"The reserve of {reserve} min leaves the trucks too little time (reserve_min)."
    yield _ladder("reserve_min", "", _down_from(reserve, 5), cause)
    if driving := day.settings.max_daily_driving_min:
        cause = "The daily driving limit is too low for it (max_daily_driving_min)."
        yield _ladder("max_daily_driving_min", "", _later(driving), cause)


def _more_supply(day: Day, order: Order, spare: Truck) -> Iterator[Ladder]:
    product = order.product or "its product"
    truck = next((t for t in day.trucks if t.rail and day.may_serve(t, order)), None)
    if truck and day.rail_depots:
        depot = min(day.rail_depots, key=lambda depot: day.round_trip_min(truck, order, depot))
        amounts = range(1000, order.quantity_kg + truck.capacity_kg, 1000)
        cause = f"There is too little of {product} at {depot}, and no time to fetch it elsewhere."
        yield _ladder("stock", depot, amounts, cause, order.product)
    others = [depot for depot in day.factories if not day.supplies(depot, order.product)]
    for depot in sorted(others, key=lambda depot: day.round_trip_min(spare, order, depot))[:2]:
        cause = f"{depot} does not make {product}, and there is no time to fetch it elsewhere."
        yield _ladder("products", depot, cause=cause, product=order.product)


def _larger_fleet(plan: Plan, orders: Sequence[Order]) -> Iterator[Ladder]:
    day = plan.day
    free = [t for t in day.trucks if t.truck not in day.commitments.closed]
    if barred := [o for o in orders if not any(day.may_serve(t, o) for t in free)]:
        largest = max(barred, key=lambda order: order.quantity_kg * order.exact)
        models = {Change("trucks_for", largest.order): fleet_model(day.trucks)}
    else:
        serves = {t.truck: sum(day.may_serve(t, o) for o in orders) for t in day.trucks}
        best = max(serves.values())
        able = [truck for truck in day.trucks if serves[truck.truck] == best]
        longest = max(able, key=lambda truck: truck.available_min)
        usual = fleet_model(able)
        trucks = [usual] + [longest] * (longest.available_min > usual.available_min)
        models = {Change("trucks", truck.truck): truck for truck in trucks}
    for change, model in models.items():
        more = _more_trucks(day, change, _loads(plan, orders, model))
        yield more
        if aids := list(_room_for_trucks(plan, orders, model)):
            yield more._replace(aids=aids)


def _room_for_trucks(
    plan: Plan, orders: Sequence[Order], model: Truck
) -> Iterator[Sequence[Changes]]:
    """More trucks may be of no use without more bays, or a higher limit for a customer."""
    day = plan.day
    for depot in day.factories:
        if bays := day.bays(depot):
            yield _ladder("bays", depot, range(bays + 1, 2 * bays + 1)).rungs
    if (limit := day.settings.customer_truck_limit(plan.objective)) is not None:
        loads: Counter[str] = Counter()
        for order in orders:
            loads[order.customer] += _loads(plan, [order], model)
        higher = range(limit + 1, limit + max(1, *loads.values()) + 1)
        yield _ladder("max_trucks_per_customer", "", higher).rungs


def _loads(plan: Plan, orders: Iterable[Order], truck: Truck) -> int:
    """That these orders lack."""
    delivered = plan.figures.kg_by_order
    return sum(-(-(o.quantity_kg - delivered[o.order]) // truck.capacity_kg) for o in orders)


def _more_trucks(day: Day, added: Change, most: int) -> Ladder:
    limit = day.settings.hard_truck_limit
    rungs: list[Changes] = []
    for more in range(1, min(max(most, 2), REMEDIES.most_trucks) + 1):
        raised = () if limit is None else (Change("max_trucks", "", limit + more),)
        rungs.append((replace(added, amount=more), *raised))
    return Ladder(rungs)
