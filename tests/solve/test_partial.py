"""A round trip takes 110 minutes, so a truck makes four in its 540."""

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.tables import Stock
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.explain.shortfalls import explain
from tests.builders import make_day, make_plan, order, truck
from tests.solve.solving import sample, solved

PAIR = [truck(), truck("T2")]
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
        "One more truck of 25 t",
    ),
    "product": (
        make_day(None, [truck(barred_products=("Cement",))]),
        "may carry Cement",
        "One more truck",
    ),
    "far": (
        make_day(minutes={("Factory", "A"): 265}),
        "at least 9 h 40 min",
        "40 more minutes for T1.",
    ),
    "early window": (make_day([order(latest=400)]), "before 06:50", "until 06:50"),
    "late window": (make_day([order(earliest=860)]), "opens at 14:20", "from 14:00"),
    "shared window": (
        make_day([order(latest=420), order("O2", latest=420)]),
        "within its delivery window",
        "until 08:40",
    ),
    "surplus": (
        make_day([order(kg=12_000)], settings={"same_rules": True}),
        "between 7 t and 17 t",
        "Allow part loads",
    ),
    "trucks for a customer": (
        make_day([order(kg=200_000)], PAIR, settings={"max_trucks_per_customer": 1}),
        "1 different truck",
        "Allow 2 different trucks",
    ),
    "limit": (
        make_day([order(kg=100_000), order("O2", "B")], PAIR, settings={"max_trucks": 1}),
        "limited to 1 truck",
        "One more truck: raise the limit from 1 to 2.",
    ),
    "fleet": (
        make_day([order(kg=100_000, priority=1), order("O2", "B", 100_000)]),
        "no time left",
        "One more truck like T1.",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_cause_and_smallest_remedy(name):
    day, cause, remedy = CASES[name]
    plan = solved(day)
    (short,) = plan.unserved
    assert (plan.status, plan.bound, short.proven) == ("partial", None, True)
    assert cause in short.reason
    assert remedy in short.remedy


def test_more_stock_as_a_remedy():
    # From the factory a trip takes 450 minutes; the second fits only from the rail depot.
    day = make_day(
        [order(kg=50_000)],
        [truck(rail=True)],
        rail=["R"],
        minutes={("Factory", "A"): 200, ("R", "A"): 10},
        stock=[Stock(depot="R", product="Cement", quantity_kg=20_000)],
    )
    (short,) = solved(day).unserved
    assert (short.missing_kg, short.remedy) == (25_000, "5 t more of Cement at R.")


def test_priority_comes_before_tonnes():
    day = make_day(
        [order(kg=100_000), order("O2", "B", 10_000, exact=True, priority=1)],
        minutes={("Factory", "B"): 200},
    )
    assert [(s.order, s.missing_kg) for s in solved(day).unserved] == [("O1", 100_000)]


def test_not_found_is_kept_apart_from_impossible():
    unfinished = declare_shortfalls(make_plan(make_day([order(kg=50_000)]), T1=["O1"]))
    (short,) = explain(unfinished, {}, False, Budget(effort=1)).unserved
    assert not short.proven
    assert "one may exist" in short.reason


def test_a_preloaded_truck_that_cannot_be_used_is_named():
    fleet = [truck(preloaded="Cement"), truck("T2", preloaded="Cement", drive_factor=2)]
    plan = solved(make_day([order(exact=True)], fleet))
    assert (plan.status, plan.unserved, plan.idle_trucks) == ("partial", (), ("T2",))
    assert "T2 stays at the factory" in plan.notes[-1]


def test_a_sample_day_with_too_few_trucks():
    plan = solved(sample("day01").with_settings(max_trucks=4), effort=4)
    assert (plan.status, plan.figures.trucks_used) == ("partial", 4)
    assert all(short.proven and short.remedy for short in plan.unserved)
    assert sum(short.missing_kg for short in plan.unserved) < 0.35 * 622_000
