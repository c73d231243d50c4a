import shutil

import pytest

from sdvrp_core._travel.extract.build import prepare_roads
from sdvrp_core._travel.extract.engine import what_is_lacking
from sdvrp_core._travel.extract.store import roads_folder
from sdvrp_core._travel.routing.choice import VARIABLES
from tests.travel.road_network import write_network


@pytest.fixture(autouse=True)
def _own_configuration(tmp_path, monkeypatch):
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path / "data"))
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def extract(tmp_path_factory, pytestconfig):
    """For the tests marked `roads`. Asked for by that mark, they fail rather than skip."""
    if lacking := what_is_lacking():
        (pytest.fail if pytestconfig.option.markexpr == "roads" else pytest.skip)(lacking)
    return write_network(tmp_path_factory.mktemp("extract") / "grid.osm.pbf")


@pytest.fixture(scope="session")
def _built_once(extract, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SDVRP_DATA_DIR", str(tmp_path_factory.mktemp("built")))
        prepare_roads(extract, lambda progress: None)
        return roads_folder()


@pytest.fixture
def with_roads(_built_once, _own_configuration):
    shutil.copytree(_built_once, roads_folder())
