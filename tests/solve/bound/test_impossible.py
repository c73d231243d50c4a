"""A day is called impossible up to the last minute or kg at which it is, and not beyond."""

from dataclasses import replace

import pytest

from sdvrp_core._solve.bound import impossible, prover
from sdvrp_core._solve.bound.impossible import proven_impossible
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.tuning import PROVING
from tests.builders import depot, make_day, order, site, truck
from tests.solve.bound.enumerated import stopping_after
from tests.solve.solving import solved


def proven(day, budget=None, leaving_out=()):
    return proven_impossible(Instance(day, "duration", Mode()), budget or Budget(), leaving_out)


def four_loads(*, minutes=200, factory=None, at_site=None, **window):
    """Four trucks from 06:00, one trip each: 20 minutes loading, 30 out, 30 unloading, 30 back."""
    return make_day(
        [order(kg=100_000, **window)],
        [truck(f"T{n}", available_min=minutes) for n in range(4)],
        depots=[depot(**factory or {})],
        customers=[site(bays=at_site)],
        settings={"max_trucks_per_customer": 4},
    )


# Each day is just possible with no minute lost.
BAYS = {
    "loading, by the shifts": lambda lost: four_loads(factory={"bays": 1}, minutes=170 - lost),
    "loading at two bays": lambda lost: four_loads(factory={"bays": 2}, minutes=130 - lost),
    "loading, by the depot's hours": lambda lost: four_loads(
        factory={"bays": 1, "earliest": 370, "latest": 430 - lost}
    ),
    "unloading, by the shifts": lambda lost: four_loads(at_site=1, minutes=200 - lost),
    "unloading at two bays": lambda lost: four_loads(at_site=2, earliest=420, latest=450 - lost),
    "unloading, by finish_by": lambda lost: four_loads(at_site=1, finish_by=530 - lost),
}


@pytest.mark.parametrize("name", BAYS)
def test_the_bays_are_counted_to_the_minute(name):
    assert not solved(BAYS[name](0), effort=0.05).unserved
    assert (proven(BAYS[name](0)), proven(BAYS[name](1))) == (False, True)


def test_a_sites_bay_serves_only_its_own_orders():
    day = make_day(
        [order(), order("O2", "B")],
        [truck(name, available_min=110) for name in ("T1", "T2", "T3")],
        depots=[depot(bays=2)],
        customers=[site(bays=1), site("B")],
    )
    assert not proven(day)


def test_the_nearest_depot_counts_for_the_way_to_and_from_a_bay():
    day = BAYS["loading, by the shifts"](0)
    far = make_day(None, rail=["Far"], minutes={("Far", "A"): 90})
    assert not proven(replace(day, depots=(*day.depots, far.depots[1]), travel=far.travel))


def three_orders(trips=3, **settings):
    """Two trucks, which have time for so many trips together."""
    fleet = [truck(available_min=110), truck("T2", available_min=110 * (trips - 1))]
    return make_day([order(f"O{name}", name) for name in "ABC"], fleet, settings=settings)


def test_orders_that_are_left_out_take_no_time():
    assert not proven(three_orders())
    assert proven(three_orders(trips=2))
    assert not proven(three_orders(trips=2), leaving_out=["OB"])


@pytest.mark.parametrize(("max_trucks", "expected"), [(1, True), ("auto", False)])
def test_only_the_users_own_limit_on_trucks_counts(max_trucks, expected):
    instance = Instance(three_orders(max_trucks=max_trucks), "duration", Mode(truck_limit=1))
    assert proven_impossible(instance, Budget()) == expected


def two_valleys(trucks):
    """A truck has time for two of the three orders in a valley, but not for both valleys.

    Fractions of tours would do it with three trucks, so only branching shows that it takes four.
    """
    valleys = {"East": "ABC", "West": "DEF"}
    minutes = {(factory, name): 300 for factory in valleys for name in "ABCDEF"}
    minutes |= {(factory, name): 10 for factory, names in valleys.items() for name in names}
    minutes |= {("Yard", name): 50 for name in [*valleys, *"ABCDEF"]} | {("East", "West"): 300}
    return make_day(
        [order(name, name) for name in "ABCDEF"],
        [truck(f"T{n}", home="Yard", available_min=230) for n in range(trucks)],
        depots=[depot("East"), depot("West"), depot("Yard", "yard")],
        minutes=minutes,
    )


def test_whole_tours_can_be_too_few_where_fractions_would_do():
    assert (proven(two_valleys(3)), proven(two_valleys(4))) == (True, False)


@pytest.mark.parametrize("checks", range(0, 60, 3))
def test_a_proof_that_is_stopped_calls_no_possible_day_impossible(checks):
    assert not proven(two_valleys(4), stopping_after(checks))


@pytest.mark.parametrize("checks", [5, 10, 20])
def test_a_relaxation_that_ends_early_leaves_room_for_every_tour(checks, monkeypatch):
    tighten = Relaxation.tighten
    monkeypatch.setattr(
        Relaxation,
        "tighten",
        lambda self, start, _, enough: tighten(self, start, stopping_after(checks), enough),
    )
    assert not proven(two_valleys(4))


@pytest.mark.parametrize(
    ("module", "limit"), [(prover, "most_features"), (impossible, "tours_for_impossible")]
)
def test_a_day_too_large_to_decide_is_not_called_impossible(module, limit, monkeypatch):
    monkeypatch.setattr(module, "PROVING", replace(PROVING, **{limit: 3}))
    assert not proven(two_valleys(3))
