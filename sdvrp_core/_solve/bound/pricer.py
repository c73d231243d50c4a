"""Prepare and run the pricing kernel for each truck."""

import numpy as np

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.kernels import records
from sdvrp_core._solve.kernels.pricing import price
from sdvrp_core._solve.kernels.records import FACTORY, Pool, Records
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.search.annealing import new_pool


class Pricer:
    def __init__(self, instance: Instance, features: Features) -> None:
        self._instance, self._features = instance, features
        problem = instance.problem
        self.trucks = np.flatnonzero(problem.trucks["most_trips"] > 0).tolist()
        self._arcs = {truck: self._arcs_of(truck) for truck in self.trucks}
        depots, longest = len(instance.depots), instance.longest_tour
        hours = problem.trucks["deadline"] - problem.trucks["ready"]
        self._walk = records.Walk(
            arcs=None,
            first_arc=None,
            useful=np.zeros(len(problem.orders) * depots**2, np.int64),
            cheapest=np.zeros((depots, depots)),
            to_finish=np.zeros((max(0, hours.max()) + 1, depots)),
            regret=None,
            levels=np.zeros(longest + 1, records.LEVEL),
            seen=np.zeros(2**18, records.SEEN),
            trips=np.zeros(len(problem.orders), np.int64),
            depot_uses=np.zeros(depots, np.int64),
            tour=np.zeros(1, records.TOUR),
            stops=np.zeros(longest + 1, records.STOP),
        )

    def new_pool(self, slots: int) -> Pool:
        return new_pool(self._instance, slots)

    def columns(self, pool: Pool) -> Columns:
        return Columns.of(pool, self._instance.problem)

    def run(
        self, truck: int, prices: Records, pool: Pool, threshold: float, list_all: bool, steps: int
    ) -> tuple[float, bool]:
        """`prices` is by feature; that of using the truck at all is left to the caller."""
        problem, features = self._instance.problem, self._features
        own = records.Prices(
            prices[features.delivers[truck]],
            prices[features.loads_at[truck]],
            prices[features.serves[truck]],
        )
        arcs, first_arc = self._arcs[truck]
        per_trip, regret = self._at_best(truck, own)
        arcs["cost"] = (
            arcs["charge"] + per_trip[arcs["order"]] + own.trips[arcs["order"], arcs["depot"]]
        )
        walk = self._walk._replace(arcs=arcs, first_arc=first_arc, regret=regret)
        return price(problem, truck, own, walk, pool, threshold, list_all, steps)

    def _at_best(self, truck: int, prices: records.Prices) -> tuple[Records, Records]:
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
        total[:, 0] = 0
        per_trip = np.where(most > 0, (total[:, 1:] / trips[1:]).min(axis=1, initial=np.inf), 0)
        beyond = total - per_trip[:, None] * trips
        regret = np.minimum.accumulate(beyond[:, ::-1], axis=1)[:, ::-1]
        regret[:, 0] = 0
        return per_trip, np.ascontiguousarray(regret)

    def _arcs_of(self, number: int) -> tuple[Records, Records]:
        problem = self._instance.problem
        truck = problem.trucks[number]
        legs = problem.legs[truck["profile"]]
        allowed = (legs["usable"] > 0) & (problem.fits["most_trips"][number] > 0)[:, None]
        allowed[:, FACTORY + 1 :] &= bool(truck["rail"])
        order, depot, onward = np.nonzero(allowed[:, :, None] & allowed.any(axis=0))
        leg, back = legs[order, depot], legs[order, onward]
        arcs = np.zeros(len(order), records.ARC)
        arcs["order"], arcs["depot"], arcs["onward"] = order, depot, onward
        arcs["out_minutes"] = leg["loading"] + leg["out"]
        arcs["minutes"] = arcs["out_minutes"] + leg["unloading"] + back["back"]
        km = leg["km_out"] + back["km_back"]
        arcs["charge"] = truck["per_minute"] * arcs["minutes"] + truck["per_km"] * km
        arcs = arcs[np.lexsort((arcs["minutes"], depot))]
        return arcs, np.searchsorted(arcs["depot"], np.arange(legs.shape[1] + 1))
