"""What a study keeps of each day: figures, not plans."""

from dataclasses import dataclass
from typing import NamedTuple

from sdvrp_core._domain.plan import Plan
from sdvrp_core._studies.scenarios import BASE, Scenario


@dataclass(frozen=True, kw_only=True, slots=True)
class PlanResult:
    status: str
    seconds: float
    gap: float | None
    duration_min: int
    deliveries: int
    trucks_used: int
    trucks_rented: int
    pairs: int
    surplus_kg: int  # the largest
    missing_kg: int
    km: float | None
    cost: float | None
    co2_kg: float | None
    trucks_at: dict[str, int]  # different trucks, by customer
    # Totals over the orders. None in results that an earlier release stored.
    delivered_kg: int | None = None
    remainder_kg: int | None = None
    beyond_kg: int | None = None
    excess_kg: int | None = None

    @classmethod
    def of(cls, plan: Plan) -> "PlanResult":
        figures = plan.figures
        return cls(
            status=plan.status,
            seconds=plan.seconds,
            gap=None if plan.gap is None else float(plan.gap),
            duration_min=int(figures.duration_min),
            deliveries=figures.deliveries,
            trucks_used=figures.trucks_used,
            trucks_rented=figures.trucks_rented,
            pairs=figures.pairs,
            surplus_kg=int(figures.largest_surplus_kg),
            missing_kg=int(sum(entry.missing_kg for entry in plan.unserved)),
            km=figures.km,
            cost=figures.cost,
            co2_kg=figures.co2_kg,
            trucks_at={name: len(trucks) for name, trucks in figures.trucks_at.items()},
            delivered_kg=int(figures.delivered_kg),
            remainder_kg=int(figures.remainder_kg),
            excess_kg=int(figures.excess_kg),
            beyond_kg=int(figures.surplus_kg),
        )


@dataclass(frozen=True, kw_only=True, slots=True)
class DayResult:
    orders: int
    customers: int
    preloaded: int
    currency: str
    same_rules: bool
    missing: dict[str, str]  # why there is no "km", "cost" or "co2_kg"
    shortest: PlanResult
    fewest: PlanResult
    between: PlanResult | None = None
    avoids_renting: bool = True

    @property
    def whole(self) -> bool:
        """A plan that delivers less is shorter for the wrong reason, so only these compare."""
        return not (self.shortest.missing_kg or self.fewest.missing_kg)


Outcome = DayResult | str  # a text says why there is no result


class Run(NamedTuple):
    day: str
    scenario: Scenario


@dataclass(frozen=True, kw_only=True)
class Study:
    days: tuple[str, ...]
    scenarios: tuple[Scenario, ...]  # the base first
    time_limit: float
    method: str
    outcomes: dict[Run, Outcome]  # runs that are not finished are absent
    warnings: dict[str, list[str]]  # each with its days

    def solved(self, scenario: Scenario = BASE) -> dict[str, DayResult]:
        found = ((day, self.outcomes.get(Run(day, scenario))) for day in self.days)
        return {day: outcome for day, outcome in found if isinstance(outcome, DayResult)}

    def whole(self, scenario: Scenario = BASE) -> dict[str, DayResult]:
        return {day: result for day, result in self.solved(scenario).items() if result.whole}

    def failures(self) -> list[tuple[Run, str]]:
        """A day that fails in the same way under every scenario is listed once."""
        runs = (Run(day, scenario) for day in self.days for scenario in self.scenarios)
        return [
            (run, problem)
            for run in runs
            if isinstance(problem := self.outcomes.get(run), str)
            and (run.scenario == BASE or problem != self.outcomes.get(Run(run.day, BASE)))
        ]

    @property
    def unfinished(self) -> int:
        return len(self.days) * len(self.scenarios) - len(self.outcomes)
