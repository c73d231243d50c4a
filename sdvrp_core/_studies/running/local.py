"""Run tasks on this machine's cores."""

import os
import subprocess
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from threading import Lock
from typing import IO

import msgspec

from sdvrp_core._processes import connect_to_parent, start_worker, worker_command
from sdvrp_core._solve.jobs.runtime import missing_runtime
from sdvrp_core._studies.running.task import StudyError, StudyTask, run_task

COMMAND = worker_command(__name__)
DIED = "The process that solved this day ended twice without an answer. It may lack memory."


def usable_cores() -> int:
    affinity: Callable[[int], set[int]] | None = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class LocalPool:
    def __init__(self, workers: int) -> None:
        if lacking := missing_runtime():
            raise StudyError(lacking)
        self._size = workers
        self._threads = ThreadPoolExecutor(workers)
        self._idle: SimpleQueue[subprocess.Popen[bytes] | None] = SimpleQueue()
        self._processes: set[subprocess.Popen[bytes]] = set()
        self._lock = Lock()
        self._closed = False
        for _ in range(workers):
            self._idle.put(None)  # started when there is work for it

    def slots(self) -> int:
        return self._size

    def submit(self, task: StudyTask) -> Future[bytes]:
        return self._threads.submit(self._solve, task)

    def answer(self, future: Future[bytes]) -> bytes | None:
        return future.result() if future.done() else None

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for process in self._processes:
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in list(self._processes):
            self._bury(process)

    def _solve(self, task: StudyTask) -> bytes:
        process = self._idle.get()
        try:
            for _ in range(2):
                if not (process := process or self._start()):
                    break
                if answer := _exchange(process, task):
                    return answer
                self._bury(process)
                process = None
            return msgspec.json.encode(DIED)
        finally:
            self._idle.put(process)

    def _start(self) -> subprocess.Popen[bytes] | None:
        with self._lock:
            if self._closed:
                return None
            process = start_worker(COMMAND)
            self._processes.add(process)
            return process

    def _bury(self, process: subprocess.Popen[bytes]) -> None:
        with self._lock:
            self._processes.discard(process)
        with suppress(OSError), process:  # closes the pipes and waits
            process.kill()


def _exchange(process: subprocess.Popen[bytes], task: StudyTask) -> bytes | None:
    assert process.stdin is not None
    assert process.stdout is not None
    try:
        process.stdin.write(msgspec.json.encode(task) + b"\n")
        process.stdin.flush()
        line = process.stdout.readline()
    except OSError:
        return None
    return line if line.endswith(b"\n") else None


def main() -> None:
    """A worker process answers each task on standard input with a line of JSON."""
    tasks: SimpleQueue[bytes] = SimpleQueue()

    def listen(requests: IO[bytes]) -> None:
        for line in requests:
            tasks.put(line)

    answers = connect_to_parent(listen)
    while True:
        answer = run_task(msgspec.json.decode(tasks.get(), type=StudyTask))
        with suppress(OSError):  # the parent is gone, and the listener is ending this process
            answers.write(answer + b"\n")
            answers.flush()


if __name__ == "__main__":
    main()
