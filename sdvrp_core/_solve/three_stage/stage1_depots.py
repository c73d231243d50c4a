"""Stage 1: allocate each order to one depot. The problem, its solver, then its model."""

import math
import sys
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.trip import Pin, Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.parameters import PARAMETERS
from sdvrp_core._solve.three_stage.terms import Result, Terms


class DepotProblem:
    """The study's D_ij, for the factory and for each rail depot that could do better."""

    def __init__(self, terms: Terms) -> None:
        self.terms, self.day, day = terms, terms.day, terms.day
        free = (truck for truck in day.trucks if truck.truck not in day.commitments.closed)
        self._rail_trucks = [truck for truck in free if terms.keeps_margin(truck)]
        self._hours = {
            name: day.settings.rail_time_share * shift.longest + TOLERANCE
            for name, shift in day.shifts.items()
        }
        self.ordered_kg = {order.order: order.quantity_kg for order in day.orders}
        self.stock_kg = Counter(day.stock_kg)
        for trip in day.commitments.leading:
            self.ordered_kg[trip.order] = max(0, self.ordered_kg[trip.order] - trip.load_kg)
            self.stock_kg[terms.stock_key(trip.stop)] -= trip.load_kg

        # One fleet prices all of an order's depots, so that they compare like for like.
        rates, fleet = terms.travel_rates, self._rail_trucks or day.trucks
        alike = defaultdict(list)
        for truck in fleet:
            alike[terms.kind(truck), rates[truck.truck]].append(truck)

        def mean_cost(stop: Stop) -> float:
            trips = ((r, len(ts), terms.round_trip(ts[0], stop)) for (_, r), ts in alike.items())
            return sum(n * r.charge(t.minutes, 0, t.km) for r, n, t in trips) / len(fleet)

        self.cost: dict[Stop, float] = {}
        self._least_minutes: dict[Stop, int] = {}
        settled = _settled_depots(terms)
        for order in day.orders:
            at_factory = Stop(order.order, terms.factory)
            self.cost[at_factory] = mean_cost(at_factory)
            for depot in day.depot_by_name:
                stop = Stop(order.order, depot)
                minutes = self._rail_minutes(order, depot)
                is_open = minutes is not None and settled[order.order] <= {depot}
                to_beat = self.cost[at_factory] if terms.is_made(order.order) else math.inf
                if is_open and (cost := mean_cost(stop)) < to_beat:
                    self.cost[stop], self._least_minutes[stop] = cost, minutes or 0
        self.rail_options = [stop for stop in self.cost if stop.depot != terms.factory]
        self._above_any_saving = 1 + sum(self.cost.values())

    def saving(self, stop: Stop) -> float:
        """Against the factory. What that does not make gets a rail depot before all else."""
        needed = stop.depot != self.terms.factory and not self.terms.is_made(stop.order)
        saved = self.cost[Stop(stop.order, self.terms.factory)] - self.cost[stop]
        return saved + needed * self._above_any_saving

    def rail_workload(self, stops: Iterable[Stop]) -> float:
        """The least share of the rail trucks' bookable hours that these options would take."""
        hours = sum(max(0, self._hours[truck.truck]) for truck in self._rail_trucks)
        return sum(self._least_minutes.get(stop, 0) for stop in stops) / max(1, hours)

    def _rail_minutes(self, order: Order, depot: str) -> int | None:
        """The least time that rail trucks need to serve the order there; None if they cannot."""
        day, stop, kg = self.day, Stop(order.order, depot), self.ordered_kg[order.order]
        if not 0 < kg <= self.stock_kg[self.terms.stock_key(stop)] or depot == self.terms.factory:
            return None
        able = [
            (day.full_load_kg(truck, order), minutes)
            for truck in self._rail_trucks
            if day.may_serve(truck, order)
            and (minutes := self.terms.round_trip(truck, stop).minutes) <= self._hours[truck.truck]
        ]
        if not able:
            return None
        trips = math.ceil(max(1, kg - day.settings.max_remainder_kg) / max(able)[0])
        most = None if day.settings.part_loads else day.settings.surplus_limit(self.terms.objective)
        if most is not None and trips * min(able)[0] > kg + most:
            return None
        return trips * min(minutes for _, minutes in able)


def _settled_depots(terms: Terms) -> dict[str, set[str]]:
    """The depots that first orders and commitments tie each order to."""
    day, depots = terms.day, defaultdict(set)
    for truck in day.trucks:
        if truck.first_order is not None:
            depots[truck.first_order].add(terms.factory)
    # A first trip says nothing about its order's depot, since it always loads at the factory.
    begun = (
        Pin(trip.truck, trip.order, trip.depot if trip.position > 1 else None)
        for trip in day.commitments.leading
    )
    for pin in (*begun, *day.commitments.pins):
        if depot := pin.depot if day.truck_by_name[pin.truck].rail else terms.factory:
            depots[pin.order].add(depot)
    return depots


class Allocation(NamedTuple):
    depot_of: Mapping[str, str]
    result: Result
    seconds: float


def allocate_depots(
    problem: DepotProblem, budget: Budget, only: Set[Stop] | None = None
) -> Allocation:
    """The cheapest allocation. Feedback from stage 2 leaves `only` some rail options open."""
    began = time.monotonic()
    options = [
        stop
        for stop in problem.rail_options
        if only is None or stop in only or not problem.terms.is_made(stop.order)
    ]
    chosen = _greedy(problem, options)
    nearest = {stop.order: problem.saving(stop) for stop in sorted(options, key=problem.saving)}
    most_saved, status = sum(nearest.values()), "heuristic"
    if options and _can_pay_for_mip(budget) and (solved := _solve(problem, options, budget)):
        chosen = max(solved[0], chosen, key=lambda stops: sum(map(problem.saving, stops)))
        most_saved, status = min(most_saved, solved[1]), "feasible"
    depot_of = dict.fromkeys(problem.day.order_by_name, problem.terms.factory) | dict(chosen)
    value = sum(problem.cost[Stop(*stop)] for stop in depot_of.items())
    gap = most_saved - sum(map(problem.saving, chosen))
    if gap <= TOLERANCE * max(1, value):
        status, gap = "optimal", 0
    result = Result(status, round(value, 3), round(max(0, value - gap), 3))
    return Allocation(depot_of, result, time.monotonic() - began)


def _can_pay_for_mip(budget: Budget) -> bool:
    loaded = "cvxpy" in sys.modules
    needed = PARAMETERS.depots_least_seconds if loaded else PARAMETERS.cvxpy_least_seconds
    return not budget.stopped() and (budget.effort is not None or budget.seconds_left >= needed)


def _greedy(problem: DepotProblem, options: Sequence[Stop]) -> list[Stop]:
    """Hand out the stock where it saves the most for each kg."""
    stock, chosen = problem.stock_kg.copy(), {}
    for stop in sorted(options, key=lambda s: -problem.saving(s) / problem.ordered_kg[s.order]):
        key, kg = problem.terms.stock_key(stop), problem.ordered_kg[stop.order]
        if stop.order not in chosen and kg <= stock[key]:
            stock[key] -= kg
            chosen[stop.order] = stop
    return list(chosen.values())


def _solve(
    problem: DepotProblem, options: Sequence[Stop], budget: Budget
) -> tuple[list[Stop], float] | None:
    """The rail options that SCIP takes, and its bound on what any choice can save."""
    import cvxpy

    stops = [*options, *dict.fromkeys(Stop(s.order, problem.terms.factory) for s in options)]
    x = cvxpy.Variable(len(stops), boolean=True)
    program = cvxpy.Problem(
        cvxpy.Minimize(total_travel(problem, stops, x)),
        [one_depot_per_order(stops, x), ordered_within_stock(problem, stops, x)],
    )
    allowance = budget.share(PARAMETERS.depots_share, at_most=PARAMETERS.depots_seconds).allowance
    limit: dict[str, float] = {"limits/time": max(0.01, allowance)}
    if budget.effort is not None:
        limit = {"limits/totalnodes": math.ceil(allowance * PARAMETERS.depots_nodes_per_effort)}
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Solution may be inaccurate")
            program.solve(solver="SCIP", scip_params={"misc/catchctrlc": False, **limit})
    except cvxpy.SolverError:  # a limit was reached before any solution
        return None
    if x.value is None:
        return None
    chosen = [stop for stop, taken in zip(options, x.value, strict=False) if taken > 0.5]
    return chosen, -program.solver_stats.extra_stats["model"].getDualbound()


def total_travel(problem: DepotProblem, stops: Sequence[Stop], x: Any) -> Any:
    """(1), less the constant cost of supplying every order from the factory."""
    return x @ [-problem.saving(stop) for stop in stops]


def one_depot_per_order(stops: Sequence[Stop], x: Any) -> Any:
    """(2)"""
    matrix, _ = _sum_matrix([stop.order for stop in stops], [1] * len(stops))
    return matrix @ x == 1


def ordered_within_stock(problem: DepotProblem, stops: Sequence[Stop], x: Any) -> Any:
    """(3); the factory's rows are empty, since it never runs out."""
    kg = [problem.ordered_kg[s.order] * (s.depot != problem.terms.factory) for s in stops]
    matrix, keys = _sum_matrix([problem.terms.stock_key(stop) for stop in stops], kg)
    return matrix @ x <= [max(0, problem.stock_kg[key]) for key in keys]


def _sum_matrix(keys: Sequence[Any], weights: Sequence[int]) -> tuple[Any, list[Any]]:
    """A sparse matrix that sums the weighted variables of each key, and the key of each row."""
    from scipy.sparse import csr_array

    row_of = {key: row for row, key in enumerate(dict.fromkeys(keys))}
    return csr_array((weights, ([row_of[key] for key in keys], range(len(keys))))), list(row_of)
