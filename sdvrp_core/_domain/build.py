"""Turn sequences of stops into a plan, with loads and times."""

from collections import Counter
from dataclasses import replace
from typing import Literal

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.loads import assign_loads
from sdvrp_core._domain.plan import Method, Plan, Unserved, rank
from sdvrp_core._domain.queueing import timetable
from sdvrp_core._domain.rules import short_orders
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.trip import Stop, Times, Timetable, Tours, Trip

NOT_FOUND_YET = "No plan that serves it in full has been found so far."


def build_plan(
    day: Day,
    objective: Objective,
    method: Method | Literal["manual"],
    tours: Tours,
    times: Timetable | None = None,
) -> Plan:
    """The plan that runs these tours, timed by the scheduler unless times are given.

    It may break rules: see its `violations`.
    """
    loads = assign_loads(day, tours)
    if times is None:
        times = timetable(day, tours)
    trips = tuple(
        Trip(
            truck=truck,
            position=index + 1,
            load_kg=loads[truck, index],
            **stop._asdict(),
            **times[truck][index]._asdict(),
        )
        for truck in day.truck_by_name
        for index, stop in enumerate(tours.get(truck, ()))
    )
    return Plan(day=day, objective=objective, method=method, trips=trips)


def declare_shortfalls(plan: Plan) -> Plan:
    """Own up to short orders and idle trucks, which makes the plan partial, not invalid."""
    day = plan.day
    delivered: Counter[str] = Counter()
    for trip in plan.trips:
        delivered[trip.order] += trip.load_kg
    unserved = tuple(
        Unserved(order=order, missing_kg=kg, reason=NOT_FOUND_YET)
        for order, kg in short_orders(day, delivered).items()
    )
    idle = tuple(
        name
        for name, shift in day.shifts.items()
        if shift.must_run and name not in plan.tours and name not in day.commitments.closed
    )
    return replace(plan, unserved=unserved, idle_trucks=idle)


def without_needless_trips(plan: Plan) -> Plan:
    """Drop each trip whose order is served without it, unless the plan is then worse."""
    day = plan.day
    full = {
        t: day.full_load_kg(day.truck_by_name[t.truck], day.order_by_name[t.order])
        for t in plan.trips
    }
    spare = {order.order: -day.needed_kg(order) for order in day.orders}
    for trip, kg in full.items():
        spare[trip.order] += kg
    for needless in (trip for trip in reversed(plan.trips) if spare[trip.order] >= full[trip]):
        kept = {name: [t for t in trips if t != needless] for name, trips in plan.tours.items()}
        tours = {name: [trip.stop for trip in trips] for name, trips in kept.items()}
        times = {
            name: [Times(t.load_at, t.unload_at) for t in trips] for name, trips in kept.items()
        }
        for timed in (None, times):
            trips = build_plan(day, plan.objective, plan.method, tours, timed).trips
            shorter = replace(plan, trips=trips)
            if not shorter.violations and rank(shorter) < rank(plan):
                return without_needless_trips(shorter)
    return plan


def stops_of(plan: Plan) -> dict[str, list[Stop]]:
    return {truck: [trip.stop for trip in trips] for truck, trips in plan.tours.items()}
