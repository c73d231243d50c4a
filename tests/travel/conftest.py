import pytest

from sdvrp_core._travel.routing.queries import VARIABLES


@pytest.fixture(autouse=True)
def _own_configuration(tmp_path, monkeypatch):
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)
