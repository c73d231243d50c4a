from functools import cache

from sdvrp_core import read_day
from sdvrp_core._files import DATA
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.solve import solve


def solved(day, objective="duration", effort=1.5, method="joint", seed=0):
    """With a fixed effort, a busy machine changes nothing."""
    return solve(day, objective, method, Budget(effort=effort, seed=seed))


@cache
def sample(name):
    return read_day(DATA / "days" / f"{name}.xlsx")
