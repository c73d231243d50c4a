"""The search on another CPU, and on a Windows computer without Microsoft's C++ runtime."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from sdvrp_core._cli.main import main
from sdvrp_core._files import APP_ROOT, DATA
from sdvrp_core._solve.jobs import runtime

KERNEL = """
from sdvrp_core._solve.kernels.cache import is_compiled
from sdvrp_core._solve.kernels.jit import entry, marking_the_cache

@entry
def double(number):
    return 2 * number

with marking_the_cache():
    double(1)
    print(is_compiled())
print(is_compiled())
"""


def test_the_cache_is_not_ready_for_another_cpu_until_that_has_compiled(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)

    def ready_during_and_after(**cpu):
        env = os.environ | cpu | {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(APP_ROOT)}
        return subprocess.check_output([sys.executable, tmp_path / "kernel.py"], env=env).split()

    assert ready_during_and_after() == [b"False", b"True"]
    assert ready_during_and_after(NUMBA_CPU_NAME="generic") == [b"False", b"True"]
    assert ready_during_and_after() == [b"True", b"True"]


def test_a_ready_cache_holds_all_that_is_loaded():
    """Or every solve would announce compiling."""
    script = "from sdvrp_core._solve.compile import load_kernels; print(load_kernels())"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"False"


@pytest.fixture
def _windows_without_the_library(monkeypatch):
    def load(name):
        raise FileNotFoundError(f"Could not find module '{name}' (or one of its dependencies).")

    monkeypatch.setattr(runtime, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(runtime, "ctypes", SimpleNamespace(CDLL=load))


@pytest.mark.usefixtures("_windows_without_the_library")
@pytest.mark.parametrize("command", ["plan", "tradeoff", "study"])
def test_a_missing_runtime_is_named_with_its_remedy(command, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "numba", None)
    assert main([command, str(DATA / "days" / "day01.xlsx")]) == 2
    assert "Install the Visual C++ Redistributable" in capsys.readouterr().err


@pytest.mark.usefixtures("_windows_without_the_library")
def test_nothing_is_refused_if_numba_loads_all_the_same():
    assert runtime.missing_runtime() is None
