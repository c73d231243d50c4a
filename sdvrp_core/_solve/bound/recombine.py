"""Choose the best set of tours, one for each truck at most, with SCIP: part loads and all."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, Model, quicksum
from scipy import sparse

from sdvrp_core._domain.limits import Measure
from sdvrp_core._solve.bound.columns import Columns
from sdvrp_core._solve.bound.features import Features
from sdvrp_core._solve.bound.master import entries_of
from sdvrp_core._solve.bound.rows import Constraint, matrix, must_be_used
from sdvrp_core._solve.bound.tree import Outcome
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.records import Problem
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.model.problem import NO_CEILING
from sdvrp_core._solve.scip import new_model, optimise
from sdvrp_core._solve.tuning import BRANCHING


def suits_tree(problem: Problem, rules: Sequence[Constraint]) -> bool:
    """Whether the branching kernel can take the day: it knows no part loads, and few rows."""
    limited = (problem.orders["ceiling"] < NO_CEILING) | (
        problem.limits["measure"] == Measure.KG
    ).any()
    part_loads_matter = (problem.orders["part_load"] * limited).any()
    return not part_loads_matter and len(problem.trucks) + len(rules) <= BRANCHING.most_rows


def recombine(
    instance: Instance,
    features: Features,
    rows: Sequence[Constraint],
    columns: Columns,
    cutoff: float,
    budget: Budget,
) -> Outcome:
    model = new_model("recombine")
    tours = [model.addVar(vtype="B", obj=value) for value in columns.tours["value"].tolist()]
    of_tours = features.of(columns)
    by_feature = sparse.csc_array(of_tours)
    spared = _part_loads(model, instance, features, by_feature, tours)
    weights = matrix(rows, features)
    table = sparse.hstack([weights @ of_tours.T, weights[:, list(spared)]])
    variables = [*tours, *spared.values()]
    for row, entries in zip(rows, entries_of(table), strict=True):
        model.addCons(quicksum(weight * variables[n] for n, weight in entries) >= row.least)
    for truck, needed in enumerate(must_be_used(instance.problem).tolist()):
        driven = quicksum(tours[n] for n in np.flatnonzero(columns.tours["truck"] == truck))
        model.addCons(driven == 1 if needed else driven <= 1)
    if tours:
        _branch_on_trips(model, instance, columns, tours)
    if math.isfinite(cutoff):
        model.setObjlimit(cutoff)
    _tune(model)
    status = optimise(model, budget)
    routes = None
    if model.getNSols() and model.getSolObjVal(solution := model.getBestSol()) < cutoff:
        routes = columns.take(np.array([solution[tour] > 0.5 for tour in tours], bool)).routes()
    bound = cutoff if status == "infeasible" else min(cutoff, model.getDualbound())
    model.free()
    return Outcome(routes, bound, status in ("optimal", "infeasible"))


def _branch_on_trips(
    model: Model, instance: Instance, columns: Columns, tours: Sequence[Any]
) -> None:
    """Ruling out one tour barely moves the bound; deciding who carries an order does."""
    tour, order, _ = columns.trips()
    truck = columns.tours["truck"][tour]
    _, group = np.unique(truck * len(instance.problem.orders) + order, return_inverse=True)
    for entries in entries_of(sparse.coo_array((np.ones(len(tour)), (group, tour)))):
        count = model.addVar(vtype="I", ub=max(trips for _, trips in entries))
        model.addCons(quicksum(trips * tours[n] for n, trips in entries) == count)
        model.chgVarBranchPriority(count, 1)


def _tune(model: Model) -> None:
    """The search has supplied a good plan, and the rows are already tight: just branch."""
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    model.setSeparating(SCIP_PARAMSETTING.OFF)
    model.setHeuristics(SCIP_PARAMSETTING.OFF)
    model.setParam("misc/usesymmetry", 0)
    model.setParam("conflict/enable", False)
    model.setParam("numerics/feastol", 1e-7)


def _part_loads(
    model: Model, instance: Instance, features: Features, by_feature: Any, tours: Sequence[Any]
) -> dict[int, Any]:
    """The kg spared, by feature: on one load of an order, which is not emptied."""
    problem = instance.problem
    spared = {}
    for order in np.flatnonzero(problem.orders["part_load"]).tolist():
        choices = []
        for depot, feature in enumerate(features.spared[order].tolist()):
            room = []
            for truck, loads_at in enumerate(features.loads_at[:, order, depot]):
                first, end = by_feature.indptr[loads_at : loads_at + 2]
                if first < end and not problem.depots[depot].preload:
                    chosen = model.addVar(vtype="B")
                    model.addCons(
                        chosen <= quicksum(tours[n] for n in by_feature.indices[first:end])
                    )
                    room.append(int(problem.fits["load"][truck, order] - 1) * chosen)
                    choices.append(chosen)
            spared[feature] = model.addVar()
            model.addCons(spared[feature] <= quicksum(room))
        model.addCons(quicksum(choices) <= 1)
    return spared
