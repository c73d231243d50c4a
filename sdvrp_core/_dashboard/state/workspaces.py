"""The workspaces of all users and browsers. One that is not in memory is read from its file."""

import threading
import time
from collections.abc import Callable

from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._history.open_work import WorkFile, delete_old_work

IDLE_SECONDS = 12 * 3600
MOST_WORKSPACES = 100
_TIDY_SECONDS = 3600


class Workspaces:
    """Frees the memory of those that nobody has opened for long, and the oldest beyond `most`."""

    def __init__(
        self, most: int = MOST_WORKSPACES, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._most, self._clock = most, clock
        self._entries: dict[tuple[str, str], tuple[float, Workspace]] = {}  # oldest first
        self._tidy_at = clock()
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._entries)

    def open(self, user: str, browser: str) -> Workspace:
        with self._lock:
            _, workspace = self._entries.pop((user, browser), (0, Workspace(user=user)))
            self._free_some()
            self._entries[user, browser] = (self._clock(), workspace)
            if workspace.file is not None:
                workspace.file.touch()
            if self._clock() >= self._tidy_at:
                self._tidy_at = self._clock() + _TIDY_SECONDS
                delete_old_work()
        if workspace.file is None:
            workspace.resume(WorkFile(user, browser))  # reading a large day holds up nobody else
        return workspace

    def _free_some(self) -> None:
        entries = self._entries
        # Empty ones go first, so that passing visitors never stop someone's solve or study.
        for key in sorted(entries, key=lambda key: _is_in_use(entries[key][1])):
            opened, workspace = entries[key]
            studying = workspace.study is not None and not workspace.study.finished
            idle = self._clock() - opened > IDLE_SECONDS and not studying
            if idle or len(entries) >= self._most:
                workspace.cancel_work()
                del entries[key]


def _is_in_use(workspace: Workspace) -> bool:
    return bool(not workspace.is_empty or workspace.study)
