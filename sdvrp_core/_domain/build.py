"""Turn sequences of stops into a plan, with loads and times."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.loads import assign_loads
from sdvrp_core._domain.plan import Method, Plan, Unserved
from sdvrp_core._domain.rules import short_orders
from sdvrp_core._domain.schedule import schedule
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.trip import Stop, Trip

Tours = Mapping[str, Sequence[Stop]]
NOT_FOUND_YET = "No plan that serves it in full has been found so far."


def build_plan(
    day: Day, objective: Objective, method: Method | Literal["manual"], tours: Tours
) -> Plan:
    """The plan that runs these tours. It may break rules: see its `violations`."""
    loads = assign_loads(day, tours)
    trips = []
    for truck in day.truck_by_name:
        stops = tours.get(truck, ())
        times = schedule(day, truck, stops)
        trips += [
            Trip(
                truck=truck,
                position=index + 1,
                order=stop.order,
                depot=stop.depot,
                load_kg=loads[truck, index],
                load_at=times.load_at[index],
                unload_at=times.unload_at[index],
            )
            for index, stop in enumerate(stops)
        ]
    return Plan(day=day, objective=objective, method=method, trips=tuple(trips))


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


def stops_of(plan: Plan) -> dict[str, list[Stop]]:
    return {truck: [trip.stop for trip in trips] for truck, trips in plan.tours.items()}
