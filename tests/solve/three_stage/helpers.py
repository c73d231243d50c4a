from sdvrp_core._domain.settings import OBJECTIVES
from sdvrp_core._domain.tables import Stock
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.stage1_depots import DepotProblem, allocate_depots
from sdvrp_core._solve.three_stage.stage2_problem import TripProblem
from sdvrp_core._solve.three_stage.stage2_solver import TripSolver
from sdvrp_core._solve.three_stage.stage3_solver import Sequencer
from sdvrp_core._solve.three_stage.terms import Terms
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
    return allocate_depots(DepotProblem(Terms(day, objective)), budget)


def trip_problem(day, objective="duration"):
    depot_of = allocate(day, objective).depot_of
    return TripProblem(Terms(day, objective), depot_of, day.settings.rail_time_share, limit_of(day))


def solve_trips(problem):
    """Stages 2 and 3 with their feedback, and no help from the heuristic."""
    solver = TripSolver(problem, Sequencer(problem.terms, EFFORT), lambda _: None)
    solver.solve(EFFORT)
    if solver.incumbent is not None:
        solver.solve(EFFORT, ties=True)
    return solver
