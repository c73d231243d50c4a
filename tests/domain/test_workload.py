import pytest

from sdvrp_core._domain.tables import Driver, Handling, Stock, Task
from sdvrp_core._domain.workload import workload
from tests.builders import depot, make_day, order, truck

STOCK = [Stock(depot="Rail", product="Cement", quantity_kg=99_000)]
NEAR_RAIL = {"rail": ["Rail"], "minutes": {("Rail", "A"): 10}}
SMALL = truck("Small", 5000, drive_factor=0)  # 50 minutes a trip
OWN_HOSES = [Handling(location="A", truck=name, minutes=m) for name, m in (("T1", 9), ("T2", 5))]


@pytest.mark.parametrize(
    ("day", "needed"),
    [
        (make_day([order(kg=55_000)]), 2 * 110),  # 5 t may be left
        (make_day([order(kg=56_000)]), 3 * 110),
        (make_day([order(kg=56_000)], [truck(), truck("Big", 30_000)]), 2 * 110),
        (make_day([order(), order("O2")]), 2 * 110),
        # 61 t at the pace of Big take longer than the fewest trips, three, at that of Small.
        (make_day([order(kg=66_000)], [SMALL, truck("Big", 30_000)]), 110 * 61 // 30),
        (make_day(trucks=[truck(), truck("T2")], handling=OWN_HOSES), 110 - 25),
        (make_day(trucks=[truck(preloaded="Cement")]), 110 - 20),
        (make_day(trucks=[truck(), truck("Fast", drive_factor=0.5)]), 110 - 30),
        (make_day(trucks=[truck(rail=True)], stock=STOCK, **NEAR_RAIL), 20 + 10 + 30 + 10),
        (make_day(trucks=[truck()], stock=STOCK, **NEAR_RAIL), 110),
    ],
)
def test_each_order_counts_at_its_quickest(day, needed):
    assert workload(day).needed_min == needed


def test_a_fleet_whose_hours_just_suffice_is_not_too_small():
    for minutes, too_small in ((220, False), (219, True)):
        day = make_day([order(kg=50_000)], [truck(available_min=minutes)])
        assert workload(day).exceeds_fleet == too_small


def test_a_truck_without_its_driver_adds_no_hours():
    drivers = [Driver(driver="D", trucks=("T1",))]
    day = make_day(trucks=[truck("T1"), truck("T2", driver="D")], drivers=drivers)
    assert workload(day).available_min == 540


def test_an_order_out_of_reach_is_named_and_not_blamed_on_the_fleets_size():
    orders = [order("O1", "A"), order("O2", "B"), order("O3", "C")]
    minutes = {("Factory", "A"): 245, ("Factory", "B"): 246}  # 540 and 542 in all
    found = workload(make_day(orders, [truck(barred_customers=("C",))], minutes=minutes))
    assert (found.out_of_reach, found.needed_min) == ((orders[1],), 540)


def test_a_product_that_nobody_makes_is_not_blamed_on_the_distance():
    found = workload(make_day(depots=[depot(products=("Lime",))]))
    assert (found.out_of_reach, found.needed_min) == ((), 0)


def test_a_truck_whose_tasks_outlast_its_day_takes_no_hours_from_the_others():
    day = make_day(trucks=[truck(), truck("T2")], tasks=[Task(truck="T2", minutes=600)])
    assert workload(day).available_min == 540
