"""Run tasks on a Dask cluster. Its scheduler repeats the task of a worker that dies."""

import time
from concurrent.futures import CancelledError
from typing import Any

import msgspec

from sdvrp_core._studies.running.task import StudyError, StudyTask, run_task

CONNECT_SECONDS = 10
COUNT_EVERY_SECONDS = 1
LOST = "The connection to the Dask scheduler was lost. Start the study again to resume it."
DIED = "Several workers died while solving this day. They may lack memory."


class ClusterPool:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise StudyError(
                "A scheduler needs Dask. Install the planner with its extra 'cluster', or run "
                "pip install 'dask[distributed]'."
            ) from None
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise StudyError(
                f"No Dask scheduler answers at {address}. Start one, and give its address as it "
                "prints it, such as tcp://127.0.0.1:8786."
            ) from error
        self._slots, self._counted_at = 0, -float("inf")

    def slots(self) -> int:
        if self._client.status != "running":
            raise StudyError(LOST)
        if time.monotonic() > self._counted_at + COUNT_EVERY_SECONDS:
            try:
                self._slots = sum(self._client.nthreads().values())
            except (OSError, RuntimeError, CancelledError) as error:
                raise StudyError(LOST) from error
            self._counted_at = time.monotonic()
        return self._slots

    def submit(self, task: StudyTask) -> Any:
        if self._client.status != "running":
            raise StudyError(LOST)
        return self._client.submit(run_task, task, pure=False)

    def answer(self, future: Any) -> bytes | None:
        from distributed import KilledWorker

        try:
            return bytes(future.result(timeout=2)) if future.done() else None
        except TimeoutError:  # the worker died with the answer, which is being made again
            return None
        except KilledWorker:
            return msgspec.json.encode(DIED)
        except (OSError, CancelledError) as error:
            raise StudyError(LOST) from error
        except Exception as error:  # run_task raises nothing, so it could not even be loaded
            raise StudyError(
                f"The cluster cannot run the planner ({error}). Install the same version of it "
                "on the scheduler and on every worker."
            ) from error

    def close(self) -> None:
        self._client.close()
