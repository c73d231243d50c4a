"""Tiny days for tests. With the defaults a round trip is 20 + 30 + 30 + 30 = 110 minutes."""

from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.tables import Customer, Depot, Order, Travel, Truck
from sdvrp_core._domain.trip import Stop


def order(name="O1", customer="A", kg=25_000, product="Cement", **more):
    return Order(order=name, customer=customer, quantity_kg=kg, product=product, **more)


def truck(name="T1", kg=25_000, **more):
    return Truck(truck=name, capacity_kg=kg, **more)


def depot(name="Factory", kind="factory", **more):
    return Depot(depot=name, kind=kind, **more)


def site(name="A", **more):
    return Customer(customer=name, unload_min=30, **more)


def network_day(orders=None, trucks=None, *, makes=(), **more):
    """East is 10 minutes from each customer and Yard 40. Yard is 25 from Factory, 5 from East."""
    depots = [depot(), depot("East", products=makes), depot("Yard", "yard")]
    minutes = {("East", row.customer): 10 for row in orders or [order()]}
    minutes |= {("Yard", row.customer): 40 for row in orders or [order()]}
    minutes |= {("Factory", "East"): 15, ("Yard", "Factory"): 25, ("Yard", "East"): 5}
    return make_day(orders, trucks, depots=depots, minutes=minutes, **more)


def make_day(orders=None, trucks=None, *, rail=(), minutes=None, settings=None, **tables):
    """`minutes` maps (depot, customer) to a drive; others take 30 minutes. A minute is a km."""
    orders = orders or [order()]
    names = list(dict.fromkeys(row.customer for row in orders))
    depots = [Depot(depot="Factory", kind="factory", lat=46.6, lon=6.5)]
    depots += [
        Depot(depot=name, kind="rail", lat=46.3, lon=6.9 + n / 10) for n, name in enumerate(rail)
    ]
    drives = {(row.depot, name): 30 for row in depots for name in names} | (minutes or {})
    defaults = {
        "depots": depots,
        "customers": [
            Customer(customer=name, unload_min=30, lat=46.8, lon=6.6 + n / 10)
            for n, name in enumerate(names)
        ],
        "travel": [
            Travel(origin=a, destination=b, minutes=m, km=m) for (a, b), m in drives.items()
        ],
    }
    tables = {k: tuple(v) if isinstance(v, list) else v for k, v in (defaults | tables).items()}
    return Day(
        orders=tuple(orders),
        trucks=tuple(trucks or [truck()]),
        settings=Settings(**{"max_trucks": "none"} | (settings or {})),
        **tables,
    )


def make_plan(day, objective="duration", **tours):
    """make_plan(day, T1=["O1", ("O2", "Rail")]): a bare order loads at the factory."""
    stops = {
        name: [Stop(s, day.factories[0]) if isinstance(s, str) else Stop(*s) for s in tour]
        for name, tour in tours.items()
    }
    return build_plan(day, objective, "manual", stops)
