"""What passes between the product and its own worker processes, over their pipes."""

import io
import pickle
from dataclasses import dataclass
from typing import IO, Any, Literal

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import Objective

STOP = "stop"
Kind = Literal["started", "step", "plan", "done", "refused", "failed"]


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
