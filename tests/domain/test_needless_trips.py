from sdvrp_core._domain.build import build_plan, without_needless_trips
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Stop, Times
from tests.builders import depot, make_day, make_plan, order, truck


def orders_of(plan):
    return [(trip.truck, trip.order) for trip in without_needless_trips(plan).trips]


def test_a_load_that_only_fills_a_wait_is_dropped():
    day = make_day([order(latest=410), order("O2", "B", earliest=780), order("O3", "C")])
    full = make_plan(day, T1=["O1", "O3", "O3", "O2"])
    assert without_needless_trips(full).value == full.value
    assert orders_of(full) == [("T1", "O1"), ("T1", "O3"), ("T1", "O2")]


def test_a_preload_stays_and_the_other_trip_goes():
    day = make_day(None, [truck(), truck("T2", preloaded="Cement")])
    assert orders_of(make_plan(day, T1=["O1"], T2=["O1"])) == [("T2", "O1")]


def test_a_trip_that_is_the_short_way_home_stays():
    drives = {("Factory", "A"): 200, ("Factory", "B"): 10, ("R", "A"): 10, ("R", "B"): 10}
    stock = [Stock(depot="R", product="Cement", quantity_kg=50_000)]
    day = make_day(
        [order(), order("O2", "B")], [truck(rail=True)], rail="R", minutes=drives, stock=stock
    )
    assert len(orders_of(make_plan(day, T1=["O2", ("O1", "R"), ("O2", "R")]))) == 3


def test_a_trip_goes_if_the_others_bring_just_the_least_that_serves_the_order():
    plans = [make_plan(make_day([order(kg=kg)]), T1=["O1"] * 3) for kg in (55_000, 55_001)]
    assert [len(orders_of(plan)) for plan in plans] == [2, 3]


def test_the_other_trips_keep_their_times_where_first_come_first_served_would_overrun():
    fleet = [truck(), truck("T2", available_min=110, first_order="O1")]
    day = make_day([order(kg=50_000)], fleet, depots=[depot(bays=1)])
    times = {"T1": [Times(380, 430), Times(490, 540)], "T2": [Times(360, 410)]}
    tours = {name: [Stop("O1", "Factory")] * len(each) for name, each in times.items()}
    plan = without_needless_trips(build_plan(day, "duration", "joint", tours, times))
    assert [(trip.truck, trip.load_at) for trip in plan.trips] == [("T1", 380), ("T2", 360)]
