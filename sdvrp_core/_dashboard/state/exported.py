"""Open a dropped workbook of plans, with any changes that were made on its sheet Trips."""

from sdvrp_core._dashboard.state.inputs import Files, Inputs
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.own_plan import HandPlan, own_plans
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._intake import exported
from sdvrp_core._intake.files.sources import Source, open_grids
from sdvrp_core._intake.hand_plan import read_plans
from sdvrp_core._intake.problems import InputError
from sdvrp_core._present.words.names import plan_names


def took_export(workspace: Workspace, files: Files) -> bool:
    """False if the files are to be read like any others."""
    if len(files.sources) > 1 or not exported.is_from_export(files.draft):
        return False
    if files.draft.file_problems:
        _add_trips(workspace, files)
        return True
    # What comes from outside must pass the same checks as any day.
    return Inputs(files=files, estimate=True).day is not None and _open(workspace, *files.sources)


def _open(workspace: Workspace, source: Source) -> bool:
    plans = exported.enclosed_plans(open_grids(source.data))
    day = plans[-1].day
    try:
        if any(broken.rule == "unknown_name" for plan in plans for broken in plan.violations):
            return False
    except LookupError:  # a road is missing, which reading the tables makes good
        return False
    lines = [f"{source.name} is opened with its day and {counted(len(plans), 'plan')}."]
    try:
        changed = _changed_trips(source, day, plans)
    except InputError as error:
        changed = ()
        heading = "Its sheet Trips cannot be read, so the plans are shown as they were exported."
        workspace.tell("warning", heading, *map(str, error.problems))
    if changed:
        lines.append("The trips that were changed on its sheet Trips are shown as your own plan.")
    lines.append("Changes on its other sheets do not count: use “Edit the tables”.")
    workspace.reopen(day, [*plans, *changed])
    workspace.tell("success", " ".join(lines))
    return True


def _changed_trips(source: Source, day: Day, plans: tuple[Plan, ...]) -> tuple[Plan, ...]:
    as_exported = list(map(HandPlan.of, plans))
    found = read_plans(source, day)
    return own_plans(day, {name: own for name, own in found.items() if own not in as_exported})


def _add_trips(workspace: Workspace, files: Files) -> None:
    """It holds no day, so the open one stays."""
    problems = list(map(str, files.draft.file_problems))
    if (day := workspace.day) is None:
        workspace.tell("error", *problems)
        return
    try:
        plans = own_plans(day, read_plans(files.sources[0], day))
    except InputError:
        workspace.tell("error", " ".join([*problems, "They do not fit the day that is open."]))
        return
    work = workspace.work
    work.plan_list = work.plan_list.adding(plans, day).showing(plan_names(plans))
    workspace.revise(work)
    added = f"Its trips were added to the open day, as {counted(len(plans), 'plan')} of your own."
    workspace.tell("success", f"{files.sources[0].name} holds plans, but no day. {added}")
