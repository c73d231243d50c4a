"""Stage 3 for a whole fleet: from stage 2's answer to a plan."""

import time
from typing import NamedTuple

from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.sequence import Sequenced, sequence_tour
from sdvrp_core._solve.three_stage.terms import Assignment, travel_rates
from sdvrp_core._solve.three_stage.tour import Ordering, Tour


class Outcome(NamedTuple):
    plan: Plan  # it may break rules
    assignment: Assignment  # in the order driven
    proven: bool  # no other order of any truck's trips is better
    kept_first: frozenset[str]  # trucks whose first trip was left as it was, to save rail stock


class Sequencer:
    """Remembers every tour, since stage 2's answers differ in a few trucks only."""

    def __init__(self, day: Day, objective: Objective, budget: Budget) -> None:
        self.day, self.objective, self.seconds = day, objective, 0.0
        self.rates = travel_rates(day, objective)
        self._budget = budget
        self._known: dict[object, Sequenced] = {}

    def sequence(self, assignment: Assignment) -> Outcome:
        began, day = time.monotonic(), self.day
        kept: frozenset[str] = frozenset()
        while True:
            outcome = self._sequence(assignment, kept)
            drawn = outcome.plan.figures.drawn_kg
            overdrawn = {shelf for shelf, kg in drawn.items() if kg > day.stock_kg.get(shelf, 0)}
            # A first trip loads at the factory, which spares the stock of its order's depot.
            sparing = {
                truck
                for truck, (first, *_) in assignment.items()
                if (first.depot, day.order_by_name[first.order].product) in overdrawn
            }
            if sparing <= kept:
                self.seconds += time.monotonic() - began
                return outcome
            kept |= sparing

    def cannot_run(self, truck: str, stops: Ordering) -> bool:
        """Whether these trips could start a tour, yet are late in every order."""
        tour = Tour(self.day, truck, stops, self.rates[truck])
        if not tour.may_lead or not tour.orders_are_few:
            return False
        return all(tour.timed(order).late_min for order in tour.every_order())

    def _sequence(self, assignment: Assignment, kept: frozenset[str]) -> Outcome:
        day = self.day
        tours = {
            truck: tuple(trip.stop for trip in day.commitments.leading_of(truck))
            for truck in day.truck_by_name
        }
        orders, all_proven = {}, True
        for truck, stops in assignment.items():
            tour = Tour(day, truck, stops, self.rates[truck], keep_first=truck in kept)
            key = (truck, *sorted(stops), truck in kept and stops[0])
            if key not in self._known:
                self._known[key] = sequence_tour(tour, self._budget.share(0.2, at_most=1))
            best, proven = self._known[key]
            if not proven:
                best = min(best, tour.timed(stops))
            orders[truck], tours[truck] = best.order, tour.driven(best.order)
            all_proven &= proven
        plan = build_plan(day, self.objective, "three-stage", tours)
        return Outcome(plan, orders, all_proven, kept)
