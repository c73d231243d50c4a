"""A column beside the needed ones changes the day only where it should."""

import pytest

from sdvrp_core._intake.layout.mapping import ROSTER_DAY, for_another_day, typed, typed_part
from sdvrp_core._intake.read import read
from tests.intake.columns.test_unknown_headers import orders, reading
from tests.intake.made_files import COMPANY, ORDERS, amounts, said, with_sheets, xlsx
from tests.intake.rows.test_times import hours

BOTH = [("Alpha", 56_000), ("Gamma", 28_000)]


def beside(column):
    header, first, second = column.split(";")
    return orders(f"Tonnes;{header}", f"56;{first}", f"28;{second}")


def fleet(headers, first, second):
    return f"Truck;Capacity (t);{headers}\nK1;28;{first}\nK2;27;{second}"


def names(found):
    return [truck.truck for truck in found.require().trucks]


@pytest.mark.parametrize(
    ("column", "kind"),
    [
        ("Status;Open;Closed", "yard"),
        ("Zustand;in Betrieb;stillgelegt", "yard"),
        ("Active;yes;no", "yard"),
        ("Closed;no;yes", "yard"),
        ("Status;Open;Operational", "rail"),
        ("State;TX;OK", "rail"),
        ("Open;Mon-Fri;Mon-Sat", "rail"),
        ("Weighbridge available;yes;no", "rail"),
    ],
)
def test_no_truck_loads_at_a_closed_depot(column, kind):
    header, first, second = column.split(";")
    head, factory = COMPANY["Depots"]
    found = with_sheets(
        Orders=[["customer", "product", "t"], ["Alpha", "Lime", 27]],
        Depots=[[*head, header], [*factory, first], ["South", "rail", 46.3, 6.9, second]],
        Stock=[["depot", "product", "t"], ["South", "Lime", 90]],
    )
    assert [depot.kind for depot in found.require().depots] == ["factory", kind]
    assert ("counts as a yard" in said(found.warnings)) == (kind == "yard")


def test_a_closed_depot_can_be_kept():
    head, factory = COMPANY["Depots"]
    book = xlsx(COMPANY | {"Orders": ORDERS, "Depots": [[*head, "Status"], [*factory, "Closed"]]})
    assert read(book).day is None
    kept = read(book, mapping=typed({}, {"Status Closed": "keep"}))
    assert kept.require().depots[0].kind == "factory"


@pytest.mark.parametrize(
    "column", ["Order type;OR;RE", "SaTy;TA;RE", "Auftragsart;ZOR;ZRE", "Block;;01", "Block;;X"]
)
def test_a_code_for_a_return_or_a_block_is_asked_about(column):
    [asked] = reading(beside(column)).problems
    assert amounts(reading(beside(column), {asked.question: "leave out"})) == BOTH[:1]


@pytest.mark.parametrize(
    "column",
    [
        "Order type;OR;ZOR",
        "Provincia;MO;RE",
        "Block;A;",
        "Cancellation policy;24h;",
        "Cancellation policy;free cancellation;none",
        "Item date code;20270301;20270302",
        "Mass;1;2",
        "Pending;0;0",
        "Packaging;25 kg bag;bulk",
        "Packaging;bag;bulk",
        "Crane available;yes;no",
        "Email status;Sent;Not sent",
        "Picking status;Not yet picked;Open",
        "Status;Confirmed by phone;Unfulfilled",
        "Delivery terms;Delivered;DAP",
        "Remark;Replaces cancelled order 987;Do not deliver before 8",
        "Open balance;12500.00;0",
        "Delivery days;Mon-Fri;Mon-Sat",
        "Value of weight;12;9",
        "Unit;TON;TON",
        "Site;Silo 1;Gate B",
        "Ship-to Name;Alpha AG;Gamma Ltd",
        "Ship-to Code;MAIN;MAIN",
        "Ship To;same;",
        "Print status;Done;Queued",
        "Status;Order received;Confirmed, credit approved",
        "Rep;AM;AM",
        "Baustelle;Neubau Schule;Brücke",
    ],
)
def test_a_harmless_column_raises_no_question(column):
    assert amounts(reading(beside(column))) == BOTH


@pytest.mark.parametrize(
    "column",
    [
        "is_deleted;0;1",
        "IsCanceled;false;true",
        "Storno-Kz.;;X",
        "Despatched on;;1.3.27",
        "Actual GI date;;1.3.27",
    ],
)
def test_a_flag_is_known_among_other_words(column):
    assert amounts(reading(beside(column))) == BOTH[:1]


@pytest.mark.parametrize(
    "column",
    [
        "Stock available;yes;no",
        "Order;1;2 (cancelled)",
        "Remark;;Replaces 987, but cancelled too",
        "Remark;;Delivered",
        "Remark;;ersetzt durch 4711 storniert",
        "Remark;;Do not deliver before 22.03",
        "Customer status;Key account;Closed",
        "Remark;;Replaces 987 - cancelled too",
        "Remark;;Do not deliver before 22 March",
        "Tracking status;Open;Completed",
        "Status;Open;Confirmed, moved to 18 March",
    ],
)
def test_a_state_in_an_odd_place_is_asked_about(column):
    assert [problem.rows for problem in reading(beside(column)).problems] == [(3,)]


@pytest.mark.parametrize(
    ("column", "asked"),
    [
        ("Fuel status;Full;Half", []),
        ("GPS active;yes;no", []),
        ("Remark;Repaired in May;Radio broken", []),
        ("Remark;;Gearbox repair until Friday", [(3,)]),
        ("Silo truck status;OK;Maintenance", [(3,)]),
        ("Trailer available;yes;no", [(3,)]),
        ("Status;Available;Available - from 14:00", [(3,)]),
        ("Driver;Ann;WORKSHOP", [(3,)]),
        ("Disposal date;;01.02.2026", [(3,)]),
    ],
)
def test_what_may_keep_a_truck_off_the_road(column, asked):
    assert [problem.rows for problem in reading(fleet(*column.split(";"))).problems] == asked


def test_two_columns_of_units_are_one_question():
    content = orders("Quantity;Packaging;Zz", "5000;bag;lb")
    [asked] = reading(content).problems
    found = reading(content, {asked.question: "Zz"})
    assert amounts(found) == [("Alpha", 2268)]
    assert 'As was answered, the column of units is "Zz"' in said(found.warnings)


def test_a_site_among_gates_is_not_taken_for_one():
    content = "Customer;t;Ship-to\nAlpha;28;Silo 1\nAlpha;28;Gate B\nGamma;28;Bridge Orbe"
    assert [problem.question for problem in reading(content).problems] == ["column for customer"]


@pytest.mark.parametrize(
    "rows",
    ["Alpha;28;School\nAlpha;28;Bridge", "Alpha;28;\nAlpha;28;Bridge", "Alpha;28;Neubau Basel"],
)
def test_a_site_that_may_lie_elsewhere_is_asked_about(rows):
    content = f"Customer;t;Site\n{rows}"
    assert [problem.question for problem in reading(content).problems] == ["column for customer"]


def test_one_known_customer_in_an_unknown_column_is_asked_about():
    found = reading(beside("Drop point;Béton Bex;idem"), {"column for customer": "Drop point"})
    assert amounts(found) == [("Béton Bex", 56_000), ("Gamma", 28_000)]


def test_a_new_word_in_a_column_that_has_left_rows_out_is_named():
    found = reading(beside("Stan;nowe;wstrzymane"), {"Stan anulowane": "leave out"})
    assert '"wstrzymane" is no known state' in said(found.warnings)
    assert "unknown column" not in said(found.warnings)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("customer;t\nAlpha;9\nAlpha;9\nGamma;8\nGamma;8\nGamma;7\nGamma;7", (3, 5, 7)),
        ("#;customer;t\n1;Alpha;9\n2;Gamma;8\n3;Alpha;9\n4;Gamma;8", (4, 5)),
    ],
)
def test_a_doubled_day_that_was_sorted_or_numbered(content, rows):
    assert [problem.rows for problem in reading(content).problems] == [rows]


def test_a_dash_is_a_quantity_of_zero():
    found = reading(orders("t", "28", "-"))
    assert found.summary == "1 order, 28 t; 1 zero row left out"


def test_an_unknown_unit_beside_a_bare_quantity_is_refused():
    assert "cannot be converted" in said(reading(orders("Quantité;Unité", "5000;livres")).problems)


def test_a_lunch_break_may_be_absent():
    found = reading(orders("t;Lunch from;Lunch to", "28;12:00;13:00", "28;n/a;n/a"))
    assert [order.closed for order in found.require().orders] == [((720, 780),), ()]


def test_bags_of_no_stated_size_are_asked_about():
    [asked] = reading(orders("Quantity;Packaging", "2240;bag", "700;bag")).problems
    assert asked.choices == ("Packaging", "none")


@pytest.mark.parametrize(
    ("form", "kg"),
    [
        ("Quantities in lb\n{}", 2268),
        ("{}\nAll weights are in pounds", 2268),
        ("All amounts in lbs\n{}", 2268),
        ("All amounts in pounds sterling\n{}", 5000),
        ("Quantities in Bern\n{}", 5000),
    ],
)
def test_a_title_or_a_footnote_gives_the_unit(form, kg):
    assert amounts(reading(form.format("Order;Customer;Quantity\n1;Alpha;5000"))) == [("Alpha", kg)]


def test_a_list_of_plants_needs_no_kind():
    found = with_sheets(Depots=[["Plant", "Lat", "Lon", "Opening hours"], ["A", 46.6, 6.5, "6-16"]])
    [depot] = found.require().depots
    assert (depot.kind, depot.earliest, depot.latest) == ("factory", 360, 960)
    assert "read as a factory" in said(found.warnings)


@pytest.mark.parametrize("column", ["Paid;yes;no", "Order time;09:14;10:02", "State;AG;LU"])
def test_no_hint_is_given_that_the_cells_or_the_header_belie(column):
    assert "If it means" not in said(reading(beside(column)).warnings)


def test_a_block_pasted_again_with_another_time_of_export():
    rows = "".join(f"\nAlpha;56;{at}\nGamma;28;{at}" for at in ("08:01", "08:05"))
    assert [p.rows for p in reading(f"customer;t;Exported{rows}").problems] == [(4, 5)]


def test_cents_a_mile_and_co2_for_100_km():
    found = reading(fleet("Cost per mile (cents);CO2 (kg/100 km)", "160.9344;90", ";"))
    truck = found.require().trucks[0]
    assert (truck.cost_per_km, truck.co2_kg_per_km) == (1, 0.9)


def test_the_day_of_a_roster_is_asked_for():
    content = fleet("Mon;Tue;Wed", "x;x;", "no;x;x")
    [asked] = reading(content).problems
    assert asked.choices == ("Mon", "Tue", "Wed", "none")
    assert names(reading(content, {asked.question: "Mon"})) == ["K1"]
    assert names(reading(content, {asked.question: "Tue"})) == ["K1", "K2"]
    assert names(reading(content, {asked.question: "Wed", "Wed empty": "leave out"})) == ["K2"]


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        (("Available from", "", "2027-03-20"), [(3,)]),
        (("Available from", "2027-03-01", "2027-03-20"), [(2,), (3,)]),
        (("Date", "2027-03-15", "2027-03-16"), [(2,), (3,)]),
        (("Date", "2019-01-01", "2020-01-01"), []),
        (("Mon;Tue", "x;x", "x;x"), []),
    ],
)
def test_a_trucks_dates_are_asked_about_if_they_may_select_it(columns, rows):
    problems = reading(fleet(*columns)).problems
    assert [problem.rows for problem in problems if problem.question] == rows
    assert len(problems) == len(rows)


def test_a_bare_quantity_may_count_bags():
    content = orders("Quantity;Packaging", "2240;25 kg bag", "700;Sack 40kg")
    [asked] = reading(content).problems
    assert amounts(reading(content, {asked.question: "Quantity times Packaging"})) == BOTH
    assert amounts(reading(content, {asked.question: "Quantity"}))[0] == ("Alpha", 2240)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Quantity;Base Unit;Sales Unit", "28;KG;TO"),
        ("Menge;BME;VME", "28;KG;TO"),
        ("Quantity;Base Unit", "28000;KG"),
    ],
)
def test_the_sales_unit_outranks_the_base_unit(headers, cells):
    assert amounts(reading(orders(headers, cells))) == [("Alpha", 28_000)]


def test_an_amount_in_the_base_unit_keeps_it():
    content = orders("Order qty;Sales Unit;Open qty;Base Unit", "56;TO;28000;KG")
    assert amounts(reading(content, {"column for quantity": "Open qty"})) == [("Alpha", 28_000)]


@pytest.mark.parametrize(
    ("headers", "cells", "wanted", "told"),
    [
        ("From;To", "1;3 pm", "13:00-15:00", "ends with pm"),
        ("From;To", "5;3 pm", "05:00-15:00", ""),
        ("From;To", "05:00;6 pm", "05:00-18:00", ""),
        ("From;To", "4;6", "04:00-06:00", "Add pm"),
        ("Window", "4-6", "04:00-06:00", "Add pm"),
        ("Window", "04:00-06:00", "04:00-06:00", ""),
        ("Window", "5-12", "05:00-12:00", ""),
        ("Window", "9-3", "09:00-15:00", "in the afternoon"),
        ("Window", "7-12, 1-5", "07:00-17:00 12:00-13:00", "in the afternoon"),
        ("Window", "9 to 3", "09:00-15:00", "in the afternoon"),
        ("Window", "13-17, 6-12", "06:00-17:00 12:00-13:00", ""),
        ("Window", "1-3 Uhr nachmittags", "13:00-15:00", ""),
        (
            "AM from;AM to;PM from;PM to",
            "7:00;12:00;13:00;17:00",
            "07:00-17:00 12:00-13:00",
            "",
        ),
        ("Open (min);Close (min)", "420;720", "07:00-12:00", ""),
        ("tw_start_min;tw_end_min", "420;720", "07:00-12:00", ""),
        ("Window;AM/PM", "1-3;PM", "13:00-15:00", ""),
        ("Window;Lunch from;Lunch to", "7-17;12:00;13:00", "07:00-17:00 12:00-13:00", ""),
        ("Mattina;Pomeriggio", "07:00-12:00;chiuso", "07:00-12:00", ""),
        ("Créneau", "matin", "-12:00", ""),
        ("Window", "8-12, 5-7", "08:00-19:00 12:00-17:00", "in the afternoon"),
        ("Window;AM/PM", "11-1;AM", "11:00-13:00", "in the afternoon"),
        ("Window", "10:00", "10:00-", "single time"),
        ("Earliest arrival;Latest arrival", "07:00;12:00", "07:00-12:00", ""),
    ],
)
def test_small_hours_that_may_be_the_afternoon(headers, cells, wanted, told):
    found = reading(orders(f"Tonnes;{headers}", f"28;{cells}"))
    assert hours(found) == wanted
    assert [told in w.message for w in found.warnings if w.column] == [True] * bool(told)


@pytest.mark.parametrize("rows", ["\n;Alpha;56\n;Gamma;28", "\na1;Alpha;56\na2;Gamma;28"])
def test_a_block_pasted_again_in_another_case(rows):
    content = f"order;customer;t{rows}{rows.upper()}.0"
    [asked] = reading(content).problems
    assert amounts(reading(content, {asked.question: "leave out"})) == BOTH


@pytest.mark.parametrize("header", ["Cost per 100 km", "Kosten je 100 km", "CHF/100km"])
def test_a_cost_per_100_km(header):
    found = reading(fleet(f"{header};Fuel (l/100 km)", "149;31", "200;33"))
    assert [truck.cost_per_km for truck in found.require().trucks] == [1.49, 2]


def test_the_day_of_a_roster_is_not_kept_for_another_day():
    mapping = typed({}, {ROSTER_DAY: "Mon", "ton": "short"})
    assert typed_part(for_another_day(mapping), "answers") == {"ton": "short"}
