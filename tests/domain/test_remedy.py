from dataclasses import replace

import pytest

from sdvrp_core._domain.remedy import Change, apply_changes, combined, described, fleet_model
from sdvrp_core._domain.tables import Driver, Handling, Stock, Task
from tests.builders import depot, make_day, order, site, truck

LUNCH = ((720, 780),)
DAY = make_day(
    [order(earliest=500, latest=600, closed=LUNCH, exact=True), order("O2", "B", latest=600)],
    [
        truck(driver="D1", preloaded="Cement", first_order="O1"),
        truck("T2", driver="D2", latest_start=480),
        truck("T3"),
    ],
    drivers=[Driver(driver="D1", available_min=400), Driver(driver="D2")],
    customers=[site(earliest=480, latest=700, closed=LUNCH, bays=1), site("B")],
    depots=[depot(products=("Lime",), closed=LUNCH, bays=6), depot("R", "rail")],
    stock=[Stock(depot="R", product="Cement", quantity_kg=1000)],
    settings={"reserve_min": 30},
)


def edits(change):
    """Each cell that the change alters, by the name of its row and its column."""
    after = apply_changes(DAY, [change])
    rows = [("Settings", DAY.settings, after.settings)]
    for key in ("order", "customer", "truck", "driver", "depot"):
        pairs = zip(getattr(DAY, f"{key}s"), getattr(after, f"{key}s"), strict=True)
        rows += [(getattr(old, key), old, new) for old, new in pairs]
    return {
        f"{name}.{column}": value
        for name, old, new in rows
        for column, value in vars(new).items()
        if value != getattr(old, column)
    }


AT_A_TOO = ", in the hours of its customer A too"
# A change, the cells that it alters, and its words.
CASES = [
    (("earliest", "O1", 490), {"O1.earliest": 490}, "let order O1 start unloading from 08:10"),
    (
        ("earliest", "O1", 470),
        {"O1.earliest": 470, "A.earliest": 470},
        "let order O1 start unloading from 07:50" + AT_A_TOO,
    ),
    (
        ("latest", "O1", 710),
        {"O1.latest": 710, "A.latest": 710},
        "let order O1 start unloading until 11:50" + AT_A_TOO,
    ),
    (("latest", "O2", 710), {"O2.latest": 710}, "let order O2 start unloading until 11:50"),
    (("closed", "O1"), {"O1.closed": (), "A.closed": ()}, "now closed (closed)" + AT_A_TOO),
    (("finish_by", "O1", 800), {"O1.finish_by": 800}, "O1 finish by 13:20 (finish_by)"),
    (("min_gap_min", "O2", 5), {"O2.min_gap_min": 5}, "O2 come 5 min apart (min_gap_min)"),
    (("exact", "O1", 1), {"O1.exact": False}, "O1 be split into full loads (exact = no)"),
    (("bays", "A", 2), {"A.bays": 2}, "a second bay at A"),
    (("bays", "A", 3), {"A.bays": 3}, "3 bays at A"),
    (("bays", "Factory", 7), {"Factory.bays": 7}, "7 bays at Factory"),
    (("loading_from", "R", 300), {"R.earliest": 300}, "let R start loading from 05:00"),
    (("loading_until", "R", 900), {"R.latest": 900}, "let R start loading until 15:00"),
    (("loading_closed", "Factory"), {"Factory.closed": ()}, "while it is now closed (closed)"),
    (("products", "Factory", 0, "Sand"), {"Factory.products": ("Lime", "Sand")}, "make Sand"),
    (
        ("latest_start", "", 420),  # T2 may start later than that already
        {"T1.latest_start": 420, "T3.latest_start": 420},
        "let every truck start as late as 07:00 (latest_start)",
    ),
    (
        ("available_min", "T1", 30),
        {"T1.available_min": 570, "D1.available_min": 430},
        "30 more minutes for T1 and its driver",
    ),
    (("available_min", "T2", 30), {"T2.available_min": 570}, "30 more minutes for T2"),
    (("available_min", "T3", 30), {"T3.available_min": 570}, "30 more minutes for T3"),
    (
        ("available_min", "", 30),
        {f"T{n}.available_min": 570 for n in (1, 2, 3)} | {"D1.available_min": 430},
        "30 more minutes for every truck and its driver",
    ),
    (("first_order", "T1"), {"T1.first_order": None}, "T1 start with any order (first_order)"),
    (("preloaded", "T1"), {"T1.preloaded": None}, "let T1 start empty (preloaded)"),
    (("max_trucks", "", 4), {"Settings.max_trucks": 4}, "4 trucks for the day (max_trucks)"),
    (("part_loads",), {"Settings.part_loads": True}, "allow part loads (part_loads)"),
    (("reserve_min", "", 10), {"Settings.reserve_min": 10}, "of only 10 min (reserve_min)"),
    (("reserve_min",), {"Settings.reserve_min": 0}, "no reserve (reserve_min = 0)"),
]


@pytest.mark.parametrize(("change", "cells", "words"), CASES)
def test_a_change_alters_what_its_words_say_and_nothing_else(change, cells, words):
    assert edits(Change(*change)) == cells
    assert described(DAY, Change(*change)).endswith(words)


def test_more_stock_comes_on_top():
    more = Change("stock", "R", 2500, "Cement")
    assert apply_changes(DAY, [more, more]).stock_kg == {("R", "Cement"): 1000 + 2 * 2500}
    assert described(DAY, more) == "2.5 t more of Cement at R"


def test_of_like_changes_the_furthest_stays_and_stock_adds_up():
    kinds = ("earliest", "latest", "stock")
    changes = [Change(kind, "X", amount) for amount in (500, 400, 600, 550) for kind in kinds]
    other = Change("latest", "Y", 1)
    assert combined([*changes, other]) == (
        Change("earliest", "X", 400),
        Change("latest", "X", 600),
        Change("stock", "X", 2050),
        other,
    )


def test_added_trucks_get_free_names_and_only_the_models_own_row():
    plain = truck(rail=True, barred_customers=("B",), barred_products=("Lime",))
    day = make_day(
        None,
        [replace(plain, driver="D", preloaded="Cement", first_order="O1"), truck("Extra 2")],
        tasks=[Task(truck="T1", minutes=5)],
        handling=[Handling(location="A", truck="T1", minutes=5)],
    )
    two = Change("trucks", "T1", 2)
    added = apply_changes(day, [two]).trucks[2:]
    assert added == (replace(plain, truck="Extra 1"), replace(plain, truck="Extra 3"))
    assert described(day, two) == (
        "2 more trucks like T1 (but each starting empty, with no first order, with no tasks, "
        "with the usual handling times and with a driver of its own for 540 min)"
    )
    assert described(day, Change("trucks", "Extra 2", 1)) == "one more truck like Extra 2"


@pytest.mark.parametrize(
    ("exact", "kg", "size"), [(True, 30_000, "of 30 t, "), (False, 25_000, "")]
)
def test_a_truck_for_an_order_may_and_can_carry_it(exact, kg, size):
    barred = truck(barred_customers=("A",), barred_products=("Cement",))
    day, change = make_day([order(kg=30_000, exact=exact)], [barred]), Change("trucks_for", "O1", 1)
    assert apply_changes(day, [change]).trucks == (barred, truck("Extra 1", kg))
    assert described(day, change) == (
        f"one more truck like T1 (but {size}allowed at every site and allowed every product)"
    )


def test_the_truck_to_have_more_of_is_an_own_one_then_the_largest_then_the_longest_at_work():
    fleet = [
        truck("Rented", 40_000, rented=True),
        truck("Small", 20_000, available_min=700),
        truck("Short"),
        truck("Long", available_min=600),
    ]
    assert fleet_model(fleet).truck == "Long"
