"""A real Dask scheduler and worker processes on loopback, each in a folder of its own."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.travel.routing_servers import free_port, listens

# Even without its dashboard, each process opens an HTTP port, by default on every interface.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, stack):
        self._stack = stack
        port = free_port()
        self.address = f"tcp://127.0.0.1:{port}"
        self.scheduler = self._start("scheduler", "--port", str(port))
        deadline = time.monotonic() + 60
        while not listens(port):
            assert self.scheduler.poll() is None
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def add_worker(self):
        return self._start("worker", self.address, "--no-nanny", "--nthreads", "1")

    def _start(self, *arguments):
        folder = self._stack.enter_context(tempfile.TemporaryDirectory())
        own = {"SDVRP_DATA_DIR": folder, "DASK_TEMPORARY_DIRECTORY": folder}
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *LOOPBACK],
            cwd=folder,
            env=os.environ | own | {"PYTHONPATH": str(Path(__file__).parents[2])},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process


@contextmanager
def dask_cluster():
    with ExitStack() as stack:
        yield Cluster(stack)
