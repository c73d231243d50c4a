"""A study that runs in the background, reports its progress and can be stopped."""

import logging
import math
import time
from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from threading import Event, Thread
from typing import Any

from sdvrp_core._domain.packing import pack
from sdvrp_core._domain.plan import Method
from sdvrp_core._domain.words import listed
from sdvrp_core._studies.inputs import StudyDay, with_unique_names
from sdvrp_core._studies.results import DayResult, Outcome, Run, Study
from sdvrp_core._studies.running.cluster import ClusterPool
from sdvrp_core._studies.running.finished import Finished
from sdvrp_core._studies.running.local import LocalPool, usable_cores
from sdvrp_core._studies.running.task import StudyError, StudyTask, WorkerPool, read_outcome
from sdvrp_core._studies.scenarios import BASE, Scenario, ScenarioError, depot_key

POLL_SECONDS = 0.05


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


class StudyJob:
    def __init__(
        self, days: Sequence[StudyDay], scenarios: Sequence[Scenario], limit: float, method: Method
    ) -> None:
        self._days = {day.name: day for day in with_unique_names(days)}
        self._scenarios, self._limit, self._method = tuple(scenarios), limit, method
        self._outcomes: dict[Run, Outcome] = {}
        self._remarks: list[tuple[str, str]] = []  # with its day
        self._finished = Finished()
        self._stop, self._over = Event(), Event()
        self._began = time.monotonic()
        self._ended: float | None = None
        self._due: float | None = None
        self._reused = 0
        self._error: str | None = None
        self._note: str | None = None
        self._unsaved: str | None = None

    def progress(self) -> StudyProgress:
        over, now = self._over.is_set(), self._ended or time.monotonic()
        done, total = len(self._outcomes), len(self._days) * len(self._scenarios)
        return StudyProgress(
            done=done,
            total=total,
            reused=self._reused,
            elapsed=now - self._began,
            seconds_left=0 if over else self._due and max(0, self._due - now),
            finished=over,
            stopped=self._stop.is_set() and done < total,
            error=self._error,
            note=self._note or self._unsaved,
        )

    def stop(self) -> None:
        self._stop.set()

    def wait(self, timeout: float | None = None) -> StudyProgress:
        self._over.wait(timeout)
        return self.progress()

    def result(self) -> Study:
        warnings = defaultdict(list)
        for day in self._days.values():
            for warning in day.warnings:
                warnings[warning].append(day.name)
        for remark, name in list(self._remarks):
            warnings[remark].append(name)
        return Study(
            days=tuple(self._days),
            scenarios=self._scenarios,
            time_limit=self._limit,
            method=self._method,
            outcomes=dict(self._outcomes),
            warnings=dict(warnings),
        )

    def run(self, workers: int, scheduler: str | None) -> None:
        try:
            _check_depots(self._days.values(), self._scenarios)
            if work := self._open_work():
                with closing(ClusterPool(scheduler) if scheduler else LocalPool(workers)) as pool:
                    self._solve(work, pool)
        except StudyError as error:
            self._error = str(error)
        except Exception as error:  # a thread has nobody else to tell
            logging.getLogger(__name__).exception("The study failed")
            self._error = f"The study failed ({error}). Start it again to resume it."
        finally:
            self._ended, self._note = time.monotonic(), None
            self._over.set()

    def _open_work(self) -> dict[str, list[Run]]:
        """By task key: a scenario that changes nothing on a day shares the base's result."""
        self._finished.prune()
        work = defaultdict(list)
        for run in (Run(day, scenario) for day in self._days for scenario in self._scenarios):
            if self._stop.is_set():
                return {}
            if problem := self._days[run.day].problem:
                self._outcomes[run] = problem
                continue
            try:
                key = self._task(run).key
            except ScenarioError as error:
                self._outcomes[run] = str(error)
                continue
            if run.scenario != BASE:
                remarks = run.scenario.remarks(self._days[run.day].day())
                self._remarks += [(f"{run.scenario.name}: {text}", run.day) for text in remarks]
            if earlier := self._finished.get(key):
                self._outcomes[run] = earlier
                self._reused += 1
            else:
                work[key].append(run)
        return work

    def _task(self, run: Run) -> StudyTask:
        return StudyTask(
            pack(run.scenario.apply(self._days[run.day].day())), self._limit, self._method
        )

    def _solve(self, work: Mapping[str, Sequence[Run]], pool: WorkerPool) -> None:
        waiting = deque(work)
        running: dict[str, Any] = {}
        pace = Pace(2 * self._limit)
        while (waiting or running) and not self._stop.wait(POLL_SECONDS):
            slots = pool.slots()
            self._note = None if slots else "Waiting for workers to join the scheduler."
            # One task in reserve for each worker: nobody idles, and memory stays flat.
            while waiting and len(running) < 2 * slots:
                key = waiting.popleft()
                running[key] = pool.submit(self._task(work[key][0]))
            for key in list(running):
                if (answer := pool.answer(running[key])) is not None:
                    del running[key]
                    self._record(key, work[key], read_outcome(answer), pace)
            self._due = pace.due(len(waiting) + len(running), slots)

    def _record(self, key: str, runs: Sequence[Run], outcome: Outcome, pace: Pace) -> None:
        if isinstance(outcome, DayResult):
            pace.add(outcome.shortest.seconds + outcome.fewest.seconds)
            if not self._finished.put(key, outcome):
                self._unsaved = (
                    f"{self._finished.folder} cannot be written, so this study cannot be resumed."
                )
        self._outcomes |= dict.fromkeys(runs, outcome)


def start_study(
    days: Sequence[StudyDay],
    scenarios: Iterable[Scenario] = (),
    *,
    time_limit: float = 10.0,
    method: Method = "joint",
    workers: int | None = None,
    scheduler: str | None = None,
) -> StudyJob:
    """`time_limit` is for each plan. Whatever keeps the study from running is in its progress."""
    job = StudyJob(days, list(dict.fromkeys([BASE, *scenarios])), time_limit, method)
    Thread(target=job.run, args=(workers or usable_cores(), scheduler), daemon=True).start()
    return job


def _check_depots(days: Iterable[StudyDay], scenarios: Sequence[Scenario]) -> None:
    """A misspelt depot would make its closing look free."""
    if closed := [name for scenario in scenarios for name in scenario.closed]:
        depots = {depot_key(name): name for day in days for name in day.depots}
        if unknown := [name for name in closed if depot_key(name) not in depots]:
            known = f"Choose from {listed(depots.values(), 12)}." if depots else "They have none."
            raise StudyError(f"No day has a rail depot or factory called '{unknown[0]}'. {known}")
