"""The product as users get it: installed away from the checkout, and read-only."""

import json
import os
import socket
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest
import requests

ROOT = Path(__file__).parents[1]


def run(*arguments, **options):
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    site = folder / "site"
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    for path in (*site.rglob("*"), site):
        path.chmod(0o555 if path.is_dir() else 0o444)
    environment = {"PYTHONPATH": str(site), "NUMBA_CACHE_DIR": str(folder / "cache")}
    yield site, {"cwd": folder, "env": os.environ | environment | {"PYTHONDONTWRITEBYTECODE": "1"}}
    for path in (site, *site.rglob("*")):
        path.chmod(0o755)


def test_plan_exports_and_dashboard_run_from_a_wheel(installed):
    site, away = installed
    where = run(sys.executable, "-c", "import sdvrp_core._files as f; print(f.DATA)", **away)
    data = Path(where.stdout.strip())
    assert data.is_relative_to(site)

    files = sorted(site.rglob("*"))
    sdvrp = [sys.executable, "-m", "sdvrp_core"]
    outputs = ["--out", "plan.pdf", "--out", "plan.html"]
    done = run(*sdvrp, "plan", data / "days/day01.xlsx", "--effort", 1, "--json", *outputs, **away)
    assert [plan["unserved"] for plan in json.loads(done.stdout)["plans"]] == [[], []]
    assert "This happens once" in done.stderr
    assert sorted(site.rglob("*")) == files

    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with subprocess.Popen([*sdvrp, "--no-browser", "--port", str(port)], **away) as server:
        try:
            assert wait_for(f"http://127.0.0.1:{port}/_stcore/health", server) == "ok"
        finally:
            server.kill()


def wait_for(address, server):
    session = requests.Session()
    session.trust_env = False
    for _ in range(600):
        assert server.poll() is None
        try:
            return session.get(address, timeout=5).text
        except requests.RequestException:
            time.sleep(0.2)
    return None
