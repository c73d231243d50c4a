import datetime
import sys
from types import SimpleNamespace

import pytest

from sdvrp_core._cli.main import main
from sdvrp_core._travel.extract import engine, store
from sdvrp_core._travel.prepare import prepare_day
from sdvrp_core._travel.routing.choice import source_of_times
from tests.travel.places import day_of, north, of_severity

DAY = day_of([north("A", 30)])


def roads_from_another_installation():
    roads = store.Roads(id="0" * 32, name="alps.osm.pbf", date=datetime.date(2027, 1, 4), size=0)
    roads.folder.mkdir(parents=True)
    store.put_in_use(roads)


@pytest.mark.parametrize(
    ("python", "words"),
    [((3, 11), "need Python 3.12 or later, and this is 3.11"), ((3, 12), "need Valhalla")],
)
def test_what_is_lacking_is_said_when_preparing_and_planning(python, words, monkeypatch, capsys):
    monkeypatch.setattr(engine, "sys", SimpleNamespace(version_info=python))
    monkeypatch.setitem(sys.modules, "valhalla", None)
    assert main(["roads", "alps.osm.pbf"]) == 2
    errors = capsys.readouterr().err
    assert words in errors
    assert ".[roads]" in errors
    roads_from_another_installation()
    day, findings = prepare_day(DAY)
    (warning,) = of_severity(findings, "warning")
    assert words in warning.remedy
    assert day.travel[0].source == "estimate"


def test_the_estimate_says_how_to_get_roads_until_there_are_some():
    assert "sdvrp roads" in prepare_day(DAY)[1][-1].remedy
    roads_from_another_installation()
    assert "sdvrp roads" not in prepare_day(DAY, use_server=False)[1][-1].remedy


def test_a_server_is_said_to_outrank_prepared_roads(monkeypatch):
    roads_from_another_installation()
    monkeypatch.setenv("SDVRP_OSRM_URL", "no-scheme")
    assert source_of_times().startswith("Road times come from the routing server in SDVRP_OSRM_URL")
    assert prepare_day(DAY)[1][0].server_down
