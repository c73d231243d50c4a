import datetime
import json

import pytest

from sdvrp_core._intake.checks.build import build_day
from sdvrp_core._intake.checks.calendar import split_by_date
from sdvrp_core._intake.drafts.answers import settle, with_company
from sdvrp_core._intake.drafts.day_tables import day_json, draft_of
from sdvrp_core._intake.layout.mapping import remap
from sdvrp_core._intake.read import read, read_draft
from sdvrp_core._intake.samples import SAMPLES, sample_source
from tests.intake.made_files import (
    COMPANY,
    ORDERS,
    WANTED,
    amounts,
    read_day,
    said,
    text,
    with_orders,
    with_sheets,
    xlsx,
)


def stored(data):
    return json.loads(json.dumps(data))


def test_the_report_says_how_a_file_was_understood():
    report = with_orders("Monday\nKunde;Menge (t);Notiz\nAlpha;27;x").draft.sheets[-1]
    assert (str(report), report.header_row) == ("orders.csv: 1 row of Orders.", 2)
    assert [(c.header, c.column, c.unit, c.examples) for c in report.columns] == [
        ("Kunde", "customer", None, ("Alpha",)),
        ("Menge (t)", "quantity_kg", "t", ("27",)),
        ("Notiz", None, None, ("x",)),
    ]
    assert report.notes == ("Text in UTF-8.", "Cells are parted by semicolons.")


def test_a_mapping_by_hand_also_fits_tomorrows_file():
    today = text("KUNNR;LFIMG;WERKS\nAlpha;300;1", "export-15.csv")
    columns = {"KUNNR": "customer", "LFIMG": "quantity_kg", "WERKS": ""}
    report = read_draft(today).sheets[0]
    mapping = stored(remap({}, report, table="Orders", columns=columns, units={"LFIMG": "t"}))
    assert amounts(with_orders(today, mapping=mapping)) == [("Alpha", 300_000)]
    tomorrow = text("Run of;16.03.;by;SAP\nLFIMG;kunnr;WERKS;NEW\n400;Gamma;1;x", "export-16.csv")
    reading = with_orders(tomorrow, mapping=mapping)
    assert amounts(reading) == [("Gamma", 400_000)]
    assert "WERKS" not in said(reading.warnings)


def test_a_mapping_overrides_a_known_header():
    content = "customer;Baustelle;kg\nHead office;Alpha;27000"
    mapping = remap(None, with_orders(content).draft.sheets[-1], columns={"Baustelle": "customer"})
    assert amounts(with_orders(content, mapping=mapping)) == WANTED[:1]


def test_rows_without_a_header_can_be_mapped_and_lose_none():
    source = text("Alpha\t27\nBéton Bex\t12,5", "Pasted rows")
    columns = {"[A]": "customer", "[B]": "quantity_kg"}
    mapping = remap({}, read_draft(source).sheets[0], table="Orders", columns=columns)
    assert amounts(with_orders(source, mapping=mapping)) == WANTED


@pytest.mark.parametrize(("sheet", "table"), [(0, "Orders"), (1, "")])
def test_a_mapping_picks_among_sheets(sheet, table):
    source = xlsx({"Monday": ORDERS, "Tuesday": ORDERS[:2]})
    mapping = remap({}, read_draft(source).sheets[sheet], table=table)
    assert amounts(with_orders(source, mapping=mapping)) == WANTED


def test_a_faulty_draft_is_mended_without_its_files():
    draft = with_orders("customer;t\nAlpha;27\nBéton Bex;a lot").draft
    rows = draft.rows("Orders")
    assert [row["quantity_kg"] for row in rows] == ["27000", "a lot"]
    assert draft.with_rows("Orders", rows) is draft
    rows[1]["quantity_kg"] = "12,5 t"
    rows += [
        {"row": float("nan"), "customer": "Gamma", "quantity_kg": -1, "exact": True},
        {"row": None},
    ]
    [problem] = build_day(draft.with_rows("Orders", rows)).problems
    assert problem.rows == (4,)
    assert amounts(build_day(draft.with_rows("Orders", rows[:2]))) == WANTED


def test_a_unit_in_doubt_stays_in_doubt_when_other_cells_are_edited():
    draft = with_orders("customer;quantity\nAlpha;300\nGamma;400").draft
    draft = draft.with_rows("Orders", [row | {"exact": "no"} for row in draft.rows("Orders")])
    [problem] = build_day(draft).problems
    assert amounts(build_day(settle(draft, problem, "t"))) == [
        ("Alpha", 300_000),
        ("Gamma", 400_000),
    ]


def test_a_missing_column_can_be_typed_in():
    draft = with_orders("customer;product\nAlpha;Lime").draft
    mended = draft.with_rows(
        "Orders", [row | {"quantity_kg": 27000} for row in draft.rows("Orders")]
    )
    assert amounts(build_day(mended)) == WANTED[:1]


def test_a_suggestion_is_written_into_its_list():
    reading = with_sheets(Trucks=[["truck", "t", "Gesperrte Kunden"], ["T1", 27, "Alpha; Gama"]])
    draft = settle(reading.draft, reading.problems[0], "Gamma")
    assert build_day(draft).require().trucks[0].barred_customers == ("Alpha", "Gamma")


@pytest.mark.parametrize("key", SAMPLES)
def test_samples_match_their_descriptions_and_survive_a_draft(key):
    day = read_day(sample_source(key))
    tonnes = sum(order.quantity_kg for order in day.orders) // 1000
    network = f", {len(day.factories)} factories" * (len(day.factories) > 1)
    assert (
        SAMPLES[key].description
        == f"{len(day.orders)} orders, {tonnes:,} t, {len(day.customers)} customers{network}"
    )
    assert all(day.bays(depot) for depot in (*day.factories, *day.rail_depots))
    assert (day.settings.site_bays, day.settings.max_trucks) == (1, "none")
    assert build_day(draft_of(day)).day == day


def test_the_day_as_json():
    data = stored(day_json(with_sheets().require()))
    assert data["orders"][0] == {
        "order": "O1",
        "customer": "Alpha",
        "product": "",
        "quantity_kg": 27000,
        "exact": False,
    }
    assert (data["trucks"][0]["start"], data["trucks"][0]["rail"]) == ("06:00", False)
    assert {"from": "Factory", "to": "Alpha", "source": "estimate"}.items() <= data["travel"][
        0
    ].items()
    windowed = with_orders("customer;kg;latest\nAlpha;9000;9h").require()
    assert day_json(windowed)["orders"][0]["latest"] == "09:00"


@pytest.mark.parametrize(
    "factory", ["1312", "Eclépens", "1312 Eclépens", "46.65, 6.54", "46,65 6,54"]
)
def test_an_order_list_and_the_short_form_make_a_day(factory):
    draft = read_draft(
        text("Kunde;PLZ Ort;Menge (t)\nA;1400 Yverdon;27\nB;1860 Aigle;54\nA;1400 Yverdon;9")
    )
    assert draft.missing == ["Trucks", "Depots"]
    day = build_day(with_company(draft, factory=factory, trucks=[(2, 27000), (1, 12000)])).require()
    assert [truck.capacity_kg for truck in day.trucks] == [27000, 27000, 12000]
    assert day.depots[0].lat == pytest.approx(46.65, abs=0.03)
    assert day.drive_min(day.trucks[0], "Factory", "A") < day.drive_min(
        day.trucks[0], "Factory", "B"
    )


def test_an_ambiguous_town_asks_and_takes_the_answer():
    reading = with_orders("customer;town;t\nNew;Buchs;27\nNew;Buchs;9")
    [problem] = reading.problems
    assert (problem.kind, problem.rows) == ("place", (2,))
    for choice in problem.choices:
        day = build_day(settle(reading.draft, problem, choice)).require()
        assert day.customer_by_name["New"].town in choice


def test_one_customer_in_two_places_is_two_sites():
    reading = with_orders("customer;postcode;t\nNew;1400;27\nNew;1860;9")
    assert amounts(reading) == [("New (1400)", 27000), ("New (1860)", 9000)]
    again = read(text("customer;postcode;t\nNew;1400;27\nNew;1860;9"), base=reading.day)
    assert again.require().customers == reading.day.customers


def test_an_order_does_not_go_to_another_place_than_it_says():
    base = with_orders("customer;postcode;t\nNew;1400;27").require()
    for place in ("postcode;t\nNew;1860", "town;t\nNew;Aigle", "lat;lon;t\nNew;46.3;6.97"):
        assert "another place" in said(read(text(f"customer;{place};9"), base=base).problems)
    assert read(text("customer;town;t\nNew;Yverdon;9"), base=base).day


@pytest.fixture
def yesterday():
    return with_sheets(
        Trucks=[
            ["truck", "t", "first_order", "barred_customers"],
            ["T1", 27, "O1", "Gamma"],
            ["T2", 25],
        ],
        Tasks=[["truck", "minutes"], ["T2", 30]],
    ).require()


def test_yesterdays_first_order_does_not_bind_todays_namesake(yesterday):
    reading = read(text("order;customer;t\nO1;Béton Bex;30"), base=yesterday)
    truck = reading.require().trucks[0]
    assert (truck.first_order, truck.barred_customers) == (None, ("Gamma",))
    assert "T1 no longer starts with O1" in said(reading.warnings)
    assert (
        read(text("order;customer;t\nO1;Alpha;27"), base=yesterday).day.trucks[0].first_order
        == "O1"
    )


def test_an_absent_truck_leaves_only_a_warning(yesterday):
    draft = draft_of(yesterday)
    reading = build_day(draft.with_rows("Trucks", draft.rows("Trucks")[:1]))
    assert reading.require().tasks == ()
    assert '"T2" is not in Trucks' in said(reading.warnings)


def test_a_fleet_may_name_orders_and_customers_that_are_absent_today():
    fleet = [["truck", "t", "first_order", "barred_customers"], ["T1", 27, "O77", "Old friend; A"]]
    company = xlsx({"Trucks": fleet, "Depots": COMPANY["Depots"]})
    reading = read(company, text("customer;lat;lon;t\nA;46.5;6.6;27"))
    truck = reading.require().trucks[0]
    assert (truck.first_order, truck.barred_customers) == (None, ("A",))
    assert '"O77" is not in Orders' in said(reading.warnings)


def test_an_export_is_split_by_date_and_a_broken_day_stays_alone():
    rows = [
        "16.03.2027;1;Nobody;9",
        "15.03.2027;1;Alpha;27",
        "15.03.2027;2;Béton Bex;12,5",
        ";1;Gamma;9",
    ]
    drafts = split_by_date(with_orders("\n".join(["date;order;customer;t", *rows])).draft)
    assert list(drafts) == [datetime.date(2027, 3, 15), datetime.date(2027, 3, 16), None]
    good, broken, undated = map(build_day, drafts.values())
    assert (amounts(good), good.day.name) == (WANTED, "orders 2027-03-15")
    assert [problem.rows for problem in broken.problems + undated.problems] == [(2,), (5,)]
