"""What each driver's run sheet says, as plain data for run_sheet.typ."""

from collections.abc import Iterator, Sequence
from typing import Any

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import clock, counted, hours, tonnes
from sdvrp_core._present.legs import plan_legs
from sdvrp_core._present.theme import plan_colours, truck_colours
from sdvrp_core._present.waits import Step, truck_days
from sdvrp_core._present.words.amounts import kilometres
from sdvrp_core._present.words.names import day_title, flagged_names
from sdvrp_core._present.words.yard import delivery_terms, step_words


def run_sheets(plans: Sequence[Plan]) -> Iterator[dict[str, Any]]:
    """Nobody should drive a plan that breaks a rule, so it gets none."""
    for plan, name, colour in zip(plans, flagged_names(plans), plan_colours(plans), strict=True):
        if plan.violations:
            continue
        colours = truck_colours(plan.day)
        guessed = {leg.trip.truck for leg in plan_legs(plan) if leg.road.source == "estimate"}
        for truck, steps in truck_days(plan).items():
            figures = plan.figures.by_truck[truck]
            starts = min([figures.leaves_at, *(step.start for step in steps)])
            ends = max([figures.back_at, *(step.end for step in steps)])
            facts = [counted(figures.trips, "trip"), tonnes(figures.load_kg)]
            facts += [f"{hours(figures.driving_min)} of driving"]
            facts += [] if figures.km is None else [kilometres(figures.km)]
            yield {
                "plan": name,
                "plan_colour": colour,
                "day": day_title(plan.day),
                "truck": truck,
                "truck_colour": colours[truck],
                "driver": plan.day.truck_by_name[truck].driver,
                "hours": f"{clock(starts)}–{clock(ends)}",
                "facts": " · ".join(facts),
                "rows": _rows(plan, truck, steps),
                "note": "Driving times are estimated from straight lines, not from roads."
                if truck in guessed
                else None,
            }


def _rows(plan: Plan, truck: str, steps: Sequence[Step]) -> list[dict[str, Any]]:
    """Leaving home, trips, tasks and the return, in order of time."""
    home, trips, run = plan.day.shifts[truck].home, plan.tours[truck], plan.figures.by_truck[truck]
    timed: list[tuple[int, dict[str, Any]]] = []
    if trips[0].depot != home:
        event = f"Leave {home}, and drive empty to {trips[0].depot}"
        timed.append((run.leaves_at, {"time": clock(run.leaves_at), "event": event}))
    timed += [(trip.load_at, _trip_row(plan, trip, steps)) for trip in trips]
    timed.append((run.back_at, {"time": clock(run.back_at), "event": f"Back at {home}"}))
    for task in (step for step in steps if step.kind == "task"):
        event = f"{task.label} at {task.place}, until {clock(task.end)}"
        timed.append((task.start, {"time": clock(task.start), "event": event}))
    return [row for _, row in sorted(timed, key=lambda entry: entry[0])]


def _trip_row(plan: Plan, trip: Trip, steps: Sequence[Step]) -> dict[str, Any]:
    day = plan.day
    order = day.order_by_name[trip.order]
    customer = day.customer_by_name[order.customer]
    preloaded = day.is_preload(trip.truck, trip.position)
    notes = delivery_terms(day, order)
    if order.exact:
        notes.append("Exact quantity")
    elif trip.load_kg < day.truck_by_name[trip.truck].capacity_kg:
        notes.append("Part load")
    for step in steps:
        if step.position == trip.position and step.kind in ("wait", "break"):
            notes.append(f"{clock(step.start)}–{clock(step.end)} {step_words(step)}")
    return {
        "number": str(trip.position),
        "time": clock(trip.load_at),
        "depot": trip.depot,
        "preload": "already loaded" if preloaded else "",
        "load": tonnes(trip.load_kg),
        "product": order.product,
        "unload_at": clock(trip.unload_at),
        "customer": order.customer,
        "address": " ".join(filter(None, [customer.postcode, customer.town])),
        "order": order.order,
        "notes": notes,
    }
