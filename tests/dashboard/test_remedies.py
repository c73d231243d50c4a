from dataclasses import replace
from typing import get_args

import pytest

from sdvrp_core._dashboard.state.inputs import Files, Inputs
from sdvrp_core._dashboard.state.remedying import with_remedy
from sdvrp_core._domain.remedy import Change, Kind, apply_changes
from sdvrp_core._intake.files.sources import Source
from tests.builders import make_day, order
from tests.dashboard.days import short_plan

TABLES = {
    "Orders": "customer,product,kg,date,earliest,latest,closed,exact,lat,lon\n"
    "A,Cement,25000,2027-03-15,08:00,09:00,12:00-13:00,yes,46.8,6.6\n"
    "B,Lime,25000,2027-03-15,,,,no,46.9,6.7\n"
    "A,Cement,50000,2027-03-16,08:00,09:00,,no,46.8,6.6",
    "Trucks": "truck,capacity_kg,driver,first_order,rail\n"
    "T1,25000,Ann,O001,yes\nT2,28000,,,no\nExtra 1,40000,,,no",
    "Drivers": "driver,available_min\nAnn,480",
    "Depots": "depot,kind,lat,lon,products,earliest,latest,closed\n"
    "Works,factory,46.6,6.5,Cement;Lime,06:00,15:00,12:00-13:00\nRail,rail,46.5,6.6,,,,",
    "Stock": "depot,product,quantity_kg\nRail,Cement,30000",
    "Settings": "name,value\nreserve_min,30",
}
CHANGES = [
    *(Change(kind, "O001", 420) for kind in ("earliest", "closed", "exact")),
    *(Change(kind, "O001", 660) for kind in ("latest", "finish_by")),
    *(Change(kind, "O002", 0) for kind in ("min_gap_min", "max_gap_min")),
    *(Change("priority", "O002", 1), Change("bays", "A", 2), Change("bays", "Works", 2)),
    *(Change("loading_from", "Works", 300), Change("loading_until", "Works", 960)),
    *(Change("loading_closed", "Works"), Change("products", "Works", product="Sand")),
    *(Change("stock", "Rail", 40, "Cement"), Change("latest_start", "", 480)),
    *(Change("available_min", "T1", 15), Change("first_order", "T1"), Change("preloaded", "T2")),
    *(Change("trucks", "T1", 2), Change("trucks_for", "O002", 1), Change("part_loads")),
    *(Change(kind, amount=4) for kind in ("max_trucks", "max_trucks_per_customer")),
    *(Change("max_surplus_kg", amount=9000), Change("max_daily_driving_min", amount=600)),
    Change("reserve_min"),
]


@pytest.fixture(scope="module")
def inputs():
    """Two dates, no order numbers, no Customers table, a truck absent and one preloaded."""
    sources = tuple(Source(f"{name}.csv", text.encode()) for name, text in TABLES.items())
    undecided = Inputs(files=Files(sources=sources), preloads={"T2": "Lime"})
    return replace(undecided, date=undecided.reading.dates[0]).with_absent(["Extra 1"])


def essence(day):
    trucks = [replace(row, truck=row.truck.removesuffix(" bis")) for row in day.trucks]
    return day.orders, day.customers, trucks, day.drivers, day.depots, day.stock_kg, day.settings


def test_every_kind_of_change_is_tried():
    assert {change.kind for change in CHANGES} == set(get_args(Kind))


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: change.kind)
def test_the_tables_then_give_the_day_that_the_remedy_was_tried_on(inputs, change):
    remedied = with_remedy(inputs, [change])
    assert not remedied.reading.problems
    assert essence(remedied.day) == essence(apply_changes(inputs.day, [change]))
    assert essence(remedied.day) != essence(inputs.day)
    assert remedied.absent_today == ("Extra 1",)
    (tuesdays,) = replace(remedied, date=inputs.reading.dates[1]).day.orders
    assert (tuesdays.quantity_kg, tuesdays.earliest, tuesdays.latest) == (50_000, 480, 540)


def test_a_click_serves_the_order_shows_in_the_table_survives_saving_and_can_be_undone(visitor):
    day = make_day([order(latest=370)])  # the truck cannot be there before 06:50
    visitor.bring(day).plan().open("compare")
    assert "To serve order O1: **Let order O1 start unloading until 06:50" in visitor.text
    workspace = visitor.click("remedy_0").wait().workspace
    assert "Applied, in the Orders table" in visitor.text
    assert [plan.unserved for plan in workspace.plans] == [(), ()]
    assert "Apply and plan again" not in [button.label for button in visitor.app.button]
    assert list(visitor.open("tables").app.dataframe[0].value["latest"]) == ["06:50"]
    saved = workspace.store.save_day(workspace.day, "Remedied")
    assert workspace.store.load_day(saved.id).orders[0].latest == 410
    visitor.open("compare").click("undo_remedy")
    assert workspace.day == day


def test_the_days_remedy_comes_first_and_each_once(visitor):
    plan = short_plan()
    visitor.bring(plan.day, plan).open("compare")
    assert [line for line in visitor.text.splitlines() if line.startswith("To serve")] == [
        "To serve every order: **2 more trucks like T1.**",
        "To serve order O2: **110 more minutes for T1.**",
    ]


def test_a_remedy_is_not_applied_to_a_day_that_another_tab_has_changed(visitor):
    plan = short_plan()
    visitor.bring(plan.day, plan).open("compare")
    visitor.workspace.change(settings={"reserve_min": 5})
    visitor.click("remedy_0")
    assert "nothing was applied" in visitor.text
    assert (len(visitor.workspace.day.trucks), "To serve" in visitor.text) == (1, False)
