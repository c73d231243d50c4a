"""The rules that tie tours together, as linear constraints: weights · features ≥ least."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.kernels.records import FACTORY, Problem, Records
from sdvrp_core._solve.model.instance import NO_CEILING, NO_LIMIT, Instance

KG_PER_UNIT = 10_000  # keeps coefficients near 1


class Row(NamedTuple):
    features: Records
    weights: Records
    least: float


def row(least: float, *terms: tuple[Records, Records | float]) -> Row:
    features = np.concatenate([np.ravel(numbers) for numbers, _ in terms])
    weights = np.concatenate([np.broadcast_to(w, np.shape(n)).ravel() for n, w in terms])
    return Row(features[weights != 0], weights[weights != 0].astype(float), float(least))


def matrix(rows: Sequence[Row], features: Features) -> sparse.csr_array:
    ends = np.cumsum([0, *(len(row.features) for row in rows)])
    weights = np.concatenate([row.weights for row in rows])
    numbers = np.concatenate([row.features for row in rows])
    return sparse.csr_array((weights, numbers, ends), (len(rows), features.count))


def kg_delivered(problem: Problem, features: Features, order: int) -> Records:
    """By truck and number of trips; 0 where the truck never makes that many."""
    fit, trips = problem.fits[:, order], np.arange(features.delivers.shape[2])
    return fit["load"][:, None] * trips * (trips <= fit["most_trips"][:, None])


def must_be_used(problem: Problem) -> Records:
    pinned = problem.wishes["binding"].any(axis=1)
    return (problem.trucks["must_run"] > 0) | (problem.trucks["leading"] > 0) | pinned


def shared_rules(instance: Instance, features: Features) -> list[Row]:
    problem = instance.problem
    families = (_cover, _surplus, _stock, _trucks_per_customer, _fewest_trucks, _pair_limit)
    return [row for family in families for row in family(problem, features)]


def fleet_limit(instance: Instance, features: Features) -> list[Row]:
    limit = instance.truck_limit
    return [] if limit is None else [row(-limit, (features.used, -1))]


def stock_users(problem: Problem) -> Iterator[tuple[Records, int, int]]:
    """For each product at a rail depot: its orders, the depot and the stock."""
    for first in np.unique(problem.orders["stock_row"]):
        orders = np.flatnonzero(problem.orders["stock_row"] == first)
        for depot in range(FACTORY + 1, problem.legs.shape[2]):
            if problem.stock[first + depot] > 0:
                yield orders, depot, int(problem.stock[first + depot])


def _cover(problem: Problem, features: Features) -> Iterator[Row]:
    for number, order in enumerate(problem.orders):
        kg, delivers = kg_delivered(problem, features, number), features.delivers[:, number]
        if order["need"] > 0:
            yield row(1, (delivers, np.minimum(kg / order["need"], 1)))
        if order["may_cut"]:
            terms = (delivers, kg / KG_PER_UNIT), (features.cut[number], -1 / KG_PER_UNIT)
            yield row(order["need"] / KG_PER_UNIT, *terms)


def _surplus(problem: Problem, features: Features) -> Iterator[Row]:
    for number, order in enumerate(problem.orders):
        if order["ceiling"] < NO_CEILING:
            kg = kg_delivered(problem, features, number)
            yield row(
                -order["ceiling"] / KG_PER_UNIT,
                (features.delivers[:, number], -kg / KG_PER_UNIT),
                (features.cut[number], order["may_cut"] / KG_PER_UNIT),
            )


def _stock(problem: Problem, features: Features) -> Iterator[Row]:
    for orders, depot, stock in stock_users(problem):
        yield row(
            -stock / KG_PER_UNIT,
            (features.loads_at[:, orders, depot], -problem.fits["load"][:, orders] / KG_PER_UNIT),
            (features.cut[orders, depot], problem.orders["may_cut"][orders] / KG_PER_UNIT),
        )


def _trucks_per_customer(problem: Problem, features: Features) -> Iterator[Row]:
    limit = problem.rules["trucks_per_customer"]
    if limit < len(problem.trucks):
        yield from (row(-limit, (trucks, -1)) for trucks in features.serves.T)


def _fewest_trucks(problem: Problem, features: Features) -> Iterator[Row]:
    if problem.trucks["per_pair"].any():
        for trucks, least in zip(features.serves.T, fewest_trucks(problem), strict=True):
            yield row(least, (trucks, 1))


def _pair_limit(problem: Problem, features: Features) -> Iterator[Row]:
    limit = problem.rules["pair_limit"]
    if limit < NO_LIMIT:
        yield row(-limit, (features.serves, -problem.trucks["pair_weight"][:, None]))


def fewest_trucks(problem: Problem) -> Records:
    """For each customer, how many trucks it takes at least, by their hours and capacities."""
    customers = problem.orders["customer"]
    fewest = np.ones(customers.max() + 1, int)
    most_kg = problem.fits["load"] * problem.fits["most_trips"]
    for customer, need, kg in zip(customers, problem.orders["need"], most_kg.T, strict=True):
        trucks = np.searchsorted(np.cumsum(np.sort(kg)[::-1]), need) + 1
        fewest[customer] = max(fewest[customer], trucks)
    return fewest
