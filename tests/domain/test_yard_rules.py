"""Bays, gaps, opening hours and homes, each at its limit and a minute past it.

Alone, a truck loads from 06:00 (360) to 380, unloads from 410 to 440, and is back at 470.
"""

from dataclasses import replace

import pytest

from sdvrp_core._domain.build import build_plan, declare_shortfalls
from sdvrp_core._domain.trip import Commitments, Pin, Stop, Times
from tests.builders import depot, make_day, make_plan, network_day, order, site, truck

FLEET = [truck(), truck("T2"), truck("T3")]
LUNCH = ((720, 780),)


def timed(day, *times, source="Factory"):
    """One trip for O1 by each truck in turn, at these (load_at, unload_at)."""
    trucks = {f"T{n}": [Times(*each)] for n, each in enumerate(times, 1)}
    tours = {name: [Stop("O1", source)] for name in trucks}
    return build_plan(day, "duration", "manual", tours, trucks)


def faults(plan):
    return [(broken.rule, broken.message) for broken in plan.violations]


def shared(**more):
    return make_day([order(**more.pop("wanted", {}))], FLEET, **more)


def trip(text):
    return f"T1, trip 1 (order O1): {text}."


ONE_SITE_BAY = "A has 1 bay, but is to serve 2 trucks at 07:19 (T1 and T2)."
SITE_AT_LUNCH = trip("unloading starts at 12:01, while the window is closed from 12:00 to 13:00")
GAP = "Order O1: one unloading ends at 07:20 and the next starts at {}; the gap must be {}."
LATE_SHIFT = make_day(None, [truck(available_min=120, latest_start=420)])

# rule, day, times that keep it, times that break it, message
CASES = [
    (
        "bays",
        shared(depots=[depot(bays=1)]),
        [(360, 410), (380, 430)],
        [(360, 410), (379, 430), (398, 449)],
        "Factory has 1 bay, but is to serve 2 trucks at 06:19 (T1 and T2).",
    ),
    (
        "bays",
        shared(depots=[depot(bays=2)]),
        [(360, 410), (370, 420), (380, 430)],
        [(360, 410), (370, 420), (379, 430)],
        "Factory has 2 bays, but is to serve 3 trucks at 06:19 (T1, T2 and T3).",
    ),
    (
        "bays",
        shared(depots=[depot(bays=1)]),
        [(360, 410), (380, 430)],
        [(360, 410), (380, 430), (380, 430)],  # T1 has just left
        "Factory has 1 bay, but is to serve 2 trucks at 06:20 (T2 and T3).",
    ),
    *(
        ("bays", day, [(360, 440), (360, 410)], [(360, 439), (360, 410)], ONE_SITE_BAY)
        for day in (
            shared(customers=[site(bays=1)], settings={"site_bays": 2}),
            shared(settings={"site_bays": 1}),
        )
    ),
    (
        "gap",
        shared(wanted={"min_gap_min": 15}),
        [(360, 455), (360, 410)],
        [(360, 454), (360, 410)],
        GAP.format("07:34", "at least 15 min"),
    ),
    (
        "gap",
        shared(wanted={"max_gap_min": 15}),
        [(360, 410), (360, 455)],
        [(360, 410), (360, 456)],
        GAP.format("07:36", "at most 15 min"),
    ),
    (
        "gap",
        shared(wanted={"max_gap_min": 0}),
        [(360, 410), (360, 440)],
        [(360, 410), (360, 439)],
        GAP.format("07:19", "at least 0 min"),
    ),
    (
        "gap",
        shared(wanted={"max_gap_min": 0}),
        [(360, 410), (360, 440)],
        [(360, 410), (360, 441)],
        GAP.format("07:21", "at most 0 min"),
    ),
    ("window", shared(wanted={"closed": LUNCH}), [(360, 720)], [(360, 721)], SITE_AT_LUNCH),
    (
        "window",
        shared(customers=[site(closed=LUNCH)]),
        [(360, 780)],
        [(360, 779)],
        SITE_AT_LUNCH.replace("12:01", "12:59"),
    ),
    (
        "finish_by",
        shared(wanted={"finish_by": 450}),
        [(360, 420)],
        [(360, 421)],
        trip("unloading ends at 07:31, but must by 07:30"),
    ),
    (
        "depot_hours",
        shared(depots=[depot(earliest=400)]),
        [(400, 450)],
        [(399, 450)],
        trip("loading starts at 06:39, before Factory opens at 06:40"),
    ),
    (
        "depot_hours",
        shared(depots=[depot(latest=400)]),
        [(400, 460)],
        [(401, 460)],
        trip("loading starts at 06:41, after Factory closes at 06:40"),
    ),
    (
        "depot_hours",
        shared(depots=[depot(closed=LUNCH)]),
        [(720, 780)],
        [(721, 780)],
        trip("loading starts at 12:01, while Factory is closed from 12:00 to 13:00"),
    ),
    (
        "hours",
        shared(settings={"reserve_min": 30}),
        [(360, 810)],
        [(360, 811)],
        "T1 is back at 14:31, 1 min after it must be (14:30).",
    ),
    (
        "hours",
        LATE_SHIFT,
        [(400, 460)],
        [(400, 461)],
        "T1 is back at 08:41, 1 min after it must be (08:40).",
    ),
    (
        "hours",
        LATE_SHIFT,
        [(430, 480)],
        [(431, 481)],
        "T1 is back at 09:01, 1 min after it must be (09:00).",
    ),
    (
        "too_early",
        network_day(None, [truck(home="Yard")]),
        [(385, 435)],
        [(384, 435)],
        "T1 starts at 05:59, but is ready at 06:00.",
    ),
    (
        "too_early",
        network_day(None, [truck(home="Yard")], commitments=Commitments(not_before=400)),
        [(425, 475)],
        [(424, 475)],
        "T1 cannot start before 06:40.",
    ),
    (
        "too_early",
        shared(settings={"break_after_driving_min": 29, "break_min": 15}),
        [(360, 425)],
        [(360, 424)],
        "T1, trip 1: is to unload at 07:04, but reaches A at 07:05.",
    ),
]


@pytest.mark.parametrize(("rule", "day", "kept", "broken", "message"), CASES)
def test_rule_kept_and_broken(rule, day, kept, broken, message):
    assert faults(timed(day, *kept)) == []
    assert faults(timed(day, *broken)) == [(rule, message)]


def test_a_factory_loads_only_what_it_makes_and_a_yard_nothing():
    plans = [
        make_plan(network_day(makes=makes), T1=["O1", ("O1", place)])
        for makes, place in [(("Cement",), "East"), (("Lime",), "East"), ((), "Yard")]
    ]
    assert [faults(plan) for plan in plans] == [
        [],
        [("product", "T1, trip 2 (order O1): East does not make Cement.")],
        [("product", "T1, trip 2 (order O1): Yard is a yard, where nothing is loaded.")],
    ]


def test_a_tour_runs_from_home_to_home():
    plan = make_plan(network_day(None, [truck(home="Yard")]), T1=[("O1", "East")])
    figures = plan.figures.by_truck["T1"]
    assert (plan.trips[0].load_at, plan.value, faults(plan)) == (365, 5 + 20 + 10 + 30 + 40, [])
    assert (figures.leaves_at, figures.km, figures.empty_km) == (360, 55, 45)


def test_a_preload_goes_straight_from_home():
    day = network_day(None, [truck(home="Yard", preloaded="Cement")])
    plan = make_plan(day, T1=[("O1", "Yard")])
    assert (plan.value, faults(plan)) == (40 + 30 + 40, [])
    assert [rule for rule, _ in faults(make_plan(day, T1=["O1"]))] == ["first_at_factory"]


def test_a_preload_needs_neither_a_bay_nor_an_open_factory():
    fleet = [truck(), truck("T2", preloaded="Cement")]
    day = make_day(None, fleet, depots=[depot(bays=1, latest=360)])
    assert faults(timed(day, (360, 410), (370, 410))) == []


def test_a_preload_is_never_cut():
    fleet = [truck(name, 28_000, preloaded="Cement") for name in ("T1", "T2")]
    day = make_day([order(kg=20_000)], fleet, settings={"part_loads": True})
    plan = make_plan(day, T1=["O1"], T2=["O1"])
    assert ([each.load_kg for each in plan.trips], faults(plan)) == ([28_000, 28_000], [])
    cut = replace(plan, trips=(replace(plan.trips[0], load_kg=27_999), plan.trips[1]))
    assert faults(cut) == [("preload", trip("all 28 t of the preload must be delivered"))]


def test_a_whole_order_gets_all_or_nothing_unless_it_is_pinned():
    def broken(kg, *trips, **more):
        day = make_day([order(kg=kg)], settings={"whole_orders": True}, **more)
        return faults(declare_shortfalls(make_plan(day, T1=trips)))

    pinned = Commitments(pins=(Pin("T1", "O1"),))
    assert broken(30_000, "O1") == broken(30_001) == broken(30_001, "O1", commitments=pinned) == []
    text = (
        "Order O1 gets 25 t of 30.001 t; an order that cannot be served in full must get nothing."
    )
    assert broken(30_001, "O1") == [("whole_order", text)]


@pytest.mark.parametrize(("unload_at", "back_at"), [(424, 424 + 60 + 15), (425, 425 + 60)])
def test_a_wait_as_long_as_a_break_serves_as_one(unload_at, back_at):
    day = make_day(settings={"break_after_driving_min": 50, "break_min": 15})
    figures = timed(day, (360, unload_at)).figures.by_truck["T1"]
    assert (figures.back_at, figures.duration_min, figures.break_min) == (
        back_at,
        back_at - 360,
        15,
    )


def test_a_break_is_paid_for():
    day = make_day(
        None,
        [truck(cost_per_hour=120)],
        minutes={("Factory", "A"): 150},
        settings={"break_after_driving_min": 270},
    )
    plan = make_plan(day, "cost", T1=["O1"])
    assert (plan.figures.duration_min, plan.value) == (395, 790)
