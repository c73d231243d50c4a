"""A round trip takes 110 minutes: 20 to load, 30 out, 30 to unload and 30 back."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._domain import editing
from sdvrp_core._domain.build import build_plan, declare_shortfalls, stops_of
from sdvrp_core._domain.editing import EditError, Place
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Commitments, Pin, Times
from tests.builders import depot, make_day, make_plan, network_day, order, truck

TRUCKS = [truck("T1", rail=True), truck("T2"), truck("T3")]
STOCK = [Stock(depot="Rail", product="Cement", quantity_kg=25_000)]
DAY = make_day([order(kg=50_000), order("O2", "B")], TRUCKS, rail=["Rail"], stock=STOCK)
PLAN = make_plan(DAY, T1=["O1", ("O1", "Rail")], T2=["O2"])


def one_bay(orders, trucks=TRUCKS):
    return make_day(orders, trucks, depots=[depot(bays=1)])


def timed(day, **loads_at):
    """timed(day, T1={"O1": 360}): each unloads on arrival."""
    tours = stops_of(make_plan(day, **{name: list(tour) for name, tour in loads_at.items()}))
    times = {name: [Times(at, at + 50) for at in tour.values()] for name, tour in loads_at.items()}
    plan = build_plan(day, "duration", "joint", tours, times)
    assert not plan.violations
    return plan


def loadings(plan):
    return {name: [trip.load_at for trip in trips] for name, trips in plan.tours.items()}


def test_a_moved_trip_takes_a_free_bay_and_nobody_else_moves():
    day = one_bay([order("O1", "A"), order("O2", "B"), order("O3", "C")])
    # First come, first served would put T2 at 380, and not at 400.
    plan = timed(day, T1={"O1": 360, "O3": 470}, T2={"O2": 400})
    after = editing.moved(plan, Place("T1", 2), Place("T3", 1))
    assert loadings(after) == {"T1": [360], "T2": [400], "T3": [380]}


def test_others_give_way_only_to_save_a_window():
    trucks = [truck("T1"), truck("T2"), truck("T3", start=380)]
    orders = [order("O1", "A", latest=435), order("O2", "B")]
    plan = timed(one_bay(orders, trucks), T1={"O1": 360}, T2={"O2": 380})
    after = editing.moved(plan, Place("T1", 1), Place("T3", 1))
    assert (loadings(after), after.violations) == ({"T2": [400], "T3": [380]}, ())
    # Where going first would not save it, they stay.
    plan = timed(
        one_bay([replace(orders[0], latest=420), orders[1]], trucks), T1={"O1": 360}, T2={"O2": 380}
    )
    after = editing.moved(plan, Place("T1", 1), Place("T3", 1))
    assert loadings(after) == {"T2": [380], "T3": [400]}
    assert [(each.rule, each.truck, each.position) for each in after.violations] == [
        ("window", "T3", 1)
    ]


def test_a_load_of_a_pour_keeps_its_turn_on_another_truck():
    day = make_day([order(kg=50_000, max_gap_min=5)], TRUCKS)
    after = editing.moved(
        timed(day, T1={"O1": 600}, T2={"O1": 630}), Place("T2", 1), Place("T3", 1)
    )
    assert (loadings(after), after.violations) == ({"T1": [600], "T3": [630]}, ())


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.lists(st.tuples(*[st.integers(0, 11)] * 3), min_size=1, max_size=5))
def test_no_drag_overbooks_a_bay_or_moves_a_bystander(drags):
    fleet = [truck(f"T{n}", available_min=1200) for n in range(4)]
    day = one_bay([order(kg=75_000), order("O2", "B", 75_000)], fleet).with_settings(
        site_bays=1, max_trucks_per_customer=4
    )
    plan = make_plan(day, T0=["O1", "O2"], T1=["O2", "O1"], T2=["O1", "O2"])
    for which, to, where in drags:
        trip, name = plan.trips[which % 6], f"T{to % 4}"
        places = len(plan.tours.get(name, ())) + (name != trip.truck)
        after = editing.moved(
            plan, Place(trip.truck, trip.position), Place(name, 1 + where % places)
        )
        assert after.violations == ()
        for other in plan.tours.keys() - {trip.truck, name}:
            assert after.tours[other] == plan.tours[other]
        plan = after


def test_a_trip_in_the_tray_leaves_its_order_short_and_the_plan_valid():
    short = editing.removed(PLAN, Place("T2", 1))
    assert (short.status, [(u.order, u.missing_kg) for u in short.unserved]) == (
        "partial",
        [("O2", 25_000)],
    )
    assert editing.added(short, "O2", Place("T2", 1)).trips == PLAN.trips


def test_a_trip_loads_at_the_factory_where_its_depot_cannot_be_used():
    assert editing.removed(PLAN, Place("T1", 1)).tours["T1"][0].depot == "Factory"
    assert editing.moved(PLAN, Place("T1", 2), Place("T2", 2)).tours["T2"][1].depot == "Factory"
    assert editing.moved(PLAN, Place("T2", 1), Place("T1", 1)).tours["T1"][2].depot == "Rail"
    assert editing.loading_at(PLAN, Place("T1", 2), "Factory").tours["T1"][1].depot == "Factory"


def test_a_pin_marks_the_trip_that_was_meant_and_moves_with_it():
    plan = editing.with_trip_pinned(
        make_plan(DAY, T1=["O1", "O1"], T2=["O2"]), Place("T1", 2), True
    )
    assert editing.pinned_trips(plan) == [plan.tours["T1"][1]]
    after = editing.moved(plan, Place("T1", 2), Place("T3", 1))
    assert (after.day.commitments.pins, after.violations) == ((Pin("T3", "O1", "Factory"),), ())
    assert editing.removed(after, Place("T3", 1)).day.commitments.pins == ()
    assert editing.with_trip_pinned(after, Place("T3", 1), False).day.commitments.pins == ()


def test_a_trip_is_put_just_where_it_is_dropped():
    plan = editing.added(make_plan(DAY, T1=["O1"] * 3), "O2", Place("T1", 3))
    assert [trip.order for trip in plan.trips] == ["O1", "O1", "O2", "O1"]


def test_an_edit_mends_the_depot_of_the_trips_that_it_moves_and_of_no_other():
    wrong = make_plan(DAY, T1=["O1", ("O1", "Rail")], T2=["O2", ("O1", "Rail")])  # no rail truck

    def depots(plan):
        return [trip.depot for trip in plan.tours["T2"]]

    assert depots(editing.added(wrong, "O2", Place("T2", 3))) == ["Factory", "Rail", "Factory"]
    assert depots(editing.moved(wrong, Place("T1", 2), Place("T2", 2))) == ["Factory"] * 3


def test_a_new_trip_loads_at_the_usual_factory_for_its_place_in_the_day():
    # With 26 minutes to load, East is the quicker for a round trip, but not from home.
    day = network_day()
    day = replace(day, depots=(day.depots[0], depot("East", load_min=26)))
    first = editing.added(make_plan(day), "O1", Place("T1", 1))
    both = editing.added(first, "O1", Place("T1", 2))
    assert [trip.depot for trip in both.trips] == ["Factory", "East"]


def test_a_truck_that_is_driving_home_loads_its_next_trip_there():
    plan = editing.under_way(make_plan(network_day(), T1=["O1"]), 441)
    for position in (2, 3):
        plan = editing.added(plan, "O1", Place("T1", position))
    assert [trip.depot for trip in plan.trips] == ["Factory", "Factory", "East"]


def test_a_trip_for_a_truck_on_its_way_to_its_yard_is_taken_and_breaks_a_rule():
    plan = editing.under_way(make_plan(network_day(None, [truck(home="Yard")]), T1=["O1"]), 466)
    assert [each.rule for each in editing.added(plan, "O1", Place("T1", 2)).violations] == ["pin"]


def test_a_short_order_keeps_its_reason_until_an_edit_takes_more_from_it():
    day = make_day([order(kg=75_000), order("O2")], [truck(), truck("T2", first_order="O2")])
    plan = declare_shortfalls(make_plan(day, T1=["O1", "O2"]))
    plan = replace(plan, unserved=(replace(plan.unserved[0], reason="No time."),))

    def told(edited):
        assert edited.idle_trucks == ("T2",)
        return [(short.missing_kg, short.reason) for short in edited.unserved]

    assert told(editing.moved(plan, Place("T1", 1), Place("T1", 2))) == [(50_000, "No time.")]
    assert told(editing.added(plan, "O1", Place("T1", 1))) == [(25_000, "No time.")]
    assert told(editing.removed(plan, Place("T1", 1))) == [(75_000, editing.NO_TRUCK_YET)]


def test_pins_mark_their_own_trips_through_edits_and_the_pinning_of_another_truck():
    def marked(plan):
        return [(trip.truck, trip.position) for trip in editing.pinned_trips(plan)]

    plan = make_plan(DAY, T1=["O2", "O1", "O1", "O1"], T2=["O2"])
    for place in (Place("T1", 3), Place("T2", 1)):
        plan = editing.with_trip_pinned(plan, place, True)
    assert marked(editing.added(plan, "O1", Place("T3", 1))) == [("T1", 3), ("T2", 1)]
    assert marked(editing.with_truck_pinned(plan, "T2", True)) == [("T1", 3)]
    any_depot = replace(DAY, commitments=Commitments(pins=(Pin("T1", "O1"),)))
    assert marked(replace(plan, day=any_depot)) == [("T1", 2)]
    by_rail = replace(DAY, commitments=Commitments(pins=(Pin("T1", "O1", "Rail"),)))
    assert marked(replace(PLAN, day=by_rail)) == [("T1", 2)]


def test_unpinning_a_truck_frees_only_what_has_not_begun():
    pinned = editing.with_truck_pinned(editing.under_way(PLAN, 400), "T1", True)
    assert pinned.day.commitments.leading_of("T1") == list(PLAN.tours["T1"])
    freed = editing.with_truck_pinned(pinned, "T1", False).day.commitments
    assert (freed.leading_of("T1"), freed.closed) == ([PLAN.trips[0]], ())


def test_no_edit_reaches_into_the_past():
    after = editing.moved(editing.under_way(PLAN, 400), Place("T1", 2), Place("T3", 1))
    assert loadings(after)["T3"] == [400]


BEGUN = editing.under_way(PLAN, 400)
PINNED = editing.with_truck_pinned(PLAN, "T2", True)
BROKEN = replace(PLAN, day=replan_day(PLAN, 400, broken=["T2"]))
LATE_TOO = replace(PLAN, day=replan_day(BROKEN, 420, late={"T1": 5}))
CANCELLED = replace(PLAN, day=replan_day(PLAN, 400, cancelled=["O2"]))


@pytest.mark.parametrize(
    ("plan", "now"),
    [
        (BEGUN, None),
        (BROKEN, 400),
        (CANCELLED, 361),
        (replace(PLAN, day=replan_day(PLAN, None, broken=["T3"])), None),
    ],
)
def test_the_clock_can_go_back_as_far_as_the_reports_allow(plan, now):
    assert editing.under_way(plan, now).day.commitments.not_before == now


@pytest.mark.parametrize(
    ("edit", "why"),
    [
        (lambda: editing.removed(BEGUN, Place("T1", 1)), "has begun"),
        (lambda: editing.moved(BEGUN, Place("T1", 2), Place("T2", 1)), "before one that T2"),
        (lambda: editing.with_trip_pinned(BEGUN, Place("T1", 1), True), "has begun"),
        (lambda: editing.removed(PLAN, Place("T9", 1)), "no truck named T9"),
        (lambda: editing.removed(PINNED, Place("T2", 1)), "T2 is pinned"),
        (lambda: editing.moved(PINNED, Place("T1", 2), Place("T2", 2)), "T2 is pinned"),
        (lambda: editing.moved(BROKEN, Place("T1", 2), Place("T2", 2)), "T2 has broken down"),
        (lambda: editing.with_truck_pinned(BROKEN, "T2", False), "T2 has broken down"),
        (lambda: editing.under_way(BROKEN, 399), "reported at 06:40"),
        (lambda: editing.under_way(LATE_TOO, 419), "reported at 07:00"),
        (lambda: editing.under_way(BROKEN, None), "reported at 06:40"),
        (lambda: editing.under_way(CANCELLED, 360), "after T2 had loaded for it at 06:00"),
        (lambda: editing.removed(PLAN, Place("T1", 0)), "no trip 0"),
        (lambda: editing.added(PLAN, "O1", Place("T3", 2)), "no place 2"),
        (lambda: editing.added(PLAN, "O9", Place("T3", 1)), "no order named O9"),
        (lambda: editing.loading_at(PLAN, Place("T2", 1), "Rail"), "cannot load at Rail"),
    ],
)
def test_an_edit_that_cannot_be_made_says_why(edit, why):
    with pytest.raises(EditError, match=why):
        edit()
