"""Stage 2 against enumeration: the bare program, and the program with stage 3's feedback."""

from collections import Counter
from dataclasses import replace
from itertools import chain, product

import pytest

from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.objective import objective_rates
from sdvrp_core._domain.settings import OBJECTIVES
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.stage2_cuts import CUTS
from sdvrp_core._solve.three_stage.stage2_feedback import (
    keep_windows_apart,
    loaded_within_stock,
    within_true_hours,
)
from sdvrp_core._solve.three_stage.stage2_model import RULES, TripModel, total_charge
from tests.oracle.days import random_day
from tests.oracle.tours import valid_tours
from tests.solve.three_stage.helpers import EFFORT, SEEDS, mixed_case, solve_trips, trip_problem


def optimum(problem, families):
    m = TripModel(problem, None, EFFORT)
    for family in families:
        family(m)
    m.scip.setObjective(total_charge(m))
    m.scip.optimize()
    return m.scip.getObjVal() if m.scip.getNSols() else None


def priced(problem, truck, stops):
    """Stage 2's (value, tie) for these further trips of a truck; None if (8), (9) or (17) fail."""
    day, shift = problem.day, problem.day.shifts[truck.truck]
    leading = [trip.stop for trip in day.commitments.leading_of(truck.truck)]
    if not stops:
        return 0, 0

    def minutes(some):
        return sum(day.round_trip_min(truck, day.order_by_name[o], depot) for o, depot in some)

    def customers(some):
        return [day.order_by_name[stop.order].customer for stop in some]

    hours, most_depots = shift.deadline - shift.ready, day.settings.max_rail_depots_per_truck
    if truck.rail and most_depots:
        hours *= day.settings.rail_time_share
    elif shift.preload:
        hours += day.handling_min(truck, "Factory", shift.preload)
    depots = {stop.depot for stop in (*leading, *stops)} - {"Factory"}
    if minutes([*leading, *stops]) > hours + 1e-6 or len(depots) > most_depots * truck.rail:
        return None
    ways = zip(customers(stops), (stop.depot for stop in stops), strict=True)
    km = sum(day.drive_km(truck, a, b) + day.drive_km(truck, b, a) for a, b in ways)
    pairs = len(set(customers(stops)) - set(customers(leading)))
    rates = objective_rates(day, problem.objective)[truck.truck]
    value = rates.charge(minutes(stops), pairs, km) - rates.fixed * bool(leading)
    return value, pairs if problem.objective == "duration" else minutes(stops)


def printed_optimum(problem):
    """The least value over all u_ik that keep (5) to (22), on a day without part loads."""
    day, loads = problem.day, []
    for truck in day.trucks:
        shift, choices = day.shifts[truck.truck], []
        for counts in product(*(range(4 * day.may_serve(truck, o) + 1) for o in day.orders)):
            orders = list(Counter(dict(zip(day.orders, counts, strict=True))).elements())
            can_start = any(
                shift.preload in (None, o.product) and truck.first_order in (None, o.order)
                for o in orders
            )
            stops = [Stop(o.order, problem.allocation[o.order]) for o in orders]
            if (can_start or not shift.must_run) and (score := priced(problem, truck, stops)):
                choices.append((score[0], [(truck, order) for order in orders]))
        loads.append(choices)
    answers = (list(zip(*answer, strict=True)) for answer in product(*loads))
    kept = (sum(values) for values, trips in answers if _serves_all(problem, [*chain(*trips)]))
    return min(kept, default=None)


def _serves_all(problem, trips):
    day, objective = problem.day, problem.objective
    for order in day.orders:
        kg = sum(day.full_load_kg(truck, o) for truck, o in trips if o is order)
        surplus = 0 if order.exact else day.settings.surplus_limit(objective)
        if kg < day.needed_kg(order) or (surplus is not None and kg > order.quantity_kg + surplus):
            return False
    visitors = Counter(c for _, c in {(truck.truck, order.customer) for truck, order in trips})
    fleet = {truck.truck for truck, _ in trips}
    most_visitors = day.settings.customer_truck_limit(objective) or len(fleet)
    return max(visitors.values()) <= most_visitors and len(fleet) <= (problem.truck_limit or 99)


@pytest.mark.parametrize("seed", range(16))
def test_the_program_equals_brute_force_with_and_without_cuts(seed):
    problem = trip_problem(random_day(seed).with_settings(part_loads=False), OBJECTIVES[seed % 4])
    expected = pytest.approx(printed_optimum(problem))
    assert optimum(problem, RULES) == expected
    assert optimum(problem, (*RULES, *CUTS)) == expected


def drivable_optimum(problem):
    """The least (value, tie) of stage 2 over the answers that make a valid plan."""
    day, choices = problem.day, []
    for truck in day.trucks:
        settled, kept = len(day.commitments.leading_of(truck.truck)), []
        at_factory = not settled or truck.truck in day.commitments.homebound
        for tour in valid_tours(day, truck.truck):
            driven = tour.stops[settled:]
            stops = tuple(Stop(stop.order, problem.allocation[stop.order]) for stop in driven)
            if driven[at_factory:] == stops[at_factory:] and (s := priced(problem, truck, stops)):
                kept.append((s, tour))
        choices.append(kept)

    def score(answer):
        value, tie = map(sum, zip(*(part for part, _ in answer), strict=True))
        return round(value, 6), tie

    for answer in sorted(product(*choices), key=score):
        served = {stop.order for _, tour in answer for stop in tour.stops}
        tours = {tour.truck: tour.stops for _, tour in answer}
        if len(served) == len(day.orders) and not (
            build_plan(day, problem.objective, "manual", tours).violations
        ):
            return score(answer)
    return None


@pytest.mark.parametrize("seed", SEEDS)
def test_feedback_ends_at_the_best_answer_that_can_be_driven(seed):
    day, objective = mixed_case(seed)
    pins = tuple(replace(pin, depot=None) for pin in day.commitments.pins)
    day = replace(day, commitments=replace(day.commitments, pins=pins))
    problem = trip_problem(day, objective)
    expected, solver = drivable_optimum(problem), solve_trips(problem)
    if expected is None:
        assert solver.incumbent is None
        return
    assert solver.score == pytest.approx(expected)
    assert solver.proven
    # The rows that feedback can add cut off nothing that can be driven.
    rows = (within_true_hours, keep_windows_apart, loaded_within_stock)
    assert optimum(problem, (*RULES, *CUTS, *rows)) <= expected[0] + 1e-6
