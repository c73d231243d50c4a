"""How long a solver may work, and how it reports and is stopped."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from sdvrp_core._domain.plan import Plan


def _ignore(_: object) -> None:
    return


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Either seconds on the wall clock, or a fixed effort, which makes a seeded run repeatable.

    One unit of effort stands for about a second's work. Under a fixed effort, solvers turn
    `allowance` into counts of moves, rounds or nodes and never look at the clock.
    """

    deadline: float = math.inf  # on time.monotonic()
    effort: float | None = None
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
        """Seconds left, or the effort."""
        return self.seconds_left if self.effort is None else self.effort

    @property
    def spent(self) -> bool:
        return self.stopped() or self.seconds_left <= 0

    def share(self, fraction: float, at_most: float = math.inf) -> "Budget":
        """A part of what is left, starting now."""
        amount = min(self.allowance * fraction, at_most)
        if self.effort is not None:
            return replace(self, effort=amount)
        return replace(self, deadline=time.monotonic() + amount)

    def quiet(self) -> "Budget":
        """The same budget for a side calculation that reports nothing."""
        return replace(self, on_plan=_ignore, on_step=_ignore)
