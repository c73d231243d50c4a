"""Roads being prepared. They are the whole server's, and the work outlives clicks and refreshes."""

import logging
import threading
from pathlib import Path
from typing import BinaryIO

from sdvrp_core._travel.extract.build import BuildProgress, prepare_roads
from sdvrp_core._travel.extract.store import RoadsError


class _StoppedError(Exception):
    pass


class RoadBuild:
    def __init__(self, source: Path | BinaryIO) -> None:
        self.name = source.name
        self.progress = BuildProgress(0, "Starting", 0)
        self.cancelled = False
        self.failure = ""
        self._thread = threading.Thread(target=self._work, args=(source,), daemon=True)
        self._thread.start()

    @property
    def finished(self) -> bool:
        return not self._thread.is_alive()

    def cancel(self) -> None:
        self.cancelled = True

    def wait(self) -> None:
        self._thread.join()

    def _watch(self, progress: BuildProgress) -> None:
        self.progress = progress
        if self.cancelled:
            raise _StoppedError

    def _work(self, source: Path | BinaryIO) -> None:
        try:
            prepare_roads(source, self._watch)
        except _StoppedError:
            self.failure = f"Preparing {self.name} was stopped."
        except RoadsError as error:
            self.failure = str(error)
        except Exception as error:
            logging.getLogger("sdvrp").exception("Preparing roads failed")
            self.failure = f"{self.name} could not be prepared ({error})."


class RoadBuilds:
    def __init__(self) -> None:
        self.latest: RoadBuild | None = None
        self._lock = threading.Lock()

    def start(self, source: Path | BinaryIO) -> None:
        """Unless one is under way, which the page then shows."""
        with self._lock:
            if self.latest is None or self.latest.finished:
                self.latest = RoadBuild(source)


BUILDS = RoadBuilds()
