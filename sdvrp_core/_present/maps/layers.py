"""What the map shows of one plan, as plain data for routes.js."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Any

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock, counted, hours, tonnes
from sdvrp_core._present.legs import Leg, Point, coordinates, leg_line, plan_legs
from sdvrp_core._present.words.amounts import kilometres

_ARC_POINTS = 12


def plan_layers(plan: Plan, trucks: Collection[str]) -> dict[str, Any]:
    places = coordinates(plan.day)
    return {
        "legs": _legs(plan, trucks, places),
        "customers": _customers(plan, trucks, places),
        "depots": [
            {"name": depot.depot, "kind": depot.kind, "at": places[depot.depot]}
            for depot in plan.day.depots
            if depot.depot in places
        ],
    }


def _legs(plan: Plan, trucks: Collection[str], places: dict[str, Point]) -> list[dict[str, Any]]:
    """One line for each way that a truck drives, however often."""
    ways: dict[tuple[str, str, str], list[Leg]] = defaultdict(list)
    for leg in plan_legs(plan):
        if leg.trip.truck in trucks:
            ways[leg.trip.truck, leg.origin, leg.destination].append(leg)
    drawn: Counter[tuple[str, str]] = Counter()
    lines = []
    for (truck, origin, destination), legs in ways.items():
        leg = legs[0]
        if (line := leg_line(leg, places)) is None:
            continue
        if not leg.road.shape:
            line = _arc(line[0], line[-1], bend=0.04 + 0.035 * (drawn[origin, destination] % 6))
        drawn[origin, destination] += 1
        length = hours(leg.minutes) + ("" if leg.km is None else f", {kilometres(leg.km)}")
        text = [
            f"{truck}, {'loaded' if leg.loaded else 'empty'}, {counted(len(legs), 'time')}",
            f"{origin} → {destination}",
            length,
        ]
        points = [(round(lat, 5), round(lon, 5)) for lat, lon in line]
        lines.append({"truck": truck, "loaded": leg.loaded, "line": points, "text": text})
    return sorted(lines, key=lambda line: bool(line["loaded"]))


def _arc(start: Point, end: Point, bend: float) -> list[Point]:
    """Bowed to the right, so that the way back and other trucks' lines do not hide it."""
    squeeze = max(0.05, math.cos(math.radians(start[0])))
    north, east = end[0] - start[0], end[1] - start[1]
    points = []
    for step in range(_ARC_POINTS + 1):
        along = step / _ARC_POINTS
        aside = 2 * bend * along * (1 - along)
        lat = start[0] + along * north - aside * east * squeeze
        points.append((lat, start[1] + along * east + aside * north / squeeze))
    return points


def _customers(
    plan: Plan, trucks: Collection[str], places: dict[str, Point]
) -> list[dict[str, Any]]:
    day = plan.day
    stops: dict[str, list[dict[str, Any]]] = {order.customer: [] for order in day.orders}
    for trip in sorted(plan.trips, key=lambda trip: trip.unload_at):
        if trip.truck in trucks:
            text = (
                f"{clock(trip.unload_at)} {trip.truck}, stop {trip.position}: "
                f"{tonnes(trip.load_kg)} of order {trip.order}"
            )
            stop = {"truck": trip.truck, "number": trip.position, "text": text}
            stops[day.order_by_name[trip.order].customer].append(stop)
    short: dict[str, list[str]] = defaultdict(list)
    for entry in plan.unserved:
        text = f"Order {entry.order} is short by {tonnes(entry.missing_kg)}"
        short[day.order_by_name[entry.order].customer].append(text)
    return [
        {"name": name, "at": places[name], "stops": visits, "short": short[name]}
        for name, visits in stops.items()
        if name in places
    ]
