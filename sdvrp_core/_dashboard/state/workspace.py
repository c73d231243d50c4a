"""One workspace for each user and browser. It outlives clicks, page changes and refreshes."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.own_plan import OwnPlan
from sdvrp_core._dashboard.state.plan_list import PlanList, same_day
from sdvrp_core._dashboard.state.queue import Ticket
from sdvrp_core._dashboard.state.study_run import StudyReport, StudySetup
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._history.store import Store
from sdvrp_core._present.words.names import OBJECTIVE_NAMES, plan_name
from sdvrp_core._solve.jobs.job import PLAN_SECONDS, Progress

IDLE_SECONDS = 12 * 3600
MOST_WORKSPACES = 100


class Notice(NamedTuple):
    kind: Literal["success", "info", "warning", "error"]
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Request:
    objectives: tuple[Objective, ...] = MAIN_OBJECTIVES
    method: Method = "joint"
    time_limit: float = PLAN_SECONDS


@dataclass
class RunningSolve:
    """A solve under way."""

    kind: Literal["plans", "tradeoff", "replan"]
    ticket: Ticket[Progress]
    made_from: Day | None
    before: Plan | None = None  # what a replan starts from
    name: str = ""  # of a replan's result
    request: Request | None = None
    collected: tuple[Plan, ...] = ()


class Curve(NamedTuple):
    tradeoff: Tradeoff
    made_from: Day | None


class Replanned(NamedTuple):
    before: Plan
    after: Plan


@dataclass
class Workspace:
    user: str = ""
    inputs: Inputs | None = None
    request: Request = field(default_factory=Request)
    solved_with: Request | None = None
    plan_list: PlanList = field(default_factory=PlanList)
    run: RunningSolve | None = None
    curve: Curve | None = None
    own_plan: OwnPlan | None = None
    replanned: Replanned | None = None
    study: Ticket[StudyReport] | None = None
    study_setup: StudySetup = field(default_factory=StudySetup)
    company_revision: int | None = None  # of the remembered company when this day was begun
    choices: dict[str, Any] = field(default_factory=dict)  # filters and the like, by widget
    notices: list[Notice] = field(default_factory=list)
    lock: threading.RLock = field(default_factory=threading.RLock)  # two tabs may share it

    @property
    def day(self) -> Day | None:
        return self.inputs.day if self.inputs else None

    @property
    def plans(self) -> tuple[Plan, ...]:
        return self.plan_list.shown

    @property
    def stale_names(self) -> list[str]:
        """The plans on show that the day, the method or the objectives have moved away from."""
        asked, solved = self.request, self.solved_with
        stale = self.plan_list.stale_names(self.day)
        if solved and replace(solved, time_limit=asked.time_limit) != asked:
            stale += [
                name for name in self.plan_list.shown_names if name in OBJECTIVE_NAMES.values()
            ]
        return list(dict.fromkeys(stale))

    @property
    def stale(self) -> bool:
        return bool(self.stale_names)

    @property
    def store(self) -> Store:
        return Store(self.user)

    def change(self, **changes: Any) -> None:
        """Change fields of the inputs."""
        if self.inputs is not None:
            self.inputs = replace(self.inputs, **changes)

    def tell(self, kind: Literal["success", "info", "warning", "error"], *lines: str) -> None:
        """Leave a message for the page that is drawn next."""
        self.notices.append(Notice(kind, lines))

    def edit(self, own: OwnPlan) -> None:
        """Take the user's own plan, and show it on every page beside the optimised ones."""
        self.own_plan = own
        plan_list = self.plan_list.adding([own.plan], own.made_from)
        self.plan_list = plan_list.showing(map(plan_name, [*self.rivals(own), own.plan]))

    def rivals(self, own: OwnPlan) -> list[Plan]:
        """The optimised plans that the user's own is measured against."""
        if own.copied is not None and own.copied.label:
            return [own.copied]
        return [
            entry.plan
            for name, entry in self.plan_list.by_name.items()
            if name in OBJECTIVE_NAMES.values() and same_day(entry.made_from, own.made_from)
        ]

    def clear(self) -> None:
        """Drop the day and its plans."""
        if self.run is not None:
            self.run.ticket.cancel()
        self.inputs = self.run = self.solved_with = None
        self.curve = self.own_plan = self.replanned = None
        self.plan_list, self.company_revision = PlanList(), None
        self.choices.clear()

    def reopen(self, day: Day) -> None:
        self.clear()
        self.inputs = Inputs.reopened(day)

    def cancel_work(self) -> None:
        for ticket in (self.run.ticket if self.run else None, self.study):
            if ticket is not None:
                ticket.cancel()


class Workspaces:
    """Forgets those that nobody has opened for long, and the oldest beyond `most`."""

    def __init__(
        self, most: int = MOST_WORKSPACES, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._most, self._clock = most, clock
        self._entries: dict[tuple[str, str], tuple[float, Workspace]] = {}  # oldest first
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._entries)

    def open(self, user: str, browser: str) -> Workspace:
        with self._lock:
            _, workspace = self._entries.pop((user, browser), (0, Workspace(user)))
            self._forget_some()
            self._entries[user, browser] = (self._clock(), workspace)
            return workspace

    def _forget_some(self) -> None:
        entries = self._entries
        # Empty ones go first, so that passing visitors never push out someone's work.
        for key in sorted(entries, key=lambda key: _holds_work(entries[key][1])):
            opened, workspace = entries[key]
            studying = workspace.study is not None and not workspace.study.finished
            idle = self._clock() - opened > IDLE_SECONDS and not studying
            if idle or len(entries) >= self._most:
                workspace.cancel_work()
                del entries[key]


def _holds_work(workspace: Workspace) -> bool:
    return bool(workspace.inputs or workspace.plan_list.entries or workspace.study)
