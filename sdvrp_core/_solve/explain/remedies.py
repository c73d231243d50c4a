"""Changes to a day that might serve a short order, each as a ladder from small to large."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.tables import Order, Stock, Truck
from sdvrp_core._domain.words import clock, counted, tonnes

_SOME_MINUTES = range(5, 125, 5)
_MANY_MINUTES = range(10, 730, 10)
NO_TIME_LEFT = "The trucks that may serve it have no time left in their day."


class Ladder(NamedTuple):
    cause: str  # what holds the order back, if this remedy works
    rungs: Sequence[int]
    apply: Callable[[int], tuple[str, Day]]


def ladders(plan: Plan, order: Order) -> Iterator[Ladder]:
    """In the order in which a dispatcher would try them."""
    day = plan.day
    free = [t for t in day.trucks if t.truck not in day.commitments.closed]
    allowed = [truck for truck in free if day.may_serve(truck, order)]
    if not allowed:
        yield from _permissions(day, order, free)
        return
    # The truck that has the most time to spare after one more trip.
    spare = max(allowed, key=lambda truck: _spare_minutes(plan, truck, order))
    yield from _wider_window(day, order)
    yield from _higher_limits(plan, order)
    yield _more_minutes(day, [spare], _SOME_MINUTES)
    yield from _more_stock(plan, order)
    yield _more_trucks(day, max(allowed, key=lambda truck: truck.capacity_kg), range(1, 4))
    yield _more_minutes(day, [spare], _MANY_MINUTES)
    yield from fleet_ladders(plan)


def fleet_ladders(plan: Plan) -> Iterator[Ladder]:
    """Remedies that are large enough for many short orders at once."""
    day = plan.day
    yield from _higher_truck_limit(plan)
    orders = [day.order_by_name[short.order] for short in plan.unserved]
    model = max(day.trucks, key=lambda t: (sum(day.may_serve(t, o) for o in orders), t.capacity_kg))
    loads = sum(-(-short.missing_kg // model.capacity_kg) for short in plan.unserved)
    yield _more_trucks(day, model, range(1, min(loads, 200) + 1))
    yield _more_minutes(day, day.trucks, _MANY_MINUTES)


def _spare_minutes(plan: Plan, truck: Truck, order: Order) -> tuple[bool, int]:
    day = plan.day
    shift, used = day.shifts[truck.truck], plan.figures.by_truck.get(truck.truck)
    may_run = used is not None or plan.figures.trucks_used != day.settings.max_trucks
    left = shift.deadline - (used.back_at if used else shift.ready)
    missing = order.quantity_kg - plan.figures.delivered_kg[order.order]
    trips = max(1, -(-(missing - day.settings.max_remainder_kg) // truck.capacity_kg))
    return may_run, left - trips * day.round_trip_min(
        truck, order, day.usual_depot(truck.truck, order.order)
    )


def _changed(rows: tuple[Any, ...], old: Any, **changes: Any) -> tuple[Any, ...]:
    return tuple(replace(row, **changes) if row == old else row for row in rows)


def _permissions(day: Day, order: Order, free: Sequence[Truck]) -> Iterator[Ladder]:
    divisible = replace(order, exact=False)
    if order.exact and any(day.may_serve(truck, divisible) for truck in free):
        split = replace(day, orders=_changed(day.orders, order, exact=False))
        yield Ladder("", [0], lambda _: ("Let it be split into full loads (exact = no).", split))
    model = max(day.trucks, key=lambda truck: truck.capacity_kg)
    kg = max(model.capacity_kg, order.quantity_kg) if order.exact else model.capacity_kg
    unbarred = replace(model, capacity_kg=kg, barred_customers=(), barred_products=(), driver=None)
    yield _more_trucks(day, unbarred, range(1, 4), f"of {tonnes(kg)}, allowed for this order")


def _wider_window(day: Day, order: Order) -> Iterator[Ladder]:
    customer = day.customer_by_name[order.customer]

    def widened(limit: str, minutes: int) -> Day:
        def moved(row: Any) -> dict[str, int]:
            given = getattr(row, limit)
            pick = max if limit == "latest" else min
            return {} if given is None else {limit: pick(given, minutes)}

        orders = _changed(day.orders, order, **moved(order))
        customers = _changed(day.customers, customer, **moved(customer))
        return replace(day, orders=orders, customers=customers)

    opens, closes = day.window(order)
    cause = "No allowed truck is free to unload within its delivery window."
    if order.latest is not None or customer.latest is not None:
        yield Ladder(
            cause,
            [closes + minutes for minutes in _MANY_MINUTES],
            lambda until: (f"Let unloading start until {clock(until)}.", widened("latest", until)),
        )
    if opens:
        yield Ladder(
            cause,
            range(max(0, opens - 10), -1, -10),
            lambda since: (f"Let unloading start from {clock(since)}.", widened("earliest", since)),
        )


def _higher_truck_limit(plan: Plan) -> Iterator[Ladder]:
    day, limit = plan.day, plan.day.settings.max_trucks
    if isinstance(limit, int) and limit < len(day.trucks):
        yield Ladder(
            f"The day is limited to {counted(limit, 'truck')}, and they have no time left.",
            range(1, len(day.trucks) - limit + 1),
            lambda more: (
                f"{_more(more)}: raise the limit from {limit} to {limit + more}.",
                day.with_settings(max_trucks=limit + more),
            ),
        )


def _higher_limits(plan: Plan, order: Order) -> Iterator[Ladder]:
    day, settings = plan.day, plan.day.settings
    yield from _higher_truck_limit(plan)
    per_customer = settings.customer_truck_limit(plan.objective)
    if per_customer is not None and per_customer < len(day.trucks):
        yield Ladder(
            f"{order.customer} may get {counted(per_customer, 'different truck')} at most.",
            range(per_customer + 1, len(day.trucks) + 1),
            lambda most: (
                f"Allow {most} different trucks for a customer.",
                day.with_settings(max_trucks_per_customer=most),
            ),
        )
    surplus = settings.surplus_limit(plan.objective)
    if surplus is not None and not order.exact:
        largest = max(truck.capacity_kg for truck in day.trucks)
        too_much = f"The trucks with time left would bring more than {tonnes(surplus)} too much."
        if not settings.part_loads:
            cut = (
                "Allow part loads in the settings (part_loads).",
                day.with_settings(part_loads=True),
            )
            yield Ladder(too_much, [0], lambda _: cut)
        yield Ladder(
            too_much,
            range(surplus + 500, largest + 500, 500),
            lambda kg: (f"Allow a surplus of {tonnes(kg)}.", day.with_settings(max_surplus_kg=kg)),
        )
    if driving := settings.max_daily_driving_min:
        yield Ladder(
            "The trucks that may serve it have reached their daily driving limit.",
            _MANY_MINUTES,
            lambda more: (
                f"{more} more minutes of driving a day.",
                day.with_settings(max_daily_driving_min=driving + more),
            ),
        )


def _more_minutes(day: Day, trucks: Sequence[Truck], rungs: Sequence[int]) -> Ladder:
    drivers = {truck.driver for truck in trucks}
    who = trucks[0].truck if len(trucks) == 1 else "every truck"

    def longer(row: Any, concerned: bool, more: int) -> Any:
        if not concerned or row.available_min is None:
            return row
        return replace(row, available_min=row.available_min + more)

    def apply(more: int) -> tuple[str, Day]:
        return f"{more} more minutes for {who}.", replace(
            day,
            trucks=tuple(longer(truck, truck in trucks, more) for truck in day.trucks),
            drivers=tuple(longer(row, row.driver in drivers, more) for row in day.drivers),
        )

    return Ladder(NO_TIME_LEFT, rungs, apply)


def _more_stock(plan: Plan, order: Order) -> Iterator[Ladder]:
    day = plan.day
    truck = next((t for t in day.trucks if t.rail and day.may_serve(t, order)), None)
    if truck is None:
        return
    depot = min(day.depot_by_name, key=lambda depot: day.round_trip_min(truck, order, depot))
    if depot not in day.rail_depots:
        return
    of_product = f" of {order.product}" if order.product else ""

    def apply(kg: int) -> tuple[str, Day]:
        more = Stock(depot=depot, product=order.product, quantity_kg=kg)
        return f"{tonnes(kg)} more{of_product} at {depot}.", replace(day, stock=(*day.stock, more))

    cause = (
        f"The stock{of_product} at {depot} runs out, and the factory is too far for the time left."
    )
    yield Ladder(cause, range(1000, order.quantity_kg + truck.capacity_kg, 1000), apply)


def _more_trucks(day: Day, model: Truck, rungs: Sequence[int], kind: str = "") -> Ladder:
    def apply(more: int) -> tuple[str, Day]:
        copies = [
            replace(model, truck=f"{model.truck}\0{n}", preloaded=None, first_order=None)
            for n in range(more)
        ]
        larger = replace(day, trucks=(*day.trucks, *copies))
        text = f"{_more(more)} {kind or f'like {model.truck}'}"
        limit = day.settings.max_trucks
        if isinstance(limit, int):
            larger = larger.with_settings(max_trucks=limit + more)
            text += f", with the limit on trucks raised to {limit + more}"
        return f"{text}.", larger

    return Ladder(NO_TIME_LEFT, rungs, apply)


def _more(trucks: int) -> str:
    return "One more truck" if trucks == 1 else f"{trucks} more trucks"
