"""A pytest plugin for `mutmut run`, which works on a copy of the project in `mutants/`."""

import importlib.util
import os
import sys
from pathlib import Path
from unittest.mock import patch

import sdvrp_core._domain.plan

CLOCK = "sdvrp_core._domain.clock"


def pytest_configure():
    # A mutant is forked after a clean run, whose days hold look-ups made by unmutated code.
    for name in [name for name in sys.modules if name.startswith("tests.domain.")]:
        del sys.modules[name]
    if "sdvrp_core._solve.compile" not in sys.modules:
        _compile_the_plain_clock()


def _compile_the_plain_clock():
    """Numba cannot compile mutmut's switches. So only Python sees a mutant of the clock."""
    spec = importlib.util.spec_from_file_location(
        CLOCK, Path("..", *CLOCK.split(".")[:-1], "clock.py").resolve()
    )
    plain, mutated = importlib.util.module_from_spec(spec), sys.modules[CLOCK]
    sys.modules[CLOCK] = plain
    spec.loader.exec_module(plain)
    with patch.object(sdvrp_core._domain, "clock", plain):
        importlib.import_module("sdvrp_core._solve.compile")
    sys.modules[CLOCK] = mutated


def pytest_collection_modifyitems(items):
    """A mutant of the domain must fall to the domain's own tests, which are quick."""
    mutant = os.environ.get("MUTANT_UNDER_TEST", "")
    if mutant.startswith("sdvrp_core._domain."):
        items[:] = [item for item in items if item.path.parent.name == "domain"]
        if not any(f"._domain.{name}." in mutant for name in ("clock", "schedule")):
            items[:] = [item for item in items if "brute_force" not in item.path.name]
