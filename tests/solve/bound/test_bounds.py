"""Days on which a careless bound would call a poor plan optimal. A round trip is 110 minutes."""

from sdvrp_core._domain.tables import Handling, Stock
from tests.builders import make_day, order, truck
from tests.solve.solving import solved


def cement(depot, kg):
    return Stock(depot=depot, product="Cement", quantity_kg=kg)


def test_the_estimated_limit_on_trucks_is_no_part_of_the_bound():
    # Each truck unloads in 10 minutes at a customer of its own, so three trucks take 3 × 90.
    # The estimate is two trucks, which take 20 minutes more.
    day = make_day(
        [order(f"O{name}", name) for name in "ABC"],
        [truck(f"T{name}") for name in "ABC"],
        handling=[Handling(location=name, truck=f"T{name}", minutes=10) for name in "ABC"],
    )
    free, held = solved(day), solved(day.with_settings(max_trucks="auto"))
    assert (free.value, free.status) == (270, "optimal")
    assert (held.truck_limit, held.value, held.status) == (2, 290, "feasible")
    assert held.bound <= 270


def test_a_trip_that_no_order_needs_can_be_the_short_way_home():
    # From A the factory is 200 minutes away, or 90 by way of the rail depot and a load for B.
    # Three trips take 20 + 10 + 30 each, and each is followed by a drive of 10.
    drives = {("Factory", "A"): 200, ("Factory", "B"): 10, ("R", "A"): 10, ("R", "B"): 10}
    day = make_day(
        [order(), order("O2", "B")],
        [truck(rail=True)],
        rail=["R"],
        minutes=drives,
        stock=[cement("R", 50_000)],
    )
    plan = solved(day)
    assert (plan.value, plan.status) == (3 * 70, "optimal")
    assert [trip.order for trip in plan.trips] == ["O2", "O1", "O2"]


def test_the_bound_allows_for_what_a_part_load_cuts():
    """`auto` holds the plan above the optimum, where it cannot hide a bound that is too high."""
    # Three trucks must run: one takes a cut load to A in 70 minutes, and two go to B in 250 each.
    # C takes them 110 minutes, or 90 with a fourth truck.
    fleet = [truck(f"T{n}", first_order=name) for n, name in enumerate(["O1", "O2", "O2"])]
    day = make_day(
        [order(kg=5000), order("O2", "B", 30_000), order("O3", "C", product="Lime")],
        [*fleet, truck("Quick")],
        minutes={("Factory", "A"): 10, ("Factory", "B"): 100},
        handling=[Handling(location="C", truck="Quick", minutes=10)],
        settings={"part_loads": True, "same_rules": True, "max_surplus_kg": 0},
    )
    free, held = solved(day), solved(day.with_settings(max_trucks="auto"))
    assert (free.value, free.status) == (70 + 2 * 250 + 90, "optimal")
    assert (held.truck_limit, held.value, held.status) == (3, free.value + 20, "feasible")
    assert held.bound <= free.value


def test_a_part_load_makes_room_for_a_trip_and_fits_the_stock():
    # 25 t from the factory, 80 minutes; 15 t from the rail depot, 5 + 20 + 5 + 30; and 30 home.
    day = make_day(
        [order(kg=40_000)],
        [truck(rail=True)],
        rail=["R"],
        minutes={("R", "A"): 5},
        stock=[cement("R", 15_000)],
        settings={"part_loads": True, "same_rules": True, "max_surplus_kg": 0},
    )
    plan = solved(day)
    assert ([trip.load_kg for trip in plan.trips], plan.status) == ([25_000, 15_000], "optimal")
    assert plan.value == 170
