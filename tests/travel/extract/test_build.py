"""`sdvrp roads`, with the real Valhalla."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from sdvrp_core._cli.main import main
from sdvrp_core._domain.tables import Customer, Depot
from sdvrp_core._travel.extract import build
from sdvrp_core._travel.extract.build import STEPS, prepare_roads
from sdvrp_core._travel.extract.store import RoadsError, prepared_roads, roads_folder, tiles_in
from sdvrp_core._travel.geometry import Point
from sdvrp_core._travel.prepare import prepare_day
from sdvrp_core._travel.routing.choice import chosen_router
from sdvrp_core._travel.routing.router import RoutingError
from tests.travel.places import day_of, of_severity
from tests.travel.road_network import streets, write_network

pytestmark = pytest.mark.roads
FACTORY = Depot(depot="Factory", kind="factory", lat=47.0, lon=8.005)
DAY = day_of([Customer(customer="A", lat=47.04, lon=8.035)], depots=[FACTORY])


def first_drive():
    return prepare_day(DAY)[0].travel[0]


def kept():
    return sorted(path.name for path in roads_folder().iterdir() if path.is_dir())


@pytest.fixture
def earlier(with_roads):
    """Roads that must be in use, and whole, when the test ends."""
    roads = prepared_roads()
    yield roads
    assert prepared_roads() == roads
    assert first_drive().source == "server"
    assert kept() == [roads.id]


def test_the_command_prepares_roads_for_later_days_and_removes_them(extract, tmp_path, capfd):
    tables = {
        "Orders": "customer,quantity_kg\nA,27000\nAbroad,27000",
        "Customers": "customer,lat,lon\nA,47.04,8.035\nAbroad,47.3,8.5",
        "Trucks": "truck,capacity_kg\nT1,27000",
        "Depots": "depot,kind,lat,lon\nFactory,factory,47.0,8.005",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)

    def check(*flags):
        assert main(["check", *map(str, tmp_path.glob("*.csv")), "--json", *flags]) == 0
        out, errors = capfd.readouterr()  # also what Valhalla prints
        return [row["source"] for row in json.loads(out)["travel"]], errors

    sources, errors = check()
    assert sources == ["estimate"] * 2
    assert errors.count("sdvrp roads REGION.osm.pbf") == 1
    odd = shutil.copy(extract, tmp_path / "-Zürich, süd (1).osm.pbf")
    assert main(["roads", str(odd)]) == 0
    out, errors = capfd.readouterr()
    assert out.startswith(f"Road times come from {odd.name}")
    assert len(errors.splitlines()) == len(STEPS)
    sources, errors = check()
    assert sources == ["server", "server", "estimate"]
    assert re.search(r"Abroad lies .* from any road that the map .*pbf knows", errors)
    assert "prepare a region that includes it" in errors
    assert "sdvrp roads" not in errors
    assert check("--estimate")[0] == ["estimate"] * 2
    assert main(["roads", "--remove"]) == 0
    assert "No roads are prepared" in capfd.readouterr().out
    assert (check()[0], kept()) == (["estimate"] * 2, [])


def test_new_roads_replace_the_earlier_ones_and_their_cached_times(with_roads, tmp_path):
    before, under_way = first_drive(), chosen_router(DAY.settings)
    under_way.metres_off_road([Point(47, 8)])
    slow = [(tags | {"maxspeed": "20"}, line) for tags, line in streets()]
    shares = []
    roads = prepare_roads(
        write_network(tmp_path / "slow.osm.pbf", slow), lambda now: shares.append(now.share)
    )
    assert first_drive().minutes > 2 * before.minutes
    assert kept() == [roads.id]
    assert shares == sorted(shares)
    assert len(set(shares)) == len(STEPS)
    with pytest.raises(RoutingError, match="replaced"):
        under_way.metres_off_road([Point(47, 8)])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.unlink(), "cannot be read"),
        (lambda path: path.write_text("<html>Not found</html>"), "not an OpenStreetMap extract"),
        (lambda path: path.write_bytes(path.read_bytes()[:-40]), "Download it again"),
        (
            lambda path: (
                path.unlink(),
                write_network(path, [({"waterway": "river"}, [(47, 8), (47, 9)])]),
            ),
            "holds no roads",
        ),
    ],
    ids=["missing", "web page", "cut off", "no roads"],
)
def test_a_failed_build_leaves_the_earlier_roads(extract, earlier, tmp_path, capfd, spoil, words):
    spoil(path := Path(shutil.copy(extract, tmp_path / "bad.osm.pbf")))
    assert main(["roads", str(path)]) == 2
    errors = capfd.readouterr().err
    assert words in errors
    assert "bad.osm.pbf" in errors
    assert "Road times come from grid.osm.pbf" in errors


def test_a_full_disk_is_noticed_beforehand(extract, earlier, monkeypatch):
    monkeypatch.setattr(build, "DISK_FACTOR", 10**15)
    with pytest.raises(RoadsError, match="Make room"):
        prepare_roads(extract, print)


def test_an_interrupted_build_ends_valhalla_and_leaves_the_earlier_roads(extract, earlier):
    before, started = set(psutil.Process().children()), []

    def interrupt(progress):
        if progress.step.startswith("Step 4"):
            started.extend(set(psutil.Process().children()) - before)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        prepare_roads(extract, interrupt)
    assert [process.is_running() for process in started] == [False]


def test_a_killed_build_blocks_others_only_while_it_lives_and_is_cleared_away(extract, earlier):
    script = (
        "import pathlib, sys; from sdvrp_core._travel.extract.build import prepare_roads;"
        "prepare_roads(pathlib.Path(sys.argv[1]), lambda now: now.share > 0.5 and input('half\\n'))"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-c", script, extract], env=env, **pipes) as other:
        try:
            assert other.stdout.readline().strip() == b"half"
            with pytest.raises(RoadsError, match="being prepared already"):
                prepare_roads(extract, print)
            children = psutil.Process(other.pid).children()
        finally:
            other.kill()
    for child in children:
        child.kill()
    assert len(kept()) == 2

    def stop(progress):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        prepare_roads(extract, stop)


@pytest.mark.parametrize("what", ["tile", "index"])
def test_damaged_roads_are_reported_and_not_taken_for_places_off_the_map(with_roads, what):
    tile = tiles_in(prepared_roads().folder)[0]
    (tile if what == "tile" else roads_folder() / "in-use.json").write_text("{")
    day, findings = prepare_day(DAY)
    (warning,) = of_severity(findings, "warning")
    assert "damaged" in warning.message
    assert "Prepare the roads again" in warning.remedy
    assert (day.travel[0].source, warning.server_down) == ("estimate", False)
