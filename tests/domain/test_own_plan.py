from dataclasses import replace

from sdvrp_core._domain.own_plan import HandPlan, own_plan, own_plans
from sdvrp_core._domain.tables import Depot
from sdvrp_core._domain.trip import Stop, Times
from tests.builders import make_day, order, truck

TRIP = Stop("O1", "Factory")
DAY = make_day([order(kg=50_000)], [truck(), truck("T2")], settings={"max_trucks_per_customer": 1})
# Only `duration` limits the trucks at a customer, and only `trucks` the surplus.
TOURS = {"shared": HandPlan({"T1": [TRIP], "T2": [TRIP]}), "generous": HandPlan({"T1": [TRIP] * 3})}


def test_each_plan_is_held_to_the_objective_whose_limits_it_keeps():
    assert [(p.label, p.objective, p.method, p.status) for p in own_plans(DAY, TOURS)] == [
        ("Your plan (shared)", "trucks", "manual", "feasible"),
        ("Your plan (generous)", "duration", "manual", "feasible"),
    ]


def test_a_given_objective_holds_and_a_single_plan_needs_no_label():
    (plan,) = own_plans(DAY, {"shared": TOURS["shared"]}, "duration")
    assert (plan.label, plan.objective, plan.status) == ("", "duration", "invalid")


ONE_BAY = make_day(
    [order(kg=50_000)],
    [truck(), truck("T2", available_min=110)],
    depots=[Depot(depot="Factory", kind="factory", bays=1)],
)


def timed(day, first, second):
    times = {"T1": [Times(*first)], "T2": [Times(*second)]}
    return own_plan(day, "duration", HandPlan(TOURS["shared"].tours, times))


def test_given_times_are_kept_where_first_come_first_served_would_overrun():
    assert own_plan(ONE_BAY, "duration", TOURS["shared"]).status == "invalid"
    plan = timed(ONE_BAY, (380, 430), (360, 410))
    assert (plan.status, plan.notes) == ("feasible", ())
    assert [trip.load_at for trip in plan.trips] == [380, 360]


def test_stale_times_give_way_to_the_scheduler_with_a_note():
    plan = timed(replace(ONE_BAY, trucks=DAY.trucks), (360, 410), (360, 410))
    assert (plan.status, [trip.load_at for trip in plan.trips]) == ("feasible", [360, 380])
    assert "timed anew" in plan.notes[0]
    assert "Factory" in plan.notes[0]


def test_a_rule_that_no_times_could_keep_does_not_cost_the_given_ones():
    plan = timed(DAY, (400, 480), (360, 410))
    assert (plan.status, plan.trips[0].unload_at) == ("invalid", 480)
    assert "30 min less" in plan.notes[0]


def test_times_on_some_rows_only_are_not_dropped_in_silence():
    plan = own_plan(DAY, "trucks", replace(TOURS["shared"], partly_timed=True))
    assert "not every row" in plan.notes[0]


def test_a_first_load_at_another_trucks_yard_is_a_broken_rule():
    day = make_day(
        depots=[*DAY.depots, Depot(depot="Yard", kind="yard")], minutes={("Yard", "A"): 9}
    )
    plan = own_plan(day, "duration", HandPlan({"T1": [Stop("O1", "Yard")]}))
    assert "is a yard" in " ".join(broken.message for broken in plan.violations)


def test_a_plan_taken_over_keeps_its_times_and_needs_no_note():
    plan = timed(DAY, (400, 450), (500, 550))
    own = own_plan(DAY, "duration", HandPlan.of(plan))
    assert (own.trips, own.notes) == (plan.trips, ())


def test_a_single_minute_of_needless_waiting_is_told():
    assert "1 min less" in timed(DAY, (360, 411), (360, 410)).notes[0]


def test_no_saving_is_promised_that_would_break_a_rule():
    plan = timed(ONE_BAY, (380, 440), (360, 410))  # T1 waits for ten minutes
    assert (plan.status, plan.notes) == ("feasible", ())
