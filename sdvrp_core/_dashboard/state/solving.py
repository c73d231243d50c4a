"""Start a workspace's solves in the shared queue, and bring their results back."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sdvrp_core._dashboard.state import driving
from sdvrp_core._dashboard.state.plan_list import ListedPlan, is_own, same_day
from sdvrp_core._dashboard.state.queue import SolveQueue, Ticket
from sdvrp_core._dashboard.state.workspace import Curve, RunningSolve, Workspace
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.replan import REPLAN_SECONDS
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._solve.jobs.job import (
    PLAN_SECONDS,
    TRADEOFF_SECONDS,
    PlanningError,
    check_solvable,
    start_plans,
    start_tradeoff,
    warm_up,
)
from sdvrp_core._studies.running.local import usable_cores

KEPT = "The earlier plan is kept."
CORES = usable_cores()
QUEUE = SolveQueue(slots=max(1, CORES // 2))  # a solve keeps two cores busy
UNWATCHED_SECONDS = 10.0


def plan_day(workspace: Workspace) -> bool:
    """Whether the solve was queued; if not, the workspace has a notice that says why."""
    day, request = workspace.day, workspace.request
    if day is None or not _is_solvable(workspace, day, request.objectives, method=request.method):
        return False
    start = partial(
        start_plans, day, request.objectives, method=request.method, time_limit=request.time_limit
    )
    _queue(workspace, RunningSolve("plans", Ticket(start), day, request=request))
    return True


def curve_seconds(workspace: Workspace) -> float:
    return _scaled(workspace, TRADEOFF_SECONDS)


def trace_curve(workspace: Workspace) -> None:
    day = workspace.day
    if day is None or not _is_solvable(workspace, day, MAIN_OBJECTIVES):
        return
    known = [e.plan for e in workspace.plan_list.entries if same_day(e.plan.day, day)]
    start = partial(start_tradeoff, day, time_limit=curve_seconds(workspace), start=known)
    _queue(workspace, RunningSolve("tradeoff", Ticket(start), day))


def replan(workspace: Workspace, before: Plan, day: Day, name: str = "") -> None:
    """Solve `day`, which holds what `before` has settled, for the same objective."""
    if not _is_solvable(workspace, day, [before.objective], KEPT):
        return
    seconds = _scaled(workspace, REPLAN_SECONDS)
    start = partial(start_plans, day, [before.objective], time_limit=seconds)
    _queue(
        workspace, RunningSolve("replan", Ticket(start), workspace.day, before=before, name=name)
    )


def collect(workspace: Workspace) -> None:
    """Move what the running solve has found into the workspace."""
    with workspace.lock:
        run = workspace.run
        if run is None:
            return
        finished = run.ticket.finished  # read first: the last report is there by then
        report = run.ticket.report
        found = tuple(p for p in report.plans if not p.violations) if report else ()
        if found and (finished or (run.kind != "replan" and differ(found, run.collected))):
            _TAKERS[run.kind](workspace, run, found)
            run.collected = found
        if finished:
            workspace.run = None
            _tell_ending(workspace, run)
            if len(QUEUE) == 0:
                warm_up()  # a stopped or large solve uses its workers up


def differ(some: Sequence[Plan], others: Sequence[Plan]) -> bool:
    return list(map(id, some)) != list(map(id, others))


def _scaled(workspace: Workspace, usual_seconds: float) -> float:
    """Whoever gives a large day more time to plan gives it more for the rest too."""
    return max(1, usual_seconds * workspace.request.time_limit / PLAN_SECONDS)


def _is_solvable(
    workspace: Workspace,
    day: Day,
    objectives: Sequence[Objective],
    *more: str,
    method: Method = "joint",
) -> bool:
    if not day.trucks or not objectives:
        lacking = "one truck that is not absent" if objectives else "one objective in the settings"
        workspace.tell("error", f"Planning needs at least {lacking}.")
        return False
    try:
        check_solvable(day, objectives, method)
    except PlanningError as error:
        workspace.tell("error", *error.problems, *more)
        return False
    return True


def _queue(workspace: Workspace, run: RunningSolve) -> None:
    with workspace.lock:
        collect(workspace)
        if workspace.run is not None:
            workspace.run.ticket.cancel()
        workspace.run = run
        run.ticket.when_finished = partial(_collect_if_unwatched, workspace, run)
        QUEUE.add(run.ticket)


def _collect_if_unwatched(workspace: Workspace, run: RunningSolve) -> None:
    """An open page takes the result first. With none, it must still reach the disk."""

    def take() -> None:
        if workspace.run is run:
            collect(workspace)

    timer = threading.Timer(UNWATCHED_SECONDS, take)
    timer.daemon = True
    timer.start()


def _take_plans(workspace: Workspace, run: RunningSolve, plans: tuple[Plan, ...]) -> None:
    was_driven = workspace.plan_list.driven_name
    plan_list = workspace.plan_list.with_result(plans, run.made_from)
    if any(map(is_own, workspace.plan_list.by_name.keys() - plan_list.by_name.keys())):
        workspace.revise(replace(workspace.work, plan_list=plan_list))  # those of another date
    else:
        workspace.plan_list = plan_list
    workspace.solved_with = run.request
    if is_own(was_driven) and (driven := workspace.plan_list.driven_name) != was_driven:
        text = f"“{driven}” is now being driven: “{was_driven}” was made before the day changed."
        workspace.tell("warning", f"{text} Its pins and reports do not hold in the new plans.")


def _take_curve(workspace: Workspace, run: RunningSolve, plans: tuple[Plan, ...]) -> None:
    workspace.curve = Curve(Tradeoff(plans), run.made_from)


def _take_replan(workspace: Workspace, run: RunningSolve, plans: tuple[Plan, ...]) -> None:
    driving.take_replan(
        workspace, run.before or plans[0], ListedPlan(plans[0], run.made_from), run.name
    )


_TAKERS = {"plans": _take_plans, "tradeoff": _take_curve, "replan": _take_replan}


def _tell_ending(workspace: Workspace, run: RunningSolve) -> None:
    ticket = run.ticket
    kept = [KEPT] if workspace.plans and not run.collected and run.kind != "tradeoff" else []
    if error := ticket.error or (ticket.report.error if ticket.report else None):
        workspace.tell("error", f"Planning did not finish: {error}", *kept)
    elif ticket.report and ticket.report.failures:
        workspace.tell("warning", *ticket.report.failures)
    elif ticket.cancelled:
        outcome = "The best found so far is kept." if run.collected else "No plan was found yet."
        workspace.tell("info", " ".join(["Stopped.", outcome, *kept]))
    elif not run.collected:
        why = "No plan that serves every order was found. Planning the day shows what is short."
        workspace.tell("warning", why, *kept)
