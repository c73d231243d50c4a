"""Rows that stage 2 takes on when stage 3 cannot turn its answer into a valid plan."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

from pyscipopt import quicksum

from sdvrp_core._domain.clock import NEVER, breaks_due
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.schedule import trip_minutes
from sdvrp_core._domain.tables import Truck
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.stage2_bays import Workload, loading_slots, unloadings_fit
from sdvrp_core._solve.three_stage.stage2_model import TripModel
from sdvrp_core._solve.three_stage.stage2_problem import Option, TripProblem
from sdvrp_core._solve.three_stage.stage3_solver import Candidate, Sequencer
from sdvrp_core._solve.three_stage.terms import Stops

Family = Callable[[TripModel], None]


class Conflict(NamedTuple):
    """Trips, by truck, that may not all be made, or not with these trips first."""

    trips: frozenset[tuple[str, Stop, int]]
    firsts: frozenset[tuple[str, Stop]] = frozenset()


class Feedback:
    """A fault first adds the rows for its whole kind; only if it recurs is one answer excluded."""

    def __init__(self, problem: TripProblem, sequencer: Sequencer) -> None:
        self._problem, self._sequencer = problem, sequencer
        self.families: list[Family] = [within_true_hours] if math.isinf(problem.time_share) else []
        self.conflicts: dict[Conflict, None] = {}
        self.late_answers = self.crowded_answers = self.other_answers = 0
        self.sound = True  # no answer is excluded that stage 3 may merely have failed to drive

    def add_rows(self, m: TripModel) -> None:
        for family in self.families:
            family(m)
        exclude_conflicts(m, list(self.conflicts))

    def learn(self, candidate: Candidate) -> None:
        violations, crowded = candidate.faults, candidate.crowded
        late = dict.fromkeys(v.truck for v in violations if v.truck in candidate.assignment)
        self.late_answers += bool(late)
        self.crowded_answers += crowded
        self.other_answers += not (late or crowded)
        wanted: list[Family] = [within_true_hours, keep_windows_apart] if late or crowded else []
        wanted += [unloadings_fit] * crowded
        wanted += [loaded_within_stock] * any(v.rule == "stock" for v in violations)
        if new := [family for family in wanted if family not in self.families]:
            self.families += new
            return
        self.sound &= not crowded and self._sequencer.is_thorough(candidate)
        conflicts = [c for name in late if name for c in self._tour_conflicts(candidate, name)]
        self.conflicts |= dict.fromkeys(conflicts or [self._load_conflict(candidate)])

    def _tour_conflicts(self, candidate: Candidate, truck: str) -> Iterator[Conflict]:
        stops, cannot_run = candidate.assignment[truck], self._sequencer.cannot_run
        if not cannot_run(truck, stops):
            firsts = {(truck, stops[0])} if truck in candidate.kept_first else ()
            yield Conflict(_counted(truck, stops), frozenset(firsts))
            return
        for index in reversed(range(len(stops))):
            if (fewer := stops[:index] + stops[index + 1 :]) and cannot_run(truck, fewer):
                stops = fewer
        able = Counter(option.truck for option in self._problem.options if option.stop in stops)
        for other, count in able.items():
            if count == len(set(stops)) and cannot_run(other, stops):
                yield Conflict(_counted(other, stops))

    def _load_conflict(self, candidate: Candidate) -> Conflict:
        """The trips of the orders whose loads break a rule, or else the whole answer."""
        orders = {violation.order for violation in candidate.faults}
        day, whole = self._problem.day, None in orders or candidate.crowded
        trips: list[tuple[str, Stop, int]] = []
        firsts = []
        for truck, stops in candidate.assignment.items():
            trips += _counted(truck, tuple(stop for stop in stops if whole or stop.order in orders))
            if whole and truck in candidate.kept_first and day.truck_by_name[truck].rail:
                firsts.append((truck, stops[0]))
        return Conflict(frozenset(trips), frozenset(firsts))


def _counted(truck: str, stops: Stops) -> frozenset[tuple[str, Stop, int]]:
    return frozenset((truck, stop, count) for stop, count in Counter(stops).items())


def exclude_conflicts(m: TripModel, conflicts: list[Conflict]) -> None:
    option_of = {(option.truck, option.stop): option for option in m.u}
    at_least = {(option, 1): y for option, y in m.y.items()}
    for conflict in conflicts:
        parts = []
        for truck, stop, count in sorted(conflict.trips):
            option = option_of[truck, stop]
            if (option, count) not in at_least:
                reached = at_least[option, count] = m.binary(m.trips_at_start(option) >= count)
                m.require(m.u[option] <= count - 1 + max(0, option.most - count + 1) * reached)
            parts.append(at_least[option, count])
        firsts = (option_of[first] for first in sorted(conflict.firsts))
        parts += [m.f[option] for option in firsts if option in m.f]
        m.require(quicksum(parts) <= len(parts) - 1)


def loaded_within_stock(m: TripModel) -> None:
    """(3) on what is loaded: full loads, less first trips and what a part load leaves off."""
    day, factory, drawn = m.day, m.terms.factory, defaultdict(list)
    for trip in day.commitments.leading:
        drawn[m.terms.stock_key(trip.stop)].append(trip.load_kg)
    for order in day.orders:
        options = m.of_order[order.order]
        for depot in dict.fromkeys(o.stop.depot for o in options if o.stop.depot != factory):
            there = [option for option in options if option.stop.depot == depot]
            moved = [o for o in there if m.moves_when_first(o) and o in m.f]
            loaded = quicksum(o.load_kg * m.u[o] for o in there)
            loaded -= quicksum(o.load_kg * m.f[o] for o in moved)
            if m.problem.allows_part_load(order):
                kg = sum(o.load_kg * m.trips_at_start(o) for o in there)
                kg -= sum(o.load_kg * m.is_first_at_start(o) for o in moved)
                needed = m.problem.needed_kg(order)
                spare = sum(o.load_kg * m.trips_at_start(o) for o in options) - needed
                largest = max(option.load_kg for option in there)
                left_off = m.variable("C", largest, max(0, min(kg, spare, largest)))
                m.require(left_off <= loaded)
                m.require(left_off <= quicksum(o.load_kg * m.u[o] for o in options) - needed)
                loaded = loaded - left_off
            drawn[depot, order.product].append(loaded)
    for key, loads in drawn.items():
        if key[0] != factory:
            m.require(quicksum(loads) <= day.stock_kg.get(key, 0))


def keep_windows_apart(m: TripModel) -> None:
    """One truck cannot take two trips whose windows leave no time for the drive between them."""
    day = m.day
    windows = {
        o: m.terms.window(day.truck_by_name[o.truck], day.order_by_name[o.stop.order]) for o in m.u
    }

    def may_follow(first: Option, second: Option) -> bool:
        truck = day.truck_by_name[first.truck]
        before, after = day.order_by_name[first.stop.order], day.order_by_name[second.stop.order]
        gap = (
            day.handling_min(truck, before.customer, before.product)
            + day.drive_min(truck, before.customer, second.stop.depot)
            + day.handling_min(truck, second.stop.depot, after.product)
            + day.drive_min(truck, second.stop.depot, after.customer)
        )
        return windows[first].start + gap <= windows[second].end

    for options in m.of_truck.values():
        m.check_budget()
        closing = [option for option in options if windows[option].end < NEVER]
        for option in closing:
            if option.most > 1 and not may_follow(option, option):
                m.require(m.u[option] <= 1)
        for one, other in combinations(closing, 2):
            if not may_follow(one, other) and not may_follow(other, one):
                m.require(m.y[one] + m.y[other] <= 1)


class Flow(NamedTuple):
    """How often a truck loads at one depot, serves an order, and drives on to another depot."""

    stop: Stop
    to: str
    count: Any
    at_start: int


def within_true_hours(m: TripModel) -> None:
    """Rule 4 and daily driving. It sees no waiting but that for the first bay."""
    day, settings, workloads = m.day, m.day.settings, {}
    for name, options in m.of_truck.items():
        m.check_budget()
        truck, shift = day.truck_by_name[name], day.shifts[name]
        flows = _flows(m, name, options)
        driving = quicksum(_driving(day, truck, flow) * flow.count for flow in flows)
        busy = driving + quicksum(_handling(day, truck, flow.stop) * flow.count for flow in flows)
        driven = sum(_driving(day, truck, flow) * flow.at_start for flow in flows)
        at_start = driven + sum(_handling(day, truck, flow.stop) * flow.at_start for flow in flows)
        if every := settings.break_after_driving_min:
            breaks = m.variable("I", None, breaks_due(driven, every))
            m.require(driving <= every * (breaks + 1))
            busy += settings.break_min * breaks
            at_start += settings.break_min * breaks_due(driven, every)
        if (limit := settings.max_daily_driving_min or NEVER) < NEVER:
            m.require(driving <= limit)
        hours = m.terms.minutes_from(name, _free_from(m, truck))
        if shift.preload is not None and name not in m.terms.under_way:
            hours += day.handling_min(truck, m.terms.factory, shift.preload)
        m.require(busy <= hours * m.w[name])
        workloads[name] = Workload(busy, at_start)
    loading_slots(m, workloads)


def _flows(m: TripModel, truck: str, options: list[Option]) -> list[Flow]:
    """As many trips drive on to a depot as load there afterwards."""
    factory = m.terms.factory
    if not m.day.truck_by_name[truck].rail:
        return [Flow(o.stop, factory, m.u[o], m.trips_at_start(o)) for o in options]
    depots = list(dict.fromkeys([factory, *(option.stop.depot for option in options)]))
    stops = list(m.start.get(truck, ()))
    if stops and m.terms.starts_at_factory(truck):
        stops[0] = Stop(stops[0].order, factory)
    at_start = Counter(zip(stops, [*(stop.depot for stop in stops[1:]), factory], strict=False))

    trips, reloads = defaultdict(list), defaultdict(list)
    for option in options:
        first = m.f.get(option, 0)
        reloads[option.stop.depot].append((option, m.u[option] - first))
        if m.moves_when_first(option) and option in m.f:
            trips[Stop(option.stop.order, factory)].append(first)
            trips[option.stop].append(m.u[option] - first)
        else:
            trips[option.stop].append(m.u[option])
    flows = []
    for stop, counts in trips.items():
        onward = [
            Flow(stop, to, m.variable("C", None, at_start[stop, to]), at_start[stop, to])
            for to in depots
        ]
        m.require(quicksum(flow.count for flow in onward) == quicksum(counts))
        flows += onward
    for depot in depots[1:]:
        arrivals = quicksum(flow.count for flow in flows if flow.to == depot)
        m.require(arrivals == quicksum(count for _, count in reloads[depot]))
        # A truck that reloads here also leaves this depot, and the rail depots altogether.
        there = m.binary(any(stop.depot == depot for stop in stops[1:]))
        for option, count in reloads[depot]:
            m.require(count <= option.most * there)
            m.require(m.y[option] - m.f.get(option, 0) <= there)
        away = [flow.count for flow in flows if flow.stop.depot == depot != flow.to]
        home = [flow.count for flow in flows if flow.stop.depot != factory == flow.to]
        m.require(quicksum(away) >= there)
        m.require(quicksum(home) >= there)
    return flows


def _driving(day: Day, truck: Truck, flow: Flow) -> int:
    customer = day.order_by_name[flow.stop.order].customer
    return day.drive_min(truck, flow.stop.depot, customer) + day.drive_min(truck, customer, flow.to)


def _handling(day: Day, truck: Truck, stop: Stop) -> int:
    order = day.order_by_name[stop.order]
    return sum(day.handling_min(truck, at, order.product) for at in (stop.depot, order.customer))


def _free_from(m: TripModel, truck: Truck) -> int:
    """The earliest time at which the truck could load its next trip."""
    day, free = m.day, m.day.shifts[truck.truck].ready
    if leading := day.commitments.leading_of(truck.truck):
        last = trip_minutes(day, truck.truck, [trip.stop for trip in leading])[-1]
        customer = day.order_by_name[leading[-1].order].customer
        at_factory = not truck.rail or m.terms.starts_at_factory(truck.truck)
        depots = [m.terms.factory] if at_factory else day.depot_by_name
        nearest = min(day.drive_min(truck, customer, depot) for depot in depots)
        free = leading[-1].unload_at + last.unloading + nearest
    elif day.shifts[truck.truck].preload is None:
        free = max(free, day.loading_hours(m.terms.factory).start)
    return max(free, day.commitments.not_before or 0)
