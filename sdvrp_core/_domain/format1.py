"""What format 1 can hold, and what becomes of the plans that were made under its rules."""

from dataclasses import replace
from typing import Any

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan, Stage
from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.words import listed

_NEW_SETTINGS = (
    *("whole_orders", "site_bays", "reserve_min", "ton", "density", "truck_top_speed_kmh"),
    *("truck_weight_kg", "truck_height_m", "truck_width_m", "truck_length_m"),
)
# By table: the fields that it lacks, each with the value that says nothing.
_LACKING: dict[str, dict[str, Any]] = {
    "orders": {"closed": ()} | dict.fromkeys(("finish_by", "min_gap_min", "max_gap_min", "street")),
    "customers": {"closed": (), "bays": None, "street": None},
    "products": {"density": None},
    "trucks": {"latest_start": None, "home": None},
    "depots": {"products": (), "bays": None, "earliest": None, "latest": None, "closed": ()},
    "settings": {name: getattr(Settings(), name) for name in _NEW_SETTINGS},
    "commitments": {"breakdowns": (), "delays": (), "cancelled": ()},
}
_SINGLE = ("settings", "commitments")  # one record, and not rows


def holds(day: Day) -> bool:
    """Whether a release that knows only format 1 would plan the day by the same rules."""
    if day.absence or len(day.factories) > 1 or any(depot.kind == "yard" for depot in day.depots):
        return False
    for table, lacking in _LACKING.items():
        rows = [getattr(day, table)] if table in _SINGLE else getattr(day, table)
        if any(getattr(row, name) != empty for row in rows for name, empty in lacking.items()):
            return False
    may_lighten = day.settings.part_loads and any(t.preloaded is not None for t in day.trucks)
    return not (day.settings.break_after_driving_min or may_lighten or _tasks_overlap(day))


def trimmed(day: dict[str, Any]) -> dict[str, Any]:
    """A day's record, less the fields that format 1 lacks."""
    for table, lacking in _LACKING.items():
        for row in [day[table]] if table in _SINGLE else day[table]:
            for name in lacking:
                row.pop(name, None)  # a row that was read from format 1 has none
    day["commitments"].pop("earlier", None)  # no rule depends on it
    day.pop("absence", None)
    return day


def converted(plan: Plan) -> Plan:
    """The same trips and times. What was proven or counted under another rule goes."""
    day, changes = plan.day, []
    if day.settings.break_after_driving_min:
        changes.append("breaks did not count as duration")
    if _tasks_overlap(day):
        changes.append("a truck's tasks could overlap")
    if any(
        day.is_preload(trip.truck, trip.position)
        and trip.load_kg
        < day.full_load_kg(day.truck_by_name[trip.truck], day.order_by_name[trip.order])
        for trip in plan.trips
        if day.settings.part_loads
    ):
        changes.append("a preload could be lightened")
    if not changes:
        return plan
    note = (
        f"This plan was saved by an earlier version, in which {listed(changes)}. Its trips and "
        "times are as saved; its figures and its check follow today's rules. Plan the day again "
        "to learn whether there is a better plan."
    )
    return replace(
        plan,
        bound=None,
        three_stage_value=None,
        stages=tuple(map(_unproven, plan.stages)),
        unserved=tuple(replace(entry, proven=False) for entry in plan.unserved),
        notes=(note, *plan.notes),
    )


def _unproven(stage: Stage) -> Stage:
    """Stage 1 knows none of these rules, and only stage 3 counts a tour's duration."""
    if stage.stage == 1:
        return stage
    status = "feasible" if stage.status == "optimal" else stage.status
    return replace(
        stage, status=status, bound=None, value=stage.value if stage.stage == 2 else None
    )


def _tasks_overlap(day: Day) -> bool:
    """Whether any task now gives way to another."""
    for name in {task.truck for task in day.tasks}:
        shift, start = day.shifts[name], day.truck_by_name[name].start
        morning, evening = (
            sum(placed.task.minutes for placed in shift.tasks if placed.task.when == when)
            for when in ("start", "end")
        )
        if (shift.ready, shift.deadline) != (
            start + morning,
            start + shift.available_min - evening,
        ):
            return True
        if any(placed.task.when not in ("start", "end", placed.start) for placed in shift.tasks):
            return True
    return False
