"""The study's method as printed, on SCIP: no starts, cuts, tie-breaks or feedback.

Three mends let it run at all: Nr is a constraint, (9) holds for trucks without rail gear, and
stage 1 uses a rail depot only where a rail truck could serve the order. Exact orders are free of
(21). The programs of stages 1 and 3 are the product's own.
"""

import math
import time
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pyscipopt import quicksum

from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import truck_weights
from sdvrp_core._domain.plan import Plan, Stage
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.fleet import truck_limit
from sdvrp_core._solve.scip import new_model, optimise
from sdvrp_core._solve.three_stage.stage1_depots import DepotProblem, allocate_depots
from sdvrp_core._solve.three_stage.stage3_model import SequenceProblem, solve_circuit
from sdvrp_core._solve.three_stage.terms import Terms


def solve_as_printed(day: Day, objective: Objective, budget: Budget) -> Plan | None:
    """The plan may break rules, most often a truck's hours."""
    terms = Terms(day, objective)
    depot_of = allocate_depots(DepotProblem(terms), budget).depot_of
    if (answer := _assign_trips(terms, depot_of, budget)) is None:
        return None
    trips, stage = answer
    tours, by_minutes = {}, Terms(day, "duration")
    for truck, stops in trips.items():
        problem = SequenceProblem(by_minutes, truck, tuple(stops))
        sequence, _ = solve_circuit(problem, Budget())  # stage 3 comes on top of the time limit
        tours[truck] = problem.driven(sequence or problem.stops)
    return replace(build_plan(day, objective, "three-stage", tours), stages=(stage,))


def _hours(day: Day, truck: str) -> float:
    shift, rail = day.shifts[truck], day.truck_by_name[truck].rail
    return shift.longest * (day.settings.rail_time_share if rail else 1)


def _assign_trips(
    terms: Terms, depot_of: Mapping[str, str], budget: Budget
) -> tuple[dict[str, list[Stop]], Stage] | None:
    day, objective = terms.day, terms.objective
    began, settings, weights = time.monotonic(), day.settings, truck_weights(day)
    model, by_pairs = new_model("stage 2"), objective == "trucks"
    model.setParam("limits/memory", 8000)
    u, used, factory = {}, [], terms.factory
    trips, carried, visitors = defaultdict(list), defaultdict(list), defaultdict(list)
    for truck in day.trucks:
        k, preload = truck.truck, day.shifts[truck.truck].preload
        w, x, minutes, preloads = model.addVar(vtype="B"), {}, [], []
        z: dict[str, Any] = {}
        used.append(w)
        for order in day.orders:
            i, h, j = order.order, order.customer, depot_of[order.order]
            if not day.may_serve(truck, order) or not (truck.rail or j == factory):  # (10)
                continue
            c = day.round_trip_min(truck, order, j)
            u[k, i] = model.addVar(vtype="I", obj=0 if by_pairs else weights[k] * c)  # (4)
            y = model.addVar(vtype="B")
            if h not in x:
                x[h] = model.addVar(vtype="B", obj=weights[k] if by_pairs else 0)  # (20)
                visitors[h].append(x[h])
            model.addCons(u[k, i] >= y)  # (11)
            model.addCons(u[k, i] <= math.ceil(order.quantity_kg / truck.capacity_kg) * y)  # (12)
            if truck.first_order == i:
                model.addCons(u[k, i] >= 1)  # (15)
            if j != factory:
                z[j] = z[j] if j in z else model.addVar(vtype="B")
                model.addCons(z[j] >= y)  # (16)
            model.addCons(w >= y)  # (18)
            model.addCons(x[h] >= y)  # (22)
            minutes.append(c * u[k, i])
            preloads += [y] * (order.product == preload)  # (13)
            trips[i].append(u[k, i])
            carried[i].append(truck.capacity_kg * u[k, i])
        model.addCons(quicksum(minutes) <= max(0, _hours(day, k)))  # (8), (9)
        model.addCons(quicksum(preloads) >= int(preload is not None))  # (14)
        model.addCons(quicksum(z.values()) <= settings.max_rail_depots_per_truck)  # (17)
    model.addCons(quicksum(used) <= (truck_limit(day, objective) or len(used)))  # (19)
    for order in day.orders:
        kg = quicksum(carried[order.order])
        if order.exact:
            model.addCons(quicksum(trips[order.order]) == 1)  # (5), (6)
            continue
        model.addCons(kg >= order.quantity_kg - settings.max_remainder_kg)  # (7)
        if (surplus := settings.surplus_limit(objective)) is not None:
            model.addCons(kg <= order.quantity_kg + surplus)  # (21)
    for xs in visitors.values():
        model.addCons(quicksum(xs) <= (settings.customer_truck_limit(objective) or len(xs)))

    status = optimise(model, budget)
    if not model.getNSols():
        return None
    stops: dict[str, list[Stop]] = defaultdict(list)
    for (k, i), count in u.items():
        stops[k] += [Stop(i, depot_of[i])] * round(model.getVal(count))
    stage = Stage(
        stage=2,
        name="Trips to trucks",
        status="optimal" if status == "optimal" else "feasible",
        value=model.getObjVal(),
        bound=max(0, model.getDualbound()),
        seconds=time.monotonic() - began,
    )
    return {truck: made for truck, made in stops.items() if made}, stage
