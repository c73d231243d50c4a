"""One compact program for depots, trucks and sequence together, on true tour times.

A trip is an arc from the depot where it loads, by way of its customer, to the depot where the
truck loads next. A tour is then a closed walk from the factory. The program carries full loads
and knows no clock, which is all that the benchmark days need. As in the study, no truck makes more
trips for an order than would serve it alone.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from benchmarks.peers.program import Program, Solver
from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import Rates, objective_rates
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order, Truck
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.fleet import truck_limit


class Arc(NamedTuple):
    variable: int
    order: Order
    depot: str
    to: str
    load_kg: int
    minutes: int
    may_lead: bool


def solve_compact(
    day: Day,
    objective: Objective,
    budget: Budget,
    solver: Solver,
    on_value: Callable[[float], None],
) -> Plan | None:
    """For `duration` and `trucks`, without their tie-breaks."""
    program, rates, limit = Program(), objective_rates(day, objective), truck_limit(day, objective)
    arcs = {t.truck: _arcs(program, day, objective, t, rates[t.truck]) for t in day.trucks}
    used = {t.truck: _add_tour(program, day, t, rates[t.truck], arcs[t.truck]) for t in day.trucks}
    program.row(dict.fromkeys(used.values(), 1), most=math.inf if limit is None else limit)
    _add_orders(program, day, objective, [arc for own in arcs.values() for arc in own])
    _add_pairs(program, day, objective, arcs, used)
    if (answer := solver(program, budget, on_value)) is None:
        return None
    tours = {}
    for truck, own in arcs.items():
        driven = [arc for arc in own for _ in range(answer.values[arc.variable])]
        tours[truck] = _walk(_factory(day), driven)
    whole = all(cost == int(cost) for cost in program.costs)
    bound = max(0, answer.bound)
    bound = math.ceil(bound - 1e-4) if whole else bound
    plan = build_plan(day, objective, "joint", tours)
    return replace(plan, bound=None if day.settings.part_loads else bound)


def _factory(day: Day) -> str:
    """Like the study, the program knows one factory."""
    return day.factories[0]


def _arcs(
    program: Program, day: Day, objective: Objective, truck: Truck, rates: Rates
) -> list[Arc]:
    shift, arcs = day.shifts[truck.truck], []
    hours = shift.longest + _saved_loading(day, truck)
    depots = list(day.depot_by_name) if truck.rail else [_factory(day)]
    for order in (order for order in day.orders if day.may_serve(truck, order)):
        load, site = day.full_load_kg(truck, order), order.customer
        leads = shift.preload in (None, order.product) and truck.first_order in (None, order.order)
        enough = math.ceil(day.needed_kg(order) / load)
        if (surplus := day.settings.surplus_limit(objective)) is not None:
            enough = min(enough, (order.quantity_kg + surplus) // load)
        for depot in depots:
            at_factory = depot == _factory(day)
            in_stock = (
                math.inf if at_factory else day.stock_kg.get((depot, order.product), 0) // load
            )
            one_way = day.round_trip_min(truck, order, depot) - day.drive_min(truck, site, depot)
            for to in depots:
                minutes = one_way + day.drive_min(truck, site, to)
                if (most := int(min(enough, in_stock, hours // max(1, minutes)))) > 0:
                    variable = program.variable(most, rates.per_minute * minutes)
                    arcs.append(
                        Arc(variable, order, depot, to, load, minutes, leads and at_factory)
                    )
    return arcs


def _saved_loading(day: Day, truck: Truck) -> int:
    preload = day.shifts[truck.truck].preload
    return 0 if preload is None else day.handling_min(truck, _factory(day), preload)


def _each(arcs: Iterable[Arc], weight: int = 1) -> dict[int, int]:
    return {arc.variable: weight for arc in arcs}


def _add_tour(program: Program, day: Day, truck: Truck, rates: Rates, arcs: list[Arc]) -> int:
    """Hours, the first trip, and one connected walk. Returns the variable for "is used"."""
    shift, saved = day.shifts[truck.truck], _saved_loading(day, truck)
    used = program.variable(1, -rates.per_minute * saved)
    hours = max(0, shift.longest + saved)
    program.row({arc.variable: arc.minutes for arc in arcs} | {used: -hours}, most=0)
    program.row(_each(arc for arc in arcs if arc.may_lead) | {used: -1}, least=0)
    program.row({used: 1}, least=int(shift.must_run))
    rail = [depot for depot in day.depot_by_name if truck.rail and depot != _factory(day)]
    visits = {depot: program.variable(1) for depot in rail}
    most_depots = min(len(rail), day.settings.max_rail_depots_per_truck)
    program.row(dict.fromkeys(visits.values(), 1) | {used: -most_depots}, most=0)

    for depot, visit in visits.items():
        arriving = _each(arc for arc in arcs if arc.to == depot != arc.depot)
        leaving = _each((arc for arc in arcs if arc.depot == depot != arc.to), -1)
        program.row(arriving | leaving, least=0, most=0)
        for loading in _grouped((arc for arc in arcs if arc.depot == depot), "order").values():
            program.row(_each(loading) | {visit: -_enough(day, loading[0])}, most=0)
    # No loop apart from the factory: a group of rail depots that a truck visits is entered.
    groups = [group for n in range(most_depots) for group in combinations(rail, n + 1)]
    for group in dict.fromkeys([*groups, tuple(rail)]):
        entering = _each(arc for arc in arcs if arc.to in group and arc.depot not in group)
        for depot in group:
            program.row(entering | {visits[depot]: -1}, least=0)
    return used


def _enough(day: Day, arc: Arc) -> int:
    return math.ceil(day.needed_kg(arc.order) / arc.load_kg)


def _grouped(arcs: Iterable[Arc], column: str) -> dict[str, list[Arc]]:
    groups = defaultdict(list)
    for arc in arcs:
        groups[getattr(arc.order, column)].append(arc)
    return groups


def _add_orders(program: Program, day: Day, objective: Objective, arcs: list[Arc]) -> None:
    of_order = _grouped(arcs, "order")
    for order in day.orders:
        own, needed = of_order[order.order], day.needed_kg(order)
        surplus = 0 if order.exact else day.settings.surplus_limit(objective)
        most = math.inf if surplus is None else order.quantity_kg + surplus
        program.row({arc.variable: min(arc.load_kg, needed) for arc in own}, least=needed)
        program.row({arc.variable: arc.load_kg for arc in own}, most=most)
        program.row(_each(own), least=min((_enough(day, arc) for arc in own), default=1))
    for (depot, product), kg in day.stock_kg.items():
        there = (arc for arc in arcs if (arc.depot, arc.order.product) == (depot, product))
        program.row({arc.variable: arc.load_kg for arc in there}, most=kg)


def _add_pairs(
    program: Program,
    day: Day,
    objective: Objective,
    arcs: dict[str, list[Arc]],
    used: dict[str, int],
) -> None:
    rates, visitors = objective_rates(day, objective), defaultdict(list)
    for truck, own in arcs.items():
        for customer, to_customer in _grouped(own, "customer").items():
            pair = program.variable(1, rates[truck].per_pair)
            visitors[customer].append(pair)
            program.row({pair: 1, used[truck]: -1}, most=0)
            for trips in _grouped(to_customer, "order").values():
                program.row(_each(trips) | {pair: -_enough(day, trips[0])}, most=0)
    limit = day.settings.customer_truck_limit(objective)
    for pairs in visitors.values():
        program.row(dict.fromkeys(pairs, 1), least=1, most=limit or math.inf)


def _walk(factory: str, arcs: list[Arc]) -> list[Stop]:
    """Hierholzer's walk through all arcs, starting with one that may come first."""
    left = Counter(sorted(arcs, key=lambda arc: not arc.may_lead))
    path: list[Arc] = []
    walk: list[Arc] = []
    while left or path:
        here = path[-1].to if path else factory
        if arc := next((arc for arc in left if arc.depot == here), None):
            left -= Counter([arc])
            path.append(arc)
        else:
            walk.append(path.pop())
    return [Stop(arc.order.order, arc.depot) for arc in reversed(walk)]
