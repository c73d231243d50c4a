"""Stage 3's program: the circuit through one truck's trips with the least work."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from typing import Any

from pyscipopt import SCIP_PARAMSETTING, Model, quicksum

from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.scip import new_model, optimise
from sdvrp_core._solve.three_stage.tour import Ordering, Tour

_START = 0  # the study's node 1: the factory, or the last leading trip
_SHORT_TOUR = 6

Arc = tuple[int, int]


@dataclass(frozen=True)
class Circuit:
    tour: Tour
    model: Model
    trips: range  # node n is tour.stops[n - 1]
    cost: dict[Arc, float]
    s: dict[Arc, Any]


def solve_circuit(tour: Tour, budget: Budget) -> tuple[Ordering, bool]:
    """The order with the least work, windows aside, and whether that is proven.

    (26) makes long tours slow, and loops that share a depot join at no cost. So a long tour is
    tried without it first.
    """
    families = [total_link_cost, visit_once, first_trip, leave_each_depot]
    if len(tour.stops) > _SHORT_TOUR:
        order, proven = _solve(tour, families, budget)
        if order or budget.spent:
            return order, proven
    return _solve(tour, [*families, no_subtours], budget)


def _solve(
    tour: Tour, families: Sequence[Callable[[Circuit], None]], budget: Budget
) -> tuple[Ordering, bool]:
    model, cost = new_model("sequencing"), _link_costs(tour)
    model.setHeuristics(SCIP_PARAMSETTING.FAST)
    model.setSeparating(SCIP_PARAMSETTING.FAST)
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    arcs = {arc: model.addVar(vtype="B") for arc in cost}
    for family in families:
        family(Circuit(tour, model, range(1, len(tour.stops) + 1), cost, arcs))
    status = optimise(model, budget)
    after = dict(arc for arc, s in arcs.items() if model.getNSols() and model.getVal(s) > 0.5)
    model.free()  # its event handler would keep it until the next garbage collection
    nodes = _join_loops(after, cost) if after else []
    return tuple(tour.stops[node - 1] for node in nodes), bool(nodes) and status == "optimal"


def _link_costs(tour: Tour) -> dict[Arc, float]:
    """c_ij, which leads to the depot where trip j really loads."""
    stops, last = (None, *tour.stops), tour.leading[-1] if tour.leading else None
    return {
        (i, j): tour.link(last, tour.as_first(tour.stops[j - 1]))
        if i == _START
        else tour.link(stops[i], stops[j])
        for i, j in permutations(range(len(stops)), 2)
    }


def _join_loops(after: dict[int, int], cost: dict[Arc, float]) -> list[int]:
    """The trips in order; empty if some loop cannot join the circuit for free."""
    while True:
        nodes = [after[_START]]
        while after[nodes[-1]] != _START:
            nodes.append(after[nodes[-1]])
        if not (apart := sorted(set(after) - {_START, *nodes})):
            return nodes
        for i, j in product(nodes, apart):
            before = cost[i, after[i]] + cost[j, after[j]]
            if cost[i, after[j]] + cost[j, after[i]] <= before + TOLERANCE:
                after[i], after[j] = after[j], after[i]
                break
        else:
            return []


def total_link_cost(circuit: Circuit) -> None:
    """(23)"""
    circuit.model.setObjective(quicksum(circuit.cost[arc] * s for arc, s in circuit.s.items()))


def visit_once(circuit: Circuit) -> None:
    """(24) and (25)"""
    nodes = (_START, *circuit.trips)
    for i in nodes:
        circuit.model.addCons(quicksum(circuit.s[j, i] for j in nodes if j != i) == 1)
        circuit.model.addCons(quicksum(circuit.s[i, j] for j in nodes if j != i) == 1)


def no_subtours(circuit: Circuit) -> None:
    """(26), over all pairs of trips."""
    n = len(circuit.trips)
    rank = {i: circuit.model.addVar(lb=1, ub=n) for i in circuit.trips}
    for i, j in permutations(circuit.trips, 2):
        circuit.model.addCons(rank[i] - rank[j] + n * circuit.s[i, j] <= n - 1)


def first_trip(circuit: Circuit) -> None:
    """(27) and (28): the preloaded product or the imposed order comes first."""
    circuit.model.addCons(quicksum(circuit.s[_START, j] for j in _leaders(circuit)) == 1)


def leave_each_depot(circuit: Circuit) -> None:
    """No loop within one rail depot or all of them, also with a first trip taken out."""
    stops, factory = circuit.tour.stops, circuit.tour.day.factories[0]
    at_rail = [i for i in circuit.trips if stops[i - 1].depot != factory]
    groups = [[j for j in at_rail if stops[j - 1].depot == stops[i - 1].depot] for i in at_rail]
    loops = dict.fromkeys(
        tuple(i for i in group if i != first)
        for group, first in product((at_rail, *groups), (_START, *_leaders(circuit)))
    )
    for inside in filter(None, loops):
        outside = [j for j in (_START, *circuit.trips) if j not in inside]
        circuit.model.addCons(quicksum(circuit.s[arc] for arc in product(inside, outside)) >= 1)


def _leaders(circuit: Circuit) -> list[int]:
    """The trips that may come first; of equal trips, one is enough."""
    stops = circuit.tour.stops
    return sorted(stops.index(stop) + 1 for stop in circuit.tour.may_lead)
