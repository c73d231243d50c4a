"""The linear relaxation over the tours found so far, on SCIP's LP solver."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pyscipopt import LP
from scipy import sparse

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.rows import Constraint, matrix, must_be_used
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.tuning import WORK


class Duals(NamedTuple):
    value: float
    trucks: Array  # what a tour of each truck must undercut to help
    rows: Array  # never negative


class Master:
    """Its first rows give each truck one tour at most. Every row has a slack at a high price."""

    def __init__(self, instance: Instance, features: Features, slack_price: float) -> None:
        problem = instance.problem
        self._features, self._slack_price = features, slack_price
        self._trucks = len(problem.trucks)
        self.rows: list[Constraint] = []
        self.weights = sparse.csr_array((0, features.count))
        self._columns = sparse.csr_array((0, features.count))
        self._lp = LP()
        needed = np.where(must_be_used(problem), 1, -self._lp.infinity()).tolist()
        self._lp.addRows([[] for _ in needed], needed, [1.0] * self._trucks)
        self._add_slacks(range(self._trucks))
        self.spared_features = features.spared[problem.orders["part_load"] > 0].ravel()
        self.most_spared = float(problem.fits["load"].max())
        if count := len(self.spared_features):
            chosen = (np.ones(count), (np.arange(count), self.spared_features))
            self._lp.addCols([[]] * count, ubs=[self.most_spared] * count)
            self._note(sparse.csr_array(chosen, (count, features.count)))

    def add_rows(self, rows: Sequence[Constraint]) -> None:
        weights, first = matrix(rows, self._features), self._trucks + len(self.rows)
        entries = entries_of(weights @ self._columns.T)
        self._lp.addRows(entries, [row.least for row in rows], [self._lp.infinity()] * len(rows))
        self.rows += rows
        self.weights = sparse.vstack([self.weights, weights], format="csr")
        self._add_slacks(range(first, first + len(rows)))

    def add_columns(self, columns: Columns) -> None:
        if not columns.size:
            return
        features = self._features.of(columns)
        in_rows = (self.weights @ features.T).T
        entries = entries_of(sparse.hstack([features[:, : self._trucks], in_rows]))
        self._lp.addCols(entries, columns.tours["value"].tolist())
        self._note(features)

    def solve(self, after_new_rows: bool, budget: Budget) -> Duals:
        value = self._lp.solve(dual=after_new_rows)
        rows = self._trucks + len(self.rows)
        per_pivot = WORK.lp_entry * (rows**2 / 4 + self._columns.nnz)
        budget.charge(WORK.lp_round + self._lp.getNIterations() * per_pivot)
        duals = np.array(self._lp.getDual())
        return Duals(value, duals[: self._trucks], np.maximum(0, duals[self._trucks :]))

    def activity(self) -> Array:
        """How much of each feature the relaxed plan has."""
        return self._columns.T @ np.array(self._lp.getPrimal())

    def _add_slacks(self, rows: range) -> None:
        self._lp.addCols([[(row, 1.0)] for row in rows], [self._slack_price] * len(rows))
        self._note(sparse.csr_array((len(rows), self._features.count)))

    def _note(self, features: sparse.csr_array) -> None:
        self._columns = sparse.vstack([self._columns, features], format="csr")


def entries_of(table: sparse.sparray) -> list[list[tuple[int, float]]]:
    rows = sparse.csr_array(table)
    pairs = list(zip(rows.indices.tolist(), rows.data.tolist(), strict=True))
    ends = rows.indptr.tolist()
    return [pairs[ends[row] : ends[row + 1]] for row in range(rows.shape[0])]
