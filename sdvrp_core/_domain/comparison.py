"""Several plans of one day, side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from sdvrp_core._domain.plan import BETWEEN, Plan
from sdvrp_core._domain.recommendation import best_value, contenders
from sdvrp_core._domain.settings import Objective


@dataclass(frozen=True)
class Comparison:
    plans: tuple[Plan, ...]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __getitem__(self, objective: str) -> Plan:
        for plan in self.plans:
            if plan.objective == objective:
                return plan
        raise KeyError(objective)

    def main(self, objective: Objective) -> Plan | None:
        """The plan that was solved for this objective, and not named otherwise since."""
        solved = (plan for plan in self.plans if plan.method != "manual" and not plan.label)
        return next((plan for plan in solved if plan.objective == objective), None)

    @property
    def between(self) -> Plan | None:
        """The plan in between the two main ones, where the run found one that is worth having."""
        shortest, fewest = self.main("duration"), self.main("trucks")
        if shortest is None or fewest is None or (plan := shortest.between) is None:
            return None
        three = [shortest, plan, fewest]
        whole = all(each.status in ("feasible", "optimal") for each in three)
        return plan if whole and Tradeoff.of(three).knee is plan else None

    @property
    def weighed(self) -> tuple[Plan, ...]:
        """First the plan that the others are held against, then the one in between, if any."""
        if not self.plans:
            return ()
        first = next((plan for plan in self.plans if plan.method != "manual"), self.plans[0])
        base = first if first.label else self.main("duration") or first
        listed = [plan for plan in self.plans if plan.label == BETWEEN and plan is not base]
        middle = listed[:1] or ([between] if (between := self.between) else [])
        rest = [plan for plan in self.plans if all(plan is not p for p in (base, *middle))]
        return (base, *middle, *rest)

    @property
    def recommended(self) -> Plan | None:
        """None where there is nothing to choose, or the plans are not for the same day."""
        plans = contenders(self.weighed)
        if not plans:
            return None
        avoid_renting = plans[0].day.settings.rented_penalty > 1
        return plans[best_value([plan.figures for plan in plans], avoid_renting=avoid_renting)]


@dataclass(frozen=True)
class Tradeoff:
    """Plans under one set of rules, from the shortest duration to the fewest pairs."""

    plans: tuple[Plan, ...]

    @classmethod
    def of(cls, plans: Iterable[Plan]) -> "Tradeoff":
        """Keep the plans that no other matches or beats on both duration and pairs."""
        front: list[Plan] = []
        for plan in sorted(plans, key=lambda p: (p.figures.duration_min, p.figures.pairs)):
            if not front or plan.figures.pairs < front[-1].figures.pairs:
                front.append(plan)
        return cls(tuple(front))

    @property
    def knee(self) -> Plan | None:
        """The plan furthest below the line between the two ends, if any lies below it."""
        if len(self.plans) < 3:
            return None
        first, last = self.plans[0].figures, self.plans[-1].figures

        def advantage(plan: Plan) -> int:
            saved, spent = first.pairs - plan.figures.pairs, plan.figures.duration_min
            return saved * (last.duration_min - first.duration_min) - (
                spent - first.duration_min
            ) * (first.pairs - last.pairs)

        knee = max(self.plans[1:-1], key=advantage)
        return knee if advantage(knee) > 0 else None

    def highlights(self, chosen: Plan | None = None) -> list[Plan]:
        """The shortest plan, and beside it the chosen one: by default the knee or the far end."""
        chosen = chosen or self.knee or self.plans[-1]
        return [self.plans[0]] if chosen is self.plans[0] else [self.plans[0], chosen]

    def within(self, percent: float) -> Plan:
        """The plan with the fewest pairs that takes at most so much longer than the shortest."""
        if percent < 0:
            raise ValueError("The percentage cannot be negative.")
        limit = self.plans[0].figures.duration_min * (1 + percent / 100) + 1e-9
        return [plan for plan in self.plans if plan.figures.duration_min <= limit][-1]
