"""How long a solver may work, and how it reports and is stopped."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from sdvrp_core._domain.plan import Plan


def _ignore(_: object) -> None:
    return


@dataclass
class Meter:
    """The work that a budget and all its shares have done, in seconds of a usual computer."""

    work: float = 0


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Either seconds on the wall clock, or a fixed effort, which makes a seeded run repeatable.

    Solvers count their work and `charge` it. Under a fixed effort that stands in for the clock.
    """

    deadline: float = math.inf  # on time.monotonic()
    effort: float | None = None  # the meter's reading at which it is spent
    meter: Meter = field(default_factory=Meter)
    seed: int = 0
    stopped: Callable[[], bool] = field(default=lambda: False)
    on_plan: Callable[[Plan], None] = _ignore  # each better plan that the checker accepts
    on_step: Callable[[str], None] = _ignore  # what is going on, in plain words

    @classmethod
    def of(cls, seconds: float, seed: int = 0) -> "Budget":
        return cls(deadline=time.monotonic() + seconds, seed=seed)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    @property
    def allowance(self) -> float:
        """Seconds left, or effort."""
        return self.seconds_left if self.effort is None else max(0.0, self.effort - self.meter.work)

    @property
    def spent(self) -> bool:
        return self.stopped() or self.allowance <= 0

    def charge(self, seconds: float) -> None:
        self.meter.work += seconds

    def share(self, fraction: float, at_most: float = math.inf) -> "Budget":
        """A part of what is left, starting now."""
        amount = min(self.allowance * fraction, at_most)
        if self.effort is not None:
            return self.counted(amount)
        return replace(self, deadline=time.monotonic() + amount)

    def counted(self, effort: float) -> "Budget":
        """So much work from now on, whatever the clock says."""
        return replace(self, effort=self.meter.work + effort, deadline=math.inf)

    def quiet(self) -> "Budget":
        """The same budget for a side calculation that reports nothing."""
        return replace(self, on_plan=_ignore, on_step=_ignore)
