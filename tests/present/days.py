"""Days and plans that the tests of presenting share."""

from dataclasses import replace

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.tables import Depot, Stock, Task
from tests.builders import make_day, make_plan, order, truck

AWKWARD_NAMES = (
    "=1+2",
    "<img src=x onerror=alert(1)>",
    "{{7*7}}",
    "${1+1}",
    "![a](b)",
    "Łódź & Söhne",
    "</script><b>",
    "%{x} $a$ &amp;",
    "#lorem(9) *a* \\",
    "<r>&</r>",
    "007",
    '"NA", 1;2',
)


def solved(day, objective="duration", **tours):
    return replace(make_plan(day, objective, **tours), method="joint")


def two_customers(trucks=None, **more):
    """A orders two loads and B one. T2 drives at half the speed: 170 minutes a trip, not 110."""
    orders = [order("O1", "A", 50_000), order("O2", "B", 23_000)]
    return make_day(orders, trucks or [truck("T1"), truck("T2", drive_factor=2)], **more)


def main_plans(day=None):
    """390 minutes with three pairs, and 450 minutes with two."""
    day = day or two_customers()
    return [
        solved(day, "duration", T1=["O1", "O2"], T2=["O1"]),
        solved(day, "trucks", T1=["O2"], T2=["O1", "O1"]),
    ]


def partial_plan(**why):
    plan = declare_shortfalls(solved(two_customers(), T1=["O1", "O1"]))
    return replace(plan, unserved=(replace(plan.unserved[0], **why),))


def invalid_plan():
    """T1 has 200 minutes, and takes 220."""
    day = two_customers([truck("T1", available_min=200), truck("T2", drive_factor=2)])
    return make_plan(day, T1=["O1", "O2"], T2=["O1"])


def eventful_plan():
    """A task, then a trip by 08:00, and one from the rail depot with a break and a wait."""
    day = make_day(
        [order("O1", "A", latest=480), order("O2", "B", earliest=660, latest=720)],
        [truck("T1", rail=True, driver="D1")],
        rail=["Rail"],
        stock=[Stock(depot="Rail", product="Cement", quantity_kg=60_000)],
        tasks=[Task(truck="T1", task="Wash", minutes=20, when="start")],
        settings={"break_after_driving_min": 70, "break_min": 15},
    )
    return solved(day, T1=["O1", ("O2", "Rail")])


def awkward_plans():
    """Each awkward name is a customer, an order, a product, a truck and a driver."""
    day = make_day(
        [order(name, name, product=name) for name in AWKWARD_NAMES],
        [truck(name, driver=name) for name in AWKWARD_NAMES],
        name=AWKWARD_NAMES[1],
    )
    turned = zip(AWKWARD_NAMES, reversed(AWKWARD_NAMES), strict=True)
    return [
        solved(day, **{name: [name] for name in AWKWARD_NAMES}),
        replace(solved(day, "trucks", **{a: [b] for a, b in turned}), label=AWKWARD_NAMES[2]),
    ]


def curve():
    """Pairs and minutes: (6, 742), (5, 744), (4, 764) and (3, 824).

    Each customer takes two loads. Its own truck is slower than T0 by 2, 20 or 60 minutes a trip.
    """
    slow = {"1": 31 / 30, "2": 40 / 30, "3": 2}
    trucks = [truck("T0"), *(truck(f"F{n}", drive_factor=factor) for n, factor in slow.items())]
    day = make_day([order(f"O{n}", f"C{n}", 50_000) for n in slow], trucks)
    plans = []
    for alone in range(4):
        tours = {f"F{n}": [f"O{n}"] * (1 + (int(n) <= alone)) for n in slow}
        plans.append(solved(day, T0=[f"O{n}" for n in slow if int(n) > alone], **tours))
    return Tradeoff.of(plans)


def with_between():
    """The ends of that curve as the main plans, and its knee as the plan in between."""
    shortest, _, knee, fewest = curve().plans
    return [replace(shortest, between_trips=knee.trips), replace(fewest, objective="trucks")]


def unequal_tonnes():
    """Of 50 t, two trucks bring 46 t in 220 minutes, or one all in 232. A minute is CHF 1."""
    trucks = [truck(name, 23_000, cost_per_hour=60) for name in ("S1", "S2")]
    day = make_day([order(kg=50_000)], [*trucks, truck("L", drive_factor=1.1, cost_per_hour=60)])
    return [solved(day, S1=["O1"], S2=["O1"]), solved(day, "trucks", L=["O1", "O1"])]


def without_coordinates():
    day = two_customers()
    blank = {
        table: tuple(replace(row, lat=None, lon=None) for row in getattr(day, table))
        for table in ("customers", "depots")
    }
    return main_plans(replace(day, **blank))


def network_plan():
    """Both trucks live at a yard, 10 km from the one bay of Works; A unloads one at a time.

    T1 unloads from 07:00 to 07:30. T2 loads after it, and reaches A at 07:20.
    """
    day = make_day(
        [order("O1", "A", 50_000, closed=((720, 780),), finish_by=840)],
        [truck(name, home="Yard", available_min=150, latest_start=420) for name in ("T1", "T2")],
        depots=[
            Depot(depot="Factory", kind="factory", lat=46.6, lon=6.5, products=("Lime",)),
            Depot(depot="Works", kind="factory", lat=46.7, lon=6.9, bays=1),
            Depot(depot="Yard", kind="yard", lat=46.5, lon=7.0),
        ],
        minutes={
            ("Yard", "Works"): 10,
            ("Yard", "Factory"): 50,
            ("Works", "A"): 30,
            ("Yard", "A"): 45,
        },
        settings={"site_bays": 1},
    )
    return solved(day, T1=[("O1", "Works")], T2=[("O1", "Works")])
