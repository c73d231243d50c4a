from sdvrp_core._domain.settings import OBJECTIVES
from sdvrp_core._domain.tables import Stock
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.depot_choice import DepotChoice
from sdvrp_core._solve.three_stage.depots import allocate_depots
from sdvrp_core._solve.three_stage.sequencer import Sequencer
from sdvrp_core._solve.three_stage.terms import RoundTrips
from sdvrp_core._solve.three_stage.trip_problem import TripProblem
from sdvrp_core._solve.three_stage.trips import TripSolver
from tests.oracle.days import random_day

EFFORT = Budget(effort=5)
SEEDS = [seed for seed in range(36) if seed not in (19, 26)]  # those two take seconds to enumerate


def mixed_case(seed):
    """A random day and an objective; over the seeds, every kind of day meets every objective."""
    return random_day(seed, timed=seed % 2 == 1, pins=seed % 3 == 0), OBJECTIVES[seed // 2 % 4]


def stock(kg, depot="Rail"):
    return [Stock(depot=depot, product="Cement", quantity_kg=kg)]


def limit_of(day):
    return day.settings.max_trucks if isinstance(day.settings.max_trucks, int) else None


def allocate(day, objective="duration", budget=EFFORT):
    return allocate_depots(DepotChoice(day, objective, RoundTrips(day)), budget)


def trip_problem(day, objective="duration"):
    return TripProblem(
        day=day,
        objective=objective,
        allocation=allocate(day, objective).depot_of,
        time_share=day.settings.rail_time_share,
        truck_limit=limit_of(day),
        round_trips=RoundTrips(day),
    )


def solve_trips(problem):
    """Stages 2 and 3 with their feedback, and no help from the heuristic."""
    solver = TripSolver(problem, Sequencer(problem.day, problem.objective, EFFORT), lambda _: None)
    solver.solve(EFFORT)
    if solver.best is not None:
        solver.solve(EFFORT, ties=True)
    return solver
