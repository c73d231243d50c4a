"""Stage 3: put each truck's trips in sequence, which turns stage 2's answer into a plan."""

import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sdvrp_core._domain.build import build_plan, stops_of
from sdvrp_core._domain.plan import TOLERANCE, Plan
from sdvrp_core._domain.rules import Violation
from sdvrp_core._domain.schedule import schedule
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.parameters import PARAMETERS
from sdvrp_core._solve.three_stage.stage3_model import SequenceProblem, Timed, solve_circuit
from sdvrp_core._solve.three_stage.stage3_stagger import RULES_BETWEEN_TOURS, Staggerer, best_valid
from sdvrp_core._solve.three_stage.terms import Assignment, Stops, Terms


class Candidate(NamedTuple):
    plan: Plan  # it may break rules
    alone: Plan  # the same trips, as if each truck had the day to itself
    assignment: Assignment  # in the sequence that is driven alone
    proven: bool  # alone, no other sequence of any truck's trips is better
    kept_first: frozenset[str]  # trucks whose first trip was left as it was, to save rail stock

    @property
    def faults(self) -> list[Violation]:
        """The broken rules that no staggering mends."""
        return [v for v in self.plan.violations if v.rule not in RULES_BETWEEN_TOURS]

    @property
    def crowded(self) -> bool:
        """Whether the tours are sound, but in each other's way."""
        return bool(self.plan.violations) and not self.faults


class Sequencer:
    """Remembers every tour, since stage 2's answers differ in a few trucks only."""

    def __init__(self, terms: Terms, budget: Budget) -> None:
        self.terms, self._budget, self.seconds = terms, budget, 0.0
        self._known: dict[object, tuple[Timed, bool]] = {}
        self.staggerer = Staggerer(terms)

    def sequence(self, assignment: Assignment, timed: Plan | None = None) -> Candidate:
        """`timed` is a valid plan of these trips, whose times are kept unless better are found."""
        began = time.monotonic()
        candidate = self._within_stock(assignment)
        start = best_valid([candidate.plan, timed])
        if candidate.crowded:
            day, objective = self.terms.day, self.terms.objective
            queued = build_plan(day, objective, "three-stage", stops_of(candidate.plan))
            start = best_valid([queued, timed]) or queued
        self.seconds += time.monotonic() - began
        if start is None or start is candidate.plan:
            return candidate
        start = replace(candidate.plan, trips=start.trips)
        if not self.staggerer.needed:
            return candidate._replace(plan=start)
        seconds = PARAMETERS.stagger_seconds * self.staggerer.instance.size
        part = self._budget.share(PARAMETERS.stagger_share, at_most=seconds)
        return self.stagger(candidate, start, part)

    def stagger(self, candidate: Candidate, start: Plan, budget: Budget) -> Candidate:
        """The candidate with the best times found from `start`; as it was, if none is valid."""
        began = time.monotonic()
        plan = self.staggerer.stagger(start, candidate.assignment, budget)
        self.seconds += time.monotonic() - began
        return candidate._replace(plan=plan or candidate.plan)

    def is_thorough(self, candidate: Candidate) -> bool:
        """Whether other breaks, or the preload for another order, could not have mended it."""
        day = self.terms.day
        overfilled = {v.order for v in candidate.faults if v.rule == "surplus"}
        for truck, stops in candidate.assignment.items():
            problem = SequenceProblem(self.terms, truck, stops)
            if not problem.timing_is_exact and any(v.truck == truck for v in candidate.faults):
                return False
            on_board = day.settings.part_loads and day.shifts[truck].preload is not None
            if on_board and stops[0].order in overfilled and len(problem.may_lead) > 1:
                return False
        return True

    def _within_stock(self, assignment: Assignment) -> Candidate:
        terms = self.terms
        kept: frozenset[str] = frozenset()
        while True:
            candidate = self._sequence(assignment, kept)
            drawn = candidate.plan.figures.drawn_kg
            overdrawn = {key for key, kg in drawn.items() if kg > terms.day.stock_kg.get(key, 0)}
            # A first trip loads at the factory, which spares the stock of its order's depot.
            sparing = {k for k, made in assignment.items() if terms.stock_key(made[0]) in overdrawn}
            if sparing <= kept:
                return candidate
            kept |= sparing

    def cannot_run(self, truck: str, stops: Stops) -> bool:
        """Whether these trips could start a tour, yet are late in every sequence."""
        problem = SequenceProblem(self.terms, truck, stops)
        if not problem.may_lead or not problem.sequences_are_few:
            return False
        return all(timed.late_min for timed in _every_sequence(problem, (), Counter(stops)))

    def _sequence(self, assignment: Assignment, kept: frozenset[str]) -> Candidate:
        day, sequences, all_proven = self.terms.day, {}, True
        tours = {k: tuple(t.stop for t in day.commitments.leading_of(k)) for k in day.truck_by_name}
        for truck, stops in assignment.items():
            problem = SequenceProblem(self.terms, truck, stops, keep_first=truck in kept)
            key = (truck, *sorted(stops), truck in kept and stops[0])
            if key not in self._known:
                part = self._budget.share(PARAMETERS.tour_share, at_most=PARAMETERS.tour_seconds)
                self._known[key] = sequence_tour(problem, part)
            best, proven = self._known[key]
            if not proven:
                best = min(best, problem.timed(stops))
            sequences[truck], tours[truck] = best.sequence, problem.driven(best.sequence)
            all_proven &= proven
        times = {truck: schedule(day, truck, stops).times for truck, stops in tours.items()}
        plan = build_plan(day, self.terms.objective, "three-stage", tours, times)
        return Candidate(plan, plan, sequences, all_proven, kept)


def sequence_tour(problem: SequenceProblem, budget: Budget) -> tuple[Timed, bool]:
    """The best sequence found for one truck, and whether that is proven.

    The program finds the least work; where the clock makes that wait or fail, search on.
    """
    stops, least_work = problem.stops, None
    best = min(problem.timed(stops), problem.timed(by_closing_time(problem)), key=lambda t: t[:2])
    alike = len(set(stops)) == 1
    if not problem.may_lead or (alike and problem.timing_is_exact):
        return best, True
    if alike or (problem.from_factory and all(stop.depot == problem.factory for stop in stops)):
        # The same for any sequence.
        least_work = problem.cost_without_waiting(best.sequence)
        least_work += problem.cost_of_breaks(best.sequence)
    elif not budget.spent and len(stops) <= PARAMETERS.most_circuit_trips:
        sequence, optimal = solve_circuit(problem, budget)
        if sequence:
            best = min(best, problem.timed(sequence), key=lambda timed: timed[:2])
            least_work = problem.cost_without_waiting(sequence) if optimal else None
    if least_work is not None and not best.late_min and best.cost <= least_work + TOLERANCE:
        return best, True
    if problem.sequences_are_few and not budget.spent:
        return min(_every_sequence(problem, (), Counter(sorted(stops)))), problem.timing_is_exact
    return relocate(problem, best, budget), False


def by_closing_time(problem: SequenceProblem) -> Stops:
    """A first guess: the window that closes first, first."""

    def urgency(stop: Stop) -> tuple[int, int, Stop]:
        opens, closes = problem.terms.window(problem.truck, problem.day.order_by_name[stop.order])
        return closes, opens, stop

    rest = sorted(problem.stops, key=urgency)
    first = min(problem.may_lead or rest, key=urgency)
    rest.remove(first)
    return (first, *rest)


def relocate(problem: SequenceProblem, best: Timed, budget: Budget) -> Timed:
    """Move single trips for as long as that helps."""
    while not budget.spent:
        neighbours = map(problem.timed, _moves(best.sequence))
        if (found := next((timed for timed in neighbours if timed[:2] < best[:2]), None)) is None:
            break
        best = found
    return best


def _moves(sequence: Stops) -> Iterator[Stops]:
    seen = {sequence}
    for taken, stop in enumerate(sequence):
        rest = sequence[:taken] + sequence[taken + 1 :]
        for place in range(len(sequence)):
            if (moved := (*rest[:place], stop, *rest[place:])) not in seen:
                seen.add(moved)
                yield moved


def _every_sequence(problem: SequenceProblem, begun: Stops, left: Counter[Stop]) -> Iterator[Timed]:
    if not left:
        yield problem.timed(begun)
    for stop in left:
        if begun or stop in problem.may_lead:
            yield from _every_sequence(problem, (*begun, stop), left - Counter([stop]))
