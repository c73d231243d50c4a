"""Stage 3: the order of one truck's trips."""

from dataclasses import dataclass
from itertools import permutations
from typing import Any, NamedTuple

from pyscipopt import SCIP_PARAMSETTING, Model, quicksum

from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.scip import new_model, optimise
from sdvrp_core._solve.three_stage.tour import Ordering, Timed, Tour

_START = 0  # the study's node 1: the factory, or the last leading trip
_MOST_TRIPS = 60  # the model has a variable for each pair of trips


class Sequenced(NamedTuple):
    best: Timed
    proven: bool


@dataclass(frozen=True)
class Circuit:
    tour: Tour
    model: Model
    trips: range  # node n is tour.stops[n - 1]
    s: dict[tuple[int, int], Any]


def sequence_tour(tour: Tour, budget: Budget) -> Sequenced:
    """The program finds the least work; where the clock makes that wait or fail, search on."""
    best = min(tour.timed(tour.stops), tour.timed(tour.by_closing_time()), key=lambda t: t[:2])
    if not tour.may_lead or len(set(tour.stops)) == 1:
        return Sequenced(best, proven=True)
    least_work = None
    if tour.from_factory and all(stop.depot == tour.day.factory for stop in tour.stops):
        least_work = tour.cost_without_waiting(best.order)  # the same in any order
    elif not budget.spent and len(tour.stops) <= _MOST_TRIPS:
        order, optimal = solve_circuit(tour, budget)
        if order:
            best = min(best, tour.timed(order), key=lambda timed: timed[:2])
            least_work = tour.cost_without_waiting(order) if optimal else None
    if least_work is not None and not best.late_min and best.cost <= least_work + TOLERANCE:
        return Sequenced(best, proven=True)
    if tour.orders_are_few and not budget.spent:
        return Sequenced(min(map(tour.timed, tour.every_order())), proven=True)
    return Sequenced(tour.improved(best, budget), proven=False)


def solve_circuit(tour: Tour, budget: Budget) -> tuple[Ordering, bool]:
    """The order with the least work, windows aside, and whether that is proven."""
    model, nodes = new_model("sequencing"), range(len(tour.stops) + 1)
    model.setHeuristics(SCIP_PARAMSETTING.FAST)
    model.setSeparating(SCIP_PARAMSETTING.FAST)
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    arcs = {arc: model.addVar(vtype="B") for arc in permutations(nodes, 2)}
    circuit = Circuit(tour, model, nodes[1:], arcs)
    for family in (total_link_time, visit_once, no_subtours, first_trip, leave_each_depot):
        family(circuit)
    status = optimise(model, budget)
    if not model.getNSols():
        return (), False
    after = dict(arc for arc, s in arcs.items() if model.getVal(s) > 0.5)
    order, node = [], after[_START]
    while node != _START:
        order.append(tour.stops[node - 1])
        node = after[node]
    return tuple(order), status == "optimal"


def total_link_time(circuit: Circuit) -> None:
    """(23), with each link leading to the depot where the next trip really loads."""
    tour = circuit.tour

    def cost(i: int, j: int) -> float:
        if i == _START:
            last = tour.leading[-1] if tour.leading else None
            return tour.link(last, tour.as_first(tour.stops[j - 1]))
        return tour.link(tour.stops[i - 1], None if j == _START else tour.stops[j - 1])

    circuit.model.setObjective(quicksum(cost(*arc) * s for arc, s in circuit.s.items()))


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
    tour = circuit.tour
    allowed = [j for j in circuit.trips if tour.stops[j - 1] in tour.may_lead]
    circuit.model.addCons(quicksum(circuit.s[_START, j] for j in allowed) == 1)


def leave_each_depot(circuit: Circuit) -> None:
    """No loop within one order, one depot, or the rail depots; (26) alone is slow to see that."""
    tour = circuit.tour
    groups: dict[object, list[int]] = {}
    for i, stop in zip(circuit.trips, tour.stops, strict=True):
        for key in (stop, stop.depot, stop.depot == tour.day.factory):
            groups.setdefault(key, []).append(i)
    for group in groups.values():
        outside = [j for j in (_START, *circuit.trips) if j not in group]
        circuit.model.addCons(quicksum(circuit.s[i, j] for i in group for j in outside) >= 1)
