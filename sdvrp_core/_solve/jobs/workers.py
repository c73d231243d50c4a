"""Start worker processes, and keep a few waiting so that the next solve starts at once."""

import atexit
import contextlib
import os
import subprocess
import threading
from typing import Any

from sdvrp_core._domain.day import Day
from sdvrp_core._processes import start_worker, worker_command
from sdvrp_core._solve.jobs.messages import receive, send

_SPARES = 2
_OUTPUT_BYTES = 64_000  # the end of a worker's error output is kept
_EXIT_SECONDS = 5  # for a process that has closed its pipes to be gone
_spares: list["Worker"] = []
_lock = threading.Lock()


class Worker:
    def __init__(self) -> None:
        errors, into_errors = os.pipe()
        command = worker_command("sdvrp_core._solve.jobs.worker")
        self._process = start_worker(command, stderr=into_errors)
        os.close(into_errors)
        self._sending = threading.Lock()
        self._output = b""
        self._reader = threading.Thread(target=self._keep_output, args=(errors,), daemon=True)
        self._reader.start()

    def _keep_output(self, errors: int) -> None:
        while chunk := os.read(errors, _OUTPUT_BYTES):
            self._output = (self._output + chunk)[-_OUTPUT_BYTES:]
        os.close(errors)

    def exit_status(self) -> int | None:
        """Of a worker that has stopped answering; None if it lives on."""
        try:
            return self._process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            return None

    def last_output(self) -> str:
        """Ends the worker, so that all of its error output has arrived."""
        self.kill()
        self._reader.join(_EXIT_SECONDS)
        return self._output.decode(errors="replace")

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, message: object) -> None:
        """A worker that has died shows when its answer is awaited."""
        assert self._process.stdin is not None
        with self._sending, contextlib.suppress(OSError, ValueError):
            send(self._process.stdin, message)

    def receive(self, known: Day) -> Any:
        assert self._process.stdout is not None
        return receive(self._process.stdout, known)

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        with contextlib.suppress(OSError), self._process:
            self.kill()


def warm_up() -> None:
    """Have workers load or compile the search now. Returns at once."""
    with _lock:
        _spares[:] = [worker for worker in _spares if worker.alive]
        _spares.extend([Worker() for _ in range(_SPARES - len(_spares))])


def take() -> Worker:
    with _lock:
        while _spares:
            if (worker := _spares.pop(0)).alive:
                return worker
            worker.close()
    return Worker()


def give_back(worker: Worker) -> None:
    with _lock:
        if len(_spares) < _SPARES:
            _spares.append(worker)
            return
    worker.close()


@atexit.register
def _close_spares() -> None:
    with _lock:
        while _spares:
            _spares.pop().close()
