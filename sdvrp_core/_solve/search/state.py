"""The arrays that a search works in, and the way to read a plan out of them."""

from typing import NamedTuple

import numpy as np

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels import records
from sdvrp_core._solve.kernels.records import Account, Stop, Table, Tour, zeros
from sdvrp_core._solve.model.instance import Instance, Route, Routes
from sdvrp_core._solve.model.problem import NO_CEILING
from sdvrp_core._solve.tuning import ANNEALING, WORK, Cooling


class Found(NamedTuple):
    routes: Routes
    value: float
    short: bool  # of an order's need, in the instance's mode
    idle: int

    @property
    def whole(self) -> bool:
        return not (self.short or self.idle)


def new_pool(instance: Instance, slots: int) -> records.Pool:
    return records.Pool(
        size=np.zeros(1, np.int64),
        keys=np.zeros(slots, np.int64),
        merits=np.zeros(slots),
        tours=zeros(Tour, slots),
        stops=zeros(Stop, slots, instance.longest_tour),
    )


def route_at(tours: Table[Tour], stops: Table[Table[Stop]], row: int) -> Route:
    return tuple(stop[:4] for stop in stops[row, : tours["length"][row]].tolist())


def empty_state(instance: Instance, cooling: Cooling, seed: int) -> records.State:
    problem = instance.problem
    trucks, orders = len(problem.trucks), problem.orders

    def accounts(*shape: int) -> records.Array:
        rows: records.Array = zeros(Account, *shape)
        rows["penalty"] = cooling.penalty
        return rows

    wanted = orders[orders["need"] > 0]
    totals = zeros(records.Totals, 1)[0]
    totals.random, totals.pair_penalty = seed, cooling.penalty
    totals.short_orders = len(wanted)
    missing = np.bincount(wanted["level"], wanted["quantity"], orders["level"].max() + 1)
    tours, usage = zeros(Tour, trucks + 2), accounts(len(instance.limits))
    tours["truck"][:trucks] = np.arange(trucks)
    if cooling.firm_fleet:
        fleet = [limit.rule == "max_trucks" for limit in instance.limits]
        usage["penalty"][fleet] = ANNEALING.prohibitive_penalty
    return records.State(
        totals=totals,
        tours=tours,
        stops=zeros(Stop, trucks + 2, 2 * instance.longest_tour + 2),
        active=np.flatnonzero(problem.trucks["most_trips"] > 0),
        shifts=accounts(trucks),
        served=accounts(len(orders)),
        sources=accounts(len(orders), len(problem.depots)),
        usage=usage,
        visits=np.zeros((trucks, len(instance.limits)), np.int32),
        gaps=accounts(len(orders)),
        missing=missing.astype(np.int64),
        free=problem.free.copy(),
    )


def no_best(state: records.State) -> records.Best:
    trucks, missing = len(state.shifts), np.full(len(state.missing), NO_CEILING)
    score = zeros(records.Score, 1)[0]
    return records.Best(missing, score, zeros(Tour, trucks), state.stops[:trucks].copy())


def found_in(best: records.Best) -> Found | None:
    missing, score, tours, stops = best
    if missing[0] == NO_CEILING:
        return None
    routes = {k: route_at(tours, stops, k) for k in np.flatnonzero(tours["length"]).tolist()}
    return Found(routes, float(score.value), bool(missing.any()), int(score.idle))


def clock_work(problem: records.Problem) -> float:
    """Seconds of timing tours since this was last asked."""
    visits, problem.frame.work = problem.frame.work, 0
    return visits * (WORK.queued_visit if len(problem.free) else WORK.visit)


def charge_work(problem: records.Problem, state: records.State, budget: Budget) -> None:
    budget.charge(WORK.kernel_call + WORK.search_unit * state.totals.work + clock_work(problem))
    state.totals.work = 0
