"""Stage 3: the order of one truck's trips."""

from typing import NamedTuple

from sdvrp_core._domain.plan import TOLERANCE
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.circuit import solve_circuit
from sdvrp_core._solve.three_stage.tour import Timed, Tour

_MOST_TRIPS = 100  # the program has a variable for each pair of trips


class Sequenced(NamedTuple):
    best: Timed
    proven: bool


def sequence_tour(tour: Tour, budget: Budget) -> Sequenced:
    """The program finds the least work; where the clock makes that wait or fail, search on."""
    best = min(tour.timed(tour.stops), tour.timed(tour.by_closing_time()), key=lambda t: t[:2])
    if not tour.may_lead or len(set(tour.stops)) == 1:
        return Sequenced(best, proven=True)
    least_work = None
    if tour.from_factory and all(stop.depot == tour.day.factories[0] for stop in tour.stops):
        least_work = tour.cost_without_waiting(best.order)  # the same in any order
    elif not budget.spent and len(tour.stops) <= _MOST_TRIPS:
        order, optimal = solve_circuit(tour, budget)
        if order:
            best = min(best, tour.timed(order), key=lambda timed: timed[:2])
            least_work = tour.cost_without_waiting(order) if optimal else None
    if least_work is not None and not best.late_min and best.cost <= least_work + TOLERANCE:
        return Sequenced(best, proven=True)
    if tour.orders_are_few and not budget.spent:
        return Sequenced(min(map(tour.timed, tour.every_order())), proven=True)
    return Sequenced(tour.improved(best, budget), proven=False)
