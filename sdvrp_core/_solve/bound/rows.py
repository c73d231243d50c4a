"""The rules that tie tours together, as linear constraints: weights · features ≥ least."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from sdvrp_core._domain.limits import Limit, Measure, bay_limits
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.fewest_trucks import least_pair_values
from sdvrp_core._solve.kernels.records import Array, Problem
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.model.problem import NO_CEILING

KG_PER_UNIT = 10_000  # keeps coefficients near 1


class Constraint(NamedTuple):
    features: Array
    weights: Array
    least: float


def row(least: float, *terms: tuple[Array, Array | float]) -> Constraint:
    features = np.concatenate([np.ravel(numbers) for numbers, _ in terms])
    weights = np.concatenate([np.broadcast_to(w, np.shape(n)).ravel() for n, w in terms])
    return Constraint(features[weights != 0], weights[weights != 0].astype(float), float(least))


def matrix(rows: Sequence[Constraint], features: Features) -> sparse.csr_array:
    ends = np.cumsum([0, *(len(row.features) for row in rows)])
    weights = np.concatenate([row.weights for row in rows])
    numbers = np.concatenate([row.features for row in rows])
    return sparse.csr_array((weights, numbers, ends), (len(rows), features.count))


def kg_delivered(problem: Problem, features: Features, order: int) -> Array:
    """By truck and number of trips; 0 where the truck never makes that many."""
    fit, trips = problem.fits[:, order], np.arange(features.delivers.shape[2])
    return fit["load"][:, None] * trips * (trips <= fit["most_trips"][:, None])


def must_be_used(problem: Problem) -> Array:
    pinned = problem.pins["binding"].any(axis=1)
    return (problem.trucks["must_run"] > 0) | (problem.trucks["leading"] > 0) | pinned


def shared_rules(instance: Instance, features: Features) -> list[Constraint]:
    """All but the limit on the fleet, which may be an estimate that a bound must not rest on."""
    families = (_cover, _surplus, _fewest_trucks)
    rows = [row for family in families for row in family(instance.problem, features)]
    return rows + _limits(instance, features, fleet=False)


def fleet_limit(instance: Instance, features: Features) -> list[Constraint]:
    return _limits(instance, features, fleet=True)


def bay_minutes(instance: Instance, features: Features) -> Iterator[Constraint]:
    """A place's loadings or unloadings fit into its bays, between the first and the last.

    That rarely moves a bound, but shows where a day cannot be served at all.
    """
    problem, numbers = instance.problem, instance.numbers
    trucks, legs = problem.trucks, problem.legs[problem.trucks["profile"], ...]
    first, last = trucks["ready"].min(), trucks["deadline"].max()
    away = legs["back"].min(axis=2, keepdims=True)
    for limit in bay_limits(instance.day):
        if limit.depot is not None:
            trips: Any = np.s_[:, :, numbers.depot(limit.depot)]
            minutes, depot = legs["loading"][trips], problem.depots[trips[2]]
            after = (legs["out"] + legs["unloading"] + away)[trips].min()
            span = min(last - after, depot.closes + minutes.max()) - max(first, depot.opens)
        else:
            there = problem.orders["customer"] == numbers.customers[limit.place]
            trips, orders = np.s_[:, there], problem.orders[there, ...]
            minutes, before = legs["unloading"][trips], (legs["loading"] + legs["out"])[trips].min()
            ends = np.minimum(orders["closes"] + minutes.max(), orders["finish_by"]).max()
            span = min(last - away[trips].min(), ends) - max(first + before, orders["opens"].min())
        yield row(-limit.most * max(0, span) / 60, (features.loads_at[trips], -minutes / 60))


def covered_trips(problem: Problem, limit: int) -> tuple[Array, Array]:
    """The orders and depots of the trips that can be made under this limit."""
    orders, depots = np.nonzero(
        (problem.limits_of == limit).any(axis=2) & problem.legs["usable"][0]
    )
    return orders, depots


def _limits(instance: Instance, features: Features, *, fleet: bool) -> list[Constraint]:
    rows = [
        _limit_row(instance, features, number, limit)
        for number, limit in enumerate(instance.limits)
        if (limit.rule == "max_trucks") == fleet
    ]
    return [row for row in rows if row is not None and len(row.features)]


def _limit_row(
    instance: Instance, features: Features, number: int, limit: Limit
) -> Constraint | None:
    """None where features cannot state the limit. A bound that leaves it out is still valid."""
    problem = instance.problem
    most = problem.limits[number].most
    if limit.measure == Measure.KG:
        orders, depots = covered_trips(problem, number)
        return row(
            -most / KG_PER_UNIT,
            (features.loads_at[:, orders, depots], -problem.fits["load"][:, orders] / KG_PER_UNIT),
            (features.spared[orders, depots], problem.orders["part_load"][orders] / KG_PER_UNIT),
        )
    if limit.measure != Measure.TRUCKS or limit.depot is not None or limit.product is not None:
        return None
    if limit.customer is None:
        return row(-most, (features.used, -1))
    return row(-most, (features.serves[:, instance.numbers.customers[limit.customer]], -1))


def _cover(problem: Problem, features: Features) -> Iterator[Constraint]:
    for number, order in enumerate(problem.orders[:]):
        kg, delivers = kg_delivered(problem, features, number), features.delivers[:, number]
        if order["need"] > 0:
            yield row(1, (delivers, np.minimum(kg / order["need"], 1)))
        if order["part_load"]:
            terms = (delivers, kg / KG_PER_UNIT), (features.spared[number], -1 / KG_PER_UNIT)
            yield row(order["need"] / KG_PER_UNIT, *terms)


def _surplus(problem: Problem, features: Features) -> Iterator[Constraint]:
    for number, order in enumerate(problem.orders[:]):
        if order["ceiling"] < NO_CEILING:
            kg = kg_delivered(problem, features, number)
            yield row(
                -order["ceiling"] / KG_PER_UNIT,
                (features.delivers[:, number], -kg / KG_PER_UNIT),
                (features.spared[number], order["part_load"] / KG_PER_UNIT),
            )


def _fewest_trucks(problem: Problem, features: Features) -> Iterator[Constraint]:
    if problem.trucks["per_pair"].any():
        rates = problem.trucks["per_pair"]
        for trucks, least in zip(features.serves.T, least_pair_values(problem), strict=True):
            if least > 0:
                yield row(1, (trucks, np.minimum(rates / least, 1)))
