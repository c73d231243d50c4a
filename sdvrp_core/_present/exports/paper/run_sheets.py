"""What each driver's run sheet says, as plain data for run_sheet.typ."""

from collections.abc import Iterator, Sequence
from typing import Any

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.incidents import breakdown_note, delay_note
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import clock, counted, hours, tonnes
from sdvrp_core._present.exports.paper.changes import Changes, changes_by_truck, last_sheets
from sdvrp_core._present.exports.paper.dates import date_words
from sdvrp_core._present.exports.paper.printed import Printed, address
from sdvrp_core._present.legs import plan_legs
from sdvrp_core._present.theme import truck_colours
from sdvrp_core._present.waits import Step, truck_days
from sdvrp_core._present.words.amounts import kilometres
from sdvrp_core._present.words.yard import delivery_terms, step_words

_UNCHANGED = Changes([], {}, [])


def run_sheets(plan: Plan, name: str, since: Printed | None) -> Iterator[dict[str, Any]]:
    """A truck that has lost all its trips gets a sheet too, or its driver would keep the old."""
    day, colours, steps = plan.day, truck_colours(plan.day), truck_days(plan)
    changed = changes_by_truck(since, Printed.of(plan)) if since else {}
    guessed = {leg.trip.truck for leg in plan_legs(plan) if leg.road.source == "estimate"}
    broken = {each.truck: each for each in day.commitments.breakdowns}
    for truck in dict.fromkeys([*plan.tours, *changed, *broken]):
        changes = changed.get(truck, _UNCHANGED)
        sheet: dict[str, Any] = {
            "plan": name,
            "date": date_words(day.date),
            "truck": truck,
            "truck_colour": colours.get(truck, "#5F6B78"),
            "driver": day.truck_by_name[truck].driver if truck in day.truck_by_name else None,
            "notices": [_notice(since, changes)] if since else [],
            "facts": "No trips. The earlier sheet no longer holds.",
            "rows": [],
            "note": "Driving times are estimated from straight lines, not from roads."
            if truck in guessed
            else None,
        }
        sheet["notices"][:0] = _happened(day, truck)
        stops_at = (broken[truck].at or 0) if truck in broken else 0
        if truck in broken and all(t.unload_at < stops_at for t in plan.tours.get(truck, ())):
            sheet |= {"facts": "No further trips. Any earlier sheet no longer holds.", "note": None}
        elif truck in plan.tours:
            sheet["facts"] = _facts(plan, truck, steps[truck])
            sheet["rows"] = _rows(plan, truck, steps[truck], changes)
        yield sheet


def _happened(day: Day, truck: str) -> Iterator[dict[str, Any]]:
    if breakdown := day.commitments.breakdown_of(truck):
        yield {"title": "BROKEN DOWN", "lines": [breakdown_note(day, breakdown)], "urgent": True}
    elif delays := day.commitments.delays_of(truck):
        yield {"title": "LATE", "lines": list(map(delay_note, delays)), "urgent": True}


def _notice(since: Printed, changes: Changes) -> dict[str, Any]:
    lines = changes.lines()
    title = f"{'Changed' if lines else 'No trip has changed'} since {last_sheets(since)}"
    return {"title": title, "lines": lines, "urgent": bool(lines)}


def _facts(plan: Plan, truck: str, steps: Sequence[Step]) -> str:
    figures = plan.figures.by_truck[truck]
    starts = min([figures.leaves_at, *(step.start for step in steps)])
    ends = max([figures.back_at, *(step.end for step in steps)])
    facts = [f"{clock(starts)}–{clock(ends)}", counted(figures.trips, "trip")]
    facts += [tonnes(figures.load_kg), f"{hours(figures.driving_min)} of driving"]
    return " · ".join(facts if figures.km is None else [*facts, kilometres(figures.km)])


def _rows(plan: Plan, truck: str, steps: Sequence[Step], changes: Changes) -> list[dict[str, Any]]:
    """Leaving home, trips, tasks and the return, in order of time."""
    home, trips, run = plan.day.shifts[truck].home, plan.tours[truck], plan.figures.by_truck[truck]
    timed: list[tuple[int, dict[str, Any]]] = []
    if trips[0].depot != home:
        event = f"Leave {home}, and drive empty to {trips[0].depot}"
        timed.append((run.leaves_at, {"time": clock(run.leaves_at), "event": event}))
    for place, trip in enumerate(trips, 1):
        mark = "NEW" if place in changes.new else "CHANGED" if place in changes.was else None
        row = _trip_row(plan, trip, steps) | {"mark": mark, "was": changes.was.get(place)}
        timed.append((trip.load_at, row))
    timed.append((run.back_at, {"time": clock(run.back_at), "event": f"Back at {home}"}))
    for task in (step for step in steps if step.kind == "task"):
        event = f"{task.label} at {task.place}, until {clock(task.end)}"
        timed.append((task.start, {"time": clock(task.start), "event": event}))
    return [row for _, row in sorted(timed, key=lambda entry: entry[0])]


def _trip_row(plan: Plan, trip: Trip, steps: Sequence[Step]) -> dict[str, Any]:
    day = plan.day
    order = day.order_by_name[trip.order]
    about_load = ["Already loaded"] if day.is_preload(trip.truck, trip.position) else []
    if order.exact:
        about_load.append("Exact quantity")
    elif trip.load_kg < day.truck_by_name[trip.truck].capacity_kg:
        about_load.append("Part load")
    return {
        "number": str(trip.position),
        "time": clock(trip.load_at),
        "depot": trip.depot,
        "load": tonnes(trip.load_kg),
        "product": order.product,
        "about_load": about_load,
        "unload_at": clock(trip.unload_at),
        "customer": order.customer,
        "address": address(day, order),
        "order": order.order,
        "window": delivery_terms(day, order) or ["Any time"],
        "pauses": [
            f"{clock(step.start)}–{clock(step.end)} {step_words(step)}"
            for step in steps
            if step.position == trip.position and step.kind in ("wait", "break")
        ],
    }
