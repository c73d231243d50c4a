import datetime
import pickle

import pytest

from sdvrp_core._intake.problems import InputError
from sdvrp_core._intake.read import read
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

DEPOTS, CUSTOMERS = COMPANY["Depots"], COMPANY["Customers"]
RAIL = [*DEPOTS, ["Rail", "rail", 46.3, 6.9]]


def trucks(column, value):
    return [["truck", "capacity_kg", column], ["T1", 27000, value], ["T2", 25000]]


def test_defaults():
    day = with_orders("customer;kg\nAlpha;27000\nGamma;9000").require()
    assert [(o.order, o.product, o.exact) for o in day.orders] == [
        ("O001", "", False),
        ("O002", "", False),
    ]
    assert (day.trucks[0].available_min, day.trucks[0].start, day.depots[0].load_min) == (
        540,
        360,
        20,
    )


def test_numbering_avoids_the_numbers_in_use():
    day = with_orders("order;customer;kg\n;Alpha;27000\nO001;Gamma;9000").require()
    assert [order.order for order in day.orders] == ["O002", "O001"]


def test_every_optional_table_reaches_the_day():
    day = with_sheets(
        Orders=[["customer", "product", "t", "priority"], ["Alpha", "lime", 27, 2]],
        Trucks=[["truck", "t", "driver", "type", "preloaded"], ["T1", 27, "ueli", "Big", "LIME"]],
        Depots=RAIL,
        Drivers=[["driver", "available_min", "trucks"], ["Ueli", 480, "t1"]],
        Stock=[["depot", "product", "t"], ["rail", "Lime", 58]],
        Products=[["product", "handling_factor"], ["Lime", 1.5]],
        Handling=[["location", "truck", "minutes"], ["alpha", "t 1", 50]],
        Tasks=[["truck", "minutes", "when"], ["T1", 45, "10:30"], ["T1", 15, None]],
        Travel=[["from", "to", "minutes", "type"], ["FACTORY", "alpha", 25, "big"]],
        Settings=[["name", "value"], ["max surplus (t)", 3], ["break_after_driving_min", "4:30"]],
    ).require()
    truck, shift = day.trucks[0], day.shifts["T1"]
    assert (shift.ready, shift.deadline, shift.timed_tasks, shift.preload) == (
        375,
        840,
        ((630, 675),),
        "Lime",
    )
    assert (day.handling_min(truck, "Alpha", "Lime"), day.handling_min(truck, "Rail", "Lime")) == (
        50,
        30,
    )
    assert day.drive_min(truck, "Alpha", "Factory") == 25
    assert day.drive_min(truck, "Rail", "Alpha") > 0
    assert (day.stock_kg, day.orders[0].priority) == ({("Rail", "Lime"): 58000}, 2)
    assert (day.settings.max_surplus_kg, day.settings.break_after_driving_min) == (3000, 270)


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Trucks": None}, "The table Trucks is missing"),
        ({"Customers": None}, "The table Customers is missing"),
        ({"Orders": ORDERS[:1]}, "sheet Orders: There are no orders"),
        ({"Orders": []}, "sheet Orders: There are no orders"),
        (
            {"Trucks": [["truck", "capasity"], ["T1", 1]]},
            'capacity_kg of Trucks is missing. If "capasity"',
        ),
        ({"Trucks": [["a", "b"], ["T1", 1]]}, "truck and capacity_kg of Trucks are missing"),
        (
            {"Trucks": [["truck", "capacity_kg"], ["T1", 27]]},
            'row 2, column capacity_kg: "27" comes to 27 kg',
        ),
        (
            {"Trucks": [*COMPANY["Trucks"], ["t 1", 9000]]},
            'row 4, column truck: The truck "t 1" is repeated',
        ),
        ({"Trucks": trucks("first_order", "O9")}, '"O9" is not in Orders'),
        ({"Trucks": trucks("barred_customers", "Alpha; Gama")}, 'Did you mean "Gamma"'),
        ({"Trucks": trucks("driver", "Uelli"), "Drivers": [["driver"], ["Ueli"]]}, 'mean "Ueli"'),
        ({"Tasks": [["truck", "minutes"], ["T9", 30]]}, '"T9" is not in Trucks'),
        ({"Stock": [["depot", "product", "t"], ["Sion", "Lime", 9]]}, '"Sion" is not in Depots'),
        ({"Travel": [["from", "to", "minutes"], ["Factory", "Alfha", 9]]}, 'Did you mean "Alpha"'),
        (
            {
                "Travel": [
                    ["from", "to", "minutes"],
                    ["Factory", "Alpha", 9],
                    ["Factory", "Alpha", 19],
                ]
            },
            "row 2 says 9",
        ),
        ({"Depots": [RAIL[0], RAIL[2]]}, "No depot is a factory"),
        ({"Customers": [*CUSTOMERS, ["factory", 46, 6]]}, "both a customer and a depot"),
        (
            {"Customers": [*CUSTOMERS, ["Delta", 46]]},
            "row 5, column lon: There is a lat but no lon",
        ),
        ({"Customers": [CUSTOMERS[0], ["Alpha"], CUSTOMERS[2]]}, "sheet Customers, row 2"),
        ({"Settings": [["name", "value"], ["max_truks", 3]]}, "Did you mean max_trucks?"),
        ({"Settings": [["name", "value"], ["max_trucks", 2.5]]}, "row 2, column value"),
    ],
)
def test_faults_say_where_and_what(sheets, message):
    reading = with_sheets(**sheets)
    assert reading.day is None
    assert message in said(reading.problems)


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Trucks": trucks("preloaded", "Lime")}, "nobody ordered"),
        (
            {"Trucks": trucks("driver", "D"), "Drivers": [["driver", "trucks"], ["D", "T2"]]},
            "may not drive T1",
        ),
        (
            {"Trucks": trucks("driver", "D"), "Drivers": [["driver", "trucks"], ["D", "T9"]]},
            "may not drive T1",
        ),
        ({"Trucks": trucks("available_min", 9)}, "If hours are meant"),
        ({"Orders": [ORDERS[0], ["O1", "Alpha", 27]]}, "If tonnes are meant"),
        ({"Travel": [["from", "to", "minutes"], ["Factory", "Former customer", 9]]}, "not used"),
        (
            {"Tasks": [["truck", "minutes", "when"], ["T1", 60, "9:00"], ["T1", 9, "9:30"]]},
            "until 10:00",
        ),
    ],
)
def test_oddities_warn_and_do_not_stop(sheets, message):
    reading = with_sheets(**sheets)
    assert reading.day is not None
    assert message in said(reading.warnings)


def test_all_problems_come_at_once_and_without_their_echoes():
    orders = [ORDERS[0], ["O1", "Nobody", 9000], ["O2", "Alpha", -5], ["O3", "Nobody", 9000]]
    source = xlsx({"Orders": orders, "Customers": CUSTOMERS, "Trucks": [["truck"], ["T1"]]})
    with pytest.raises(InputError) as raised:
        read_day(source)
    problems = pickle.loads(pickle.dumps(raised.value)).problems
    assert {(p.sheet, p.rows) for p in problems} == {
        ("", ()),
        ("Trucks", (1,)),
        ("Orders", (2, 4)),
        ("Orders", (3,)),
    }


def test_a_missing_accent_is_suggested_and_not_guessed():
    [problem] = with_orders("customer;kg\nBeton Bex;9000").problems
    assert problem.choices == ("Béton Bex",)


def test_a_misspelt_product_is_a_fault_and_a_new_one_is_not():
    def ordering(product):
        orders = [["customer", "product", "t"], ["Alpha", product, 27]]
        return with_sheets(Orders=orders, Products=[["product"], ["CEM I 42.5"]])

    assert ordering("CEN I 42.5").problems[0].choices == ("CEM I 42.5",)
    assert ordering("CEM I 52.5").require().orders[0].product == "CEM I 52.5"


def test_an_id_that_lost_its_zeros_finds_its_only_match():
    customers = [CUSTOMERS[0], ["007", 46.5, 6.6], ["08", 46.6, 6.6], ["008", 46.7, 6.6]]
    assert amounts(with_sheets(Customers=customers, Orders=[ORDERS[0], [1, 7.0, 9000]])) == [
        ("007", 9000)
    ]
    assert with_sheets(Customers=customers, Orders=[ORDERS[0], [1, 8, 9000]]).problems


@pytest.mark.parametrize("cell", ["alpha; GAMMA;", "Alpha, Gamma", "Alpha\nGamma", "Alpha / Gamma"])
def test_lists_of_names(cell):
    day = with_sheets(Trucks=trucks("barred_customers", cell)).require()
    assert day.trucks[0].barred_customers == ("Alpha", "Gamma")


def test_a_name_in_a_list_may_hold_separators():
    customers = [*CUSTOMERS, ["Alpha, Gamma; Co", 46.6, 6.7]]
    day = with_sheets(
        Customers=customers, Trucks=trucks("barred_customers", "Alpha, Gamma; Co; Gamma")
    ).require()
    assert day.trucks[0].barred_customers == ("Alpha, Gamma; Co", "Gamma")


def test_contradictory_windows_name_both_sides():
    reading = with_sheets(
        Orders=[
            [*ORDERS[0], "earliest", "latest"],
            ["O1", "Alpha", 9000, "13:00"],
            ["O2", "Gamma", 9000, "10:00", "09:00"],
        ],
        Customers=[[*CUSTOMERS[0], "latest"], [*CUSTOMERS[1], "11:30"], CUSTOMERS[3]],
    )
    across, within = map(str, reading.problems)
    assert 'O1 is to be unloaded from 13:00, but "Alpha" takes deliveries until 11:30' in across
    assert "sheet Customers, row 2" in across
    assert "opens at 10:00 (earliest), after it closes at 09:00 (latest)" in within


DATED = (
    "date;order;customer;kg\n15.03.2027;1;Alpha;27000\n16.03.2027;1;Nobody;x\n"
    "15.03.2027;2;Béton Bex;12500"
)


def test_several_dates_ask_which():
    [problem] = with_orders(DATED).problems
    assert (problem.kind, problem.choices) == ("date", ("2027-03-15", "2027-03-16"))
    assert "--date" in problem.message
    assert "No order is dated 2027-03-17" in said(with_orders(DATED, date="2027-03-17").problems)
    assert "no clear date" in said(with_orders(DATED, date="soon").problems)


def test_faults_of_other_dates_do_not_count():
    reading = with_orders(DATED, date=datetime.date(2027, 3, 15))
    assert (amounts(reading), reading.day.date) == (WANTED, datetime.date(2027, 3, 15))


@pytest.mark.parametrize("date", ["", "Monday"])
def test_an_order_without_a_date_is_not_dropped(date):
    [problem] = with_orders(f"{DATED}\n{date};3;Gamma;9000", date="2027-03-15").problems
    assert (problem.rows, problem.column) == ((5,), "date")


def test_an_open_order_of_day_and_month():
    content = "date;customer;kg\n3/4/2027;Alpha;27000\n3/5/2027;Gamma;9000"
    assert "read day first" in said(with_orders(content, date="2027-04-03").warnings)
    assert amounts(with_orders(content, date="2027-03-04")) == WANTED[:1]
    both = with_orders(f"{content}\n4/3/2027;Gamma;9000", date="2027-03-04")
    assert "whether the day or the month comes first" in said(both.problems)


def test_settings_given_in_the_call_win_over_the_sheet():
    source = xlsx(
        {"Orders": ORDERS, "Settings": [["name", "value"], ["max_trucks", 2], ["part_loads", "ja"]]}
        | COMPANY
    )
    settings = read_day(source, settings={"max_trucks": "none"}).settings
    assert (settings.max_trucks, settings.part_loads) == ("none", True)


def test_a_later_file_replaces_a_table_with_its_faults():
    company = xlsx({"Orders": [["customer", "note"], ["Nobody", "x"]]} | COMPANY)
    reading = read(company, text("customer;kg\nAlpha;27000"))
    assert amounts(reading) == WANTED[:1]
    assert [sheet.used for sheet in reading.draft.sheets if sheet.table == "Orders"] == [
        False,
        True,
    ]
