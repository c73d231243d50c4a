"""One piece of a study's work, which needs no files, and what it asks of a pool of workers."""

import gc
import hashlib
import importlib
from functools import cache
from importlib import metadata
from typing import Any, NamedTuple, Protocol

import msgspec

from sdvrp_core._domain.packing import unpack
from sdvrp_core._domain.plan import Method
from sdvrp_core._domain.settings import MAIN_OBJECTIVES
from sdvrp_core._studies.results import DayResult, Outcome, PlanResult


class StudyTask(NamedTuple):
    packed_day: bytes
    time_limit: float  # for each objective
    method: Method

    @property
    def key(self) -> str:
        """The same for the same work, whatever the day's file is called."""
        terms = f"{_version()} {float(self.time_limit)} {self.method} ".encode()
        return hashlib.sha256(terms + self.packed_day).hexdigest()


def run_task(task: StudyTask) -> bytes:
    """An Outcome as JSON. Whatever goes wrong with one day must not stop the rest."""
    try:
        outcome = _solve_both(task)
    except Exception as error:
        outcome = f"The planner failed on this day ({type(error).__name__}: {error})."
    gc.collect()  # the solvers' models are large, and refer to themselves
    return msgspec.json.encode(outcome)


def read_outcome(answer: bytes) -> Outcome:
    outcome: Outcome = msgspec.json.decode(answer, type=DayResult | str)
    return outcome


def _solve_both(task: StudyTask) -> Outcome:
    # Only the workers need the solvers.
    from sdvrp_core._solve.between import find_between
    from sdvrp_core._solve.budget import Budget
    from sdvrp_core._solve.compile import load_kernels
    from sdvrp_core._solve.errors import PlanningError
    from sdvrp_core._solve.jobs.between import between_seconds, ends_with_room, finished
    from sdvrp_core._solve.solve import solve

    day = unpack(task.packed_day).day
    if not day.trucks:
        return "No truck is left."
    load_kernels()
    importlib.import_module("cvxpy")  # a second that must not come out of the first day's limit
    spared = between_seconds(day, MAIN_OBJECTIVES, task.method, task.time_limit)
    try:
        found = [
            solve(day, "duration", task.method, Budget.of(task.time_limit)),
            solve(day, "trucks", task.method, Budget.of(task.time_limit - spared)),
        ]
    except PlanningError as error:
        return " ".join(error.problems)
    ends = ends_with_room(found) if spared else ()
    plans = finished(found, find_between(ends[0], ends[1], Budget.of(spared)) if ends else None)
    if any(plan.violations for plan in plans):
        return "The planner's own rule check rejected a plan for this day."
    shortest, fewest = map(PlanResult.of, plans)
    return DayResult(
        orders=len(day.orders),
        customers=len({order.customer for order in day.orders}),
        preloaded=sum(truck.preloaded is not None for truck in day.trucks),
        currency=day.settings.currency,
        same_rules=day.settings.same_rules,
        missing=plans[0].figures.missing | plans[1].figures.missing,
        shortest=shortest,
        fewest=fewest,
        between=PlanResult.of(plans[0].between) if plans[0].between else None,
        avoids_renting=day.settings.rented_penalty > 1,
    )


@cache
def _version() -> str:
    try:
        return metadata.version("sdvrp")
    except metadata.PackageNotFoundError:  # a checkout that is not installed
        return ""


class StudyError(ValueError):
    """The study cannot start or go on. The text is a whole message for the user."""


class WorkerPool(Protocol):
    def slots(self) -> int:
        """How many tasks can run at once just now."""

    def submit(self, task: StudyTask) -> Any:
        """Returns a future."""

    def answer(self, future: Any) -> bytes | None:
        """What run_task returned, or None while there is no answer."""

    def close(self) -> None: ...
