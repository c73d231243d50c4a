from sdvrp_core._domain.tables import Driver, Stock
from sdvrp_core._history.routine import todays_fleet
from tests.builders import make_day, truck
from tests.history.samples import rich_day


def test_an_absent_truck_leaves_with_every_mention():
    day = todays_fleet(rich_day(), absent=["T2"])
    assert [row.truck for row in (*day.trucks, *day.tasks)] == ["T1", "T1"]
    assert (day.handling, day.commitments.pins) == ((), ())
    assert day.trucks[0].preloaded == "Cement"


def test_preloads_and_stock_are_updated():
    stock = [Stock(depot="Rail", product="Cement", quantity_kg=1)]
    day = todays_fleet(rich_day(), preloads={"T1": None, "T2": "Cement"}, stock=stock)
    assert [row.preloaded for row in day.trucks] == [None, "Cement"]
    assert day.stock_kg == {("Rail", "Cement"): 1}


def test_a_driver_whose_only_truck_is_absent_may_not_suddenly_drive_any():
    drivers = [Driver(driver="D1", trucks=("T1",)), Driver(driver="D2", trucks=("T1", "T3"))]
    trucks = [truck("T1"), truck("T2", driver="D1"), truck("T3", driver="D2")]
    day = todays_fleet(make_day(trucks=trucks, drivers=drivers), absent=["T1"])
    assert [row.truck for row in day.trucks] == ["T3"]
    assert day.drivers == (Driver(driver="D2", trucks=("T3",)),)
