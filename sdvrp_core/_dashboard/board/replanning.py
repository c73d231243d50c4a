"""Plan the rest of the driven plan, perhaps after something has happened."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sdvrp_core._dashboard.state import driving, solving
from sdvrp_core._dashboard.state.board import Answer
from sdvrp_core._dashboard.state.inputs import Inputs
from sdvrp_core._dashboard.state.plan_list import REPLANNED, ListedPlan, same_day
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.contradictions import unknown_names
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.editing import EditError, owning_up, require_no_earlier
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.retiming import standing_plan
from sdvrp_core._domain.words import clock
from sdvrp_core._intake.new_orders import drafted, joined, undrafted

_WAY_OUT = (
    "Unpin it, or put back what the day has lost. Once the day is under way, use “Report” for a "
    "truck that stops or an order that is cancelled."
)


@dataclass(frozen=True, kw_only=True)
class Report:
    """What has happened; the fields are those of `replan` in the API."""

    now: int | None
    broken: tuple[str, ...] = ()
    stranded: tuple[str, ...] = ()
    late: Mapping[str, int] = field(default_factory=dict)
    new_order: Mapping[str, str] | None = None
    cancelled: tuple[str, ...] = ()


def plan_the_rest(workspace: Workspace) -> None:
    if (entry := workspace.plan_list.driven) is None:
        return
    try:
        rest = _whole(_as_it_stands(workspace, entry))
    except EditError as error:
        workspace.tell("error", *str(error).splitlines(), solving.KEPT)
    else:
        solving.replan(workspace, entry.plan, rest)


def carry_over(workspace: Workspace) -> None:
    """The same trips on the day as it is now. What they do not serve goes to the tray."""
    if (entry := workspace.plan_list.driven) is None:
        return
    try:
        plan = _standing(_as_it_stands(workspace, entry), entry.plan)
    except EditError as error:
        workspace.tell("error", *str(error).splitlines(), solving.KEPT)
    else:
        answer = driving.answer_to(entry.plan, plan, "Carried over.")
        driving.take(workspace, ListedPlan(plan, workspace.day), answer)


def report(workspace: Workspace, shown: Plan, happened: Report) -> None:
    """Mark it on the board at once, and replan. A ValueError says why it cannot be taken."""
    with workspace.lock:
        entry, inputs = workspace.plan_list.driven, workspace.inputs
        if entry is None or entry.plan is not shown:
            raise EditError("The plan has changed meanwhile. Close this form, and report again.")
        before, day = entry.plan, _updated_day(workspace, entry)
        require_no_earlier(before, happened.now)
        if inputs and happened.new_order:
            inputs = inputs.with_draft(drafted(inputs.draft, day, [happened.new_order]))
            day = joined(day, _read(inputs), (workspace.day or day).order_by_name)
        rest = replan_day(
            before,
            happened.now,
            broken=happened.broken,
            stranded=happened.stranded,
            late=happened.late,
            cancelled=happened.cancelled,
            day=day,
        )
        if not rest.orders:
            raise EditError("That is the day's only order. To drop the day, start afresh on Start.")
        # What was loaded for an order that was cancelled earlier may be lost by now.
        cut = [
            n
            for n in day.commitments.cancelled
            if rest.order_by_name.get(n) != day.order_by_name.get(n)
        ]
        if inputs and (cancelled := [*happened.cancelled, *cut]):
            inputs = inputs.with_draft(undrafted(inputs.draft, _read(inputs), cancelled, rest))
        marked = ListedPlan(_standing(rest, before), _read(inputs) if inputs else entry.made_from)
        name = driving.take(
            workspace,
            marked,
            Answer("Noted. Until the rest is replanned, loads without a truck are in the tray."),
            name=REPLANNED if happened.now is None else f"{REPLANNED} at {clock(happened.now)}",
            inputs=None if inputs is workspace.inputs else inputs,
        )
        solving.replan(workspace, before, rest, name)


def _read(inputs: Inputs) -> Day:
    if inputs.day is None:
        raise EditError("\n".join(problem.message for problem in inputs.reading.problems))
    return inputs.day


def _as_it_stands(workspace: Workspace, entry: ListedPlan) -> Day:
    plan = entry.plan
    return replan_day(plan, plan.day.commitments.not_before, day=_updated_day(workspace, entry))


def _standing(rest: Day, before: Plan) -> Plan:
    return owning_up(standing_plan(_whole(rest), before.objective), before)


def _whole(rest: Day) -> Day:
    """Unless it lacks something that is pinned or has begun."""
    if lacking := list(unknown_names(rest)):
        raise EditError("\n".join([*lacking, _WAY_OUT]))
    return rest


def _updated_day(workspace: Workspace, entry: ListedPlan) -> Day:
    """The day as it is now, with what the plan has settled."""
    plan, made_from = entry
    if same_day(made_from, workspace.day):
        return plan.day
    if (day := workspace.day) is None:
        raise EditError("The day has problems: settle them on Start.")
    if made_from and plan.day.settings != made_from.settings:
        day = day.with_settings(same_rules=plan.day.settings.same_rules)
    return replace(day, commitments=plan.day.commitments)
