"""A lower bound for large days: trips as flows between depots and customers, by kind of truck."""

from collections import defaultdict
from typing import Any

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, quicksum

from sdvrp_core._domain.limits import Measure
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.records import Problem
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.scip import new_model, optimise
from sdvrp_core._solve.tuning import LARGE_DAY

Flows = dict[Any, list[Any]]


def flow_bound(instance: Instance, budget: Budget) -> float:
    """Each kind counts with its best capacities and rates, and pools its hours. 0 if unsolved."""
    problem = instance.problem
    kinds: Flows = defaultdict(list)
    for number, truck in enumerate(problem.trucks[:]):
        if truck.most_trips:
            places = tuple(np.flatnonzero(problem.access["may_load"][number]))
            kinds[places, truck.home, truck.profile, instance.day.trucks[number].rented] += [number]
    depots = sum(len(places) for places, *_ in kinds)
    if 2 * depots * len(problem.orders) > LARGE_DAY.most_flows:
        return 0
    model = new_model("flows")
    model.setPresolve(SCIP_PARAMSETTING.FAST)
    loads: Flows = defaultdict(list)  # by order: (kg at most, trips)
    drawn: Flows = defaultdict(list)  # by limit
    for members in kinds.values():
        _add_kind(model, problem, members, loads, drawn)
    for order, need in enumerate(problem.orders["need"].tolist()):
        model.addCons(quicksum(min(1, kg / need) * trips for kg, trips in loads[order]) >= 1)
        for divisor in {kg for kg, _ in loads[order]}:
            rounded = quicksum(-(-kg // divisor) * trips for kg, trips in loads[order])
            model.addCons(rounded >= -(-need // divisor))
    for limit, terms in drawn.items():
        model.addCons(quicksum(terms) <= problem.limits[limit].most / 1000)
    bound = model.getObjVal() if optimise(model, budget) == "optimal" else 0
    model.free()
    return float(bound) * (1 - 1e-6)


def _add_kind(model: Any, problem: Problem, members: list[int], loads: Flows, drawn: Flows) -> None:
    trucks, fits, access = problem.trucks[members], problem.fits[members], problem.access[members]
    legs, home = problem.legs[trucks[0].profile, :], int(trucks[0].home)
    per_minute, per_km = trucks["per_minute"].min(), trucks["per_km"].min()
    depots = np.flatnonzero(access["may_load"][0]).tolist()
    weighed = np.flatnonzero(problem.limits["measure"] == Measure.KG)
    balance: Flows = defaultdict(list)  # arrivals less departures, by depot or (order,)
    departures: Flows = defaultdict(list)  # loaded, by depot
    starts = np.flatnonzero(access["may_start"].any(axis=0)).tolist()
    minutes, tours = [], []

    def flow(origin: object, destination: object, duration: int, km: float) -> Any:
        trips = model.addVar(obj=per_minute * duration + per_km * km)
        minutes.append(int(duration) * trips)
        balance[origin].append(-trips)
        balance[destination].append(trips)
        return trips

    for order in np.flatnonzero(fits["load"].any(axis=0)).tolist():
        kg, site = fits["load"][fits["load"][:, order] > 0, order], (order,)
        for depot in dict.fromkeys([*depots, *starts, home]):
            leg = legs[order, depot]
            if depot == home or depot in depots:
                flow(site, depot, leg.back, leg.km_back)
            leads = fits["may_lead"][:, order] @ access["may_start"][:, depot]
            if leg.usable and (depot in depots or leads):
                out = flow(depot, site, leg.loading + leg.out + leg.unloading, leg.km_out)
                departures[depot].append(out)
                loads[order].append((int(kg.max()), out))
                if not problem.orders[order].part_load:
                    for limit in np.intersect1d(problem.limits_of[order, depot], weighed):
                        drawn[limit].append(kg.min() / 1000 * out)
    for depot in starts:
        tours.append(
            flow(home, depot, access["minutes"][:, depot].max(), access["km"][:, depot].max())
        )
        model.addCons(tours[-1] <= quicksum(departures[depot]))
        model.addCons(tours[-1] <= int(access["may_start"][:, depot].sum()))
    for terms in balance.values():
        model.addCons(quicksum(terms) == 0)
    hours = trucks["longest"]
    model.addCons(quicksum(minutes) <= int(np.maximum(0, hours).sum()))
    model.addCons(quicksum(minutes) <= int(hours.max()) * quicksum(tours))
