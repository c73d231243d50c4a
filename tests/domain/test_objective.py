import pytest

from sdvrp_core._domain.objective import Rates, missing_data, money_rates, truck_weights
from sdvrp_core._domain.tables import Travel
from tests.builders import make_day, make_plan, truck


def test_values_of_the_four_objectives():
    fleet = [
        truck(rented=True, cost_per_hour=60, cost_per_km=2, fixed_cost=5, co2_kg_per_km=1.5),
        truck("T2", cost_per_hour=60, co2_kg_per_km=0.5),
    ]
    day = make_day(None, fleet)
    values = [make_plan(day, o, T1=["O1"]).value for o in ("duration", "trucks", "cost", "co2")]
    assert values == [1100, 10, 110 + 120 + 5, 90]
    assert make_plan(day.with_settings(weight_by_emissions=True), T1=["O1"]).value == 1650


def test_emissions_weigh_against_the_mean_of_those_known():
    # The mean is 2; T3 has no figure and keeps its weight.
    fleet = [truck(co2_kg_per_km=1, rented=True), truck("T2", co2_kg_per_km=3), truck("T3")]
    day = make_day(None, fleet)
    assert truck_weights(day) == {"T1": 10, "T2": 1, "T3": 1}
    weighted = truck_weights(day.with_settings(weight_by_emissions=True))
    assert weighted == {"T1": 5, "T2": 1.5, "T3": 1}


def test_a_fleet_without_emissions_keeps_its_weights():
    day = make_day(None, [truck(co2_kg_per_km=0)], settings={"weight_by_emissions": True})
    assert (truck_weights(day), make_plan(day, "co2", T1=["O1"]).value) == ({"T1": 1}, 0)


def test_one_rate_is_enough_for_a_cost():
    assert money_rates(truck()) is None
    assert money_rates(truck(fixed_cost=7)) == Rates(fixed=7)
    assert make_plan(make_day(), "cost", T1=["O1"]).value == 0


@pytest.mark.parametrize(
    ("objective", "settings", "words"),
    [
        ("cost", {}, "Fill one in for T2."),
        ("co2", {}, "Fill it in for T2."),
        ("trucks", {"weight_by_emissions": True}, "Fill it in for T2."),
    ],
)
def test_trucks_that_lack_a_rate_are_named(objective, settings, words):
    known = truck(cost_per_km=1, co2_kg_per_km=1)
    assert words in missing_data(make_day(None, [known, truck("T2")], settings=settings), objective)
    assert missing_data(make_day(None, [known], settings=settings), objective) is None


def test_distances_are_needed_only_where_they_are_charged():
    travel = [
        Travel(origin="Factory", destination="A", minutes=30, km=20),
        Travel(origin="A", destination="Factory", minutes=30),
    ]
    day = make_day(None, [truck(cost_per_hour=60, co2_kg_per_km=1)], travel=travel)
    assert [missing_data(day, objective) for objective in ("duration", "cost")] == [None, None]
    assert "between Factory and A is unknown" in missing_data(day, "co2")


def test_a_truck_without_emissions_weighs_nothing_beside_one_that_has_some():
    fleet = [truck(co2_kg_per_km=0), truck("T2", co2_kg_per_km=1)]
    day = make_day(None, fleet, settings={"weight_by_emissions": True})
    assert truck_weights(day) == {"T1": 0, "T2": 2}
