"""A set of tours, each of which may become part of a plan."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sdvrp_core._solve.kernels.records import NONE, Array, Pool, Problem
from sdvrp_core._solve.model.instance import Routes
from sdvrp_core._solve.search.state import route_at


class Columns(NamedTuple):
    tours: Any  # as in a Pool
    stops: Any
    keys: Array
    merits: Array

    @classmethod
    def of(cls, pool: Pool, problem: Problem) -> "Columns":
        """The pool's tours, less those with more trips for an order than any best plan needs."""
        slots = np.flatnonzero(pool.keys)
        tours, stops = pool.tours[slots], pool.stops[slots]
        useful = np.ones(len(slots), bool)
        inside = np.arange(stops.shape[1]) < tours["length"][:, None]
        orders = np.where(inside, stops["order"], -1)
        for place in range(int(tours["length"].max(initial=0))):
            trips = (orders == orders[:, [place]]).sum(axis=1)
            most = problem.fits["most_trips"][tours["truck"], orders[:, place]]
            useful &= ~inside[:, place] | (trips <= most)
        every = cls(tours, stops, pool.keys[slots], pool.merits[slots])
        return every if useful.all() else every.take(useful)

    @classmethod
    def joined(cls, sets: Sequence["Columns"]) -> "Columns":
        """Of tours with the same trips, the cheapest stays."""
        both = cls(*(np.concatenate(parts) for parts in zip(*sets, strict=True)))
        by_cost = np.lexsort((both.tours["tie"], both.tours["value"]))
        _, first = np.unique(both.keys[by_cost], return_index=True)
        return both.take(np.sort(by_cost[first]))

    @property
    def size(self) -> int:
        return len(self.keys)

    def trips(self) -> tuple[Array, Array, Array]:
        """Every trip's tour, order and depot."""
        tour, place = np.nonzero(np.arange(self.stops.shape[1]) < self.tours["length"][:, None])
        return tour, self.stops["order"][tour, place], self.stops["depot"][tour, place]

    def take(self, which: Array) -> "Columns":
        return Columns(*(part[which] for part in self))

    def best(self, count: int) -> "Columns":
        return self.take(np.argsort(self.merits, kind="stable")[:count])

    def routes(self) -> Routes:
        """Without times, which belonged to other plans."""
        trucks = self.tours["truck"].tolist()
        routes = {truck: route_at(self.tours, self.stops, n) for n, truck in enumerate(trucks)}
        return {k: tuple((*trip[:2], NONE, NONE) for trip in route) for k, route in routes.items()}
