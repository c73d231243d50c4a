"""Changes to a day that serve short orders: as data, in words, and applied."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any, Literal

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Stock, Truck
from sdvrp_core._domain.words import clock, counted, listed, tonnes

# Most are named for the column or the setting that they change.
OfOrder = Literal[
    "earliest", "latest", "closed", "finish_by", "min_gap_min", "max_gap_min", "exact", "priority"
]
OfPlace = Literal["bays", "loading_from", "loading_until", "loading_closed", "products", "stock"]
OfTruck = Literal["latest_start", "available_min", "first_order", "preloaded", "trucks"]
OfSettings = Literal[
    "max_trucks",
    "max_trucks_per_customer",
    "max_surplus_kg",
    "max_daily_driving_min",
    "part_loads",
    "reserve_min",
]
Kind = Literal[OfOrder, OfPlace, OfTruck, OfSettings, "trucks_for"]
ADDS_TRUCKS = ("trucks", "trucks_for")
_LOWERED = ("earliest", "loading_from", "min_gap_min", "reserve_min")
_ORDINALS = {2: "second", 3: "third", 4: "fourth", 5: "fifth", 6: "sixth"}


@dataclass(frozen=True)
class Change:
    kind: Kind
    target: str = ""  # an order, place or truck; empty for a setting, and for every truck
    amount: int = 0  # the new value; what is added, for stock, available_min and trucks
    product: str = ""


@dataclass(frozen=True, kw_only=True)
class Remedy:
    """For a whole day. With these changes a checked plan serves every order but `leaves`."""

    changes: tuple[Change, ...]
    leaves: tuple[str, ...] = ()


def combined(changes: Iterable[Change]) -> tuple[Change, ...]:
    """One change for each thing changed: the one that goes furthest. Stock adds up."""
    kept: dict[Change, int] = {}
    for change in changes:
        key, amount = replace(change, amount=0), change.amount
        if key in kept:
            pick = min if change.kind in _LOWERED else max
            amount = kept[key] + amount if change.kind == "stock" else pick(kept[key], amount)
        kept[key] = amount
    return tuple(replace(key, amount=amount) for key, amount in kept.items())


def apply_changes(day: Day, changes: Iterable[Change]) -> Day:
    """The day as a user who follows the remedy would leave it."""
    for change in changes:
        day = _applied(day, change)
    return day


def _applied(day: Day, change: Change) -> Day:
    kind, name, amount = change.kind, change.target, change.amount
    match kind:
        case "earliest" | "latest" | "closed":
            pick = min if kind == "earliest" else max

            def wider(row: Any) -> dict[str, Any]:
                given = getattr(row, kind)
                return {kind: () if kind == "closed" else given and pick(given, amount)}

            day = _edited(day, "customer", day.order_by_name[name].customer, wider)
            return _edited(day, "order", name, wider)
        case "finish_by" | "min_gap_min" | "max_gap_min" | "priority" | "exact":
            return _edited(day, "order", name, lambda _: {kind: kind != "exact" and amount})
        case "bays":
            table = "depot" if name in day.depot_by_name else "customer"
            return _edited(day, table, name, lambda _: {"bays": amount})
        case "loading_from" | "loading_until":
            column = "earliest" if kind == "loading_from" else "latest"
            return _edited(day, "depot", name, lambda _: {column: amount})
        case "loading_closed":
            return _edited(day, "depot", name, lambda _: {"closed": ()})
        case "products":
            made = (*day.depot_by_name[name].products, change.product)
            return _edited(day, "depot", name, lambda _: {"products": made})
        case "stock":
            more = Stock(depot=name, product=change.product, quantity_kg=amount)
            return replace(day, stock=(*day.stock, more))
        case "latest_start":
            return _edited(
                day, "truck", name, lambda t: {kind: max(t.latest_start or t.start, amount)}
            )
        case "available_min":

            def longer(row: Any) -> dict[str, Any]:
                return {} if row.available_min is None else {kind: row.available_min + amount}

            if not name or day.truck_by_name[name].driver:
                driver = name and day.truck_by_name[name].driver
                day = _edited(day, "driver", driver or "", longer)
            return _edited(day, "truck", name, longer)
        case "first_order" | "preloaded":
            return _edited(day, "truck", name, lambda _: {kind: None})
        case "trucks" | "trucks_for":
            model, taken = _model(day, change), day.truck_by_name
            names = (new for n in count(1) if (new := f"Extra {n}") not in taken)
            copies = (replace(model, truck=new) for new in islice(names, amount))
            return replace(day, trucks=(*day.trucks, *copies))
        case _:
            return day.with_settings(**{kind: kind == "part_loads" or amount})


def _edited(day: Day, key: str, name: str, columns: Callable[[Any], dict[str, Any]]) -> Day:
    """The row of this name changed, or with no name every row."""
    rows: Any = tuple(
        replace(row, **columns(row)) if name in ("", getattr(row, key)) else row
        for row in getattr(day, f"{key}s")
    )
    return replace(day, **{f"{key}s": rows})


def fleet_model(trucks: Iterable[Truck]) -> Truck:
    """The one to have more of: an own truck before a rented one, then the largest."""
    return max(trucks, key=lambda t: (not t.rented, t.capacity_kg, t.available_min))


def _model(day: Day, change: Change) -> Truck:
    """What an added truck is like. `_differences` tells the user all that this changes."""
    if change.kind == "trucks":
        truck = day.truck_by_name[change.target]
    else:
        order, truck = day.order_by_name[change.target], fleet_model(day.trucks)
        kg = max(truck.capacity_kg, order.quantity_kg * order.exact)
        truck = replace(truck, capacity_kg=kg, barred_customers=(), barred_products=())
    return replace(truck, driver=None, preloaded=None, first_order=None)


def _differences(day: Day, added: Truck) -> list[str]:
    """From the truck that it is modelled on, with that one's rows in other tables."""
    name = added.truck
    truck, shift = day.truck_by_name[name], day.shifts[name]
    differs = {
        f"of {tonnes(added.capacity_kg)}": added.capacity_kg != truck.capacity_kg,
        "allowed at every site": shift.barred_customers and not added.barred_customers,
        "allowed every product": shift.barred_products and not added.barred_products,
        "starting empty": truck.preloaded is not None,
        "with no first order": truck.first_order is not None,
        "with no tasks": shift.tasks,
        "with the usual handling times": any(row.truck == name for row in day.handling),
        f"with a driver of its own for {added.available_min} min": truck.driver,
    }
    return [words for words, holds in differs.items() if holds]


def described(day: Day, change: Change) -> str:
    """A thing to have, or an order that begins with "let", "allow" or "give"."""
    return _named(day, change) + _other_rows(day, change)


def _other_rows(day: Day, change: Change) -> str:
    """What someone who edits the tables must change besides the row that is named."""
    if change.kind in ("earliest", "latest", "closed"):
        if _applied(day, change).customers != day.customers:
            return f", in the hours of its customer {day.order_by_name[change.target].customer} too"
    elif change.kind == "available_min" and _applied(day, change).drivers != day.drivers:
        return " and its driver"
    return ""


def _named(day: Day, change: Change) -> str:
    name, amount, time = change.target, change.amount, clock(change.amount)
    who, product = name or "every truck", change.product or "the product"
    if change.kind in ADDS_TRUCKS:
        trucks = "one more truck" if amount == 1 else f"{amount} more trucks"
        model, each = _model(day, change), "each " * (amount > 1)
        but = listed(differences := _differences(day, model), most=len(differences))
        return f"{trucks} like {model.truck}" + f" (but {each}{but})" * bool(but)
    if change.kind == "bays":
        one_more = amount - 1 == day.bays(name) and amount in _ORDINALS
        return f"a {_ORDINALS[amount]} bay at {name}" if one_more else f"{amount} bays at {name}"
    return {
        "earliest": f"let order {name} start unloading from {time}",
        "latest": f"let order {name} start unloading until {time}",
        "closed": f"let order {name} unload while its site is now closed (closed)",
        "finish_by": f"let order {name} finish by {time} (finish_by)",
        "min_gap_min": f"let the loads of order {name} come {amount} min apart (min_gap_min)",
        "max_gap_min": f"allow {amount} min between the loads of order {name} (max_gap_min)",
        "exact": f"let order {name} be split into full loads (exact = no)",
        "priority": f"give order {name} priority {amount}",
        "loading_from": f"let {name} start loading from {time}",
        "loading_until": f"let {name} start loading until {time}",
        "loading_closed": f"let {name} load while it is now closed (closed)",
        "products": f"let {name} make {product}",
        "stock": f"{tonnes(amount)} more of {product} at {name}",
        "latest_start": f"let {who} start as late as {time} (latest_start)",
        "available_min": f"{amount} more minutes for {who}",
        "first_order": f"let {name} start with any order (first_order)",
        "preloaded": f"let {name} start empty (preloaded)",
        "max_trucks": f"allow {counted(amount, 'truck')} for the day (max_trucks)",
        "max_trucks_per_customer": f"allow {amount} different trucks for a customer "
        "(max_trucks_per_customer)",
        "max_surplus_kg": f"allow a surplus of {tonnes(amount)} (max_surplus_kg)",
        "max_daily_driving_min": f"allow {amount} min of driving a day (max_daily_driving_min)",
        "part_loads": "allow part loads (part_loads)",
        "reserve_min": f"a reserve of only {amount} min (reserve_min)"
        if amount
        else "no reserve (reserve_min = 0)",
    }[change.kind]
