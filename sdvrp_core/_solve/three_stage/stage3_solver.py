"""Stage 3: put each truck's trips in sequence, which turns stage 2's answer into a plan."""

import time
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.plan import TOLERANCE, Plan
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.parameters import PARAMETERS
from sdvrp_core._solve.three_stage.stage3_model import SequenceProblem, Timed, solve_circuit
from sdvrp_core._solve.three_stage.terms import Assignment, Stops, Terms


class Candidate(NamedTuple):
    plan: Plan  # it may break rules
    assignment: Assignment  # in the sequence driven
    proven: bool  # no other sequence of any truck's trips is better
    kept_first: frozenset[str]  # trucks whose first trip was left as it was, to save rail stock


class Sequencer:
    """Remembers every tour, since stage 2's answers differ in a few trucks only."""

    def __init__(self, terms: Terms, budget: Budget) -> None:
        self.terms, self._budget, self.seconds = terms, budget, 0.0
        self._known: dict[object, tuple[Timed, bool]] = {}

    def sequence(self, assignment: Assignment) -> Candidate:
        began, terms = time.monotonic(), self.terms
        kept: frozenset[str] = frozenset()
        while True:
            candidate = self._sequence(assignment, kept)
            drawn = candidate.plan.figures.drawn_kg
            overdrawn = {key for key, kg in drawn.items() if kg > terms.day.stock_kg.get(key, 0)}
            # A first trip loads at the factory, which spares the stock of its order's depot.
            sparing = {k for k, made in assignment.items() if terms.stock_key(made[0]) in overdrawn}
            if sparing <= kept:
                self.seconds += time.monotonic() - began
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
        plan = build_plan(day, self.terms.objective, "three-stage", tours)
        return Candidate(plan, sequences, all_proven, kept)


def sequence_tour(problem: SequenceProblem, budget: Budget) -> tuple[Timed, bool]:
    """The best sequence found for one truck, and whether that is proven.

    The program finds the least work; where the clock makes that wait or fail, search on.
    """
    stops, least_work = problem.stops, None
    best = min(problem.timed(stops), problem.timed(by_closing_time(problem)), key=lambda t: t[:2])
    if not problem.may_lead or len(set(stops)) == 1:
        return best, True
    if problem.from_factory and all(stop.depot == problem.factory for stop in stops):
        least_work = problem.cost_without_waiting(best.sequence)  # the same for any sequence
    elif not budget.spent and len(stops) <= PARAMETERS.most_circuit_trips:
        sequence, optimal = solve_circuit(problem, budget)
        if sequence:
            best = min(best, problem.timed(sequence), key=lambda timed: timed[:2])
            least_work = problem.cost_without_waiting(sequence) if optimal else None
    if least_work is not None and not best.late_min and best.cost <= least_work + TOLERANCE:
        return best, True
    if problem.sequences_are_few and not budget.spent:
        return min(_every_sequence(problem, (), Counter(sorted(stops)))), True
    return relocate(problem, best, budget), False


def by_closing_time(problem: SequenceProblem) -> Stops:
    """A first guess: the window that closes first, first."""

    def urgency(stop: Stop) -> tuple[int, int, Stop]:
        opens, closes = problem.day.window(problem.day.order_by_name[stop.order])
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
