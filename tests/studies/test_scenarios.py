from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Stock
from sdvrp_core._studies.scenarios import BASE, Scenario, ScenarioError, parse_scenario
from sdvrp_core._travel.complete import complete_travel
from tests.builders import make_day, order, truck
from tests.history.samples import rich_day
from tests.studies.studies import network_day

FLEET = [
    truck("T1", 20_000),
    truck("T2", 26_000, barred_customers=("A",), cost_per_hour=90),
    truck("T3", 28_000, preloaded="Cement"),
    truck("R1", 30_000, rented=True),
]


def names(scenario):
    return [row.truck for row in scenario.apply(make_day(trucks=FLEET)).trucks]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("trucks=+1", "1 more truck"),
        ("trucks=-2, no-rented", "2 fewer trucks, no rented trucks"),
        ("close=Sion, Gare,demand=-7,5%", "Sion, Gare closed, demand -7.5%"),
        ("demand=+10", "Demand +10%"),
        ("bays=+1,latest_start=8:00", "1 more loading bay, shifts may begin until 08:00"),
        ("bays=4,site_bays=none", "4 loading bays, trucks that can unload at once: no limit"),
    ],
)
def test_scenarios_are_read_and_named(text, name):
    assert parse_scenario(text).name == name


def test_a_setting_is_read_with_its_unit():
    scenario = parse_scenario("max_remainder_kg=2 t,same_rules=yes")
    settings = scenario.apply(make_day()).settings
    assert (settings.max_remainder_kg, settings.same_rules) == (2000, True)
    assert ": 2 t" in scenario.name


@pytest.mark.parametrize(
    "text",
    [
        "",
        "trucks=12",
        "trucks=+9999",
        "demand=-100%",
        "demand=110%",
        "close=",
        "rain",
        "bays=0",
        "bays=1.5",
        "latest_start=8",
        "colour=red",
    ],
)
def test_an_unclear_scenario_is_refused(text):
    with pytest.raises(ValueError, match=r"scenario|Demand|colour"):
        parse_scenario(text)


def test_the_base_changes_nothing():
    assert BASE.apply(rich_day()) == rich_day()


def test_fewer_trucks_go_from_the_own_fleet_and_spare_loaded_ones():
    assert names(Scenario(trucks=-1)) == ["T1", "T3", "R1"]
    assert names(Scenario(trucks=-3)) == ["R1"]
    assert names(Scenario(no_rented=True)) == ["T1", "T2", "T3"]


def test_more_trucks_are_free_copies_of_the_middle_one_and_raise_a_fixed_limit():
    day = Scenario(trucks=2).apply(make_day(trucks=FLEET, settings={"max_trucks": 3}))
    assert day.trucks[4:] == tuple(truck(f"Extra {n}", 26_000, cost_per_hour=90) for n in (1, 2))
    assert day.settings.max_trucks == 5


def test_a_closed_depot_leaves_with_its_stock_and_roads():
    stock = [Stock(depot=name, product="Cement", quantity_kg=1) for name in ("Sion", "Aigle")]
    day = make_day(rail=["Sion", "Aigle"], stock=stock)
    day = Scenario(closed=(" sion",)).apply(day)
    assert list(day.depot_by_name) == [row.origin for row in day.travel] == ["Factory", "Aigle"]
    assert day.stock == (stock[1],)


def test_demand_scales_orders_and_keeps_exact_ones_within_a_truck():
    orders = [
        order(kg=50_000),
        order("O2", kg=10_000, exact=True),
        order("O3", kg=24_000, exact=True),
    ]
    day = Scenario(demand_percent=10).apply(make_day(orders))
    assert [row.quantity_kg for row in day.orders] == [55_000, 11_000, 25_000]


def test_another_speed_estimates_travel_anew():
    day, _ = complete_travel(make_day(travel=[]))
    slow = parse_scenario("estimate_speed_kmh=35").apply(day)
    assert slow.travel[0].minutes - 6 == pytest.approx(2 * (day.travel[0].minutes - 6), abs=0.2)


def test_the_yard_settings_can_be_varied():
    day = parse_scenario("site_bays=2,reserve_min=15,whole_orders=yes").apply(make_day())
    assert day == make_day().with_settings(site_bays=2, reserve_min=15, whole_orders=True)


@pytest.mark.parametrize(
    ("text", "bays", "said"),
    [
        ("bays=+1", [4, 2], "at Factory from 3 to 4 and Sion from 1 to 2."),
        ("bays=-1", [2, 1], "at Factory from 3 to 2."),
        ("bays=3", [3, 3], "at Sion from 1 to 3."),
    ],
)
def test_bays_change_at_depots_that_have_a_limit(text, bays, said):
    day = make_day(rail=["Sion", "Aigle"], settings={"site_bays": 1})
    depots = (replace(row, bays=n) for row, n in zip(day.depots, (3, 1, None), strict=True))
    day, scenario = replace(day, depots=tuple(depots)), parse_scenario(text)
    changed = scenario.apply(day)
    assert [changed.bays(place) for place in ("Factory", "Sion", "Aigle", "A")] == [*bays, None, 1]
    assert list(scenario.remarks(day)) == [
        f"The bays change {said}",
        "There is no limit on bays at Aigle, and that stays so.",
    ]


def test_a_later_start_takes_no_leeway_away():
    fleet = [truck(), truck("T2", latest_start=600), truck("T3", start=540)]
    day = parse_scenario("latest_start=08:00").apply(make_day(trucks=fleet))
    assert [row.latest_start for row in day.trucks] == [480, 600, None]


def test_a_closed_factory_stays_the_home_of_its_trucks():
    day = Scenario(closed=("South",)).apply(network_day())
    assert (day.factories, day.shifts["T1"].home) == (("North",), "South")
    assert Scenario(closed=("North",)).apply(network_day()).depots == network_day().depots[:1]
    with pytest.raises(ScenarioError, match="No factory is left"):
        Scenario(closed=("North", "South")).apply(network_day())
