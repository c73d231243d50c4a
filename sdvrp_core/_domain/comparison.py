"""Several plans of one day, side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from sdvrp_core._domain.plan import Plan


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
