"""What the component asks for, done to the plan being driven."""

from typing import Literal

import msgspec

from sdvrp_core._dashboard.state import driving
from sdvrp_core._dashboard.state.board import Answer
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain import editing
from sdvrp_core._domain.editing import EditError, Place
from sdvrp_core._domain.now import minute_meant
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock, counted

Incident = Literal["breakdown", "late", "order", "cancellation"]


class Choice(msgspec.Struct, frozen=True):
    """A truck, one of its trips, or an order."""

    truck: str = ""
    position: int = 0
    order: str = ""

    @property
    def place(self) -> Place:
        return Place(self.truck, self.position)


class Action(msgspec.Struct, frozen=True):
    kind: Literal["move", "depot", "pin", "now", "undo", "redo"] | Incident
    id: str = ""
    revision: str = ""
    source: Choice = Choice()
    target: Choice | None = None  # of a move; None is the tray
    text: str = ""
    on: bool = False


def revision(plan: Plan) -> str:
    """Trips are named by their positions, which mean something only among the same trips."""
    return str(hash(plan.trips))


def is_replanning(workspace: Workspace) -> bool:
    return workspace.run is not None and workspace.run.kind == "replan"


def apply(workspace: Workspace, action: Action) -> None:
    with workspace.lock:
        if (entry := workspace.plan_list.driven) is None:
            return
        try:
            if is_replanning(workspace):
                raise EditError("Replanning is under way. Wait for it, or stop it.")
            if action.revision != revision(entry.plan):
                raise EditError("The plan has changed meanwhile, so nothing was done. Try again.")
            if action.kind in ("undo", "redo"):
                (driving.undo if action.kind == "undo" else driving.redo)(workspace)
                return
            plan, answer = _edited(entry.plan, action)
        except EditError as error:
            place = action.source.place if action.source.position else None
            driving.say(workspace, Answer(str(error), "refused", place=place))
        else:
            driving.take(workspace, entry._replace(plan=plan), answer)


def _edited(plan: Plan, action: Action) -> tuple[Plan, Answer]:
    source, target = action.source, action.target
    if action.kind == "pin":
        return _pinned(plan, source, action.on)
    if action.kind == "now":
        return _at_time(plan, action.text)
    place = target.place if target else None
    if action.kind == "depot":
        after, place = editing.loading_at(plan, source.place, action.text), source.place
    elif place is None:
        after = editing.removed(plan, source.place)
    elif source.order:
        after = editing.added(plan, source.order, place)
    else:
        after = editing.moved(plan, source.place, place)
    return after, driving.answer_to(plan, after, place=place)


def _pinned(plan: Plan, source: Choice, on: bool) -> tuple[Plan, Answer]:
    if source.position:
        after = editing.with_trip_pinned(plan, source.place, on)
        what, keeps = f"Trip {source.position} of {source.truck}", "its truck and its depot"
    else:
        after = editing.with_truck_pinned(plan, source.truck, on)
        what, keeps = source.truck, "its whole day"
    return after, Answer(f"{what} is pinned: it keeps {keeps}." if on else f"{what} is unpinned.")


def _at_time(plan: Plan, text: str) -> tuple[Plan, Answer]:
    try:
        now = minute_meant(plan, text) if text.strip() else None
    except ValueError as error:
        raise EditError(str(error)) from error
    after = editing.under_way(plan, now)
    if now is None:
        return after, Answer("The day has not begun: every trip can be moved.")
    begun = counted(sum(trip.load_at < now for trip in plan.trips), "trip has", "trips have")
    return after, Answer(f"By {clock(now)}, {begun} begun. Those stay as they are.")
