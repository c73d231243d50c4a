"""The dashboard's Roads page, with the real Valhalla."""

import shutil
import threading

import platformdirs
import pytest

from sdvrp_core._dashboard.state import road_build
from sdvrp_core._dashboard.state.road_build import BUILDS
from sdvrp_core._travel.extract.build import prepare_roads
from sdvrp_core._travel.extract.store import prepared_roads
from tests.dashboard.visitor import Visitor

pytestmark = pytest.mark.roads
FILES = {
    "Orders.csv": "customer,quantity_kg,lat,lon\nA,27000,47.04,8.035",
    "Trucks.csv": "truck,capacity_kg\nT1,27000",
    "Depots.csv": "depot,kind,lat,lon\nFactory,factory,47.0,8.005",
}


@pytest.fixture
def visitor(extract, tmp_path, monkeypatch):
    shutil.copy(extract, tmp_path / "region.osm.pbf")
    monkeypatch.setattr(platformdirs, "user_downloads_path", lambda: tmp_path)
    monkeypatch.setattr("sdvrp_core._dashboard.server.prepare", lambda: None)  # nothing is solved
    return Visitor()


def finish(visitor):
    BUILDS.latest.wait()
    return visitor.run()


def links(visitor):
    return " ".join(link.proto.label for link in visitor.app.get("page_link"))


def test_an_upload_gives_road_times_to_every_open_day(visitor, extract):
    colleague = Visitor().upload(*FILES.items())
    assert "Get road times" in links(colleague)
    visitor.upload(*FILES.items()).open("roads")
    assert "1 estimated" in visitor.text
    finish(visitor.upload(("bad.pbf", "text")).click("prepare"))
    assert "bad.pbf is not an OpenStreetMap extract" in visitor.said("error")
    visitor.app.file_uploader[0].clear()
    finish(visitor.upload(("mine.osm.pbf", extract.read_bytes())).click("prepare"))
    assert "Road times come from mine.osm.pbf" in visitor.said("success")
    assert "1 from roads" in visitor.text
    assert "Get road times" not in links(colleague.run())
    assert colleague.workspace.day.travel[0].source == "server"
    assert "1 estimated" in visitor.click("remove_roads").text


def test_a_build_shows_its_progress_and_can_be_stopped(visitor, with_roads, monkeypatch):
    earlier, halfway, go_on = prepared_roads(), threading.Event(), threading.Event()

    def pausing(extract, watch):
        def pause(progress):
            watch(progress)
            if progress.step.startswith("Step 3"):
                halfway.set()
                go_on.wait(60)

        return prepare_roads(extract, pause)

    monkeypatch.setattr(road_build, "prepare_roads", pausing)
    visitor.open("roads").click("prepare_0")
    assert halfway.wait(60)
    (bar,) = visitor.run().app.get("progress")
    assert "Step 3 of" in bar.proto.text
    visitor.click("stop_roads")
    go_on.set()
    assert "was stopped" in finish(visitor).said("info")
    assert prepared_roads() == earlier
