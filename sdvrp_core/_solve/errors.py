"""Why a day cannot be solved as asked."""

from collections.abc import Iterable

from sdvrp_core._domain.contradictions import contradictions
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import missing_data
from sdvrp_core._domain.plan import Method
from sdvrp_core._domain.settings import OBJECTIVES, Objective
from sdvrp_core._domain.words import listed


class PlanningError(ValueError):
    """The day cannot be planned as asked; `problems` says why, in plain words."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


def beyond_three_stages(day: Day) -> str | None:
    if len(day.factories) > 1:
        return f"this day has {len(day.factories)} factories"
    away = [name for name, shift in day.shifts.items() if shift.home not in day.factories]
    return f"{listed(away)} {'lives' if len(away) == 1 else 'live'} elsewhere" if away else None


def check_solvable(day: Day, objectives: Iterable[Objective], method: Method = "joint") -> None:
    if not (day.orders and day.trucks):
        raise PlanningError("A day needs at least one order and one truck.")
    problems = contradictions(day)
    if method == "three-stage" and not problems and (why := beyond_three_stages(day)):
        problems.append(
            f"The three-stage method is for one factory at which all trucks live, but {why}. "
            "Plan this day with the joint method."
        )
    for objective in objectives:
        if objective not in OBJECTIVES:
            problems.append(f"There is no objective {objective}. Choose {', '.join(OBJECTIVES)}.")
        elif missing := missing_data(day, objective):
            problems.append(missing)
    if problems:
        raise PlanningError(*dict.fromkeys(problems))
