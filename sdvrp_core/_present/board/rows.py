"""The trucks' rows and the tray. `frontend/types.d.ts` of the Board names the same fields."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.editing import NO_TRUCK_YET, Place, depots_for, pinned_trips
from sdvrp_core._domain.incidents import breakdown_note
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.rules import Violation, short_orders
from sdvrp_core._domain.tables import Order, Truck
from sdvrp_core._domain.tour_rules import missed_windows
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import clock, counted, hours, tonnes
from sdvrp_core._present.waits import Step, truck_days
from sdvrp_core._present.words.yard import delivery_terms

Data = dict[str, Any]


def board_data(plan: Plan, before: Plan | None = None) -> Data:
    """Trips that differ from those `before` are marked."""
    rows = _Rows(plan, before)
    trucks = [rows.truck(truck) for truck in plan.day.trucks]
    ends = [at for row in trucks for at in row["hours"]]
    ends += [at for row in trucks for step in row["steps"] for at in step[1:3]]
    return {
        "first": min(ends, default=360) // 60 * 60,
        "last": math.ceil(max(ends, default=900) / 60) * 60,
        "now": plan.day.commitments.not_before,
        "date": plan.day.date and plan.day.date.isoformat(),
        "status": _status(plan),
        "trucks": trucks,
        "tray": list(rows.tray()),
    }


def _status(plan: Plan) -> Data:
    figures, short = plan.figures, short_orders(plan.day, plan.figures.kg_by_order)
    if plan.violations:
        kind, verdict = "broken", f"Breaks {counted(len(plan.violations), 'rule')}"
    elif short:
        kind, verdict = "short", f"{counted(len(short), 'order')} short"
    elif plan.idle_trucks:
        kind, verdict = "short", f"Leaves {counted(len(plan.idle_trucks), 'truck')} at home"
    else:
        kind, verdict = "sound", "Keeps every rule"
    facts = [
        f"{hours(figures.duration_min)} in all",
        counted(figures.deliveries, "trip"),
        f"{figures.trucks_used:,} of {counted(len(plan.day.trucks), 'truck')}",
    ]
    return {"kind": kind, "verdict": verdict, "facts": " · ".join(facts)}


class _Rows:
    def __init__(self, plan: Plan, before: Plan | None) -> None:
        self._plan, self._day, self._days = plan, plan.day, truck_days(plan)
        self._pinned = set(pinned_trips(plan))
        self._known = {_key(trip) for trip in (before or plan).trips}
        self._tints = {name: number for number, name in enumerate(plan.day.customer_by_name)}
        self._faults: dict[Trip | str, list[str]] = defaultdict(list)
        for violation in plan.violations:
            for culprit in _culprits(plan, violation):
                self._faults[culprit].append(violation.message)

    def truck(self, truck: Truck) -> Data:
        day, name = self._day, truck.truck
        shift, settled = day.shifts[name], day.commitments
        trips, steps = self._plan.tours.get(name, ()), self._days.get(name, [])
        run, breakdown = self._plan.figures.by_truck.get(name), settled.breakdown_of(name)
        pinned = name in settled.pinned_trucks
        leading = len(settled.leading_of(name))
        begun = sum(t.load_at < (settled.not_before or 0) for t in trips) if pinned else leading
        tasks = [["task", start, end, task.task] for start, end, task in shift.tasks if not run]
        late = sum(delay.minutes for delay in settled.delays_of(name))
        facts = [tonnes(truck.capacity_kg), "rented" * truck.rented, "rail" * truck.rail]
        return {
            "name": name,
            "facts": " · ".join(filter(None, [*facts, truck.driver])),
            "work": f"{counted(run.trips, 'trip')}, {tonnes(run.load_kg)}, "
            f"{clock(run.leaves_at)}–{clock(run.back_at)} ({hours(run.duration_min)})"
            if run
            else "No trips",
            "home": shift.home,
            "hours": [truck.start, shift.due_back(run.leaves_at) if run else shift.deadline],
            "settled": leading,
            "closed": name in settled.closed,
            "pinned": pinned,
            "late": f"{hours(late)} late" if late else "",
            "breakdown": breakdown
            and {"at": breakdown.at, "text": breakdown_note(day, breakdown)}
            | {"lost": breakdown.lost and _label(day, breakdown.lost)},
            "faults": self._faults[name],
            "steps": [
                *([s.cause or s.kind, s.start, s.end, s.label or s.place] for s in steps),
                *tasks,
            ],
            "trips": [self._trip(trip, steps, begun, pinned) for trip in trips],
        }

    def _trip(self, trip: Trip, steps: Sequence[Step], begun: int, truck_is_pinned: bool) -> Data:
        day, order = self._day, self._day.order_by_name[trip.order]
        own = [step for step in steps if step.position == trip.position]
        is_held_up = day.commitments.is_held_up(trip)
        return self._order(order) | {
            "load": tonnes(trip.load_kg),
            "depot": trip.depot,
            "depots": depots_for(day, Place(trip.truck, trip.position), trip.order),
            "preloaded": day.is_preload(trip.truck, trip.position),
            "loadAt": trip.load_at,
            "unloadAt": trip.unload_at,
            "end": max((step.end for step in own), default=trip.unload_at),
            "begun": trip.position <= begun,
            "pinned": trip in self._pinned or (truck_is_pinned and trip.position > begun),
            "changed": _key(trip) not in self._known,
            "faults": self._faults[trip],
            "missed": [each.message for each in missed_windows(day, [trip] * is_held_up)],
        }

    def _order(self, order: Order) -> Data:
        day = self._day
        opens, closes = day.window(order)
        closes = min(closes, NEVER if order.finish_by is None else order.finish_by)
        return {
            "order": order.order,
            "customer": order.customer,
            "product": order.product,
            "tint": self._tints[order.customer],
            "window": None if (opens, closes) == (0, NEVER) else [opens, closes],
            "shut": day.closed(order),
            "terms": delivery_terms(day, order),
        }

    def tray(self) -> Iterator[Data]:
        plan, day = self._plan, self._day
        reasons = {entry.order: entry.reason for entry in plan.unserved}
        for name, kg in short_orders(day, plan.figures.kg_by_order).items():
            yield self._order(day.order_by_name[name]) | {
                "load": tonnes(kg),
                "reason": reasons.get(name, NO_TRUCK_YET),
            }


def _key(trip: Trip) -> tuple[object, ...]:
    return trip.truck, trip.stop, trip.load_at, trip.unload_at


def _label(day: Day, trip: Trip) -> str:
    order = day.order_by_name.get(trip.order)
    return f"{order.customer if order else trip.order}, {tonnes(trip.load_kg)}"


def _culprits(plan: Plan, broken: Violation) -> Sequence[Trip | str]:
    """The trips on which a broken rule is shown, and the truck if it is about its whole day."""
    day = plan.day
    if broken.truck is not None:
        trips = plan.tours.get(broken.truck, ())
        if broken.position is not None:
            return trips[broken.position - 1 : broken.position]
        return [broken.truck, *trips[-1:]]
    if broken.rule == "stock":
        drawn = plan.figures.drawn_kg
        lacking = {key for key, kg in drawn.items() if kg > day.stock_kg.get(key, 0)}
        there = (trip for trip in plan.trips if trip.depot == broken.place)
        return [t for t in there if (t.depot, day.order_by_name[t.order].product) in lacking]
    if broken.place is not None:
        return [
            trip
            for trip in plan.trips
            if broken.place in (trip.depot, day.order_by_name[trip.order].customer)
        ]
    return [trip for trip in plan.trips if trip.order == broken.order]
