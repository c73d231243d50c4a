"""Days unlike the samples. A round trip takes 110 minutes unless the test says otherwise."""

import pytest

from sdvrp_core._domain.tables import Customer, Depot, Stock
from sdvrp_core._solve.model.fleet import estimate_truck_count
from tests.builders import make_day, order, truck
from tests.solve.solving import solved


def fleet(count, **more):
    return [truck(f"T{n}", **more) for n in range(count)]


def orders(count, kg):
    return [order(f"O{n}", f"C{n}", kg) for n in range(count)]


def quick_day(handling, drive, order_rows, trucks):
    names = {row.customer for row in order_rows}
    return make_day(
        order_rows,
        trucks,
        depots=[Depot(depot="Factory", kind="factory", load_min=handling)],
        customers=[Customer(customer=name, unload_min=handling) for name in sorted(names)],
        minutes={("Factory", name): drive for name in names},
    )


@pytest.mark.parametrize(("objective", "value"), [("duration", 110), ("trucks", 1)])
@pytest.mark.parametrize("method", ["joint", "three-stage"])
def test_one_order(objective, value, method):
    plan = solved(make_day(), objective, method=method)
    assert (plan.value, plan.method) == (value, method)
    assert plan.status == ("optimal" if method == "joint" else "feasible")


@pytest.mark.parametrize(("objective", "value"), [("duration", 60 * 26), ("trucks", 6)])
def test_twenty_short_trips_for_each_of_three_identical_trucks(objective, value):
    day = quick_day(5, 8, orders(6, 250_000), fleet(3, available_min=520))
    plan = solved(day, objective)
    assert (plan.value, plan.status) == (value, "optimal")
    assert [len(trips) for trips in plan.tours.values()] == [20, 20, 20]


@pytest.mark.parametrize(("drive", "value"), [(10, 12 * 20), (0, 0)])
def test_no_time_to_load_or_even_to_drive(drive, value):
    plan = solved(quick_day(0, drive, orders(4, 75_000), fleet(2)))
    assert (plan.value, plan.status) == (value, "optimal")


def test_a_tour_has_no_fixed_cap():
    plan = solved(quick_day(1, 1, orders(1, 130 * 25_000), fleet(1)))
    assert (len(plan.trips), plan.status) == (130, "optimal")


def test_twelve_rail_depots():
    # Each customer is 5 minutes from its own depot. A truck for each: 110 + 2 × 60 minutes.
    rail = [f"R{n}" for n in range(12)]
    day = make_day(
        orders(12, 75_000),
        fleet(12, rail=True),
        rail=rail,
        minutes={(f"R{n}", f"C{n}"): 5 for n in range(12)},
        stock=[Stock(depot=depot, product="Cement", quantity_kg=50_000) for depot in rail],
    )
    plan = solved(day, effort=3)
    assert plan.bound <= plan.value <= 12 * 230


def test_150_trucks():
    plan = solved(make_day(orders(140, 100_000), fleet(150)), "trucks", effort=3)
    assert (plan.value, plan.status) == (140, "optimal")


def test_the_estimate_of_the_fleet():
    # 1.1 × 500 t / (25 t × 540 / 110 trips) = 4.48, rounded up, and 1 or 2 to spare.
    day = make_day(orders(5, 100_000), fleet(10))
    assert [estimate_truck_count(day, objective) for objective in ("duration", "trucks")] == [6, 7]


def test_an_estimate_that_no_plan_fits_is_raised():
    # Each truck may serve one customer only, so it takes five; the estimate is three.
    names = [f"C{n}" for n in range(5)]
    trucks = [
        truck(f"T{n}", barred_customers=tuple(c for c in names if c != f"C{n % 5}"))
        for n in range(8)
    ]
    plan = solved(make_day(orders(5, 25_000), trucks, settings={"max_trucks": "auto"}))
    assert (plan.truck_limit, plan.status) == (5, "optimal")
    assert "estimated 3 trucks, so the limit was raised to 5" in plan.notes[-1]
