"""Each rule alone, kept and broken. A round trip takes 110 minutes; the day starts at 06:00."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.tables import Customer, Driver, Stock, Task
from sdvrp_core._domain.trip import Commitments, Pin
from tests.builders import make_day, make_plan, order, truck

TWO_ORDERS = [order(), order("O2", "B", product="Lime")]
DOUBLE = [order(kg=50_000)]
TRIPLE = [order(kg=75_000)]
ONE, TWO = {"T1": ["O1"]}, {"T1": ["O1", "O1"]}
BY_RAIL = {"T1": ["O1", ("O1", "R")]}
BOTH = {"T1": ["O1", "O2"]}
SHARED = {"T1": ["O1"], "T2": ["O1"]}
PAIR = [truck(), truck("T2")]


def rail_day(orders=DOUBLE, *, kg=25_000, rail=True, **more):
    stock = [Stock(depot=depot, product="Cement", quantity_kg=kg) for depot in "RS"]
    return make_day(orders, [truck(rail=rail)], rail="RS", stock=stock, **more)


def driven_by(**driver):
    return make_day(None, [truck(driver="D")], drivers=[Driver(driver="D", **driver)])


def with_task(minutes, when, **more):
    return make_day(None, [truck(**more)], tasks=[Task(truck="T1", minutes=minutes, when=when)])


def pinned(**commitments):
    return make_day(None, PAIR, commitments=Commitments(**commitments))


def customer_until(latest):
    return make_day(customers=[Customer(customer="A", unload_min=30, latest=latest)])


# rule, words of its message, (day, tours) that keep it, (day, tours) that break it
CASES = [
    (
        "short_order",
        "gets no trip",
        (make_day([order(kg=10)]), ONE),
        (make_day([order(kg=10)]), {}),
    ),
    (
        "short_order",
        "25 t of 30.001 t",
        (make_day([order(kg=30_000)]), ONE),
        (make_day([order(kg=30_001)]), ONE),
    ),
    (
        "exact_order",
        "2 trips",
        (make_day([order(exact=True)]), ONE),
        (make_day([order(exact=True)]), TWO),
    ),
    (
        "capacity",
        "26 t",
        (make_day([order(exact=True)]), ONE),
        (make_day([order(kg=26_000, exact=True)]), ONE),
    ),
    (
        "first_at_factory",
        "Factory",
        (rail_day(), BY_RAIL),
        (rail_day(), {"T1": [("O1", "R"), "O1"]}),
    ),
    ("rail_truck", "cannot load at R", (rail_day(), BY_RAIL), (rail_day(rail=False), BY_RAIL)),
    ("stock", "24.999 t of Cement", (rail_day(), BY_RAIL), (rail_day(kg=24_999), BY_RAIL)),
    (
        "rail_depots",
        "the limit is 1",
        (rail_day(TRIPLE), {"T1": ["O1", ("O1", "R"), ("O1", "S")]}),
        (
            rail_day(TRIPLE, settings={"max_rail_depots_per_truck": 1}),
            {"T1": ["O1", ("O1", "R"), ("O1", "S")]},
        ),
    ),
    (
        "hours",
        "1 min after",
        (make_day(None, [truck(available_min=110)]), ONE),
        (make_day(None, [truck(available_min=109)]), ONE),
    ),
    ("hours", "07:49", (driven_by(available_min=110), ONE), (driven_by(available_min=109), ONE)),
    ("hours", "1 min after", (with_task(430, "start"), ONE), (with_task(431, "start"), ONE)),
    ("hours", "1 min after", (with_task(430, "end"), ONE), (with_task(431, "end"), ONE)),
    (
        "driver",
        "D may not drive T1",
        (driven_by(trucks=("T1",)), ONE),
        (driven_by(trucks=("T9",)), ONE),
    ),
    (
        "barred_customer",
        "serve A",
        (driven_by(barred_customers=("B",)), ONE),
        (driven_by(barred_customers=("A",)), ONE),
    ),
    (
        "barred_customer",
        "serve A",
        (make_day(), ONE),
        (make_day(None, [truck(barred_customers=("A",))]), ONE),
    ),
    (
        "barred_product",
        "Cement",
        (driven_by(barred_products=("Lime",)), ONE),
        (driven_by(barred_products=("Cement",)), ONE),
    ),
    (
        "barred_product",
        "Cement",
        (make_day(), ONE),
        (make_day(None, [truck(barred_products=("Cement",))]), ONE),
    ),
    (
        "preload",
        "Lime",
        (make_day(TWO_ORDERS, [truck(preloaded="Cement")]), BOTH),
        (make_day(TWO_ORDERS, [truck(preloaded="Lime")]), BOTH),
    ),
    (
        "first_order",
        "O2",
        (make_day(TWO_ORDERS, [truck(first_order="O1")]), BOTH),
        (make_day(TWO_ORDERS, [truck(first_order="O2")]), BOTH),
    ),
    (
        "must_run",
        "T2 is preloaded",
        (make_day(None, PAIR), ONE),
        (make_day(None, [truck(), truck("T2", preloaded="Cement")]), ONE),
    ),
    (
        "window",
        "closes at 06:49",
        (make_day([order(latest=410)]), ONE),
        (make_day([order(latest=409)]), ONE),
    ),
    ("window", "closes at 06:49", (customer_until(410), ONE), (customer_until(409), ONE)),
    (
        "max_trucks",
        "the limit is 1",
        (make_day(DOUBLE, PAIR, settings={"max_trucks": 2}), SHARED),
        (make_day(DOUBLE, PAIR, settings={"max_trucks": 1}), SHARED),
    ),
    (
        "trucks_per_customer",
        "T1 and T2",
        (make_day(DOUBLE, PAIR, settings={"max_trucks_per_customer": 2}), SHARED),
        (make_day(DOUBLE, PAIR, settings={"max_trucks_per_customer": 1}), SHARED),
    ),
    (
        "surplus",
        "5 t at most",
        (make_day([order(kg=20_000)], settings={"same_rules": True}), ONE),
        (make_day([order(kg=19_999)], settings={"same_rules": True}), ONE),
    ),
    (
        "daily_driving",
        "59 min",
        (make_day(settings={"max_daily_driving_min": 60}), ONE),
        (make_day(settings={"max_daily_driving_min": 59}), ONE),
    ),
    (
        "pin",
        "pinned trip",
        (pinned(pins=(Pin("T1", "O1"),)), ONE),
        (pinned(pins=(Pin("T2", "O1"),)), ONE),
    ),
    ("pin", "no further trip", (pinned(closed=("T2",)), ONE), (pinned(closed=("T1",)), ONE)),
]


def rules_broken(plan):
    return [violation.rule for violation in plan.violations]


def messages(plan):
    return [violation.message for violation in plan.violations]


def retimed(plan, index=0, **changes):
    trips = list(plan.trips)
    trips[index] = replace(trips[index], **changes)
    return replace(plan, trips=tuple(trips))


@pytest.mark.parametrize(("rule", "words", "kept", "broken"), CASES, ids=[c[0] for c in CASES])
def test_rule_kept_and_broken(rule, words, kept, broken):
    assert rules_broken(make_plan(kept[0], **kept[1])) == []
    plan = make_plan(broken[0], **broken[1])
    assert (rules_broken(plan), plan.status) == ([rule], "invalid")
    assert words in plan.violations[0].message


def test_each_limit_holds_under_its_own_objective_or_with_same_rules_under_both():
    day = make_day([order(kg=30_001)], PAIR, settings={"max_trucks_per_customer": 1})
    assert rules_broken(make_plan(day, "duration", **SHARED)) == ["trucks_per_customer"]
    assert rules_broken(make_plan(day, "trucks", **SHARED)) == ["surplus"]
    alike = make_plan(day.with_settings(same_rules=True), "trucks", **SHARED)
    assert rules_broken(alike) == ["surplus", "trucks_per_customer"]


def test_one_part_load_for_an_order_and_only_if_allowed():
    plan = make_plan(make_day(DOUBLE), **TWO)
    assert rules_broken(retimed(plan, load_kg=24_000)) == ["part_load"]
    allowed = retimed(replace(plan, day=plan.day.with_settings(part_loads=True)), load_kg=24_000)
    assert rules_broken(allowed) == []
    assert rules_broken(retimed(allowed, 1, load_kg=24_000)) == ["part_load"]


@pytest.mark.parametrize("changes", [{"load_at": 359}, {"unload_at": 409}, {"load_at": 361}])
def test_stated_times_must_be_reachable(changes):
    assert rules_broken(retimed(make_plan(make_day(), **ONE), **changes)) == ["too_early"]


def test_unloading_before_the_window_opens():
    plan = make_plan(make_day([order(earliest=500)]), **ONE)
    assert rules_broken(retimed(plan, load_at=449, unload_at=499)) == ["window"]


def test_a_truck_is_at_the_factory_for_a_timed_task():
    plan = make_plan(with_task(30, when=469), **ONE)
    assert (plan.trips[0].load_at, rules_broken(plan)) == (499, [])
    (away,) = retimed(plan, load_at=360, unload_at=410).violations
    assert away.rule == "timed_task"
    assert away.message == "T1 is not free at Factory for its task from 07:49 to 08:19."


def test_unknown_names_are_named():
    plan = retimed(make_plan(make_day(), **ONE), depot="Nowhere")
    assert messages(plan) == ["The day has no depot named Nowhere."]


def test_a_declared_shortfall_makes_a_plan_partial():
    plan = declare_shortfalls(make_plan(make_day(DOUBLE), **ONE))
    assert plan.status == "partial"
    assert [(short.order, short.missing_kg) for short in plan.unserved] == [("O1", 25_000)]


def test_optimal_needs_a_bound_that_reaches_the_value():
    plan = make_plan(make_day(), **ONE)
    statuses = [replace(plan, bound=bound).status for bound in (None, 109, 110)]
    assert statuses == ["feasible", "feasible", "optimal"]


def test_a_shortfall_counts_every_trip_and_only_trucks_that_must_run():
    fleet = [truck(preloaded="Cement"), truck("T2", preloaded="Cement"), truck("T3")]
    plan = declare_shortfalls(make_plan(make_day([*TRIPLE, order("O2")], fleet), **TWO))
    assert [short.missing_kg for short in plan.unserved] == [25_000, 25_000]
    assert plan.idle_trucks == ("T2",)


def test_a_load_is_at_least_one_kg():
    plan = make_plan(make_day([order(kg=1)], settings={"part_loads": True}), **ONE)
    assert (plan.trips[0].load_kg, declare_shortfalls(plan).status) == (1, "feasible")
    assert rules_broken(retimed(plan, load_kg=0)) == ["capacity", "short_order"]


def test_even_the_smallest_order_is_short_without_a_trip():
    plan = declare_shortfalls(make_plan(make_day([order(kg=1)])))
    assert [short.missing_kg for short in plan.unserved] == [1]


def test_an_exact_order_is_neither_cut_nor_split():
    day = make_day([order(kg=20_000, exact=True)])
    assert rules_broken(retimed(make_plan(day, **ONE), load_kg=19_999)) == ["exact_order"]
    halves = retimed(retimed(make_plan(day, **TWO), load_kg=10_000), 1, load_kg=10_000)
    assert rules_broken(halves) == ["exact_order"]


def test_every_order_is_judged_and_told_what_it_lacks():
    day = make_day([order(), order("O2", exact=True), order("O3", kg=40_000)])
    assert messages(retimed(make_plan(day, T1=["O2", "O3"]), 1, load_kg=24_000)) == [
        "Order O1 gets no trip, so it is short by 25 t.",
        "Order O3 gets 24 t of 40 t, so it is short by 16 t; at most 5 t may be left over.",
        "Order O3 has 1 part load; none is allowed.",
    ]


def test_a_second_part_load_is_told_that_one_is_allowed():
    plan = make_plan(make_day([order(kg=49_000)], settings={"part_loads": True}), **TWO)
    assert messages(retimed(plan, load_kg=24_000)) == [
        "Order O1 has 2 part loads; only one is allowed."
    ]


def test_stock_is_counted_by_product_and_an_unlisted_one_has_none():
    plan = make_plan(rail_day([*DOUBLE, TWO_ORDERS[1]]), T1=["O1", ("O1", "R"), ("O2", "R")])
    assert messages(plan) == ["R has 0 t of Lime, but 25 t are loaded there."]
    assert plan.violations[0].place == "R"


def test_a_truck_with_a_first_order_must_run():
    plan = make_plan(make_day(None, [truck(), truck("T2", first_order="O1")]), **ONE)
    assert messages(plan) == ["T2 has a first order, so it must be used."]


def test_begun_trips_stay_as_they_are_and_the_next_loads_from_now():
    plan = make_plan(make_day(DOUBLE), **TWO)  # the second trip loads at 470

    def faults(begun, now):
        settled = Commitments(leading=(begun,), not_before=now)
        return messages(replace(plan, day=replace(plan.day, commitments=settled)))

    assert faults(plan.trips[0], 470) == []
    assert faults(plan.trips[0], 471) == ["T1, trip 2 (order O1): it cannot load before 07:51."]
    assert faults(replace(plan.trips[0], unload_at=411), 470) == [
        "T1 does not keep the trips that are pinned or have begun."
    ]


def test_a_truck_that_has_not_begun_cannot_start_in_the_past():
    plan = replace(make_plan(make_day(), **ONE), day=pinned(not_before=361))
    assert messages(plan) == ["T1 cannot start before 06:01."]


def test_a_truck_that_takes_no_further_trip_need_not_run():
    fleet = [truck(), truck("T2", preloaded="Cement")]
    plan = make_plan(make_day(None, fleet, commitments=Commitments(closed=("T2",))), **ONE)
    assert plan.status == declare_shortfalls(plan).status == "feasible"


def test_a_truck_may_end_its_day_on_the_way_home():
    assert rules_broken(make_plan(pinned(homebound=("T2",)), **ONE)) == []


def test_a_preload_that_was_cut_and_has_left_is_a_fact():
    day = make_day([order(kg=22_000)], [truck(preloaded="Cement")], settings={"part_loads": True})
    plan = retimed(make_plan(day, **ONE), load_kg=22_000)
    begun = replace(day, commitments=Commitments(leading=plan.trips))
    assert (rules_broken(plan), rules_broken(replace(plan, day=begun))) == (["preload"], [])


def test_a_truck_that_may_load_at_no_rail_depot_is_not_also_told_how_many():
    day = rail_day(rail=False, settings={"max_rail_depots_per_truck": 0})
    assert rules_broken(make_plan(day, **BY_RAIL)) == ["rail_truck"]
