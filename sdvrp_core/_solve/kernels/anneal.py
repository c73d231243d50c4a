"""Simulated annealing over whole tours."""

import math

from sdvrp_core._solve.kernels.drafts import copy_tour, settle
from sdvrp_core._solve.kernels.jit import entry, inlined, inner
from sdvrp_core._solve.kernels.moves import propose
from sdvrp_core._solve.kernels.penalties import (
    adapt_penalties,
    book_tour,
    book_trip,
    keeps_rules,
    tour_size,
)
from sdvrp_core._solve.kernels.pool import keep
from sdvrp_core._solve.kernels.random import bits
from sdvrp_core._solve.kernels.records import Best, Pace, Pool, Problem, State, Stop
from sdvrp_core._solve.kernels.tour import evaluate

_EPSILON = 1e-6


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
        drafts = propose(problem, state) if moves else 1
        allowance = math.inf
        if moves:
            allowance = -pace.temperature * math.log((bits(totals) + 1) / 2**31)
        if drafts == 0 or not _accept(problem, state, drafts, allowance, moves > 0):
            continue
        for draft in range(first_draft, first_draft + drafts):
            truck = tours[draft].truck
            copy_tour(tours[truck], state.stops[truck], tours[draft], state.stops[draft])
        merit = math.inf
        if keeps_rules(problem, totals):
            _remember_if_best(state, best)
            if totals.short_orders == 0:
                merit = problem.rules.scale * totals.value + problem.rules.tie_price * totals.tie
        if pace.collect and (merit < math.inf or moves == 0):
            for draft in range(first_draft, first_draft + drafts):
                if tours[draft].length > 0 and tours[draft].fault == 0:
                    keep(pool, tours[draft], state.stops[draft], merit)


@inlined
def _accept(problem: Problem, state: State, drafts: int, allowance: float, mend: bool) -> bool:
    """Book the drafts if they cost no more than the allowance."""
    totals, tours = state.totals, state.tours
    first_draft = len(tours) - 2
    change = 0.0
    for draft in range(first_draft, first_draft + drafts):
        new, old = tours[draft], tours[tours[draft].truck]
        if mend:
            settle(problem, state, new, state.stops[draft])
        if not evaluate(problem, new, state.stops[draft]):
            return False
        graver = tour_size(problem.rules, new) - tour_size(problem.rules, old)
        change += new.cost - old.cost + state.shifts[new.truck].penalty * graver
    # With no shared rule broken, booking can only add penalties.
    if change > allowance and totals.short_orders == 0 and keeps_rules(problem, totals):
        return False
    missing = totals.missing
    for sign in (1, -1):
        for draft in range(first_draft, first_draft + drafts):
            change += _rebook(problem, state, draft, sign)
        if sign == 1 and change <= allowance:
            return True
    totals.missing = missing
    return False


@inlined
def _rebook(problem: Problem, state: State, draft: int, sign: int) -> float:
    """Replace a truck's tour by its draft in the accounts (sign 1), or take that back."""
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
        change += book_tour(problem, state.totals, tours[row], entering)
        for index in range(head, tours[row].length - tail):
            change += book_trip(problem, state, truck, stops[row][index], entering)
    return change


@inlined
def _same(one: Stop, other: Stop) -> bool:
    return one.order == other.order and one.depot == other.depot


@inner
def _remember_if_best(state: State, best: Best) -> None:
    totals, score = state.totals, best.score
    if totals.short_orders == 0:
        totals.missing = 0.0  # clears rounding errors
    if abs(totals.missing - score.missing) > 0.5:
        better = totals.missing < score.missing
    elif totals.idle != score.idle:
        better = totals.idle < score.idle
    elif abs(totals.value - score.value) > _EPSILON:
        better = totals.value < score.value
    else:
        better = totals.tie < score.tie - _EPSILON
    if better:
        score.missing, score.idle = totals.missing, totals.idle
        score.value, score.tie = totals.value, totals.tie
        for truck in range(len(best.tours)):
            copy_tour(best.tours[truck], best.stops[truck], state.tours[truck], state.stops[truck])
