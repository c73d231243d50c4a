from dataclasses import replace

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.remedy import Change, Remedy
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from tests.builders import make_day, make_plan, order, truck

HOSTILE = (
    "=1+2",
    "<img src=x onerror=alert(1)>",
    "{{7*7}}",
    "${1+1}",
    "![a](b)",
    "Łódź & Söhne",
    ":red[x] :tada: a -> b -- www.example.test *c*",
)


def small_day(**more):
    """A takes two loads and B one; T1 can load at Rail, and T2 may not serve B."""
    orders = [order("O1", "A", 50_000), order("O2", "B")]
    trucks = [truck("T1", rail=True), truck("T2", barred_customers=("B",)), truck("T3")]
    return make_day(orders, trucks, rail=["Rail"], name="Monday", **more)


def both_plans(day):
    """330 minutes each, with 3 and with 2 pairs."""
    shortest = make_plan(day, "duration", T1=["O1", "O2"], T2=["O1"])
    fewest = make_plan(day, "trucks", T1=["O2"], T2=["O1", "O1"])
    return [replace(plan, method="joint") for plan in (shortest, fewest)]


def hostile_day():
    """Customers, trucks and orders all bear the hostile names."""
    orders = [order(name, name) for name in HOSTILE]
    return make_day(orders, [truck(name) for name in HOSTILE], name=HOSTILE[4])


def workbook(day, name="Monday.xlsx"):
    return name, cleaned_workbook(day)


def short_plan():
    day = make_day([order("O1"), order("O2"), order("O3")], [truck(available_min=110)])
    plan = declare_shortfalls(make_plan(day, T1=["O1"]))
    whole, own = (Change("trucks", "T1", 2),), (Change("available_min", "T1", 110),)
    first, second = plan.unserved
    unserved = (
        replace(first, remedy="110 more minutes for T1.", changes=own),
        replace(second, remedy="2 more trucks like T1.", changes=whole),
    )
    return replace(plan, method="joint", unserved=unserved, remedy=Remedy(changes=whole))
