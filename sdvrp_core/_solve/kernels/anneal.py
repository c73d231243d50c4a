"""Simulated annealing over whole tours."""

import math

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.drafts import copy_tour, remember_if_best, settle
from sdvrp_core._solve.kernels.jit import entry, inlined, inner
from sdvrp_core._solve.kernels.moves import earliest_start, propose
from sdvrp_core._solve.kernels.penalties import (
    adapt_penalties,
    book_gaps,
    book_tour,
    book_trip,
    keeps_rules,
    pair_penalty,
    tour_size,
)
from sdvrp_core._solve.kernels.pool import keep
from sdvrp_core._solve.kernels.random import allowance_at
from sdvrp_core._solve.kernels.records import Best, Pace, Pool, Problem, State, Stop, Tour
from sdvrp_core._solve.kernels.timing import ALL_TIMES, QUEUES, book_bays, time_in_queues
from sdvrp_core._solve.kernels.tour import evaluate

_NS_PER_MOVE, _NS_PER_STOP, _NS_PER_BOOKING = 110, 30, 250


@entry
def anneal(problem: Problem, state: State, best: Best, pool: Pool, pace: Pace) -> None:
    """Try so many moves at one temperature. With no moves, enter the first draft as it is."""
    totals, tours = state.totals, state.tours
    first_draft, moves = len(tours) - 2, pace.moves
    until_adapting = pace.period
    for _ in range(max(1, moves)):
        until_adapting -= 1
        if until_adapting == 0:
            adapt_penalties(problem, state, pace)
            until_adapting = pace.period
        totals.work += _NS_PER_MOVE
        drafts = propose(problem, state) if moves else 1
        allowance = allowance_at(totals, pace.temperature) if moves else math.inf
        if drafts == 0 or not _accept(problem, state, drafts, allowance, moves > 0):
            continue
        for draft in range(first_draft, first_draft + drafts):
            truck = tours[draft].truck
            book_tour(problem, totals, tours[truck], -1)
            book_tour(problem, totals, tours[draft], 1)
            copy_tour(tours[truck], state.stops[truck], tours[draft], state.stops[draft])
        merit = math.inf
        if keeps_rules(problem, totals):
            remember_if_best(state, best)
            if totals.short_orders == 0:
                merit = problem.rules.scale * totals.value + problem.rules.tie_price * totals.tie
        if pace.collect and (merit < math.inf or moves == 0):
            for draft in range(first_draft, first_draft + drafts):
                if tours[draft].length > 0 and tours[draft].fault == 0:
                    keep(pool, tours[draft], state.stops[draft], merit)


@inlined
def _accept(problem: Problem, state: State, drafts: int, allowance: float, mend: bool) -> bool:
    """Book the drafts if they cost no more than the allowance. The cheapest test comes first."""
    totals, tours = state.totals, state.tours
    first_draft = len(tours) - 2
    change = more_pairs = 0.0
    for draft in range(first_draft, first_draft + drafts):
        new, old = tours[draft], tours[tours[draft].truck]
        if mend:
            settle(problem, state, new, state.stops[draft])
        totals.work += (_NS_PER_STOP + 2 * new.length) * new.length
        if not evaluate(problem, new, state.stops[draft]):
            return False
        change += _price(problem, state, new) - _price(problem, state, old)
        more_pairs += (new.pairs - old.pairs) * problem.trucks[new.truck].pair_weight
    change += pair_penalty(problem, totals, more_pairs)
    # With no shared rule broken, booking can only add penalties.
    if change > allowance and totals.short_orders == 0 and totals.faults == 0:
        return False
    for sign in (1, -1):
        for draft in range(first_draft, first_draft + drafts):
            change += _rebook(problem, state, draft, sign)
        if sign == -1:
            break
        if not problem.rules.queues:
            if change <= allowance:
                return True
        elif change - totals.gap_penalties <= allowance and _queue(
            problem, state, drafts, allowance - change, mend
        ):
            return True
    return False


@inlined
def _price(problem: Problem, state: State, tour: Tour) -> float:
    return tour.cost + state.shifts[tour.truck].penalty * tour_size(problem.rules, tour)


@inner
def _queue(problem: Problem, state: State, drafts: int, allowance: float, mend: bool) -> bool:
    """Give the drafts their bays, unless the waiting and the gaps cost more than the allowance."""
    tours, stops, free = state.tours, state.stops, state.free
    first_draft, change, timed = len(tours) - 2, 0.0, 0
    for draft in range(first_draft, first_draft + drafts):
        book_bays(problem, free, tours[tours[draft].truck], stops[tours[draft].truck], -1)
    while timed < drafts and change - state.totals.gap_penalties <= allowance:
        tour = tours[first_draft + timed]
        leave = earliest_start(problem, state.totals, tour) if mend else 0
        change -= _price(problem, state, tour)
        detail = QUEUES if mend else ALL_TIMES
        time_in_queues(problem, free, tour, stops[first_draft + timed], leave, detail)
        change += _price(problem, state, tour)
        timed += 1
        state.totals.work += _NS_PER_BOOKING * (tour.length + 1)
    for keeping in (True, False):
        for draft in range(first_draft, first_draft + drafts):
            for row in (draft, tours[draft].truck):
                for index in range(tours[row].length):
                    if problem.orders[stops[row][index].order].max_gap < NEVER:
                        change += book_gaps(problem, state, stops[row][index].order)
        if not keeping or (timed == drafts and change <= allowance):
            return keeping
        for draft in range(first_draft, first_draft + drafts):
            if draft < first_draft + timed:
                book_bays(problem, free, tours[draft], stops[draft], -1)
            book_bays(problem, free, tours[tours[draft].truck], stops[tours[draft].truck], 1)
    return False


@inlined
def _rebook(problem: Problem, state: State, draft: int, sign: int) -> float:
    """Replace a truck's trips by its draft's in the accounts (sign 1), or take that back."""
    tours, stops = state.tours, state.stops
    truck = tours[draft].truck
    shared = min(tours[draft].length, tours[truck].length)
    head = tail = 0
    while head < shared and _same(stops[draft][head], stops[truck][head]):
        head += 1
    while head + tail < shared and _same(
        stops[draft][tours[draft].length - 1 - tail], stops[truck][tours[truck].length - 1 - tail]
    ):
        tail += 1
    change = 0.0
    for row, entering in ((truck, -sign), (draft, sign)):
        for index in range(head, tours[row].length - tail):
            change += book_trip(problem, state, truck, stops[row][index], entering)
    return change


@inlined
def _same(one: Stop, other: Stop) -> bool:
    return one.order == other.order and one.depot == other.depot
