import pytest

from sdvrp_core._dashboard import frame, server
from sdvrp_core._dashboard.state.workspaces import Workspaces
from tests.dashboard.visitor import Visitor


@pytest.fixture(autouse=True)
def _own_data(monkeypatch, tmp_path):
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path / "data"))
    for name in ("SDVRP_OSRM_URL", "SDVRP_VALHALLA_URL"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(frame, "WORKSPACES", Workspaces())
    # Workers start when a test first solves, rather than beside tests that never do.
    monkeypatch.setattr(server, "warm_up", lambda: None)


@pytest.fixture
def visitor():
    return Visitor()
