import datetime
from dataclasses import replace

import pytest

import sdvrp_core as sdvrp
from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.retiming import standing_plan
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._present.exports.paper.changes import changes_by_truck
from sdvrp_core._present.exports.paper.printed import Printed, address
from tests.builders import make_day, make_plan, order, site, truck
from tests.dashboard.days import workbook
from tests.intake.made_files import read_day
from tests.present.days import (
    AWKWARD_NAMES,
    awkward_plans,
    eventful_plan,
    invalid_plan,
    main_plans,
    solved,
    two_customers,
)
from tests.present.exports.paper.reading import pages, texts

MONDAY = datetime.date(2027, 3, 15)


def exported(path, plans, **options):
    sdvrp.export(plans, path, **options)
    return texts(path.read_bytes())


def test_by_default_the_summary_is_followed_by_the_sheets_of_every_valid_plan():
    plans = [invalid_plan(), *main_plans()]
    first, _, *sheets = pages(plans)
    assert "NOT VALID" in first
    wanted = [(truck, plan) for plan in ("Shortest", "Fewest") for truck in ("T1", "T2")]
    for sheet, (name, plan) in zip(sheets, wanted, strict=True):
        assert sheet.startswith(f"Run sheet: {name} Date:")
        assert f"Plan: {plan}" in sheet


def test_a_sheet_has_date_address_window_pauses_and_signatures_in_order():
    plan = eventful_plan()
    sites = tuple(replace(c, postcode="1400", town="Yverdon") for c in plan.day.customers)
    (sheet,) = pages([replace(plan, day=replace(plan.day, date=MONDAY, customers=sites))], "sheets")
    wanted = [
        *("Monday, 15 March 2027", "Driver: D1", "06:00–12:00", "Received: name, signature"),
        *("Wash at Factory, until 06:20", "A 1400 Yverdon Order O1", "Start unloading by 08:00"),
        *("09:30–09:45 Break", "10:05–11:00 Waiting for opening at B", "12:00 Back at Factory"),
        "Driver’s signature",
    ]
    places = list(map(sheet.index, wanted))
    assert places == sorted(places)
    assert "since" not in sheet


@pytest.mark.parametrize(
    ("place", "expected"),
    [
        ({"town": "Annecy", "country": "FR", "lat": 45.9, "lon": 6.1}, "Annecy, FR"),
        ({"lat": 45.9, "lon": 6.1, "country": "FR"}, "45.90000, 6.10000"),
        ({}, ""),
    ],
)
def test_the_address_is_the_best_that_is_known(place, expected):
    day = make_day(customers=[site(**place)])
    assert address(day, day.orders[0]) == expected


def test_an_orders_street_is_read_and_goes_before_its_customers():
    customers = b"customer,street,postcode,town\nA,Rue du Lac 1,1400,Yverdon-les-Bains"
    orders = "Kunde;Menge (t);Straße\nA;25;Quai 7\nA;25;".encode()
    day = read_day(
        Source(*workbook(make_day())), Source("Customers.csv", customers), Source("o.csv", orders)
    )
    streets = [address(day, row).partition(", 1400 Yverdon")[0] for row in day.orders]
    assert streets == ["Quai 7", "Rue du Lac 1"]


def test_twenty_trips_fit_one_sheet():
    day = make_day(
        [order(kg=500_000, latest=1400)], [truck(available_min=1400)], minutes={("Factory", "A"): 0}
    )
    (sheet,) = pages([solved(day, T1=["O1"] * 20)], "sheets")
    assert sheet.count("Order O1") == 20


def test_names_stay_as_typed():
    for name, sheet in zip(AWKWARD_NAMES, pages(awkward_plans()[:1], "sheets"), strict=True):
        assert f"Driver: {name}" in sheet


def test_new_sheets_mark_what_has_changed_since_a_pdf_a_json_or_a_plan(tmp_path):
    orders = [order("O1", "A", 50_000), order("O2", "B"), order("O3", "C"), order("O4", "D")]
    trucks = [truck(name) for name in ("T1", "T2", "T3")]
    before = solved(make_day(orders, trucks), T1=["O3", "O1"], T2=["O1", "O2"], T3=["O4"])
    # O3 is cancelled, and T2 is gone from the fleet.
    today = make_day([*orders[:2], orders[3]], trucks[::2], customers=before.day.customers)
    after = solved(today, T1=["O1", "O1", "O2"], T3=["O4"])
    sdvrp.export(before, tmp_path / "old.pdf", pdf="sheets")
    sdvrp.export(before, tmp_path / "old.json")

    def sheets(since):
        return exported(tmp_path / "new.pdf", after, pdf="sheets", since=since)

    changed, same, emptied = sheets(tmp_path / "old.pdf")
    assert "Changed since the sheets of" in changed
    # Its 07:50 load of O1 stays as it was.
    assert "Trips 1 and 3 are new. Dropped: 25 t of order O3 to C at 06:50." in changed
    assert (changed.count("NEW"), changed.count("CHANGED")) == (2, 0)
    assert "No trip has changed since" in same
    assert "Run sheet: T2" in emptied
    assert "No trips. The earlier sheet no longer holds." in emptied
    assert emptied.count("Dropped") == 2
    assert "Dropped: 25 t of order O3 at 06:50." in sheets(tmp_path / "old.json")[0]
    assert "Changed since the earlier plan Trips 1 and 3" in sheets(before)[0]


def test_a_kept_trip_tells_each_thing_that_it_was():
    def printed(site_of_b, driver, *tour):
        orders = [order("O1", "A"), order("O2", "B")]
        day = make_day(orders, [truck(driver=driver)], customers=[site("A"), site_of_b])
        return Printed.of(solved(day, T1=tour))

    before = printed(site("B", town="Nyon"), "Ann", "O1", "O2")

    def was(*now):
        return changes_by_truck(before, printed(*now))["T1"].was

    assert was(site("B", town="Nyon"), "Ann", "O2", "O1") == {
        1: "load at 07:50, unload at 08:40",
        2: "load at 06:00, unload at 06:50",
    }
    assert was(site("B", town="Sion", latest=900), "Bo", "O1", "O2") == {
        1: "driver Ann",
        2: "address Nyon, no window, driver Ann",
    }
    assert changes_by_truck(before, before) == {}


def test_sheets_are_for_the_plan_that_is_named(tmp_path):
    plans = main_plans()
    for wanted in ("trucks", plans[1]):
        sheets = exported(tmp_path / "a.pdf", plans, pdf="sheets", sheets_for=wanted)
        assert ["Plan: Fewest" in sheet for sheet in sheets] == [True, True]


def test_what_cannot_be_printed_is_refused_with_a_reason(tmp_path):
    plans = main_plans(two_customers(date=MONDAY))
    tuesday = main_plans(two_customers(date=MONDAY + datetime.timedelta(1)))[0]
    sdvrp.export(plans, tmp_path / "two.json")
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.7\n1 0 obj")
    (tmp_path / "other.json").write_text('{"format": 1, "plans": [{"trips": 3}]}')
    refusals = {
        "summary, sheets or both": {"pdf": "all"},
        "can be made for duration or trucks": {"sheets_for": "cost"},
        "summary has no run sheets": {"pdf": "summary", "since": plans[0]},
        "breaks a rule, so it gets no run sheets": {"sheets_for": invalid_plan()},
        "is for 2027-03-16, and this one for 2027-03-15": {"since": tuesday},
        "holds several plans": {"since": tmp_path / "two.json"},
        "cut.pdf holds no earlier plan": {"since": tmp_path / "cut.pdf"},
        "other.json holds no earlier plan": {"since": tmp_path / "other.json"},
        "nowhere.pdf cannot be read": {"since": tmp_path / "nowhere.pdf"},
    }
    for message, options in refusals.items():
        with pytest.raises(ValueError, match=message):
            sdvrp.export(plans, tmp_path / "plan.pdf", **options)
    with pytest.raises(ValueError, match=r"are for a \.pdf file"):
        sdvrp.export(plans, tmp_path / "plan.xlsx", pdf="summary")
    assert not list(tmp_path.glob("plan.*"))


def test_a_broken_truck_gets_a_notice_in_place_of_its_trips(tmp_path):
    day = make_day([order(), order("O2", "B")], [truck("T1"), truck("T2"), truck("T3")])
    plan = make_plan(day, T1=["O1"], T2=["O2"])

    def sheets(**happened):
        after = declare_shortfalls(standing_plan(replan_day(plan, 400, **happened), "duration"))
        found = exported(tmp_path / "sheets.pdf", after, pdf="sheets")
        return {name: next(t for t in found if f"Run sheet: {name}" in t) for name in plan.tours}

    stranded = sheets(stranded=["T1"], late={"T2": 40})
    assert "BROKEN DOWN" in stranded["T1"]
    assert "Order O1" not in stranded["T1"]
    assert "T2 is 40 min late" in stranded["T2"]
    finishing = sheets(broken=["T1"])["T1"]
    assert "still arrive" in finishing
    assert "Order O1" in finishing
