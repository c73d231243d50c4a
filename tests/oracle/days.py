"""Seeded tiny days that put every rule in play. Most have a whole plan."""

import math
from dataclasses import replace
from random import Random

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.tables import (
    Customer,
    Depot,
    Driver,
    Handling,
    Order,
    Product,
    Stock,
    Task,
    Travel,
    Truck,
)
from tests.oracle.extras import with_clock_rules, with_commitments

PRODUCTS = ("Cement", "Lime")
PRIORITIES = (-3, 0, 0.25, 0.5, 1, 2, 2.001, 40, 1_000_000)


def random_day(seed, *, timed=False, pins=False):
    """`timed` adds windows, breaks, daily driving and timed tasks; `pins` adds commitments."""
    rng = Random(seed)
    orders = _orders(rng)
    customers = [
        Customer(customer=name, unload_min=rng.randint(25, 40))
        for name in dict.fromkeys(order.customer for order in orders)
    ]
    depots = [Depot(depot="Factory", kind="factory", load_min=rng.choice([15, 20, 25]))]
    depots += [
        Depot(depot=f"Rail{n + 1}", kind="rail", load_min=rng.choice([15, 20, 30]))
        for n in range(rng.choice([0, 1, 1, 1, 2, 2]))
    ]
    trucks = [_truck(rng, n, orders) for n in range(rng.choice([2, 3, 3, 3, 3]))]
    day = Day(
        name=f"random {seed}",
        orders=tuple(orders),
        customers=tuple(customers),
        depots=tuple(depots),
        trucks=tuple(trucks),
        drivers=tuple(_driver(rng, truck, orders) for truck in trucks if truck.driver),
        stock=tuple(
            Stock(depot=depot.depot, product=product, quantity_kg=rng.randint(15, 60) * 1000)
            for depot in depots[1:]
            for product in PRODUCTS
            if rng.random() < 0.8
        ),
        products=(Product(product="Lime", handling_factor=rng.choice([1, 1.25])),),
        handling=_handling(rng, [depots[0].depot, depots[-1].depot, orders[0].customer]),
        tasks=tuple(
            Task(truck=truck.truck, minutes=rng.randint(10, 40), when=rng.choice(["start", "end"]))
            for truck in trucks
            if rng.random() < 0.2
        ),
        travel=tuple(_travel(rng, depots, customers)),
        settings=_settings(rng, len(trucks)),
    )
    if timed:
        day = with_clock_rules(day, rng)
    if pins:
        day = with_commitments(day, rng)
    return _with_a_level_each(day, rng) if rng.random() < 0.4 else day


def small_orders_day(seed, *, scarce=False):
    """Five or six orders of one trip each, with a priority each, under `max_trucks = auto`.

    They weigh so little that the estimate of the fleet is low, while each truck is quick at a
    customer of its own. With `scarce`, two trucks have no time for them all.
    """
    rng = Random(seed)
    orders = [
        Order(order=f"O{n}", customer=name, quantity_kg=rng.randint(2, 11) * 1000, exact=True)
        for n, name in enumerate("ABCDEF" if scarce else "ABCDE", 1)
    ]
    customers = [Customer(customer=o.customer, unload_min=rng.randint(35, 55)) for o in orders]
    depots = [Depot(depot="Factory", kind="factory")]
    hours = (14, 32) if scarce else (30, 38)
    trucks = [
        replace(_truck(rng, n % 3, orders), truck=f"T{n + 1}", driver=None, preloaded=None)
        for n in range(2 if scarce else 4)
    ]
    day = Day(
        name=f"small orders {seed}",
        orders=tuple(orders),
        customers=tuple(customers),
        depots=tuple(depots),
        trucks=tuple(replace(t, available_min=rng.randint(*hours) * 10) for t in trucks),
        handling=tuple(
            Handling(location=row.customer, truck=truck.truck, minutes=rng.randint(10, 30))
            for truck, row in zip(trucks, customers, strict=False)
        ),
        travel=tuple(_travel(rng, depots, customers)),
    )
    return _with_a_level_each(day, rng)


def _with_a_level_each(day, rng):
    levels = rng.sample(PRIORITIES, len(day.orders))
    orders = (replace(o, priority=level) for o, level in zip(day.orders, levels, strict=True))
    return replace(day, orders=tuple(orders))


def _orders(rng):
    orders = []
    for n, most_tonnes in enumerate([56, 38, 26, 24][: rng.choice([2, 2, 3, 3, 3, 4])]):
        exact = rng.random() < 0.18
        tonnes = rng.randint(4, 24) if exact else rng.randint(20, most_tonnes)
        if not exact and rng.random() < 0.05:
            tonnes = 4  # within the remainder, and still owed a trip
        orders.append(
            Order(
                order=f"O{n + 1}",
                customer=rng.choice("ABC"),
                product=rng.choice([*PRODUCTS, "Cement"]),
                quantity_kg=tonnes * 1000,
                exact=exact,
                priority=rng.choice([0, 0, 0, 1, 2]),
            )
        )
    return orders


def _truck(rng, n, orders):
    first = rng.choice(orders)
    truck = Truck(
        truck=f"T{n + 1}",
        capacity_kg=rng.choice([[27_000, 25_500], [25_500, 19_000], [14_000, 19_000, 29_000]][n]),
        available_min=rng.randint(33, 41) * 10,
        start=rng.choice([360, 360, 390]),
        rail=rng.random() < (0.85, 0.3, 0.1)[n],
        rented=rng.random() < (0.05, 0.1, 0.4)[n],
        driver=f"D{n + 1}" if rng.random() < 0.4 else None,
        type=rng.choice([None, None, "heavy"]),
        drive_factor=rng.choice([1, 1, 0.9, 1.05]),
        handling_factor=rng.choice([1, 1, 0.9, 1.1]),
        preloaded=first.product if rng.random() < 0.2 else None,
        cost_per_hour=rng.choice([60, 75, 90]),
        cost_per_km=rng.choice([0, 1, 1.5]),
        fixed_cost=rng.choice([None, 50, 200]),
        co2_kg_per_km=rng.choice([0.75, 1, 1.25]),
        **_bars(rng, orders),
    )
    barred = first.customer in truck.barred_customers or first.product in truck.barred_products
    return replace(truck, first_order=first.order) if not barred and rng.random() < 0.12 else truck


def _bars(rng, orders):
    return {
        "barred_customers": (rng.choice(orders).customer,) if rng.random() < 0.1 else (),
        "barred_products": ("Lime",) if rng.random() < 0.08 else (),
    }


def _driver(rng, truck, orders):
    return Driver(
        driver=truck.driver,
        available_min=rng.choice([None, 300, 340, 480]),
        trucks=rng.choice([(), (), (), (truck.truck,), ("T1", "T2")]),
        **_bars(rng, orders),
    )


def _handling(rng, places):
    keys = dict.fromkeys(
        (rng.choice(places), rng.choice([None, "T1", "T2"]), rng.choice([None, *PRODUCTS]))
        for _ in range(rng.choice([0, 0, 1, 3]))
    )
    return tuple(
        Handling(location=place, truck=truck, product=product, minutes=rng.randint(15, 40))
        for place, truck, product in keys
    )


def _travel(rng, depots, customers):
    """Roads on a plane, with enough noise that a detour is sometimes the shorter way."""
    at = {row.customer: (rng.uniform(10, 45), rng.uniform(-20, 20)) for row in customers}
    for depot in depots:
        here = (0, 0) if depot.kind == "factory" else (rng.uniform(20, 45), rng.uniform(-20, 20))
        for customer, there in at.items():
            km = round(math.dist(here, there)) + 8
            ways = [(depot.depot, customer, None)]
            ways += [(customer, depot.depot, None)] * (rng.random() < 0.3)
            ways += [(depot.depot, customer, "heavy")] * (rng.random() < 0.3)
            for origin, destination, kind in ways:
                yield Travel(
                    origin=origin,
                    destination=destination,
                    type=kind,
                    minutes=round(km * rng.uniform(0.8, 1.3), 1),
                    km=km + rng.randint(0, 4),
                )


def _settings(rng, fleet):
    return Settings(
        max_remainder_kg=rng.choice([5000, 5000, 8000, 2000]),
        max_surplus_kg=rng.choice([5000, 12_000, 16_000, 22_000]),
        max_trucks_per_customer=rng.choice([1, 2, 2, 2, 3, 3, 3, 3]),
        same_rules=rng.random() < 0.2,
        max_rail_depots_per_truck=rng.choice([0, 1, 1, 1, 2, 2, 2, 2]),
        rail_time_share=rng.choice([0.8, 0.8, 1]),
        rented_penalty=rng.choice([10, 10, 2, 1.5]),
        max_trucks=rng.choice(["auto", "auto", "none", fleet, fleet, 2]),
        part_loads=rng.random() < 0.3,
        weight_by_emissions=rng.random() < 0.12,
    )
