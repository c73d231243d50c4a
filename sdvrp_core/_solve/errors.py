"""Why a day cannot be solved as asked."""

from collections.abc import Iterable

from sdvrp_core._domain.contradictions import contradictions
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import missing_data
from sdvrp_core._domain.settings import OBJECTIVES, Objective


class PlanningError(ValueError):
    """The day cannot be planned as asked; `problems` says why, in plain words."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


def check_solvable(day: Day, objectives: Iterable[Objective]) -> None:
    if not (day.orders and day.trucks):
        raise PlanningError("A day needs at least one order and one truck.")
    problems = contradictions(day)
    for objective in objectives:
        if objective not in OBJECTIVES:
            problems.append(f"There is no objective {objective}. Choose {', '.join(OBJECTIVES)}.")
        elif missing := missing_data(day, objective):
            problems.append(missing)
    if problems:
        raise PlanningError(*dict.fromkeys(problems))
