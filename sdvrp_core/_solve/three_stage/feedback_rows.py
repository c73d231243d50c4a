"""Rows that stage 2 takes on once one of its answers has failed in stage 3."""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from pyscipopt import quicksum

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.trip_model import TripModel
from sdvrp_core._solve.three_stage.trip_problem import Option


class Conflict(NamedTuple):
    """Trips, by truck, that may not all be made, or not with these trips first."""

    trips: frozenset[tuple[str, Stop, int]]
    firsts: frozenset[tuple[str, Stop]] = frozenset()


def exclude_conflicts(m: TripModel, conflicts: list[Conflict]) -> None:
    option_of = {(option.truck, option.stop): option for option in m.u}
    at_least = {(option, 1): y for option, y in m.y.items()}
    for conflict in conflicts:
        parts = []
        for truck, stop, count in sorted(conflict.trips):
            option = option_of[truck, stop]
            if (option, count) not in at_least:
                reached = at_least[option, count] = m.binary(m.trips_at_start(option) >= count)
                m.require(m.u[option] <= count - 1 + max(0, option.most - count + 1) * reached)
            parts.append(at_least[option, count])
        firsts = (option_of[first] for first in sorted(conflict.firsts))
        parts += [m.f[option] for option in firsts if option in m.f]
        m.require(quicksum(parts) <= len(parts) - 1)


def loaded_within_stock(m: TripModel) -> None:
    """(3) on what is loaded: full loads, less first trips and what `part_loads` may cut."""
    day, drawn = m.day, defaultdict(list)
    for trip in day.commitments.leading:
        drawn[trip.depot, day.order_by_name[trip.order].product].append(trip.load_kg)
    for order in day.orders:
        options = m.of_order[order.order]
        for depot in dict.fromkeys(
            o.stop.depot for o in options if o.stop.depot != day.factories[0]
        ):
            there = [option for option in options if option.stop.depot == depot]
            moved = [o for o in there if m.moves_when_first(o) and o in m.f]
            loaded = quicksum(o.load_kg * m.u[o] for o in there)
            loaded -= quicksum(o.load_kg * m.f[o] for o in moved)
            if m.problem.may_cut(order):
                kg = sum(o.load_kg * m.trips_at_start(o) for o in there)
                kg -= sum(o.load_kg * m.is_first_at_start(o) for o in moved)
                needed = m.problem.needed_kg(order)
                spare = sum(o.load_kg * m.trips_at_start(o) for o in options) - needed
                largest = max(option.load_kg for option in there)
                cut = m.variable("C", largest, max(0, min(kg, spare, largest)))
                m.require(cut <= loaded)
                m.require(cut <= quicksum(o.load_kg * m.u[o] for o in options) - needed)
                loaded = loaded - cut
            drawn[depot, order.product].append(loaded)
    for shelf, loads in drawn.items():
        if shelf[0] != day.factories[0]:
            m.require(quicksum(loads) <= day.stock_kg.get(shelf, 0))


def keep_windows_apart(m: TripModel) -> None:
    """One truck cannot take two trips whose windows leave no time for the drive between them."""
    day = m.day
    windows = {order.order: day.window(order) for order in day.orders}

    def may_follow(first: Option, second: Option) -> bool:
        truck = day.truck_by_name[first.truck]
        before, after = day.order_by_name[first.stop.order], day.order_by_name[second.stop.order]
        gap = (
            day.handling_min(truck, before.customer, before.product)
            + day.drive_min(truck, before.customer, second.stop.depot)
            + day.handling_min(truck, second.stop.depot, after.product)
            + day.drive_min(truck, second.stop.depot, after.customer)
        )
        return windows[before.order].start + gap <= windows[after.order].end

    for options in m.of_truck.values():
        m.check_budget()
        closing = [option for option in options if windows[option.stop.order].end < NEVER]
        for option in closing:
            if option.most > 1 and not may_follow(option, option):
                m.require(m.u[option] <= 1)
        for one, other in combinations(closing, 2):
            if not may_follow(one, other) and not may_follow(other, one):
                m.require(m.y[one] + m.y[other] <= 1)
