"""Stage 1: allocate each order to one depot."""

import math
import sys
import time
import warnings
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

from sdvrp_core._domain.plan import TOLERANCE, Stage
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.depot_choice import DepotChoice

STAGE_NAME = "Depot allocation"
_IMPORT_WORTH_SECONDS = 2.5  # importing cvxpy takes about a second
_SOLVE_WORTH_SECONDS = 0.3
_NODES_PER_EFFORT = 1000


@dataclass(frozen=True)
class Allocation:
    depot_of: Mapping[str, str]
    stage: Stage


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
    depot_of = dict.fromkeys(day.order_by_name, day.factories[0]) | dict(chosen)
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

    stops = [
        *options,
        *dict.fromkeys(Stop(stop.order, choice.day.factories[0]) for stop in options),
    ]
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
    factory = choice.day.factories[0]
    kg = [choice.ordered_kg[stop.order] * (stop.depot != factory) for stop in stops]
    matrix, shelves = _rows([choice.shelf(stop) for stop in stops], kg)
    return matrix @ x <= [max(0, choice.stock_kg[shelf]) for shelf in shelves]


def _rows(keys: Sequence[Any], weights: Sequence[int]) -> tuple[Any, list[Any]]:
    """A sparse matrix that sums the weighted variables of each key, and the key of each row."""
    from scipy.sparse import csr_array

    row_of = {key: row for row, key in enumerate(dict.fromkeys(keys))}
    return csr_array((weights, ([row_of[key] for key in keys], range(len(keys))))), list(row_of)
