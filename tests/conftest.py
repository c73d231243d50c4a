import os

import pytest


@pytest.fixture(autouse=True, scope="session")
def _away_from_the_users_set_up(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("SDVRP_")]:
            patch.delenv(name)
        patch.setenv("SDVRP_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


def pytest_sessionstart(session):
    """Compile once, before any test waits for a plan."""
    if not hasattr(session.config, "workerinput"):
        from sdvrp_core._solve.compile import load_kernels

        load_kernels()
