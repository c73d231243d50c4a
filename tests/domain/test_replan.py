"""From the factory, trips load at 06:00 and 07:50; the first leaves its customer at 07:20 (440)."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.replan import pin, replan_day
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Breakdown, Commitments, Pin
from tests.builders import make_day, make_plan, network_day, order, truck

DAY = make_day(
    [order(kg=50_000), order("O2"), order("O3")],
    [truck(rail=True), truck("T2")],
    rail=["R"],
    stock=[Stock(depot="R", product="Cement", quantity_kg=50_000)],
)
LATER = (Pin("T1", "O2", "Factory"), Pin("T2", "O3", "Factory"))


def planned(day=DAY, **commitments):
    day = replace(day, commitments=Commitments(**commitments)) if commitments else day
    return make_plan(day, T1=["O1", "O2"], T2=["O1", "O3"])


def test_pinning_fixes_whole_trucks_and_ties_other_trips_to_theirs():
    plan = planned()
    day = pin(plan, trucks=["T1", "T1"], trips=[plan.trips[0], plan.trips[3], plan.trips[3]])
    assert day.commitments == Commitments(leading=plan.tours["T1"], closed=("T1",), pins=LATER[1:])


def test_a_pinned_truck_without_trips_stays_at_home():
    day = pin(make_plan(DAY, T1=["O1"]), trucks=["T2"])
    assert day.commitments == Commitments(closed=("T2",))


def test_an_unknown_truck_cannot_be_pinned():
    with pytest.raises(ValueError, match="no truck named T9"):
        pin(planned(), trucks=["T1", "T9"])


def test_pinning_drops_earlier_pins_but_not_what_has_happened():
    assert pin(planned(pins=LATER, closed=("T2",))).commitments == Commitments()
    plan = planned(replan_day(planned(), 400, broken=["T2"]))
    begun = plan.trips[0], plan.trips[2]
    assert pin(plan).commitments == Commitments(
        leading=begun, closed=("T2",), not_before=400, breakdowns=(Breakdown("T2", 400),)
    )


@pytest.mark.parametrize(
    ("now", "happened"), [(400, {}), (None, {"broken": ["T2"]}), (None, {"late": {"T2": 5}})]
)
def test_pinning_keeps_the_time_a_breakdown_or_a_delay_also_alone(now, happened):
    day = replan_day(planned(), now, **happened)
    kept = pin(replace(planned(), day=day)).commitments
    assert kept == replace(day.commitments, preferred=())


def test_a_trip_has_begun_once_its_minute_of_loading_is_past():
    plan = planned()
    assert replan_day(plan, 360).commitments.leading == ()
    assert replan_day(plan, 361).commitments == Commitments(
        leading=(plan.trips[0], plan.trips[2]), not_before=361, preferred=LATER
    )


def test_a_truck_that_has_left_its_last_customer_is_homebound():
    # The second trips leave their customer at 440 + 110.
    homebound = [replan_day(planned(), now).commitments.homebound for now in (440, 441, 550, 551)]
    assert homebound == [(), ("T1", "T2"), (), ("T1", "T2")]


def test_a_truck_on_its_way_to_a_rail_depot_keeps_that_trip_unless_it_is_cancelled():
    plan = make_plan(DAY, T1=["O1", ("O2", "R"), "O3"])
    settled = replan_day(plan, 441).commitments
    assert (settled.leading, settled.homebound) == (plan.trips[:2], ())
    settled = replan_day(plan, 441, day=replace(DAY, orders=DAY.orders[::2])).commitments
    assert (settled.leading, settled.preferred) == (plan.trips[:1], (Pin("T1", "O3", "Factory"),))


def test_a_broken_truck_ends_its_trip_and_loses_its_pins():
    plan = planned(pins=LATER)
    assert replan_day(plan, 400, broken=["T1"]).commitments == Commitments(
        leading=(plan.trips[0], plan.trips[2]),
        closed=("T1",),
        pins=LATER[1:],
        preferred=LATER[1:],
        not_before=400,
        breakdowns=(Breakdown("T1", 400),),
    )


def test_a_truck_that_was_pinned_whole_stays_so():
    plan = planned(pin(planned(), trucks=["T1"]))
    settled = replan_day(plan, 400).commitments
    assert (settled.leading, settled.closed) == (plan.trips[:3], ("T1",))


@pytest.mark.parametrize("depot", [None, "Factory"])
def test_a_begun_trip_meets_one_pin_once(depot):
    pinned = Pin("T1", "O1", depot)
    day = replan_day(planned(pins=(pinned, pinned, LATER[0])), 400)
    assert day.commitments.pins == (pinned, LATER[0])
    assert replan_day(planned(day), 410).commitments.pins == (pinned, LATER[0])


@pytest.mark.parametrize("table", ["trucks", "depots"])
def test_no_trip_is_preferred_whose_truck_or_depot_is_gone(table):
    plan = make_plan(DAY, T1=["O1"], T2=[("O2", "R")])
    day = replace(DAY, **{table: getattr(DAY, table)[:1]})
    assert replan_day(plan, 0, day=day).commitments.preferred == (Pin("T1", "O1", "Factory"),)


def test_a_truck_on_its_way_from_home_is_bound_to_its_first_trip():
    # It leaves the yard at 360 and loads at 385.
    plan = make_plan(network_day(None, [truck(home="Yard")]), T1=["O1", "O1"])
    assert [replan_day(plan, now).commitments.leading for now in (360, 361)] == [(), plan.trips[:1]]
    assert replan_day(plan, 361, broken=["T1"]).commitments.leading == ()


def test_a_truck_on_its_way_to_a_factory_that_is_not_its_home_keeps_that_trip():
    # It leaves its first customer at 465.
    plan = make_plan(network_day(None, [truck(home="Yard")]), T1=["O1", "O1"])
    settled = [replan_day(plan, now).commitments for now in (465, 466)]
    assert [(len(each.leading), each.homebound) for each in settled] == [(1, ()), (2, ())]


def test_a_truck_on_its_way_to_its_yard_is_not_turned_round():
    plan = make_plan(network_day(None, [truck(home="Yard")]), T1=["O1"])
    further = [make_plan(replan_day(plan, now), T1=["O1", "O1"]) for now in (465, 466)]
    assert [[broken.message for broken in each.violations] for each in further] == [
        [],
        ["T1, trip 2 (order O1): the truck is already on its way to Yard."],
    ]


@pytest.mark.parametrize("happened", [{}, {"broken": ["T1"]}, {"cancelled": ["O1"]}])
def test_without_a_time_not_even_a_trip_at_midnight_has_begun(happened):
    plan = make_plan(make_day([order(), order("O2")], [truck(start=0)]), T1=["O1", "O2"])
    assert replan_day(plan, None, **happened).commitments.leading == ()
