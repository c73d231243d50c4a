"""Stage 2's program: its variables, then one function for each family of the study's rows."""

import math
from collections import Counter, defaultdict
from functools import cached_property
from typing import Any

from pyscipopt import SCIP_PARAMSETTING, quicksum

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.scip import new_model
from sdvrp_core._solve.three_stage.parameters import PARAMETERS
from sdvrp_core._solve.three_stage.stage2_problem import Option, TripProblem
from sdvrp_core._solve.three_stage.terms import Assignment


class OutOfTimeError(Exception):
    """The budget ended while the program was being built."""


class TripModel:
    """u and y for each option, x for each new (truck, customer) pair, w for each truck."""

    def __init__(self, problem: TripProblem, start: Assignment | None, budget: Budget) -> None:
        self._budget = budget
        self.check_budget()
        self.problem, self.terms, self.day = problem, problem.terms, problem.day
        self.start = start or {}
        self.scip = new_model("trips to trucks")
        self.scip.setParam("limits/memory", PARAMETERS.memory_mb)
        self.scip.setPresolve(SCIP_PARAMSETTING.FAST)
        if start:
            self.scip.setHeuristics(SCIP_PARAMSETTING.FAST)  # they seldom beat the start
        self._at_start: list[tuple[Any, float]] = []
        self._firsts_matter = False
        self.of_truck: dict[str, list[Option]] = defaultdict(list)
        self.of_order: dict[str, list[Option]] = defaultdict(list)
        self.of_pair: dict[tuple[str, str], list[Option]] = defaultdict(list)
        self.u: dict[Option, Any] = {}
        self.y: dict[Option, Any] = {}
        for option in problem.options:
            self.of_truck[option.truck].append(option)
            self.of_order[option.stop.order].append(option)
            self.of_pair[option.truck, option.customer].append(option)
            trips = self.trips_at_start(option)
            self.y[option] = self.u[option] = self.binary(trips > 0)
            if option.most > 1:
                self.u[option] = self.variable("I", option.most, trips)
        self.x = {
            pair: self.binary(any(map(self.trips_at_start, options)))
            for pair, options in self.of_pair.items()
            if pair not in problem.visited
        }
        self.w = {truck: self.binary(truck in self.start) for truck in self.of_truck}

    def check_budget(self) -> None:
        if self._budget.spent:
            raise OutOfTimeError

    def variable(self, kind: str, most: float | None, at_start: float) -> Any:
        variable = self.scip.addVar(vtype=kind, ub=most)
        self._at_start.append((variable, at_start))
        return variable

    def binary(self, at_start: bool) -> Any:
        return self.variable("B", 1, at_start)

    def require(self, constraint: Any) -> None:
        self.scip.addCons(constraint)

    def trips_at_start(self, option: Option) -> int:
        return self.start.get(option.truck, ()).count(option.stop)

    def is_first_at_start(self, option: Option) -> bool:
        return self.start.get(option.truck, ())[:1] == (option.stop,)

    def moves_when_first(self, option: Option) -> bool:
        """Whether this trip loads at the factory instead of its rail depot if it comes first."""
        terms = self.terms
        return option.stop.depot != terms.factory and terms.starts_at_factory(option.truck)

    @cached_property
    def f(self) -> dict[Option, Any]:
        """Which trip each rail truck makes first. Only feedback from stage 3 needs to know."""
        self._firsts_matter, first = True, {}
        for truck, options in self.of_truck.items():
            if not self.day.truck_by_name[truck].rail:
                continue
            pinned = self.terms.pinned_stops(truck)
            allowed = [o for o in options if self.terms.may_come_first(truck, o.stop)]
            for option in allowed:
                first[option] = self.binary(self.is_first_at_start(option))
                kept = pinned[option.stop] * self.moves_when_first(option)
                self.require(first[option] + kept <= self.u[option])
                self.require(first[option] <= self.y[option])
            self.require(quicksum(first[option] for option in allowed) == self.w[truck])
        return first

    def offer_start(self) -> None:
        """SCIP checks the start itself, and drops it if it breaks a row."""
        if self.start:
            solution = self.scip.createSol()
            for variable, value in self._at_start:
                self.scip.setSolVal(solution, variable, value)
            self.scip.addSol(solution)

    def best_assignment(self) -> Assignment:
        solution, assignment = self.scip.getBestSol(), {}
        first = self.f if self._firsts_matter else {}

        def value(variable: Any) -> int:
            return round(float(self.scip.getSolVal(solution, variable)))

        for truck, options in self.of_truck.items():
            trips = Counter({option: value(self.u[option]) for option in options})
            made = sorted(trips.elements(), key=lambda o: o not in first or not value(first[o]))
            if made:
                assignment[truck] = tuple(option.stop for option in made)
        return assignment


def total_charge(m: TripModel) -> Any:
    """(4) under `duration` and (20) under `trucks`; cost and CO2 differ only in their rates."""
    rates, under_way = m.terms.rates, m.terms.under_way
    charges = [
        (rates[o.truck].per_minute * o.minutes + rates[o.truck].per_km * o.km, m.u[o]) for o in m.u
    ]
    charges += [(rates[truck].per_pair, x) for (truck, _), x in m.x.items()]
    charges += [(rates[truck].fixed, w) for truck, w in m.w.items() if truck not in under_way]
    return quicksum(rate * variable for rate, variable in charges if rate)


def tie_break(m: TripModel) -> Any:
    """Fewer pairs under `duration`, and the shorter duration otherwise."""
    if m.problem.objective == "duration":
        return quicksum(m.x.values())
    return quicksum(option.minutes * u for option, u in m.u.items())


def exact_orders_in_one_trip(m: TripModel) -> None:
    """(5) and (6); a truck that is too small has no variable."""
    for order in m.day.orders:
        if order.exact:
            trips = quicksum(m.u[option] for option in m.of_order[order.order])
            m.require(trips == int(m.problem.needed_kg(order) > 0))


def cover_orders(m: TripModel) -> None:
    """(7), with at least one trip for every order."""
    for order in m.day.orders:
        if not order.exact and (needed := m.problem.needed_kg(order)):
            options = m.of_order[order.order]
            m.require(quicksum(min(o.load_kg, needed) * m.u[o] for o in options) >= needed)


def within_hours(m: TripModel) -> None:
    """(8) for rail trucks, and (9) for the others."""
    for truck, options in m.of_truck.items():
        if math.isfinite(hours := m.problem.hours[truck]):
            minutes = quicksum(option.minutes * m.u[option] for option in options)
            m.require(minutes <= math.floor(hours) * m.w[truck])


def count_trips(m: TripModel) -> None:
    """(11) and (12); where one trip is the most, u and y are one variable."""
    for option, u in m.u.items():
        if option.most > 1:
            m.require(u >= m.y[option])
            m.require(u <= option.most * m.y[option])


def preloads_and_first_orders(m: TripModel) -> None:
    """(13) to (15): such a truck runs, and has a trip that may come first."""
    for truck, shift in m.day.shifts.items():
        if (
            shift.must_run
            and truck not in m.day.commitments.closed
            and truck not in m.terms.under_way
        ):
            firsts = (o for o in m.of_truck.get(truck, ()) if m.terms.may_come_first(truck, o.stop))
            m.require(quicksum(m.y[option] for option in firsts) >= 1)


def first_load_is_made(m: TripModel) -> None:
    """A truck that runs has a trip that it can start with, and at most one is its preload."""
    for truck, options in m.of_truck.items():
        if not all(m.terms.is_made(option.stop.order) for option in options):
            firsts = (o for o in options if m.terms.may_come_first(truck, o.stop))
            m.require(quicksum(m.y[option] for option in firsts) >= m.w[truck])
            m.require(quicksum(m.u[o] for o in options if m.terms.needs_preload(o.stop)) <= 1)


def keep_pins(m: TripModel) -> None:
    """(15), for the dispatcher's pins."""
    pins = Counter((pin.truck, pin.order) for pin in m.day.commitments.pins)
    for (truck, order), count in pins.items():
        options = [option for option in m.of_order[order] if option.truck == truck]
        m.require(quicksum(m.u[option] for option in options) >= count)
        for stop, from_depot in m.terms.pinned_stops(truck).items():
            if stop.order == order:
                m.require(quicksum(m.u[o] for o in options if o.stop == stop) >= from_depot)


def limit_rail_depots(m: TripModel) -> None:
    """(16) and (17)"""
    for truck, options in m.of_truck.items():
        used = {trip.depot for trip in m.day.commitments.leading_of(truck)} - {m.terms.factory}
        at_depot = defaultdict(list)
        for option in options:
            if option.stop.depot not in (m.terms.factory, *used):
                at_depot[option.stop.depot].append(option)
        allowed = max(0, m.day.settings.max_rail_depots_per_truck - len(used))
        if len(at_depot) > allowed:
            z = {j: m.binary(any(map(m.trips_at_start, there))) for j, there in at_depot.items()}
            for depot, there in at_depot.items():
                for option in there:
                    m.require(z[depot] >= m.y[option])
            m.require(quicksum(z.values()) <= allowed)


def limit_fleet(m: TripModel) -> None:
    """(18) and (19). A new pair's x lies between y and w, so one row serves all its orders."""
    for pair, options in m.of_pair.items():
        for used in [m.x[pair]] if pair in m.x else [m.y[option] for option in options]:
            m.require(m.w[pair[0]] >= used)
    if m.problem.truck_limit is not None:
        setting_out = quicksum(w for truck, w in m.w.items() if truck not in m.terms.under_way)
        m.require(setting_out <= m.problem.truck_limit - len(m.terms.under_way))


def limit_surplus(m: TripModel) -> None:
    """(21), except for exact orders; a part load may be as small as one kg."""
    for order in m.day.orders:
        options, room = m.of_order[order.order], m.problem.room_kg(order)
        if options and not order.exact and math.isfinite(room):
            left_off = (max(o.load_kg for o in options) - 1) * m.problem.allows_part_load(order)
            m.require(quicksum(o.load_kg * m.u[o] for o in options) <= room + left_off)


def count_pairs(m: TripModel) -> None:
    """(22)"""
    for pair, x in m.x.items():
        for option in m.of_pair[pair]:
            m.require(x >= m.y[option])


def limit_trucks_per_customer(m: TripModel) -> None:
    """Nr, which the study's Table 1 has and its model lacks."""
    limit = m.day.settings.customer_truck_limit(m.problem.objective)
    if limit is None:
        return
    already = Counter(customer for _, customer in m.problem.visited)
    visits = defaultdict(list)
    for (_, customer), x in m.x.items():
        visits[customer].append(x)
    for customer, xs in visits.items():
        m.require(quicksum(xs) <= limit - already[customer])


RULES = (
    exact_orders_in_one_trip,
    cover_orders,
    within_hours,
    count_trips,
    preloads_and_first_orders,
    first_load_is_made,
    keep_pins,
    limit_rail_depots,
    limit_fleet,
    limit_surplus,
    count_pairs,
    limit_trucks_per_customer,
)
