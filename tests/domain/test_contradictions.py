"""A round trip takes 110 minutes, and a first unloading can start at 06:50 (410)."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.contradictions import contradictions, pinned_stops
from sdvrp_core._domain.tables import Customer, Stock
from sdvrp_core._domain.trip import Commitments, Pin, Stop
from tests.builders import depot, make_day, make_plan, network_day, order, site, truck

PAIR = [truck(), truck("T2")]
O1, O2 = Pin("T1", "O1"), Pin("T1", "O2")


def found(day, **commitments):
    return contradictions(replace(day, commitments=Commitments(**commitments)))


def rail_day(orders=None, **lorry):
    stock = [Stock(depot="R", product="Cement", quantity_kg=25_000)]
    return make_day(orders, [truck(**lorry)], rail="RS", stock=stock)


@pytest.mark.parametrize(
    ("day", "pin", "words"),
    [
        (make_day(), O1, None),
        (make_day(), Pin("T1", "O1", "Factory"), None),
        (rail_day(rail=True), Pin("T1", "O1", "R"), None),
        (make_day(), Pin("T9", "O1"), "no longer has the truck T9."),
        (make_day(), Pin("T1", "O9"), "no longer has the order O9."),
        (make_day(), Pin("T1", "O1", "R"), "no longer has the depot R."),
        (rail_day(barred_customers=("A",)), O1, "O1 is pinned to T1, but that truck or its driver"),
        (rail_day(), Pin("T1", "O1", "R"), "from R, but that truck cannot load at a rail depot."),
        (rail_day(rail=True), Pin("T1", "O1", "S"), "from S, but that depot has none of its"),
    ],
)
def test_a_pin_that_cannot_be_kept(day, pin, words):
    assert [words in text for text in found(day, pins=(pin,))] == ([True] if words else [])


def test_closed_trucks():
    assert found(make_day(), closed=("T9",)) == ["The day has no truck named T9."]
    assert found(make_day(), closed=("T1",), pins=(O1,)) == [
        "Order O1 is pinned to T1, but that truck takes no further trips."
    ]


@pytest.mark.parametrize(
    ("of_order", "of_customer", "opener", "closer"),
    [
        ({"earliest": 501}, {"latest": 500}, "order O1", "A"),
        ({"latest": 500}, {"earliest": 501}, "A", "order O1"),
    ],
)
def test_windows_that_do_not_meet(of_order, of_customer, opener, closer):
    day = make_day([order(**of_order)], customers=[Customer(customer="A", **of_customer)])
    assert found(day) == [
        f"Order O1 has no time to unload: the window of {opener} opens at 08:21, "
        f"after that of {closer} closes at 08:20."
    ]


def test_a_window_of_one_minute_is_open():
    assert found(make_day([order(earliest=500, latest=500)])) == []


def test_an_exact_order_takes_one_pin():
    pins, day = (O1, Pin("T2", "O1")), make_day([order(exact=True)], PAIR)
    assert found(day, pins=pins[:1]) == found(make_day(None, PAIR), pins=pins) == []
    assert found(day, pins=pins) == [
        "Order O1 is exact and takes one trip, but is pinned to T1 and T2."
    ]


def test_pins_on_more_trucks_than_the_limit():
    pins, day = (O1, O1, Pin("T2", "O1")), make_day(None, PAIR)
    assert [found(day.with_settings(max_trucks=n), pins=pins) for n in ("auto", 2, 1)] == [
        [],
        [],
        ["Trips are pinned to T1 and T2, but the limit on trucks is 1."],
    ]


def test_a_late_return_is_a_contradiction_only_for_a_closed_truck():
    # A further trip could be the shorter way home. T2 and O2 can still get their trips.
    fleet = [truck(available_min=109), truck("T2", preloaded="Cement")]
    day = make_day([order(), order("O2")], fleet)
    begun = make_plan(day, T1=["O1"]).trips
    assert found(day, leading=begun) == []
    (text,) = found(day, leading=begun, closed=("T1", "T2"))
    assert "T1 is back at 07:50" in text


def test_begun_trips_are_held_to_the_limits_of_an_objective_only_under_same_rules():
    day = make_day(None, PAIR, settings={"max_trucks_per_customer": 1})
    begun = make_plan(day, T1=["O1"], T2=["O1"]).trips
    assert found(day, leading=begun, pins=(O1,)) == []
    surplus, trucks = found(day.with_settings(same_rules=True), leading=begun)
    assert "the surplus may be 5 t" in surplus
    assert "2 different trucks" in trucks


def test_two_pins_clash_only_if_neither_can_go_first():
    # The second unloading can start at 410 + 110.
    days = (make_day([order(latest=by), order("O2", earliest=1, latest=410)]) for by in (520, 519))
    assert [found(day, pins=(O1, O2)) for day in days] == [
        [],
        [
            "T1 cannot make order O1 (unloading by 08:39) and order O2 (unloading from 00:01, "
            "by 06:50) and be back by 15:00, as pinned."
        ],
    ]


def test_a_pin_that_fails_alone_is_named_alone_whatever_trucks_come_before():
    fleet = [truck("Rail", rail=True), truck("T2", available_min=109), truck()]
    day = make_day([order(latest=409), order("O2")], fleet)
    assert found(day, pins=(O1, O2, Pin("T2", "O2"))) == [
        "T2 cannot make order O2 and be back by 07:49, as pinned.",
        "T1 cannot make order O1 (unloading by 06:49) and be back by 15:00, as pinned.",
    ]


def test_pins_come_after_the_begun_trips():
    day = make_day([order(), order("O2", latest=519)])
    assert found(day, pins=(O2,)) == []
    (text,) = found(day, pins=(O2,), leading=make_plan(day, T1=["O1"]).trips)
    assert text.startswith("T1 cannot make order O2")


@pytest.mark.parametrize("lorry", [{"rail": True}, {"preloaded": "Cement"}])
def test_a_truck_that_may_have_a_quicker_way_is_left_to_the_solver(lorry):
    assert found(rail_day([order(latest=380)], **lorry), pins=(O1,)) == []


def test_a_pin_without_a_depot_loads_at_the_usual_one():
    stops = pinned_stops(rail_day(rail=True), [O1, Pin("T1", "O1", "R")])
    assert stops == [Stop("O1", "Factory"), Stop("O1", "R")]


def test_a_home_must_be_a_depot():
    assert found(network_day(None, [truck(home="Yard")])) == []
    assert found(make_day(None, [truck(home="Yard")])) == [
        "The home of T1 is Yard, but the day has no such depot."
    ]


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        ({"depots": [depot(bays=0)]}, "Factory"),
        ({"customers": [site(bays=0)]}, "A"),
        ({"settings": {"site_bays": 0}}, "A"),
    ],
)
def test_a_place_needs_a_bay(tables, place):
    assert found(make_day(**tables)) == [
        f"No truck can be served at {place}: a place needs at least one bay."
    ]


def test_the_least_gap_is_not_above_the_longest():
    assert [found(make_day([order(min_gap_min=gap, max_gap_min=20)])) for gap in (20, 21)] == [
        [],
        ["The loads of order O1 are to be at least 21 min apart, but at most 20 min."],
    ]


def test_loads_may_have_to_follow_each_other_at_once():
    assert found(make_day([order(max_gap_min=0)])) == []


def test_breaks_never_prove_that_pins_clash():
    # The trip takes 110 minutes and a break of 45, but where breaks fall is the solver's to find.
    day = make_day(None, [truck(available_min=110)], settings={"break_after_driving_min": 40})
    assert found(day, pins=(O1,)) == []


def test_a_truck_with_a_quicker_way_hides_no_clash_of_the_next():
    day = make_day([order(latest=409)], [truck("T0", preloaded="Cement"), truck()])
    (text,) = found(day, pins=(O1,))
    assert text.startswith("T1 cannot make order O1")


def test_a_pin_from_a_factory_that_lacks_the_product():
    assert found(network_day(makes=("Lime",)), pins=(Pin("T1", "O1", "East"),)) == [
        "Order O1 is pinned to T1 from East, but that depot has none of its product."
    ]


def test_a_preload_may_be_pinned_from_a_yard():
    day = network_day(None, [truck(home="Yard", preloaded="Cement")])
    assert found(day, pins=(Pin("T1", "O1", "Yard"),)) == []


def test_begun_trips_that_crowd_a_bay():
    begun = make_plan(make_day(None, PAIR), T1=["O1"], T2=["O1"]).trips
    (text,) = found(make_day(None, PAIR, depots=[depot(bays=1)]), leading=begun)
    assert "Factory has 1 bay, but is to serve 2 trucks at 06:00" in text
