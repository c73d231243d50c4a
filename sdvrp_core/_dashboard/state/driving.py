"""Change the plan being driven, so that every change can be undone."""

from dataclasses import replace

from sdvrp_core._dashboard.state.board import Answer, Board, Step
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.plan_list import (
    OWN,
    REPLANNED,
    ListedPlan,
    PlanList,
    is_own,
    named,
    same_day,
)
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.editing import Place
from sdvrp_core._domain.incidents import breakdown_note, delay_note
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.board.answer import cost_of, new_faults, replanned
from sdvrp_core._present.words.names import plan_name

UNDO_STEPS = 50


def board_of(workspace: Workspace) -> Board:
    driven = workspace.plan_list.driven
    plan = driven.plan if driven else None
    return workspace.board if workspace.board.head is plan else Board(head=plan)


def say(workspace: Workspace, answer: Answer) -> None:
    workspace.board = replace(board_of(workspace), answer=answer)


def answer_to(before: Plan, after: Plan, lead: str = "", place: Place | None = None) -> Answer:
    text = " ".join(filter(None, [lead, cost_of(before, after)]))
    return Answer(text, faults=tuple(new_faults(before, after)), place=place)


def take(
    workspace: Workspace,
    entry: ListedPlan,
    answer: Answer,
    *,
    name: str = "",
    inputs: Inputs | None = None,
) -> str:
    """Drive a changed plan, and return its name. With a `name`, it is listed beside the others."""
    plan_list, board = workspace.plan_list, board_of(workspace)
    in_place = not name and is_own(plan_list.driven_name)
    name = plan_list.driven_name if in_place else plan_list.free_name(name or OWN)
    swapped = (workspace.inputs, inputs) if workspace.inputs and inputs else None
    step = Step(entry._replace(plan=named(entry.plan, name)), inputs=swapped)
    _warn_of_reports(workspace, step.driven.plan)
    back = _go(workspace, step, answer)
    workspace.board = replace(workspace.board, undo=(*board.undo, *back)[-UNDO_STEPS:])
    return name


def switch(workspace: Workspace, name: str) -> None:
    if entry := workspace.plan_list.by_name.get(name):
        undo = board_of(workspace).undo
        _warn_of_reports(workspace, entry.plan)
        back = _go(workspace, Step(entry), Answer(f"“{name}” is now being driven."))
        workspace.board = replace(workspace.board, undo=(*undo, *back)[-UNDO_STEPS:], before=None)


def take_replan(workspace: Workspace, before: Plan, result: ListedPlan, name: str) -> None:
    """With a `name`, the result replaces the plan that a report left, as part of the same step."""
    board, plan_list, (after, made_from) = board_of(workspace), workspace.plan_list, result
    answer = answer_to(before, after, replanned(before, after))
    if name:
        after = named(after, name)
        workspace.plan_list = plan_list.adding([after], made_from)
        if plan_list.driven_name == name:
            workspace.board = replace(board, head=after, before=before, answer=answer)
    elif not (driven := plan_list.driven) or driven.plan is not before:  # chosen meanwhile
        take(workspace, result, answer, name=REPLANNED)
    elif after.trips != before.trips or after.unserved or not same_day(driven.made_from, made_from):
        take(workspace, result, answer)
    else:
        say(workspace, Answer("Nothing was changed: no change was found that pays."))


def undo(workspace: Workspace) -> None:
    if (board := board_of(workspace)).undo:
        forth = _go(workspace, board.undo[-1], _returning(board, board.undo[-1], "Undone."))
        workspace.board = replace(workspace.board, undo=board.undo[:-1], redo=board.redo + forth)


def redo(workspace: Workspace) -> None:
    if (board := board_of(workspace)).redo:
        back = _go(workspace, board.redo[-1], _returning(board, board.redo[-1], "Redone."))
        workspace.board = replace(workspace.board, undo=board.undo + back, redo=board.redo[:-1])


def _warn_of_reports(workspace: Workspace, plan: Plan) -> None:
    """A report belongs to the plan that it led to, so another plan may send out a broken truck."""
    if (driven := workspace.plan_list.driven) is None:
        return
    day, known = driven.plan.day, plan.day.commitments
    breakdowns = [each for each in day.commitments.breakdowns if not known.breakdown_of(each.truck)]
    lines = [breakdown_note(day, each) for each in breakdowns]
    lines += [delay_note(each) for each in day.commitments.delays if each not in known.delays]
    if lines:
        text = f"“{plan_name(plan)}” does not allow for what was reported: {' '.join(lines)}"
        workspace.tell("warning", f"{text} Report it again, or undo this on the Board.")


def _returning(board: Board, step: Step, lead: str) -> Answer:
    plan = step.driven.plan
    if board.head is None or board.head.trips == plan.trips:
        return Answer(lead)
    return answer_to(board.head, plan, lead)


def _go(workspace: Workspace, step: Step, answer: Answer) -> tuple[Step, ...]:
    """Make the step, and return the one that leads back, if a plan was driven before."""
    plan_list, name = workspace.plan_list, plan_name(step.driven.plan)
    before, is_new = plan_list.driven, name not in plan_list.by_name
    if is_new or is_own(name):
        plan_list = plan_list.adding([step.driven.plan], step.driven.made_from)
    inputs = None
    # Tables that were edited since are not put back; the plan is then marked as out of date.
    if step.inputs and workspace.inputs is step.inputs[0]:
        workspace.inputs, inputs = step.inputs[1], step.inputs[::-1]
    workspace.plan_list = plan_list = _alone_on_show(plan_list, name).without(step.drops)
    head = plan_list.by_name[name].plan
    workspace.board = Board(head=head, before=before and before.plan, answer=answer)
    return (Step(before, name if is_new else "", inputs),) if before else ()


def _alone_on_show(plan_list: PlanList, name: str) -> PlanList:
    """The driven plan stands beside the optimised ones, and not beside its earlier states."""
    shown = [other for other in plan_list.shown_names if not is_own(other)]
    return plan_list.showing([*shown, name]).driving(name)
