"""Stage 3's problem, one truck's trips, and its program: the circuit with the least work."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import permutations, product
from typing import Any, NamedTuple

from pyscipopt import SCIP_PARAMSETTING, Model, quicksum

from sdvrp_core._domain.clock import NEVER, breaks_due
from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._domain.schedule import schedule, tour_drives
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.scip import new_model, optimise
from sdvrp_core._solve.three_stage.parameters import PARAMETERS
from sdvrp_core._solve.three_stage.terms import Stops, Terms

_START = 0  # the study's node 1: the factory, or the last leading trip

Arc = tuple[int, int]


class Timed(NamedTuple):
    """A sequence of trips; smaller is better."""

    late_min: float
    cost: float
    minutes: int
    sequence: Stops


class SequenceProblem:
    """One truck's trips after its leading ones, and what each sequence of them costs."""

    def __init__(self, terms: Terms, truck: str, stops: Stops, *, keep_first: bool = False) -> None:
        self.day, self.factory, self.rates = terms.day, terms.factory, terms.travel_rates[truck]
        self.terms = terms
        self.truck, self.stops = self.day.truck_by_name[truck], stops
        self.leading = tuple(trip.stop for trip in self.day.commitments.leading_of(truck))
        self.from_factory = terms.starts_at_factory(truck)
        unpinned = Counter(stops) - terms.pinned_stops(truck)
        self.may_lead = {
            stop
            for stop in (stops[:1] if keep_first else stops)
            if terms.may_come_first(truck, stop) and (self.as_first(stop) == stop or unpinned[stop])
        }
        if on_board := set(filter(terms.needs_preload, stops)):
            self.may_lead &= on_board

    def as_first(self, stop: Stop) -> Stop:
        return Stop(stop.order, self.factory) if self.from_factory else stop

    def driven(self, sequence: Stops) -> Stops:
        """The truck's whole tour, with the depots where it really loads."""
        return (*self.leading, self.as_first(sequence[0]), *sequence[1:])

    def timed(self, sequence: Stops) -> Timed:
        if sequence[0] not in self.may_lead:
            return Timed(math.inf, math.inf, 0, sequence)
        stops = self.driven(sequence)
        times = schedule(self.day, self.truck.truck, stops)
        drives = tour_drives(self.day, self.truck.truck, stops) if self.rates.per_km else ()
        km = sum(self.day.drive_km(self.truck, d.origin, d.destination) or 0 for d in drives)
        minutes = times.duration_min
        return Timed(times.late_min, self.cost(minutes, km), minutes, sequence)

    def cost(self, minutes: float, km: float) -> float:
        return self.rates.charge(minutes, 0, km) + PARAMETERS.minute_tie_cost * minutes

    def link(self, before: Stop | None, after: Stop | None) -> float:
        """The study's c_ij: from one unloading to the end of the next. None is the factory."""
        day, truck, minutes, ways = self.day, self.truck, 0, []
        if before is not None:
            origin = day.order_by_name[before.order].customer
            ways.append((origin, self.factory if after is None else after.depot))
        if after is not None:
            order = day.order_by_name[after.order]
            if before is not None or day.shifts[truck.truck].preload is None:
                minutes += day.handling_min(truck, after.depot, order.product)
            minutes += day.handling_min(truck, order.customer, order.product)
            ways.append((after.depot, order.customer))
        minutes += sum(day.drive_min(truck, *way) for way in ways)
        return self.cost(minutes, sum(day.drive_km(truck, *way) or 0 for way in ways))

    def cost_without_waiting(self, sequence: Stops) -> float:
        stops = self.driven(sequence)
        return sum(map(self.link, (None, *stops), (*stops, None)))

    def cost_of_breaks(self, sequence: Stops) -> float:
        """Of those that the driving calls for, wherever they are taken."""
        day, settings = self.day, self.day.settings
        drives = tour_drives(day, self.truck.truck, self.driven(sequence))
        driving = sum(day.drive_min(self.truck, d.origin, d.destination) for d in drives)
        breaks = breaks_due(driving, settings.break_after_driving_min or NEVER)
        return self.cost(breaks * settings.break_min, 0) - self.cost(0, 0)

    @property
    def timing_is_exact(self) -> bool:
        """Not where a wait could serve as a break: the scheduler then goes by a rule of thumb."""
        day, shift = self.day, self.day.shifts[self.truck.truck]
        if day.settings.break_after_driving_min is None:
            return True
        orders = [day.order_by_name[stop.order] for stop in self.stops]
        depots = [
            day.depot_by_name[name] for name in {self.factory, *(s.depot for s in self.stops)}
        ]
        return not (
            shift.timed_tasks
            or self.leading
            or any(day.window(o).start > shift.ready or day.closed(o) or o.spaced for o in orders)
            or any((depot.earliest or 0) > shift.ready or depot.closed for depot in depots)
        )

    @property
    def sequences_are_few(self) -> bool:
        repeats = math.prod(map(math.factorial, Counter(self.stops).values()))
        return math.factorial(len(self.stops)) // repeats <= PARAMETERS.most_sequences


class Circuit(NamedTuple):
    problem: SequenceProblem
    model: Model
    trips: range  # node n is problem.stops[n - 1]
    cost: dict[Arc, float]
    s: dict[Arc, Any]


def solve_circuit(problem: SequenceProblem, budget: Budget) -> tuple[Stops, bool]:
    """The sequence with the least work, windows aside, and whether that is proven.

    (26) makes long tours slow, and loops that share a depot join at no cost. So a long tour is
    tried without it first.
    """
    families = [total_link_cost, visit_once, first_trip, leave_each_depot]
    if len(problem.stops) > PARAMETERS.short_tour_trips:
        sequence, proven = _solve(problem, families, budget)
        if sequence or budget.spent:
            return sequence, proven
    return _solve(problem, [*families, no_subtours], budget)


def _solve(
    problem: SequenceProblem, families: Sequence[Callable[[Circuit], None]], budget: Budget
) -> tuple[Stops, bool]:
    model, cost = new_model("sequencing"), _link_costs(problem)
    model.setHeuristics(SCIP_PARAMSETTING.FAST)
    model.setSeparating(SCIP_PARAMSETTING.FAST)
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    arcs = {arc: model.addVar(vtype="B") for arc in cost}
    for family in families:
        family(Circuit(problem, model, range(1, len(problem.stops) + 1), cost, arcs))
    status = optimise(model, budget)
    after = dict(arc for arc, s in arcs.items() if model.getNSols() and model.getVal(s) > 0.5)
    model.free()  # its event handler would keep it until the next garbage collection
    nodes = _join_loops(after, cost) if after else []
    return tuple(problem.stops[node - 1] for node in nodes), bool(nodes) and status == "optimal"


def _link_costs(problem: SequenceProblem) -> dict[Arc, float]:
    """c_ij, which leads to the depot where trip j really loads."""
    stops, last = problem.stops, problem.leading[-1] if problem.leading else None
    firsts = {(_START, j): problem.link(last, problem.as_first(s)) for j, s in enumerate(stops, 1)}
    nodes = enumerate((None, *stops))
    return firsts | {(i, j): problem.link(a, b) for (i, a), (j, b) in permutations(nodes, 2) if a}


def _join_loops(after: dict[int, int], cost: dict[Arc, float]) -> list[int]:
    """The trips in sequence; empty if some loop cannot join the circuit for free."""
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
    stops, factory = circuit.problem.stops, circuit.problem.factory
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
    stops = circuit.problem.stops
    return sorted(stops.index(stop) + 1 for stop in circuit.problem.may_lead)
