"""One workspace for each user and browser. It outlives clicks, refreshes and restarts."""

import datetime
import logging
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, NamedTuple

from sdvrp_core._dashboard.state.board import Board
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.plan_list import PlanList, is_own, named
from sdvrp_core._dashboard.state.queue import Ticket
from sdvrp_core._dashboard.state.study_run import StudyReport, StudySetup
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._history.errors import StoreError
from sdvrp_core._history.open_work import WorkFile
from sdvrp_core._history.store import Store
from sdvrp_core._present.exports.paper.printed import Printed
from sdvrp_core._present.words.names import OBJECTIVE_NAMES, day_title, plan_names
from sdvrp_core._solve.jobs.job import PLAN_SECONDS, Progress

MOST_SET_ASIDE = 8
_UNREADABLE = (
    "The day that was open last time could not be read again: its file is damaged, or from "
    "another version of the planner. Bring the day again. What is in the History is not affected."
)
_INTERRUPTED = (
    "Planning was cut short by a restart. Your changes and any plan shown by then are kept. "
    "Plan again, or choose “Plan the rest” on the Board."
)
_log = logging.getLogger(__name__)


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
    name: str = ""  # of the plan that a replan's result replaces, if it is listed already
    request: Request | None = None
    collected: tuple[Plan, ...] = ()


class Curve(NamedTuple):
    tradeoff: Tradeoff
    made_from: Day | None


def _now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC)


@dataclass(kw_only=True)
class Work:
    """A day and what was made of it: all that Undo brings back and a restart keeps.

    Its values are replaced, never changed in place, and have types that msgspec can convert.
    """

    inputs: Inputs | None = None
    solved_with: Request | None = None
    plan_list: PlanList = field(default_factory=PlanList)
    curve: Curve | None = None
    company_revision: int | None = None  # of the remembered company when this day was begun
    printed: tuple[Printed, ...] = ()  # the last run sheets, and those whose changes they marked
    begun_at: datetime.datetime = field(default_factory=_now)

    @property
    def is_empty(self) -> bool:
        return self.inputs is None and not self.plan_list.entries


@dataclass(frozen=True, eq=False)
class SetAside:
    """Work that something else took the place of."""

    work: Work
    title: str
    at: datetime.datetime
    is_spare: bool  # a sample, or a History entry as it was opened: it can be had again


@dataclass(frozen=True)
class _Kept:
    work: Work
    request: Request
    set_aside: tuple[SetAside, ...]
    was_solving: bool


_WORK = tuple(entry.name for entry in fields(Work))
_KEPT = {*_WORK, "request", "set_aside", "run"}


@dataclass(kw_only=True)
class Workspace(Work):
    user: str = ""
    request: Request = field(default_factory=Request)
    set_aside: tuple[SetAside, ...] = ()  # the latest first
    undo_offer: SetAside | None = None  # for the page that is drawn next
    as_saved: Work | None = None  # the History entry that was opened last
    run: RunningSolve | None = None
    board: Board = field(default_factory=Board)
    study: Ticket[StudyReport] | None = None
    study_setup: StudySetup = field(default_factory=StudySetup)
    choices: dict[str, Any] = field(default_factory=dict)  # filters and the like, by widget
    notices: list[Notice] = field(default_factory=list)
    lock: threading.RLock = field(default_factory=threading.RLock)  # two tabs may share it
    file: WorkFile | None = None
    unkept: str = ""  # why the last write failed; every page says so until one succeeds

    def __setattr__(self, name: str, value: object) -> None:
        """Work is on disk before any page shows it, whichever callback or thread changed it."""
        if name in _KEPT:
            self._assign(**{name: value})
        else:
            super().__setattr__(name, value)

    @property
    def work(self) -> Work:
        """A copy, which later changes leave alone."""
        return Work(**{name: getattr(self, name) for name in _WORK})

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

    def revise(self, work: Work) -> None:
        """Go on with the same day in another state. Undo brings back the present one."""
        with self.lock:
            aside = self.set_aside
            if not self.is_empty:
                self.undo_offer = self._as_set_aside()
                aside = _fewer((self.undo_offer, *aside))
            self._assign(**vars(work), set_aside=aside)

    def begin(self, work: Work) -> None:
        """The same for another day, to which the running solve and the filters do not belong."""
        with self.lock:
            if self.run is not None:
                self.run.ticket.cancel()
                self.run = None
            self.choices.clear()
            self.revise(work)

    def clear(self) -> None:
        self.begin(Work())

    def reopen(self, day: Day, plans: Sequence[Plan] = ()) -> None:
        """Begin with a day that was stored, and its plans."""
        inputs = Inputs.reopened(day)
        plan_list, names = PlanList(), plan_names(plans)
        for plan, name in zip(plans, names, strict=True):
            # One that was made before an order came or went is as out of date as it was.
            is_outdated = day_title(plan.day) == day_title(day) and plan.day.orders != day.orders
            plan_list = plan_list.adding(
                [named(plan, name)], plan.day if is_outdated else inputs.day
            )
            plan_list = plan_list.showing(names)
        for name in filter(is_own, plan_list.shown_names):
            plan_list = plan_list.driving(name)
        self.begin(Work(inputs=inputs, plan_list=plan_list))
        self.as_saved = self.work

    def bring_back(self, aside: SetAside) -> None:
        """What is open is set aside in its turn."""
        with self.lock:
            if aside in self.set_aside:  # unless another tab was quicker
                vars(self)["set_aside"] = tuple(a for a in self.set_aside if a is not aside)
                self.begin(aside.work)
                self.undo_offer = None

    def resume(self, file: WorkFile) -> None:
        """Take up what the file holds, and keep all changes in it from now on."""
        with self.lock:
            if self.file is not None:
                return
            try:
                if kept := file.read(_Kept):
                    _try_out(kept.work)
                    self._assign(**vars(kept.work), request=kept.request, set_aside=kept.set_aside)
            except Exception:  # whatever is in the file, the planner must open
                _log.warning("%s could not be read", file.path, exc_info=True)
                file.move_away()
                self.tell("warning", _UNREADABLE)
                kept = None
            self.file = file
            if kept and kept.was_solving:
                self.tell("info", _INTERRUPTED)
                self._assign()

    def cancel_work(self) -> None:
        for ticket in (self.run.ticket if self.run else None, self.study):
            if ticket is not None:
                ticket.cancel()

    def _as_set_aside(self) -> SetAside:
        work, inputs = self.work, self.inputs
        title = day_title(self.day) if self.day else inputs.draft.name if inputs else ""
        is_as_saved = replace(work, company_revision=None) == self.as_saved
        is_spare = is_as_saved or bool(inputs and inputs.files.is_sample)
        return SetAside(work, title or "Your day", _now(), is_spare)

    def keep_again(self) -> None:
        """What made the last write fail may have passed."""
        if self.unkept:
            self._assign()

    def _assign(self, **values: object) -> None:
        """Several fields in one write. Pages read without the lock, so the disk comes first."""
        if self.file is None:
            vars(self).update(values)
            return
        with self.lock:
            unkept = _keep(self.file, vars(self) | values)
            vars(self).update(values, unkept=unkept)


def _keep(file: WorkFile, state: Mapping[str, Any]) -> str:
    """Write a workspace's fields. If that fails, say why."""
    work, run = Work(**{name: state[name] for name in _WORK}), state["run"]
    if work.is_empty and not state["set_aside"]:
        file.delete()
        return ""
    is_solving = run is not None and not run.ticket.cancelled
    try:
        file.write(_Kept(work, state["request"], state["set_aside"], is_solving))
    except StoreError as error:
        if not state["unkept"]:
            _log.warning("%s could not be written", file.path, exc_info=True)
        return str(error)
    return ""


def _fewer(aside: tuple[SetAside, ...]) -> tuple[SetAside, ...]:
    """Looking through samples or the History never pushes out work that exists nowhere else."""
    if len(aside) <= MOST_SET_ASIDE:
        return aside
    dropped = next((entry for entry in reversed(aside[1:]) if entry.is_spare), aside[-1])
    return tuple(entry for entry in aside if entry is not dropped)


def _try_out(work: Work) -> object:
    """Raises if the pages would: they all begin with the day, and the plans on show."""
    return work.inputs and work.inputs.day, [plan.status for plan in work.plan_list.shown]
