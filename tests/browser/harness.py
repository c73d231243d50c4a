"""A real dashboard server on loopback, and a real Chromium that can reach nothing else."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import platformdirs
from playwright.sync_api import expect, sync_playwright

from sdvrp_core._files import APP_ROOT
from sdvrp_core._solve.kernels.cache import cache_folder

PATIENCE_S = 90  # never waited out unless a test fails; a first solve compiles
LAUNCHER = (sys.executable, "-c", "from sdvrp_core._cli.main import main; raise SystemExit(main())")
LOOPBACK = ("127.0.0.1", "localhost")
_OUTSIDE = re.compile(r"^https?://(?!(127\.0\.0\.1|localhost)[:/])")
_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # Names resolve to nothing; `new_page` also stops requests to bare addresses.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
)
expect.set_options(timeout=PATIENCE_S * 1000)


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def environment(folder):
    """`folder` stands in for the user's home and data folder."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("SDVRP_", "STREAMLIT_"))}
    return inherited | {
        "HOME": str(folder),
        "USERPROFILE": str(folder),
        "NUMBA_CACHE_DIR": str(cache_folder().parent),  # or each server would compile anew
        "XDG_CACHE_HOME": str(platformdirs.user_cache_path()),  # and index the places anew
        "PYTHONPATH": str(APP_ROOT),
        "SDVRP_DATA_DIR": str(folder / "data"),
        "no_proxy": ",".join(LOOPBACK),
    }


@contextmanager
def running(command, url, probe, folder, env=None):
    """A process that answers at `url + probe`."""
    log = folder / f"{urlsplit(url).port}.log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=environment(folder) | (env or {}), stdout=output, stderr=output
        )
    try:
        _wait_until_up(url + probe, process, log)
        yield Server(url, process, log)
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def serve(folder, *flags, port=None, env=None):
    """`sdvrp`, started in `folder`."""
    port = port or free_port()
    command = [*LAUNCHER, "--no-browser", "--port", str(port), *flags]
    return running(command, f"http://127.0.0.1:{port}", "/_stcore/health", folder, env)


def _wait_until_up(url, process, log):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + PATIENCE_S
    while process.poll() is None and time.monotonic() < deadline:
        try:
            direct.open(url, timeout=5).close()
            return
        except OSError:
            time.sleep(0.1)
    raise RuntimeError(f"{url} did not come up:\n{log.read_text()}")


def chromium_path():
    return next(filter(None, map(shutil.which, _BROWSERS)), None)


@contextmanager
def chromium():
    path = chromium_path()
    if path is None:
        raise RuntimeError(f"No browser: put one of {', '.join(_BROWSERS)} on PATH.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def new_page(browser, *, dark=False, height=768, **options):
    """A page with cookies of its own, like another person's. `page.blocked` lists outside URLs."""
    context = browser.new_context(
        viewport={"width": 1366, "height": height},
        color_scheme="dark" if dark else "light",
        **options,
    )
    context.set_default_timeout(PATIENCE_S * 1000)
    page = context.new_page()
    page.blocked = []

    def block(route):
        page.blocked.append(route.request.url)
        route.abort()

    context.route(_OUTSIDE, block)
    return page
