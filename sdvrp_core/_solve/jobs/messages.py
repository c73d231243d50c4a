"""What passes between the product and its own worker processes, over their pipes."""

import io
import pickle
import time
from dataclasses import dataclass, field
from typing import IO, Any, Literal

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import Objective

STOP = "stop"
_USUAL_START = 0.5  # seconds
Kind = Literal["started", "step", "log", "plan", "between", "done", "refused", "failed"]


@dataclass(frozen=True, kw_only=True)
class Assignment:
    day: Day
    time_limit: float
    seed: int
    effort: float | None = None
    objective: Objective | None = None  # None: a lane of the trade-off
    method: Method = "joint"
    lane: int = 0
    lanes: int = 1
    start: tuple[Plan, ...] = ()
    between_seconds: float = 0  # kept back from the limit, for a plan in between afterwards
    ends: tuple[Plan, ...] = ()  # with these, it is that plan which is sought
    asked_at: float = field(default_factory=time.time)

    def seconds_to_solve(self, compiled_at: float) -> float:
        """A slow start, but not compiling, is made up for out of the limit: a quarter at most."""
        delay = time.time() - max(self.asked_at, compiled_at) - _USUAL_START
        return self.time_limit - min(max(0, delay), self.time_limit / 4) - self.between_seconds


def send(pipe: IO[bytes], message: object, known: Day | None = None) -> None:
    """A day that both sides hold is not sent again with each plan."""

    class Sender(pickle.Pickler):
        def persistent_id(self, obj: object) -> str | None:
            return "day" if obj is known and known is not None else None

    packed = io.BytesIO()
    Sender(packed).dump(message)
    pipe.write(packed.getvalue())
    pipe.flush()


def receive(pipe: IO[bytes], known: Day | None = None) -> Any:
    class Receiver(pickle.Unpickler):
        def persistent_load(self, _: object) -> Day | None:
            return known

    return Receiver(pipe).load()
