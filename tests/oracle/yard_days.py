"""Seeded days of three to five trips with bays, gaps, homes and opening hours, all in ticks."""

from itertools import combinations, product
from random import Random

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.tables import Customer, Depot, Order, Stock, Task, Travel, Truck
from tests.oracle.days import PRODUCTS
from tests.oracle.extras import with_commitments
from tests.oracle.together import TICK


class _Dice(Random):
    def ticks(self, least, most):
        return self.randrange(least, most + 1, TICK)

    def maybe(self, chance, value, otherwise=None):
        return value if self.random() < chance else otherwise

    def hours(self, chance, opens):
        lunch = self.ticks(opens, opens + 100)
        return {
            "earliest": self.maybe(chance, self.ticks(opens, opens + 60)),
            "latest": self.maybe(chance, self.ticks(opens + 100, opens + 180)),
            "closed": self.maybe(2 * chance, ((lunch, lunch + self.ticks(20, 50)),), ()),
        }


def yard_day(seed, *, pins=False):
    rng = _Dice(seed)
    orders = [_order(rng, n) for n in range(rng.choice([2, 2, 3]))]
    customers = [
        Customer(
            customer=name,
            unload_min=rng.ticks(20, 30),
            bays=rng.maybe(0.3, 1),
            **rng.hours(0.1, 400),
        )
        for name in dict.fromkeys(order.customer for order in orders)
    ]
    kinds = ["factory", *rng.choice([[], ["factory"], ["factory", "yard"], ["yard"], ["rail"]])]
    depots = [
        Depot(
            depot=f"{kind.title()}{n + 1}",
            kind=kind,
            load_min=rng.ticks(10, 30),
            products=rng.maybe(0.4 * (kinds.count(kind) > 1), (PRODUCTS[n % 2],), ()),
            bays=rng.choice([1, 1, 1, 2, None]),
            **rng.hours(0.15, 360),
        )
        for n, kind in enumerate(kinds)
    ]
    trucks = [_truck(rng, n, orders, depots) for n in range(rng.choice([2, 3, 3]))]
    places = [depot.depot for depot in depots]
    roads = [*product(places, [row.customer for row in customers]), *combinations(places, 2)]
    roads += [(to, back) for back, to in roads if rng.random() < 0.2]
    day = Day(
        name=f"yard {seed}",
        orders=tuple(orders),
        customers=tuple(customers),
        depots=tuple(depots),
        trucks=tuple(trucks),
        stock=tuple(
            Stock(depot=depot.depot, product="Cement", quantity_kg=rng.choice([25_000, 50_000]))
            for depot in depots
            if depot.kind == "rail"
        ),
        tasks=tuple(
            Task(truck=truck.truck, minutes=rng.ticks(10, 20), when=when)
            for truck in trucks
            if (when := rng.maybe(0.25, rng.choice(["start", "end", rng.ticks(400, 520)])))
        ),
        travel=tuple(
            Travel(
                origin=a, destination=b, minutes=(m := rng.ticks(10, 40)), km=m + rng.randint(0, 6)
            )
            for a, b in roads
        ),
        settings=Settings(
            max_surplus_kg=rng.choice([5000, 12_000, 30_000]),
            max_trucks_per_customer=rng.choice([2, 3, 3]),
            max_trucks=rng.choice(["none", "none", "none", 2]),
            rented_penalty=2,
            part_loads=rng.random() < 0.15,
            whole_orders=rng.random() < 0.25,
            site_bays=rng.maybe(0.3, 1),
            reserve_min=rng.maybe(0.2, 10, 0),
            break_after_driving_min=rng.maybe(0.25, rng.ticks(30, 70)),
            break_min=rng.ticks(10, 20),
        ),
    )
    return with_commitments(day, rng, TICK) if pins else day


def _order(rng, n):
    least = rng.maybe(0.3, rng.ticks(0, 40))
    return Order(
        order=f"O{n + 1}",
        customer=rng.choice("AB"),
        product=rng.choice([*PRODUCTS, "Cement"]),
        quantity_kg=rng.choice([[45, 50, 50, 70], [20, 25, 25, 45], [20]][n]) * 1000,
        exact=n == 2 and rng.random() < 0.4,
        priority=rng.choice([0, 0, 1]),
        finish_by=rng.maybe(0.15, rng.ticks(480, 580)),
        min_gap_min=least,
        max_gap_min=rng.maybe(0.35, (least or 0) + rng.ticks(0, 40)),
        **rng.hours(0.12, 400),
    )


def _truck(rng, n, orders, depots):
    start = rng.choice([360, 360, 380])
    return Truck(
        truck=f"T{n + 1}",
        capacity_kg=rng.choice([25_000, 25_000, 21_000]),
        available_min=rng.ticks(*[(210, 280), (190, 250), (120, 180)][n]),
        start=start,
        latest_start=rng.maybe(0.3, start + rng.ticks(10, 60)),
        home=rng.maybe(0.7, rng.choice(depots).depot),
        rail=rng.random() < 0.6,
        rented=n == 2 and rng.random() < 0.3,
        preloaded=rng.maybe(0.12, rng.choice(orders).product),
        first_order=rng.maybe(0.05, rng.choice(orders).order),
        cost_per_hour=rng.choice([60, 90]),
        cost_per_km=rng.choice([0, 1]),
        fixed_cost=rng.choice([None, 50]),
        co2_kg_per_km=rng.choice([0.75, 1]),
    )
