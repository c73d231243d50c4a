"""A day in one mode of solving: its records, and the way back to names."""

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from sdvrp_core._domain.build import build_plan, declare_shortfalls
from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.limits import Measure, shared_limits
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.trip import Stop, Times, Tours, Trip
from sdvrp_core._solve.kernels.records import NONE, Array, Problem
from sdvrp_core._solve.model.problem import Numbering, build_problem, with_limits
from sdvrp_core._solve.tuning import WORK, WORTH

Route = tuple[tuple[int, int, int, int], ...]  # as a `records.Stop` begins: its times may be NONE
Routes = Mapping[int, Route]  # by truck


class StageTwo(NamedTuple):
    """The study's second stage: each order has its depot, and trips count as round trips."""

    allocation: Mapping[str, str]
    time_share: float  # of a rail truck's hours


@dataclass(frozen=True, kw_only=True)
class Mode:
    """What is sought, where that is not simply the day's best whole plan."""

    truck_limit: int | None = None
    pair_limit: float = math.inf
    pair_min: float = 0  # what each pair costs on top of the objective
    settled_kg: Sequence[int] | None = None  # by order: what will do, if that is less than it needs
    short_prices: Sequence[float] | None = None  # by order: it may stay short, at minutes a kg
    idle_allowed: int = 0  # trucks that must run, yet may stay at home
    value_share: float = 1  # how much the objective counts beside the penalties
    any_plan: bool = False  # tours cost nothing and no truck must run
    stage_two: StageTwo | None = None
    tours_fixed: bool = False  # trucks keep their trips: only times and sequences are sought
    rail_stops: frozenset[Stop] | None = None  # the only ones that may load at a rail depot


class Instance:
    """Another mode is another instance. They share most arrays, read-only but for scratch."""

    def __init__(self, day: Day, objective: Objective, mode: Mode) -> None:
        self.day, self.objective, self.numbers = day, objective, Numbering(day)
        self._plain = plain = build_problem(day, objective, self.numbers)
        self.longest_tour = len(plain.visits) // 2
        # The work that a search needs, against that of a usual day.
        trips = np.ceil(plain.orders["need"] / max(1, plain.fits["load"].max())).sum()
        self.size = max(WORK.least_size, float(trips) / WORK.usual_trips)
        # Single trips are no steps towards an order that must come whole, or without a pause.
        self.has_longest_gaps = bool((plain.orders["max_gap"] < NEVER).any())
        self.by_orders = day.settings.whole_orders or self.has_longest_gaps
        self._share_limits(mode.truck_limit)
        self.mode, self.problem = mode, self._problem_in(mode)

    def in_mode(self, **changes: Any) -> "Instance":
        other = copy.copy(self)
        other.mode = replace(self.mode, **changes)
        if other.mode.truck_limit != self.mode.truck_limit:
            other._share_limits(other.mode.truck_limit)
        other.problem = other._problem_in(other.mode)
        return other

    def settling_for(self, routes: Routes, but: Array | Sequence[int] = ()) -> "Instance":
        """Short orders need no more than the routes give them, except for those in `but`."""
        problem = self._plain
        settled = np.zeros(len(problem.orders), int)
        for truck, route in routes.items():
            for order, *_ in route:
                settled[order] += problem.fits[truck][order].load
        settled[list(but)] = problem.orders["need"][list(but)]
        return self.in_mode(settled_kg=settled)

    def plan(self, routes: Routes, method: Method = "joint") -> Plan:
        """The plan that drives these routes, with its shortfalls declared. It may break rules."""
        day, sources = self.day, list(self.numbers.sources)
        named = {day.trucks[truck].truck: route for truck, route in routes.items()}
        tours = {
            name: [
                Stop(day.orders[order].order, sources[depot].depot) for order, depot, *_ in route
            ]
            for name, route in named.items()
        }
        times = {name: [Times(*trip[2:]) for trip in route] for name, route in named.items()}
        timed = all(NONE not in each for tour in times.values() for each in tour)
        # Without queues the search keeps no times, and any that its stops carry are stale.
        given = times if timed and self.problem.rules.queues else None
        plan = declare_shortfalls(build_plan(day, self.objective, method, tours, given))
        return replace(plan, truck_limit=self.mode.truck_limit)

    def routes(self, plan: Plan | Tours | None) -> Routes:
        """With the plan's times, if it is one."""
        numbers = self.numbers
        tours: Mapping[str, Sequence[Trip | Stop]]
        tours = plan.tours if isinstance(plan, Plan) else plan or {}

        def numbered(truck: str, position: int, trip: Trip | Stop) -> tuple[int, int, int, int]:
            times = (trip.load_at, trip.unload_at) if isinstance(trip, Trip) else (NONE, NONE)
            return numbers.orders[trip.order], numbers.source(truck, position, trip.depot), *times

        return {
            number: tuple(numbered(name, n + 1, trip) for n, trip in enumerate(tours[name]))
            for number, name in enumerate(self.day.truck_by_name)
            if tours.get(name)
        }

    def _share_limits(self, truck_limit: int | None) -> None:
        self.limits = [
            limit
            for limit in shared_limits(self.day, self.objective, truck_limit)
            if limit.measure == Measure.KG
            or (limit.measure == Measure.TRUCKS and limit.most < len(self.day.trucks))
        ]
        self._plain = with_limits(self._plain, self.day, self.numbers, self.limits)

    def _problem_in(self, mode: Mode) -> Problem:
        plain = self._plain
        rules, trucks, orders = copy.deepcopy((plain.rules, plain.trucks, plain.orders))
        depots = copy.copy(plain.depots)
        rules.pair_limit, rules.idle_allowed = mode.pair_limit, mode.idle_allowed
        all_may_idle = mode.idle_allowed >= len(trucks)
        rules.idle_size = WORTH.allowed_idle_size if all_may_idle else WORTH.idle_size
        rules.tours_fixed = mode.tours_fixed
        trucks["per_pair"] += mode.pair_min / rules.scale
        rules.scale *= mode.value_share
        if mode.settled_kg is not None:
            orders["need"] = np.minimum(orders["need"], mode.settled_kg)
        if mode.short_prices is not None:
            orders["short_price"] = mode.short_prices
            rules.tie_price *= mode.value_share
        if mode.any_plan:
            rules.change_price = 0
            for free in ("per_minute", "per_pair", "per_km", "fixed", "must_run"):
                trucks[free] = 0
            # A proof that there is no plan counts the minutes at every bay.
            depots["unrestricted"] &= [
                self.day.bays(name) is None for name, _ in self.numbers.sources
            ]
        problem = plain._replace(rules=rules, trucks=trucks, orders=orders, depots=depots)
        if mode.rail_stops is not None:
            problem = problem._replace(legs=copy.copy(problem.legs))
            for depot in self.day.rail_depots:
                kept = [Stop(order.order, depot) in mode.rail_stops for order in self.day.orders]
                problem.legs["usable"][:, :, self.numbers.depot(depot)] &= np.array(kept)
        if mode.stage_two:
            problem = self._narrowed(problem, mode.stage_two)
        for name, table in problem._asdict().items():
            if isinstance(table, np.ndarray) and name not in ("visits", "free"):
                table.flags.writeable = False
        return problem

    def _narrowed(self, problem: Problem, stage: StageTwo) -> Problem:
        trucks, fits, legs = problem.trucks, copy.copy(problem.fits), copy.copy(problem.legs)
        empty = np.array([shift.preload is None for shift in self.day.shifts.values()])
        empty &= trucks["leading"] == 0
        for number, order in enumerate(self.day.orders):
            depot = self.numbers.depot(stage.allocation[order.order])
            legs["usable"][:, number] &= np.arange(len(problem.depots)) == depot
            if not self.day.supplies(self.day.factories[0], order.product):
                fits["may_lead"][empty, number] = False
            leg = legs[trucks["profile"], number, depot]
            parts = (leg[part] for part in ("loading", "out", "unloading", "back"))
            fits["round_trip"][:, number] = sum(parts)
            fits["load"][problem.access["may_load"][:, depot] == 0, number] = 0
        if math.isfinite(stage.time_share):
            rail = np.array([truck.rail for truck in self.day.trucks])
            rail &= problem.rules.rail_depots > 0
            budget = stage.time_share * trucks["longest"]
            trucks["round_trip_budget"][rail] = np.maximum(0, budget[rail] + 1e-9)
        problem.rules.by_round_trips = True
        return problem._replace(fits=fits, legs=legs)
