"""A tour as a sparse vector of features, so that a constraint is a vector of their weights."""

import numpy as np
from scipy import sparse

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance


class Features:
    """Each attribute maps what a tour does to the number of that feature."""

    def __init__(self, instance: Instance) -> None:
        problem = self._problem = instance.problem
        trucks, orders = len(problem.trucks), len(problem.orders)
        depots = len(problem.depots)
        self.count = 0
        self.used = self._block(trucks)
        self.serves = self._block(trucks, len(instance.numbers.customers))
        # The truck makes exactly so many trips for the order.
        self.delivers = self._block(trucks, orders, int(problem.fits["most_trips"].max()) + 1)
        self.loads_at = self._block(trucks, orders, depots)
        # Not of a tour: the kg that the order's part load at the depot is short of a full one.
        self.spared = self._block(orders, depots)

    def _block(self, *shape: int) -> Array:
        first, self.count = self.count, self.count + int(np.prod(shape))
        return np.arange(first, self.count, dtype=np.int32).reshape(shape)

    def of(self, columns: Columns) -> sparse.csr_array:
        """One row for each tour."""
        tour, order, depot = columns.trips()
        truck, width = columns.tours["truck"], len(self._problem.orders)
        keys, trips = np.unique(tour * width + order, return_counts=True)
        by_order, orders = np.divmod(keys, width)
        keys = np.unique(tour * width + self._problem.orders["customer"][order])
        by_customer, customers = np.divmod(keys, width)
        rows = np.concatenate([np.arange(len(truck)), tour, by_order, by_customer])
        features = np.concatenate(
            [
                self.used[truck],
                self.loads_at[truck[tour], order, depot],
                self.delivers[truck[by_order], orders, trips],
                self.serves[truck[by_customer], customers],
            ]
        )
        return sparse.csr_array((np.ones(len(rows)), (rows, features)), (len(truck), self.count))
