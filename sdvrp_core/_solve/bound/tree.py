"""Choose the best set of listed tours, one for each truck at most, by the branching kernel."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.rows import Constraint, matrix, must_be_used
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.proving.branching import Branch, Quest, Tree, branch_and_bound
from sdvrp_core._solve.kernels.proving.simplex import Line, Node, Tours
from sdvrp_core._solve.kernels.records import NONE, Array, Problem, packed, zeros
from sdvrp_core._solve.model.instance import Routes
from sdvrp_core._solve.tuning import BRANCHING, WORK


class Outcome(NamedTuple):
    routes: Routes | None  # a plan up to the cutoff
    bound: float  # on plans made of these columns alone; the cutoff at most
    finished: bool


class TourTree:
    def __init__(
        self, problem: Problem, features: Features, rows: Sequence[Constraint], columns: Columns
    ) -> None:
        self._columns, self._trucks = columns, len(problem.trucks)
        of_tours = features.of(columns)
        table = sparse.hstack([of_tours[:, features.used], of_tours @ matrix(rows, features).T])
        self._table = sparse.csr_array(table)
        self._least = np.concatenate([must_be_used(problem), [row.least for row in rows]])
        self._traits, trucks = _traits(problem, columns)
        self._branches = zeros(Branch, self._trucks + len(trucks))
        self._branches["truck"] = np.concatenate([np.arange(self._trucks), trucks])

    def search(
        self, cutoff: float, step: float, budget: Budget, floor: float = 0, surcharges: Any = None
    ) -> Outcome:
        """A plan costs at least the `floor` and its tours' `surcharges`, where those are known."""
        table, columns = self._table, self._columns
        surcharges = np.zeros(columns.size) if surcharges is None else surcharges
        alive = np.flatnonzero(surcharges <= cutoff - floor + BRANCHING.tolerance)
        tours = Tours(
            costs=np.array(columns.tours["value"]),
            trucks=columns.tours["truck"].astype(np.uint32),
            starts=table.indptr.astype(np.uint32),
            rows=table.indices.astype(np.uint32),
            weights=table.data.astype(float),
            alive=alive.astype(np.uint32),
            reduced=surcharges[alive],
            support=np.zeros(len(self._least), np.uint32),
        )
        tree = self._planted(cutoff, step)
        tree.nodes[0].alive, tree.nodes[0].objective, quest = len(alive), floor, tree.quest
        budget.charge(BRANCHING.seconds_per_tour * columns.size)
        while True:
            quest.work = BRANCHING.ns_per_call
            branch_and_bound(tours, tree)
            budget.charge(WORK.tree_unit * (BRANCHING.ns_per_call - quest.work))
            if quest.depth == NONE or budget.spent:
                break
        found = math.isfinite(quest.found)
        routes = columns.take(tree.chosen[tree.chosen != NONE]).routes() if found else None
        finished = bool(quest.depth == NONE and quest.sound)
        bound = quest.found if found else cutoff
        return Outcome(routes, bound if finished else -math.inf, finished)

    def _planted(self, cutoff: float, step: float) -> Tree:
        """Above the root lies the basis in which every row is free."""
        size, depth = len(self._least), BRANCHING.most_depth
        lines, inverses = zeros(Line, depth, size), np.zeros((depth, size, size))
        lines["least"][0] = lines["low"][0] = self._least
        lines["most"][0] = lines["high"][0] = np.where(np.arange(size) < self._trucks, 1, np.inf)
        lines["basic"][0], lines["norm"][0] = self._columns.size + np.arange(size), 1
        inverses[0] = -np.eye(size)
        quest = Quest(
            cutoff=cutoff,
            step=step,
            reliable=BRANCHING.reliable,
            most_trials=BRANCHING.most_trials,
            trial_pivots=BRANCHING.trial_pivots,
            trial_tours=BRANCHING.trial_tours,
            core_tours=BRANCHING.core_tours,
        )
        return Tree(
            quest=packed(Quest, [quest])[0],
            nodes=zeros(Node, depth),
            lines=lines,
            inverses=inverses,
            branches=self._branches,
            trait_starts=self._traits.indptr.astype(np.int64),
            traits=self._traits.indices.astype(np.int64) + self._trucks,
            open=np.zeros(len(self._branches), np.int64),
            chosen=np.zeros(self._trucks, np.int64),
        )


def _traits(problem: Problem, columns: Columns) -> tuple[sparse.csr_array, Array]:
    """Which tour has which trait, and each trait's truck.

    A tour serves a customer, makes an nth trip for an order, or an nth for it from a depot.
    """
    tour, order, depot = columns.trips()
    orders, depots, longest = len(problem.orders), len(problem.depots), columns.stops.shape[1]
    with_choice = problem.trucks["only_depot"][columns.tours["truck"][tour]] == NONE
    tours = np.concatenate([tour, tour, tour[with_choice]])
    by_depot = (2 + depot[with_choice]) * orders + order[with_choice]
    subjects = np.concatenate([problem.orders["customer"][order], orders + order, by_depot])
    width = (2 + depots) * orders
    keys = np.sort(tours * width + subjects)
    nth = np.arange(len(keys)) - np.searchsorted(keys, keys)
    tours, subjects = np.divmod(keys, width)
    kept = (subjects >= orders) | (nth == 0)
    names = ((columns.tours["truck"][tours] * width + subjects) * longest + nth)[kept]
    names, trait = np.unique(names, return_inverse=True)
    has = sparse.csr_array((np.ones(len(trait)), (tours[kept], trait)), (columns.size, len(names)))
    return has, names // (width * longest)
