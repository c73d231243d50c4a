"""A round trip takes 110 minutes, so a truck makes four in its 540. The first unloads at 06:50."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.packing import pack, unpack
from sdvrp_core._domain.remedy import Change, apply_changes, described
from sdvrp_core._domain.tables import Depot, Driver, Stock, Task
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.explain import trials
from sdvrp_core._solve.explain.causes import causes_of_their_own
from sdvrp_core._solve.explain.shortfalls import explain
from sdvrp_core._solve.model.instance import Instance, Mode
from tests.builders import make_day, make_plan, order, site, truck
from tests.solve.solving import solved

PAIR = [truck(), truck("T2")]
EFFORT = 1


def factory(**columns):
    return [Depot(depot="Factory", kind="factory", **columns)]


def from_a_yard(minutes):
    return make_day(
        None,
        [truck(home="Yard")],
        depots=[*factory(), Depot(depot="Yard", kind="yard")],
        minutes={("Yard", "Factory"): minutes, ("Yard", "A"): minutes},
    )


CASES = {
    "hours": (
        make_day([order(kg=125_000)]),
        "all allowed trucks together bring 100 t",
        "10 more minutes for T1.",
    ),
    "exact": (
        make_day([order(kg=28_000, exact=True)]),
        "No truck allowed at this site can take 28 t in one trip.",
        "exact = no",
    ),
    "barred": (
        make_day(None, [truck(barred_customers=("A",))]),
        "barred from A",
        "One more truck like T1 (but allowed at every site).",
    ),
    "product": (
        make_day(None, [truck(barred_products=("Cement",))]),
        "may carry Cement",
        "One more truck like T1 (but allowed every product).",
    ),
    "far": (
        make_day(minutes={("Factory", "A"): 265}),
        "at least 9 h 40 min",
        "40 more minutes for T1.",
    ),
    "far with a break": (
        make_day(minutes={("Factory", "A"): 240}, settings={"break_after_driving_min": 270}),
        "at least 9 h 35 min from a truck's home and back, counting 45 min of driver's breaks",
        "35 more minutes for T1.",
    ),
    "behind a preload": (
        make_day(
            [order(), order("O2", "B", product="Lime", priority=1)],
            [truck(preloaded="Cement", available_min=150)],
        ),
        "T1 must first deliver its preloaded Cement",
        "50 more minutes for T1.",
    ),
    "far from home": (from_a_yard(240), "at least 9 h 20 min", "20 more minutes for T1."),
    "reserve": (
        make_day(minutes={("Factory", "A"): 235}, settings={"reserve_min": 30}),
        "less the reserve of 30 min",
        "A reserve of only 20 min",
    ),
    "early window": (make_day([order(latest=400)]), "before 06:50", "until 06:50"),
    "late window": (
        make_day([order(earliest=960)]),
        "cannot start before 16:00",
        "Let T1 start as late as 08:00",
    ),
    "shared window": (
        make_day([order(latest=420), order("O2", latest=420)]),
        "within its delivery window",
        "until 08:40",
    ),
    "closed": (
        make_day([order(latest=480, closed=((400, 450), (440, 500)))]),
        "closed 06:40–07:30 and 07:20–08:20",
        "until 08:20",
    ),
    "finish_by": (make_day([order(finish_by=430)]), "cannot end before 07:20", "finish by 07:20"),
    "least gap": (
        make_day([order(kg=50_000, latest=480, min_gap_min=60)], PAIR),
        "the last could start at 08:20, but must by 08:00",
        "until 08:20",
    ),
    "longest gap": (
        make_day([order(kg=75_000, max_gap_min=20)], PAIR),
        "Only 2 trucks can serve it, and a truck takes at least 1 h 20 min",
        "Allow 25 min between the loads",
    ),
    "site's bays": (
        make_day([order(kg=50_000, latest=420)], PAIR, settings={"site_bays": 1}),
        "at 1 bay",
        "until 07:20",
    ),
    "depot closes": (
        make_day(depots=factory(latest=340)),
        "within the hours of Factory",
        "Let Factory start loading until 06:00.",
    ),
    "depot opens": (
        make_day([order(latest=480)], depots=factory(earliest=480)),
        "before 08:50, given the hours of Factory",
        "until 08:50",
    ),
    "not made": (
        make_day(depots=factory(products=("Lime",))),
        "No factory makes Cement",
        "Let Factory make Cement.",
    ),
    "too little stock": (
        make_day(
            [order(kg=50_000), order("O2", product="Lime")],
            [truck(rail=True)],
            depots=[*factory(products=("Lime",)), Depot(depot="R", kind="rail")],
            minutes={("R", "A"): 30},
            stock=[Stock(depot="R", product="Cement", quantity_kg=30_000)],
        ),
        "within reach hold only 30 t",
        "20 t more of Cement at R.",
    ),
    # From the factory a trip takes 450 minutes; the second fits only from the rail depot.
    "stock nearby": (
        make_day(
            [order(kg=50_000)],
            [truck(rail=True)],
            rail=["R"],
            minutes={("Factory", "A"): 200, ("R", "A"): 10},
            stock=[Stock(depot="R", product="Cement", quantity_kg=20_000)],
        ),
        "25 t at most",
        "5 t more of Cement at R.",
    ),
    "surplus": (
        make_day([order(kg=12_000)], settings={"same_rules": True}),
        "between 7 t and 17 t",
        "Allow part loads",
    ),
    "trucks for a customer": (
        make_day([order(kg=200_000)], PAIR, settings={"max_trucks_per_customer": 1}),
        "1 different truck (max_trucks_per_customer)",
        "Allow 2 different trucks",
    ),
    "limit": (
        make_day([order(kg=100_000), order("O2", "B")], PAIR, settings={"max_trucks": 1}),
        "limited to 1 truck",
        "Allow 2 trucks for the day",
    ),
    "fleet": (
        make_day([order(kg=100_000, priority=1), order("O2", "B", 100_000)]),
        "no time left",
        "One more truck like T1.",
    ),
    "whole orders": (
        make_day([order(kg=75_000), order("O2", "B", 50_000)], settings={"whole_orders": True}),
        "no time left",
        "10 more minutes for T1.",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_cause_and_smallest_remedy_which_works_when_followed(name):
    day, cause, remedy = CASES[name]
    plan = solved(day, effort=0.02 if "gap" in name else 0.5)
    impossible = causes_of_their_own(Instance(day, "duration", Mode()))
    plan = explain(plan, impossible, plan.unserved[0].proven, Budget(effort=EFFORT))
    (short,) = plan.unserved
    assert (plan.status, plan.bound, short.proven) == ("partial", None, True)
    assert cause in short.reason
    assert remedy in short.remedy
    assert plan.remedy.changes == short.changes
    assert not solved(apply_changes(day, short.changes), effort=0.2).unserved


def explained(day, proven=False, effort=EFFORT, **tours):
    return explain(declare_shortfalls(make_plan(day, **tours)), {}, proven, Budget(effort=effort))


def test_one_more_bay():
    # Each truck has time for one trip and no wait.
    fleet = [truck(f"T{n}", available_min=110) for n in range(4)]
    day = make_day([order(f"O{n}", f"C{n}") for n in range(4)], fleet, depots=factory(bays=3))
    (short,) = explained(day, True, T0=["O0"], T1=["O1"], T2=["O2"]).unserved
    assert (short.reason, short.remedy) == ("Factory has only 3 bays.", "A fourth bay at Factory.")


def test_a_cause_that_was_not_checked_is_not_stated():
    day = make_day([order(kg=50_000)])
    (short,) = explained(day, T1=["O1"]).unserved
    assert not short.proven
    assert short.reason.endswith("one may exist.")
    assert "not known" in explained(day, True, T1=["O1"]).unserved[0].reason


def test_an_impossible_first_order_is_the_cause():
    day = make_day([order(latest=400), order("O2", "B")], [truck(first_order="O1")])
    plan = solved(day, effort=EFFORT)
    _, held = plan.unserved
    assert "T1 cannot deliver its first order O1" in held.reason
    assert (held.proven, held.changes) == (True, (Change("first_order", "T1"),))
    assert not solved(apply_changes(day, plan.remedy.changes), effort=0.2).unserved


def test_a_preloaded_truck_that_cannot_be_used_is_named():
    fleet = [truck(preloaded="Cement"), truck("T2", preloaded="Cement", drive_factor=2)]
    plan = solved(make_day([order(exact=True)], fleet))
    assert (plan.status, plan.unserved, plan.idle_trucks) == ("partial", (), ("T2",))
    assert "T2 stays at Factory" in plan.notes[-1]


def overloaded(orders):
    """Each order takes a truck's whole day, and the later ones are larger."""
    return make_day([order(f"O{n}", f"C{n}", 96_000 + n * 500) for n in range(orders)])


@pytest.mark.parametrize("orders", [3, 6])
def test_an_overloaded_day_has_one_remedy_and_each_order_one_that_it_keeps(orders):
    day = overloaded(orders)
    plan = explained(day, True, effort=8, T1=["O0"] * 4)
    assert (plan.remedy.changes, plan.remedy.leaves) == ((Change("trucks", "T1", orders - 1),), ())
    short = plan.unserved[0]
    assert ("One more truck" if orders == 3 else "takes about 96 t from other") in short.remedy
    again = solved(apply_changes(day, short.changes), effort=0.5)
    assert short.order not in [entry.order for entry in again.unserved]
    assert unpack(pack(day, [plan])).plans == (plan,)


def test_trials_share_the_effort(monkeypatch):
    built, build = [], trials.Instance
    monkeypatch.setattr(trials, "Instance", lambda *given: built.append(1) or build(*given))
    day = overloaded(60)
    day = replace(day, orders=tuple(replace(row, priority=n) for n, row in enumerate(day.orders)))
    explained(day, effort=0.5)
    assert 0 < len(built) <= 0.5 / 0.016  # what it costs to build one


def test_too_few_bays_are_proven_and_named():
    # Loading ends by 07:30 at the latest, so one bay serves four of the six trucks.
    orders = [order(f"O{n}", f"C{n}") for n in range(6)]
    fleet = [truck(f"T{n}", available_min=180) for n in range(6)]
    plan = solved(make_day(orders, fleet, depots=factory(bays=1)))
    assert [(short.proven, short.reason) for short in plan.unserved] == [
        (True, "Factory has only 1 bay.")
    ] * 2
    assert plan.remedy.changes == (Change("bays", "Factory", 2),)


def test_a_remedy_names_every_row_that_it_changes():
    day = make_day(
        None,
        [truck(driver="D1"), truck("T2")],
        customers=[site(latest=370)],
        drivers=[Driver(driver="D1", available_min=60)],
    )
    assert described(day, Change("latest", "O1", 420)).endswith("its customer A too")
    assert described(day, Change("available_min", "T1", 50)).endswith("T1 and its driver")
    assert described(day, Change("available_min", "T2", 50)).endswith("for T2")


def test_a_truck_that_waits_is_not_said_to_have_no_time():
    day = make_day([order(latest=410), order("O2", "B", earliest=800), order("O3", "C")])
    plan = declare_shortfalls(make_plan(day, T1=["O1", "O2"]))
    (short,) = explain(plan, {}, False, Budget(effort=0)).unserved
    assert plan.figures.by_truck["T1"].duration_min > 540 - 110
    assert "no time left" not in short.reason


def test_an_added_truck_is_told_apart_from_its_model():
    day = make_day(
        None,
        [truck(preloaded="Cement", first_order="O1", driver="D1"), truck("T2")],
        drivers=[Driver(driver="D1", available_min=300)],
        tasks=[Task(truck="T1", task="Wash", minutes=30, when="start")],
    )
    assert described(day, Change("trucks", "T1", 1)) == (
        "one more truck like T1 (but starting empty, with no first order, with no tasks and "
        "with a driver of its own for 540 min)"
    )
    assert described(day, Change("trucks", "T2", 2)) == "2 more trucks like T2"


def test_an_own_truck_is_the_model_before_a_rented_one():
    orders = [order(f"O{n}", f"C{n}", 100_000) for n in range(3)]
    day = make_day(orders, [truck("R", 26_000, rented=True), truck()])
    plan = explained(day, True, R=["O0"] * 4, T1=["O1"] * 4)
    assert plan.remedy.changes == (Change("trucks", "T1", 1),)


@pytest.mark.parametrize(("priority", "warned"), [(4, True), (6, False)])
def test_a_remedy_that_also_helps_a_rival_names_who_may_lose(priority, warned):
    # Part loads open the way to O1 and O2, but there is time for only one more trip.
    orders = [order("O0", "B", 75_000, priority=priority), order("O1", "C", 12_000, priority=5)]
    day = make_day([*orders, order("O2", kg=12_000)], settings={"same_rules": True})
    short = solved(day, effort=EFFORT).unserved[-1]
    assert (short.order, short.changes[0].kind) == ("O2", "part_loads")
    assert ("take loads from O0, to give more to O1" in short.remedy) == warned
    again = solved(apply_changes(day, short.changes), effort=0.3)
    assert [entry.order for entry in again.unserved] == ["O0" if warned else "O1"]


def test_a_preload_that_the_surplus_limit_forbids_is_said():
    fleet, settings = [truck(preloaded="Cement"), truck("T2")], {"part_loads": True}
    plan = solved(make_day([order(kg=8000)], fleet, settings=settings), "trucks", effort=0.3)
    assert plan.notes[-1].endswith("more than 5 t (max_surplus_kg) and a preload is never cut.")


def test_barred_orders_share_the_added_truck():
    day = make_day([order(f"O{n}") for n in range(4)], [truck(barred_customers=("A",))])
    (change,) = solved(day, effort=EFFORT).remedy.changes
    assert described(day, change) == "one more truck like T1 (but allowed at every site)"


def test_more_trucks_and_a_higher_limit_come_before_a_longer_day():
    # A truck has time for one trip to A, and four to B.
    day = make_day([order(kg=125_000), order("O2", "B", 100_000)], minutes={("Factory", "A"): 120})
    changes = solved(day, effort=2).remedy.changes
    assert set(changes) == {Change("trucks", "T1", 4), Change("max_trucks_per_customer", "", 5)}
    assert not solved(apply_changes(day, changes), effort=0.3).unserved
