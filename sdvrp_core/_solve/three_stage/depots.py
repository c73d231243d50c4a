"""Stage 1: allocate each order to one depot."""

import math
import sys
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import TOLERANCE, Stage
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.trip import Pin, Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.terms import RoundTrips, travel_rates

STAGE_NAME = "Depot allocation"
_IMPORT_WORTH_SECONDS = 2.5  # importing cvxpy takes about a second
_SOLVE_WORTH_SECONDS = 0.3
_NODES_PER_EFFORT = 1000


@dataclass(frozen=True)
class Allocation:
    depot_of: Mapping[str, str]
    stage: Stage


class DepotChoice:
    """The study's D_ij, for the factory and for each rail depot that could do better."""

    def __init__(self, day: Day, objective: Objective, round_trips: RoundTrips) -> None:
        self.day, self._round_trips = day, round_trips
        closed = day.commitments.closed
        self._rail_trucks = [t for t in day.trucks if t.rail and t.truck not in closed]
        self.ordered_kg = {order.order: order.quantity_kg for order in day.orders}
        self.stock_kg = Counter(day.stock_kg)
        for trip in day.commitments.leading:
            self.ordered_kg[trip.order] = max(0, self.ordered_kg[trip.order] - trip.load_kg)
            self.stock_kg[self.shelf(trip.stop)] -= trip.load_kg

        # One fleet prices all of an order's depots, so that they compare like for like.
        rates, fleet = travel_rates(day, objective), self._rail_trucks or day.trucks
        alike = defaultdict(list)
        for truck in fleet:
            alike[round_trips.kind(truck), rates[truck.truck]].append(truck)

        def mean_cost(stop: Stop) -> float:
            trips = ((r, len(ts), round_trips.of(ts[0], stop)) for (_, r), ts in alike.items())
            return sum(n * r.charge(t.minutes, 0, t.km) for r, n, t in trips) / len(fleet)

        self.cost: dict[Stop, float] = {}
        settled = _settled_depots(day)
        for order in day.orders:
            home = Stop(order.order, day.factory)
            self.cost[home] = mean_cost(home)
            for depot in day.depot_by_name:
                stop = Stop(order.order, depot)
                is_open = settled[order.order] <= {depot} and self._can_supply(order, depot)
                if is_open and (cost := mean_cost(stop)) < self.cost[home]:
                    self.cost[stop] = cost
        self.rail_options = [stop for stop in self.cost if stop.depot != day.factory]

    def shelf(self, stop: Stop) -> tuple[str, str]:
        return stop.depot, self.day.order_by_name[stop.order].product

    def saving(self, stop: Stop) -> float:
        return self.cost[Stop(stop.order, self.day.factory)] - self.cost[stop]

    def _can_supply(self, order: Order, depot: str) -> bool:
        day, stop = self.day, Stop(order.order, depot)
        if depot == day.factory or day.settings.max_rail_depots_per_truck < 1:
            return False
        return 0 < self.ordered_kg[order.order] <= self.stock_kg[self.shelf(stop)] and any(
            day.may_serve(truck, order)
            and self._round_trips.of(truck, stop).minutes
            <= day.settings.rail_time_share * (shift.deadline - shift.ready) + TOLERANCE
            for truck in self._rail_trucks
            for shift in (day.shifts[truck.truck],)
        )


def _settled_depots(day: Day) -> dict[str, set[str]]:
    """The depots that first orders and commitments tie each order to."""
    depots = defaultdict(set)
    for truck in day.trucks:
        if truck.first_order is not None:
            depots[truck.first_order].add(day.factory)
    # A first trip says nothing about its order's depot, since it always loads at the factory.
    begun = (
        Pin(trip.truck, trip.order, trip.depot if trip.position > 1 else None)
        for trip in day.commitments.leading
    )
    for pin in (*begun, *day.commitments.pins):
        if depot := pin.depot if day.truck_by_name[pin.truck].rail else day.factory:
            depots[pin.order].add(depot)
    return depots


def allocate_depots(
    choice: DepotChoice, budget: Budget, only: Set[Stop] | None = None
) -> Allocation:
    """The cheapest allocation. Feedback from stage 2 leaves `only` some rail options open."""
    began, day = time.monotonic(), choice.day
    options = [stop for stop in choice.rail_options if only is None or stop in only]
    chosen = _greedy(choice, options)
    nearest = {stop.order: choice.saving(stop) for stop in sorted(options, key=choice.saving)}
    most_saved, status = sum(nearest.values()), "heuristic"
    if options and _can_pay_for_mip(budget) and (solved := _solve(choice, options, budget)):
        chosen = max(solved[0], chosen, key=lambda stops: sum(map(choice.saving, stops)))
        most_saved, status = min(most_saved, solved[1]), "feasible"
    depot_of = dict.fromkeys(day.order_by_name, day.factory) | dict(chosen)
    value = sum(choice.cost[Stop(*stop)] for stop in depot_of.items())
    gap = most_saved - sum(map(choice.saving, chosen))
    proven = gap <= TOLERANCE * max(1, value)
    stage = Stage(
        stage=1,
        name=STAGE_NAME,
        status="optimal" if proven else status,
        value=round(value, 3),
        bound=round(value if proven else value - gap, 3),
        seconds=time.monotonic() - began,
    )
    return Allocation(depot_of, stage)


def _can_pay_for_mip(budget: Budget) -> bool:
    needed = _SOLVE_WORTH_SECONDS if "cvxpy" in sys.modules else _IMPORT_WORTH_SECONDS
    return not budget.stopped() and (budget.effort is not None or budget.seconds_left >= needed)


def _greedy(choice: DepotChoice, options: Sequence[Stop]) -> list[Stop]:
    """Hand out the stock where it saves the most for each kg."""
    stock, chosen = choice.stock_kg.copy(), {}
    for stop in sorted(options, key=lambda s: -choice.saving(s) / choice.ordered_kg[s.order]):
        if stop.order not in chosen and choice.ordered_kg[stop.order] <= stock[choice.shelf(stop)]:
            stock[choice.shelf(stop)] -= choice.ordered_kg[stop.order]
            chosen[stop.order] = stop
    return list(chosen.values())


def _solve(
    choice: DepotChoice, options: Sequence[Stop], budget: Budget
) -> tuple[list[Stop], float] | None:
    """The rail options that SCIP takes, and its bound on what any choice can save."""
    import cvxpy

    stops = [*options, *dict.fromkeys(Stop(stop.order, choice.day.factory) for stop in options)]
    x = cvxpy.Variable(len(stops), boolean=True)
    problem = cvxpy.Problem(
        cvxpy.Minimize(total_travel(choice, stops, x)),
        [one_depot_per_order(stops, x), ordered_within_stock(choice, stops, x)],
    )
    # cvxpy gives no way to interrupt SCIP, so the solve is kept short.
    allowance = budget.share(0.15, at_most=1).allowance
    limit: dict[str, float] = {"limits/time": max(0.01, allowance)}
    if budget.effort is not None:
        limit = {"limits/totalnodes": math.ceil(allowance * _NODES_PER_EFFORT)}
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Solution may be inaccurate")
            problem.solve(solver="SCIP", scip_params={"misc/catchctrlc": False, **limit})
    except cvxpy.SolverError:  # a limit was reached before any solution
        return None
    if x.value is None:
        return None
    chosen = [stop for stop, taken in zip(options, x.value, strict=False) if taken > 0.5]
    return chosen, -problem.solver_stats.extra_stats["model"].getDualbound()


def total_travel(choice: DepotChoice, stops: Sequence[Stop], x: Any) -> Any:
    """(1), less the constant cost of supplying every order from the factory."""
    return x @ [-choice.saving(stop) for stop in stops]


def one_depot_per_order(stops: Sequence[Stop], x: Any) -> Any:
    """(2)"""
    matrix, _ = _rows([stop.order for stop in stops], [1] * len(stops))
    return matrix @ x == 1


def ordered_within_stock(choice: DepotChoice, stops: Sequence[Stop], x: Any) -> Any:
    """(3); the factory's rows are empty, since it never runs out."""
    factory = choice.day.factory
    kg = [choice.ordered_kg[stop.order] * (stop.depot != factory) for stop in stops]
    matrix, shelves = _rows([choice.shelf(stop) for stop in stops], kg)
    return matrix @ x <= [max(0, choice.stock_kg[shelf]) for shelf in shelves]


def _rows(keys: Sequence[Any], weights: Sequence[int]) -> tuple[Any, list[Any]]:
    """A sparse matrix that sums the weighted variables of each key, and the key of each row."""
    from scipy.sparse import csr_array

    row_of = {key: row for row, key in enumerate(dict.fromkeys(keys))}
    return csr_array((weights, ([row_of[key] for key in keys], range(len(keys))))), list(row_of)
