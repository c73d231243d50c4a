"""A lower bound for large days: trips as flows between depots and customers, by kind of truck."""

from collections import defaultdict
from typing import Any

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, quicksum

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.records import FACTORY, Problem, Records
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.scip import new_model, optimise

_MOST_FLOWS = 40_000

Flows = dict[Any, list[Any]]


def flow_bound(instance: Instance, budget: Budget) -> float:
    """Each kind counts with its best capacities and rates, and pools its hours. 0 if unsolved."""
    problem = instance.problem
    kinds = defaultdict(list)
    for number, truck in enumerate(problem.trucks):
        if truck["most_trips"]:
            kinds[truck["profile"], truck["rail"], instance.day.trucks[number].rented].append(
                number
            )
    depots = sum(len(instance.depots) if rail else 1 for _, rail, _ in kinds)
    if 2 * depots * len(problem.orders) > _MOST_FLOWS:
        return 0
    model = new_model("flows")
    model.setPresolve(SCIP_PARAMSETTING.FAST)
    loads: Flows = defaultdict(list)  # by order: (kg at most, trips)
    drawn: Flows = defaultdict(list)  # by stock row
    saved = sum(_add_kind(model, problem, np.array(k), loads, drawn) for k in kinds.values())
    for order, need in enumerate(problem.orders["need"].tolist()):
        model.addCons(quicksum(min(1, kg / need) * trips for kg, trips in loads[order]) >= 1)
        for divisor in {kg for kg, _ in loads[order]}:
            rounded = quicksum(-(-kg // divisor) * trips for kg, trips in loads[order])
            model.addCons(rounded >= -(-need // divisor))
    for row, terms in drawn.items():
        model.addCons(quicksum(terms) <= problem.stock[row] / 1000)
    bound = model.getObjVal() - saved if optimise(model, budget) == "optimal" else 0
    model.free()
    return float(bound) * (1 - 1e-6)


def _add_kind(model: Any, problem: Problem, members: Records, loads: Flows, drawn: Flows) -> float:
    """Returns the most that this kind's preloads could save."""
    trucks, fits = problem.trucks[members], problem.fits["load"][members]
    legs = problem.legs[trucks[0]["profile"]]
    per_minute, per_km = trucks["per_minute"].min(), trucks["per_km"].min()
    depots = range(legs.shape[1] if trucks[0]["rail"] else 1)
    arrivals: Flows = defaultdict(list)  # less departures, by depot
    minutes, from_factory = [], []

    def flow(duration: int, km: float) -> Any:
        trips = model.addVar(obj=per_minute * duration + per_km * km)
        minutes.append(int(duration) * trips)
        return trips

    for order in np.flatnonzero(fits.any(axis=0)).tolist():
        allowed, at_site = fits[fits[:, order] > 0, order], []
        for depot in depots:
            leg = legs[order, depot]
            back = flow(leg["back"], leg["km_back"])
            arrivals[depot].append(back)
            at_site.append(-back)
            if not leg["usable"]:
                continue
            out = flow(leg["loading"] + leg["out"] + leg["unloading"], leg["km_out"])
            arrivals[depot].append(-out)
            at_site.append(out)
            loads[order].append((int(allowed.max()), out))
            if depot == FACTORY:
                from_factory.append(out)
            elif not problem.orders["may_cut"][order]:
                drawn[problem.orders["stock_row"][order] + depot].append(allowed.min() / 1000 * out)
        model.addCons(quicksum(at_site) == 0)
    for terms in arrivals.values():
        model.addCons(quicksum(terms) == 0)
    unpaid = int(legs["loading"][:, FACTORY].max()) * trucks["preloaded"]
    hours = trucks["deadline"] - trucks["ready"] + unpaid
    model.addCons(quicksum(minutes) <= int(np.maximum(0, hours).sum()))
    # Every tour starts at the factory.
    model.addCons(quicksum(minutes) <= int(hours.max()) * quicksum(from_factory))
    return float(per_minute * unpaid.sum())
