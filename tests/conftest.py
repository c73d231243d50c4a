import logging
import os

import pytest


@pytest.fixture(autouse=True, scope="session")
def _away_from_the_users_set_up(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("SDVRP_")]:
            patch.delenv(name)
        patch.setenv("SDVRP_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(autouse=True)
def _no_bound_is_dropped(caplog):
    """In use a faulty bound is only logged, also from a worker. Here it fails the test."""
    yield
    errors = [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR]
    assert not [r.getMessage() for r in errors if r.getMessage().startswith("A bound of")]


def pytest_sessionstart(session):
    """Compile once, before any test waits for a plan."""
    if not hasattr(session.config, "workerinput"):
        from sdvrp_core._solve.compile import load_kernels

        load_kernels()
