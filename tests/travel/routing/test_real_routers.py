from contextlib import ExitStack
from dataclasses import replace
from functools import cache as once
from statistics import median

import pytest

from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.tables import Customer, Depot
from sdvrp_core._studies.inputs import StudyDay
from sdvrp_core._studies.scenarios import parse_scenario
from sdvrp_core._travel.geometry import Point
from sdvrp_core._travel.prepare import prepare_day
from sdvrp_core._travel.routing import cache
from sdvrp_core._travel.routing.choice import chosen_router
from sdvrp_core._travel.routing.router import Router
from sdvrp_core._travel.shapes import with_road_shapes
from tests.builders import make_plan, truck
from tests.travel import routing_programs, routing_servers
from tests.travel.places import day_of, of_severity, road
from tests.travel.road_network import DEAD_END_LON, ISLAND_LON, MOTORWAY

FACTORY = Depot(depot="Factory", kind="factory", lat=47.0, lon=8.005)
# Four blocks north (4.45 km) and three east (2.27 km).
SITE = Customer(customer="A", lat=47.04, lon=8.035)
SERVERS = {
    "osrm": ("SDVRP_OSRM_URL", routing_servers.osrm),
    "osrm-small": ("SDVRP_OSRM_URL", lambda f: routing_servers.osrm(f, "--max-table-size", "5")),
    "valhalla": ("SDVRP_VALHALLA_URL", routing_servers.valhalla),
}


PREPARED = pytest.param("prepared", marks=pytest.mark.roads)
for_valhalla = pytest.mark.parametrize("asked", ["valhalla", PREPARED], indirect=True)


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """Starts a server when it is first asked for."""

    @once
    def server(name):
        if not routing_programs.available():
            pytest.skip("OSRM and Valhalla are missing: `python -m tests.travel.routing_programs`")
        variable, start = SERVERS[name]
        return variable, stack.enter_context(start(tmp_path_factory.mktemp("roads")))

    with ExitStack() as stack:
        yield server


@pytest.fixture(params=[*SERVERS, PREPARED])
def asked(request, running, monkeypatch):
    """Configures the router; the list holds the path of each request."""
    if request.param in SERVERS:
        monkeypatch.setenv(*running(request.param))
    else:
        request.getfixturevalue("with_roads")
    paths, ask = [], Router.ask
    monkeypatch.setattr(Router, "ask", lambda *given: paths.append(given[1]) or ask(*given))
    return paths


def prepared(*customers, travel=(), depots=(FACTORY,)):
    return prepare_day(day_of(customers, travel, depots))


def test_times_and_km_follow_the_roads_in_both_directions(asked):
    day, findings = prepared(SITE)
    assert [(r.origin, r.source) for r in day.travel] == [("Factory", "server"), ("A", "server")]
    for row in day.travel:
        assert row.km == pytest.approx(6.72, abs=0.1)
        assert 8 <= row.minutes <= 15  # 8.1 min at the limit
    assert [finding.severity for finding in findings] == ["note"]


def test_the_drive_from_a_yard_to_the_factory_is_asked_for(asked):
    yard = Depot(depot="Yard", kind="yard", lat=47.02, lon=8.005)
    island = Depot(depot="Island", kind="factory", lat=47.04, lon=ISLAND_LON + 0.035)
    day = day_of([SITE], depots=(FACTORY, yard, island), trucks=[truck(home="Yard")])
    day, findings = prepare_day(day)
    morning = day.road(day.trucks[0], "Yard", "Factory")
    # Two blocks south (2.22 km), and half a block to the cross street at each end (0.76 km).
    assert (morning.source, morning.km) == ("server", pytest.approx(2.98, abs=0.1))
    assert day.road(day.trucks[0], "A", "Yard").source == "server"
    assert "Between Island and Yard" in of_severity(findings, "warning")[-1].message


def test_given_rows_win_and_need_no_server(asked):
    day, _ = prepared(SITE, travel=[road("A", 12, km=7)])
    assert ([row.minutes for row in day.travel], asked) == ([12], [])


def test_answers_are_cached_and_only_new_places_are_asked_for(asked):
    first, _ = prepared(SITE)
    asked.clear()
    assert prepared(SITE)[0] == first
    assert not asked
    day, _ = prepared(SITE, Customer(customer="B", lat=47.02, lon=8.015))
    assert (len(day.travel), len(asked)) == (4, 3)


def test_a_large_day_is_cut_to_the_limits_and_each_answer_keeps_its_pair(asked):
    sites = [
        Customer(customer=f"C{n}", lat=47.01 + n % 8 / 100, lon=8.011 + n // 8 * 0.0041)
        for n in range(130)
    ]
    rail = Depot(depot="Rail", kind="rail", lat=47.0, lon=8.002)
    day, findings = prepared(*sites, depots=(FACTORY, rail))
    assert not of_severity(findings, "warning")
    assert len(day.travel) == 520
    detours = []
    for row in day.travel:
        depot, name = sorted((row.origin, row.destination), key=lambda n: n.startswith("C"))
        a, b = day.depot_by_name[depot], day.customer_by_name[name]
        detours.append(row.km - 111.2 * (b.lat - a.lat) - 75.9 * (b.lon - a.lon))
    # The fastest way may go round one block (1.5 km), but mostly it is the shortest.
    assert -0.12 < min(detours) <= max(detours) < 1.6
    assert median(detours) < 0.05


@pytest.mark.parametrize("lat", [47.12, 48.5])
def test_a_place_off_the_map_is_named_and_estimated(asked, lat):
    day, findings = prepared(SITE, Customer(customer="Off", lat=lat, lon=8.04))
    (warning,) = of_severity(findings, "warning")
    assert warning.name == "Off"
    assert "from any road" in warning.message
    assert [row.source for row in day.travel] == ["server", "server", "estimate"]


def test_a_day_in_another_region_gets_one_warning(asked):
    far = [replace(SITE, customer=name, lat=48.5) for name in "AB"]
    day, findings = prepare_day(day_of(far, depots=[replace(FACTORY, lat=48.6)]))
    (warning,) = of_severity(findings, "warning")
    assert warning.message.startswith("None of the 3 places")
    assert {row.source for row in day.travel} == {"estimate"}


def test_an_unreachable_place_is_named_and_does_not_spoil_the_rest(asked):
    island = Customer(customer="Island", lat=47.04, lon=ISLAND_LON + 0.035)
    day, findings = prepared(SITE, island)
    (warning,) = of_severity(findings, "warning")
    assert warning.message.startswith("Between Island and Factory")
    assert "no road there and back" in warning.message
    assert [row.source for row in day.travel] == ["server", "server", "estimate"]


def test_driven_roads_get_their_shape_and_the_plan_stays_the_same(asked):
    unused = Customer(customer="B", lat=47.02, lon=8.015)
    day, _ = prepared(SITE, unused, Customer(customer="Off", lat=47.3, lon=8.04))
    plan = make_plan(day, T1=["O0", "O2"])
    (shaped,) = with_road_shapes([plan])
    shapes = {(row.origin, row.destination): row.shape for row in shaped.day.travel if row.shape}
    assert set(shapes) == {("Factory", "A"), ("A", "Factory")}
    out = shapes["Factory", "A"]
    assert (out[0], out[-1]) == ((47.0, 8.005), (47.04, 8.035))
    assert (47.0, 8.01) in out  # the first junction
    assert replace(shaped, day=day) == plan
    assert shaped.figures == plan.figures
    asked.clear()
    assert with_road_shapes([plan]) == (shaped,)
    assert not asked


@pytest.mark.parametrize("name", ["osrm", "valhalla"])
def test_the_wrong_kind_of_server_is_reported(name, running, monkeypatch):
    variable, url = running(name)
    other = "SDVRP_OSRM_URL" if "VALHALLA" in variable else "SDVRP_VALHALLA_URL"
    monkeypatch.setenv(other, url)
    day, findings = prepared(SITE)
    assert findings[0].server_down
    assert day.travel[0].source == "estimate"


def on_the_motorway():
    (lat, west), (_, east) = MOTORWAY
    factory = replace(FACTORY, lat=lat, lon=west - 0.001)
    return day_of([Customer(customer="A", lat=lat, lon=east + 0.001)], depots=[factory])


@for_valhalla
def test_a_truck_keeps_to_its_top_speed_and_stays_on_the_motorway(asked):
    # 77 km take 58 min at 80 km/h, and 51 at 90. The road beside the motorway would take 78.
    for settings, minutes in (({}, 58), ({"truck_top_speed_kmh": 90}, 51.5)):
        day, _ = prepare_day(on_the_motorway().with_settings(**settings))
        assert day.travel[0].minutes == pytest.approx(minutes, abs=1)


@for_valhalla
def test_a_scenario_with_another_truck_asks_again(asked):
    day = parse_scenario("truck_top_speed_kmh=90").apply(prepare_day(on_the_motorway())[0])
    assert day.travel[0].minutes == pytest.approx(51.5, abs=1)


@for_valhalla
def test_a_study_says_where_another_truck_gets_no_road_time(asked):
    sites = [Customer(customer="Bridge", lat=47.02, lon=DEAD_END_LON), SITE]
    day, _ = prepare_day(day_of(sites, depots=[FACTORY]).with_settings(truck_weight_kg=26_000))
    assert not list(parse_scenario("truck_weight_kg=28000").remarks(day))
    (remark,) = parse_scenario("truck_weight_kg=40000").remarks(day)
    assert "on 1 route (Factory to Bridge)" in remark
    assert StudyDay.of(day, "").with_settings({"truck_weight_kg": 40_000}).warnings == (remark,)


def test_a_study_says_that_another_truck_changes_no_estimate():
    (remark,) = parse_scenario("truck_top_speed_kmh=60").remarks(prepared(SITE)[0])
    assert "change nothing" in remark


@for_valhalla
@pytest.mark.parametrize(
    ("lat", "smaller"),
    [
        (47.02, {"truck_weight_kg": 26_000}),
        (47.04, {"truck_height_m": 3.4}),
        (47.06, {"truck_width_m": 2.2}),
        (47.08, {"truck_length_m": 10}),
    ],
)
def test_only_a_smaller_truck_passes_a_limit(asked, lat, smaller):
    day = day_of([Customer(customer="A", lat=lat, lon=DEAD_END_LON)], depots=[FACTORY])
    (warning,) = of_severity(prepare_day(day)[1], "warning")
    assert "no road there and back for a truck of 40 t, 4 m high" in warning.message
    day, _ = prepare_day(day.with_settings(**smaller))
    assert [row.source for row in day.travel] == ["server", "server"]


@for_valhalla
def test_a_site_behind_a_destination_only_street_is_reached_whatever_was_cached(asked):
    site, factory = Point(47.0, DEAD_END_LON), Point(FACTORY.lat, FACTORY.lon)
    router = chosen_router(Settings())
    assert router.matrix([factory], [site, Point(SITE.lat, SITE.lon)])[0][0] is None
    # As earlier versions left it: "no road", under the address alone.
    cache.remember(router.backend.key, "leg", {(factory, site): None, (site, factory): None})
    day, findings = prepared(Customer(customer="Behind", lat=site.lat, lon=site.lon), SITE)
    assert not of_severity(findings, "warning")
    drives = [row for row in day.travel if "Behind" in (row.origin, row.destination)]
    assert [row.km for row in drives] == pytest.approx([5.69, 5.69], abs=0.05)  # 0.075 degrees
