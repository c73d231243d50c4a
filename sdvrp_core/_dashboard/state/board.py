"""What the Board remembers beside the plan being driven: the way back, and its last answer."""

from dataclasses import dataclass, field
from itertools import count
from typing import Literal, NamedTuple

from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.plan_list import ListedPlan
from sdvrp_core._domain.editing import Place
from sdvrp_core._domain.plan import Plan


class Step(NamedTuple):
    """How to take one change back."""

    driven: ListedPlan
    drops: str = ""  # the plan that the change added to the list
    inputs: tuple[Inputs, Inputs] | None = None  # as the change left them, and as they were


@dataclass(frozen=True)
class Answer:
    text: str
    kind: Literal["done", "refused"] = "done"
    faults: tuple[str, ...] = ()  # rules that the change broke
    place: Place | None = None  # the trip that it is shown on
    serial: int = field(default_factory=count().__next__)


@dataclass(frozen=True)
class Board:
    head: Plan | None = None  # the rest holds only while this very plan is driven
    undo: tuple[Step, ...] = ()
    redo: tuple[Step, ...] = ()
    before: Plan | None = None  # the last change
    answer: Answer | None = None
