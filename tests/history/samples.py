"""A synthetic day and plans in which every table is used. version1.sqlite3 holds them."""

import datetime
from dataclasses import replace

from sdvrp_core._domain.plan import Stage, Unserved
from sdvrp_core._domain.tables import Driver, Handling, Product, Stock, Task, Travel
from sdvrp_core._domain.trip import Commitments, Pin
from tests.builders import make_day, make_plan, order, truck

ODD_NAME = "Łódź & Söhne'); DROP TABLE entries; --"
DATE = datetime.date(2027, 3, 15)
MAPPINGS = {"Aufträge": {"columns": {"Kunde": "customer"}}}


def rich_day():
    day = make_day(
        [
            order("O1", ODD_NAME, date=DATE, earliest=400, latest=900, priority=2),
            order("O2", "B", 12_000, exact=True),
            order("O3", "B"),
        ],
        [
            truck("T1", rail=True, driver="D1", preloaded="Cement", first_order="O1"),
            truck("T2", type="silo", cost_per_hour=110.5, barred_customers=(ODD_NAME,)),
        ],
        rail=["Rail"],
        settings={"max_trucks": 2, "break_after_driving_min": 270, "currency": "€"},
        drivers=[Driver(driver="D1", available_min=500, trucks=("T1",))],
        stock=[Stock(depot="Rail", product="Cement", quantity_kg=50_000)],
        products=[Product(product="Cement", handling_factor=1.1)],
        handling=[Handling(location="B", truck="T2", minutes=12.5)],
        tasks=[Task(truck="T2", minutes=20, when=800), Task(truck="T1", minutes=5, when="end")],
        commitments=Commitments(pins=(Pin("T2", "O2"),), not_before=300),
        name="Monday",
        date=DATE,
    )
    road = Travel(
        origin="B",
        destination="Factory",
        minutes=31.25,
        source="server",
        shape=((46.8, 6.7), (46.6, 6.5)),
    )
    return replace(day, travel=(*day.travel, road))


def rich_plans():
    whole = make_plan(rich_day(), T1=["O1", ("O3", "Rail")], T2=["O2"])
    stage = Stage(stage=2, name="Trips", status="optimal", value=1.5, bound=None, seconds=0.25)
    short = make_plan(rich_day().with_settings(same_rules=True), "trucks", T1=["O1"], T2=["O2"])
    unserved = Unserved(order="O3", missing_kg=25_000, reason="No time.", remedy="One more truck")
    return (
        replace(whole, method="three-stage", stages=(stage,), bound=100, notes=("A note.",)),
        replace(short, unserved=(unserved,), label="Short", truck_limit=2),
    )
