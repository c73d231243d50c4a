"""Prepare and run the pricing kernel for each truck."""

from typing import Any

import numpy as np

from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.proving.pricing import Arc, Level, Prices, Request, Seen, Walk, price
from sdvrp_core._solve.kernels.records import Array, Pool, Stop, Tour, packed, zeros
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.state import clock_work
from sdvrp_core._solve.tuning import PROVING, WORK


class Pricer:
    def __init__(self, instance: Instance, features: Features) -> None:
        self._instance, self._features = instance, features
        problem = instance.problem
        self.trucks = np.flatnonzero(problem.trucks["most_trips"] > 0).tolist()
        self._arcs = {truck: self._arcs_of(truck) for truck in self.trucks}
        depots, longest = len(problem.depots), instance.longest_tour
        hours = problem.trucks["longest"]
        self._walk = Walk(
            arcs=zeros(Arc, 0),  # these three are each truck's own
            first_arc=np.zeros(0),
            regret=np.zeros(0),
            useful=np.zeros(len(problem.orders) * depots**2, np.int64),
            cheapest=np.zeros((depots, depots)),
            to_finish=np.zeros((max(0, hours.max()) + 1, depots)),
            levels=zeros(Level, longest + 1),
            seen=zeros(Seen, PROVING.remembered_tours),
            trips=np.zeros(len(problem.orders), np.int64),
            depot_uses=np.zeros(depots, np.int64),
            tour=zeros(Tour, 1)[0],
            stops=zeros(Stop, longest + 1),
        )

    def run(
        self, request: Request, prices: Array, pool: Pool, budget: Budget
    ) -> tuple[float, bool]:
        """`prices` is by feature; that of using the truck at all is left to the caller."""
        truck, features = request.truck, self._features
        own = Prices(
            prices[features.delivers[truck]],
            prices[features.loads_at[truck]],
            prices[features.serves[truck]],
        )
        arcs, first_arc = self._arcs[truck]
        per_trip, regret = self._at_best(truck, own)
        arcs["reduced_cost"] = (
            arcs["charge"] + per_trip[arcs["order"]] + own.trips[arcs["order"], arcs["depot"]]
        )
        walk = self._walk._replace(arcs=arcs, first_arc=first_arc, regret=regret)
        problem, record = self._instance.problem, packed(Request, [request])[0]
        result = price(problem, record, own, walk, pool)
        steps = request.most_steps - record.most_steps
        budget.charge(WORK.pricing_call + WORK.arc * (len(arcs) + steps) + clock_work(problem))
        return result

    def _at_best(self, truck: int, prices: Prices) -> tuple[Array, Array]:
        """The least that one trip for each order can cost, and what more it surely does."""
        problem = self._instance.problem
        most, customer = problem.fits["most_trips"][truck], problem.orders["customer"]
        trips = np.arange(prices.orders.shape[1])
        # A pair is paid once, however many of the customer's orders the truck carries. So each
        # order bears a share: the least possible of a charge, and the whole of a credit.
        pair = (prices.customers + problem.trucks["per_pair"][truck])[customer]
        orders_there = np.bincount(customer, most > 0)[customer]
        share = np.where(pair > 0, pair / np.maximum(1, orders_there), pair)
        total = np.where(trips <= most[:, None], prices.orders + share[:, None], np.inf)
        per_trip = np.where(most > 0, (total[:, 1:] / trips[1:]).min(axis=1, initial=np.inf), 0)
        beyond = total - per_trip[:, None] * trips
        regret = np.minimum.accumulate(beyond[:, ::-1], axis=1)[:, ::-1]
        regret[:, 0] = 0
        return per_trip, np.ascontiguousarray(regret)

    def _arcs_of(self, number: int) -> tuple[Any, Array]:
        problem = self._instance.problem
        truck, access = problem.trucks[number], problem.access[number, :]
        legs, depots = problem.legs[truck.profile, :], len(problem.depots)
        wanted = (problem.fits["most_trips"][number] > 0)[:, None]
        later = wanted & (legs["usable"] * access["may_load"] > 0)
        first = wanted & (legs["usable"] * access["may_start"] > 0)
        reached = later.any(axis=0) | (np.arange(depots) == truck.home)
        is_first, order, depot, onward = np.nonzero(np.stack([later, first])[..., None] & reached)
        leg, back, approach = legs[order, depot], legs[order, onward], access[depot]
        arcs = zeros(Arc, len(order))
        arcs["order"], arcs["depot"], arcs["onward"] = order, depot, onward
        arcs["origin"] = np.where(is_first, depots, depot)
        arcs["out_minutes"] = is_first * approach["minutes"] + leg["loading"] + leg["out"]
        arcs["minutes"] = arcs["out_minutes"] + leg["unloading"] + back["back"]
        km = is_first * approach["km"] + leg["km_out"] + back["km_back"]
        arcs["charge"] = truck.per_minute * arcs["minutes"] + truck.per_km * km
        arcs = arcs[np.lexsort((arcs["minutes"], arcs["origin"]))]
        return arcs, np.searchsorted(arcs["origin"], np.arange(depots + 2))
