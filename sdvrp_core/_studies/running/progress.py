"""How far a study is, and how long the rest will take."""

import math
import time
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class StudyProgress:
    done: int  # a run is one day under one scenario, with both objectives
    total: int
    reused: int  # of those done, from an earlier start
    elapsed: float
    seconds_left: float | None
    finished: bool  # nothing runs any more, for whatever reason
    stopped: bool
    error: str | None
    note: str | None = None


class Pace:
    """When the study will end, from the time that its tasks have taken so far."""

    def __init__(self, guess: float) -> None:
        self._seconds, self._count, self._since = guess, 1, time.monotonic()

    def add(self, seconds: float) -> None:
        self._seconds, self._count = self._seconds + seconds, self._count + 1
        self._since = time.monotonic()

    def due(self, tasks: int, slots: int) -> float | None:
        if not slots:
            return None
        rounds, each = math.ceil(tasks / slots), self._seconds / self._count
        # A round that takes long, as the first does while compiling, does not shorten the others.
        return max(self._since + each, time.monotonic()) + (rounds - 1) * each
