"""Solve in the background, one worker process for each objective, with progress and Stop."""

import logging
import math
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import get_args

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._solve.errors import PlanningError, check_solvable
from sdvrp_core._solve.jobs import workers
from sdvrp_core._solve.jobs.between import between_seconds, ends_with_room, finished
from sdvrp_core._solve.jobs.failures import Failure, ending, record, without_placeholders
from sdvrp_core._solve.jobs.messages import STOP, Assignment
from sdvrp_core._solve.jobs.runtime import missing_runtime
from sdvrp_core._solve.jobs.workers import Worker, warm_up
from sdvrp_core._solve.kernels.cache import is_compiled

__all__ = [
    "Job",
    "PlanningError",
    "Progress",
    "check_solvable",
    "start_plans",
    "start_tradeoff",
    "warm_up",
]

PLAN_SECONDS = 10.0
TRADEOFF_SECONDS = 24.0
COMPILING = (
    "Preparing the search for this computer. This happens once, and takes about half a minute."
)
_GRACE_SECONDS = 1.5  # after the limit or a Stop; then the worker is ended and its best plan kept
_POLL_SECONDS = 0.05
_LARGE_DAY = 5000  # orders × trucks; its worker is ended, which frees its memory
_log = logging.getLogger("sdvrp")


@dataclass(frozen=True, kw_only=True)
class Progress:
    plans: tuple[Plan, ...]
    steps: tuple[str, ...]
    elapsed: float
    time_limit: float
    compiling: bool
    done: bool
    stopped: bool
    error: str | None
    refused: bool = False  # the error lies in the day, not in the product
    failures: tuple[str, ...] = ()  # searches that ended early; an error only if there is no plan

    def result(self) -> tuple[Plan, ...]:
        if self.error is not None:
            raise PlanningError(self.error) if self.refused else RuntimeError(self.error)
        return self.plans


@dataclass
class _Lane:
    task: Assignment
    worker: Worker = field(default_factory=workers.take)
    step: str = "Starting"
    plan: Plan | None = None
    started_at: float | None = None
    finished: bool = False
    cut_off: bool = False
    failure: Failure | None = None


class Job:
    def __init__(self, tasks: Sequence[Assignment]) -> None:
        if lacking := missing_runtime():
            raise PlanningError(lacking)
        self._lanes = [_Lane(task) for task in tasks]
        self._lock, self._done = threading.Lock(), threading.Event()
        self._plans: tuple[Plan, ...] = ()
        self._between: Plan | None = None
        self._error: str | None = None
        self._refused = False
        self._failures: tuple[str, ...] = ()
        self._stopped_at: float | None = None
        self._ended_at: float | None = None
        threading.Thread(target=self._supervise, daemon=True).start()

    def progress(self) -> Progress:
        done = self._done.is_set()
        starts = [lane.started_at for lane in self._lanes if lane.started_at is not None]
        return Progress(
            plans=self._plans,
            steps=tuple(lane.step for lane in self._lanes),
            elapsed=(self._ended_at or time.monotonic()) - min(starts) if starts else 0.0,
            time_limit=self._lanes[0].task.time_limit,
            compiling=not (starts or done or is_compiled()),
            done=done,
            stopped=self._stopped_at is not None,
            error=self._error,
            refused=self._refused,
            failures=self._failures,
        )

    def stop(self) -> None:
        """Returns at once; the best plans so far are kept."""
        if self._stopped_at is None and not self._done.is_set():
            self._stopped_at = time.monotonic()

    def wait(self, timeout: float | None = None) -> Progress:
        self._done.wait(timeout)
        return self.progress()

    def _supervise(self) -> None:
        try:
            listeners = [
                threading.Thread(target=self._listen, args=(lane,), daemon=True)
                for lane in self._lanes
            ]
            for lane, listener in zip(self._lanes, listeners, strict=True):
                lane.worker.send(lane.task)
                listener.start()
            for listener in listeners:
                while listener.is_alive():
                    self._enforce_limits()
                    listener.join(_POLL_SECONDS)
            if self._lanes[0].task.objective is not None:
                self._plans = finished(self._plans, self._between)
            elif self._refused and (self._plans or any(lane.failure for lane in self._lanes)):
                # The other lane of the trade-off found what this one did not, or might have.
                self._error, self._refused = None, False
            self._own_up()
        finally:
            self._ended_at = time.monotonic()
            self._done.set()

    def _own_up(self) -> None:
        """Say which searches ended early, in the report and on the plans concerned."""
        plans = list(map(without_placeholders, self._plans))
        messages = []
        for failure in (lane.failure for lane in self._lanes if lane.failure):
            own = [n for n, plan in enumerate(plans) if failure.objective in (None, plan.objective)]
            note = failure.note(has_plan=bool(own))
            for n in own:
                plans[n] = replace(plans[n], notes=tuple(dict.fromkeys([*plans[n].notes, note])))
            messages.append(f"{note} {failure.log}")
        self._plans, self._failures = tuple(plans), tuple(dict.fromkeys(messages))
        if messages and not plans and not self._refused:
            self._error = "\n".join(self._failures)

    def _enforce_limits(self) -> None:
        now = time.monotonic()
        with self._lock:
            for lane in self._lanes:
                if lane.finished or lane.cut_off:
                    continue
                due = math.inf
                # Past the limit, a lane is cut off only once it has an answer.
                if lane.plan and lane.plan.status != "partial" and lane.task.effort is None:
                    due = (lane.started_at or now) + lane.task.time_limit
                if self._stopped_at is not None:
                    lane.worker.send(STOP)
                    due = min(due, self._stopped_at)
                if now > due + _GRACE_SECONDS:
                    lane.cut_off = True
                    lane.worker.kill()

    def _listen(self, lane: _Lane) -> None:
        day, kind = lane.task.day, self._follow(lane)
        if kind == "done" and (task := self._then_between(lane)):
            lane.worker.send(task)
            kind = self._follow(lane)
        with self._lock:
            lane.finished, lane.step = True, "Done"
        reusable = kind in ("done", "refused") and not lane.cut_off
        if reusable and len(day.orders) * len(day.trucks) < _LARGE_DAY:
            workers.give_back(lane.worker)
        else:
            lane.worker.close()

    def _then_between(self, lane: _Lane) -> Assignment | None:
        """It starts from the shortest plan, so it waits for that as long as the limit allows."""
        task, seconds = lane.task, lane.task.between_seconds
        if not seconds or lane.started_at is None:
            return None
        lane.step = "Done"
        limit = lane.started_at + task.time_limit if task.effort is None else math.inf
        other = next(other for other in self._lanes if other.task.objective == "duration")
        while not other.finished and time.monotonic() < limit - seconds:
            time.sleep(_POLL_SECONDS)
        seconds, ends = min(seconds, limit - time.monotonic()), ends_with_room(self._plans)
        if not ends or seconds <= 0 or self._stopped_at is not None:
            return None
        effort = None if task.effort is None else seconds
        return Assignment(
            day=task.day, ends=ends, time_limit=seconds, effort=effort, seed=task.seed
        )

    def _follow(self, lane: _Lane) -> str:
        """Take in the messages about one assignment, and return how it ended."""
        day, kind = lane.task.day, "started"
        while kind in ("started", "step", "log", "plan", "between"):
            try:
                kind, content = lane.worker.receive(day)
            except Exception:  # half a message can fail to unpickle in any way
                kind = "cut off" if lane.cut_off else "died"
            if kind == "started":
                lane.started_at = lane.started_at or time.monotonic()
            elif kind == "step":
                lane.step = content
            elif kind == "log":
                _log.log(*content)
            elif kind == "plan" and content.violations:
                kind = "failed"
                self._fail(
                    lane, f"it made a plan that breaks a rule: {content.violations[0].message}"
                )
            elif kind == "plan":
                self._take(lane, content)
            elif kind == "between":
                self._between = content
            elif kind == "refused":
                self._error, self._refused = "\n".join(content), True
            elif kind == "failed":
                self._fail(lane, f"a fault in sdvrp, not in your files ({content})")
            elif kind == "died":
                status = lane.worker.exit_status()
                self._fail(lane, "it stopped answering" if status is None else ending(status))
        return kind

    def _fail(self, lane: _Lane, cause: str) -> None:
        lane.failure = record(lane.task.objective, cause, lane.worker.last_output())

    def _take(self, lane: _Lane, plan: Plan) -> None:
        with self._lock:
            lane.plan = plan
            if lane.task.objective is None:
                self._plans = Tradeoff.of([*self._plans, plan]).plans
            else:
                self._plans = tuple(lane.plan for lane in self._lanes if lane.plan)


def start_plans(
    day: Day,
    objectives: Iterable[Objective] = MAIN_OBJECTIVES,
    *,
    method: Method = "joint",
    time_limit: float = PLAN_SECONDS,
    seed: int = 0,
    effort: float | None = None,
) -> Job:
    wanted = tuple(dict.fromkeys(objectives))
    if method not in get_args(Method):
        raise PlanningError(f"There is no method {method}. Choose joint or three-stage.")
    if not wanted:
        raise PlanningError("Choose at least one objective.")
    _check_amounts(time_limit, effort)
    check_solvable(day, wanted, method)
    task = Assignment(day=day, method=method, time_limit=time_limit, seed=seed, effort=effort)
    # The search for the fewest pairs mostly ends early, with a proof, so it can spare the time.
    spared = {"trucks": between_seconds(day, wanted, method, effort or time_limit)}
    return Job([replace(task, objective=o, between_seconds=spared.get(o, 0)) for o in wanted])


def start_tradeoff(
    day: Day,
    *,
    time_limit: float = TRADEOFF_SECONDS,
    seed: int = 0,
    start: Sequence[Plan] = (),
    effort: float | None = None,
) -> Job:
    _check_amounts(time_limit, effort)
    day = day.with_settings(same_rules=True)
    check_solvable(day, MAIN_OBJECTIVES)
    return Job(
        [
            Assignment(
                day=day,
                lane=lane,
                lanes=2,
                start=tuple(start),
                time_limit=time_limit,
                seed=seed,
                effort=effort,
            )
            for lane in range(2)
        ]
    )


def _check_amounts(time_limit: float, effort: float | None) -> None:
    if not all(0 < amount < math.inf for amount in (time_limit, 1 if effort is None else effort)):
        raise PlanningError("The time limit, or the effort, must be a number above zero.")
