"""A plan: trips for a day, and what is known about how good they are."""

from collections import defaultdict
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.figures import Figures, plan_figures
from sdvrp_core._domain.objective import objective_rates
from sdvrp_core._domain.remedy import Change, Remedy
from sdvrp_core._domain.rules import Violation, broken_rules, short_orders
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.trip import Trip

Method = Literal["joint", "three-stage"]
Status = Literal["optimal", "feasible", "partial", "invalid"]
TOLERANCE = 1e-6
BETWEEN = "In between"


@dataclass(frozen=True, kw_only=True)
class Unserved:
    order: str
    missing_kg: int
    reason: str
    remedy: str | None = None  # only one that was verified by solving
    proven: bool = False  # True: no plan serves everything; False: none was found in time
    changes: tuple[Change, ...] = ()  # the remedy, for `apply_changes`


@dataclass(frozen=True, kw_only=True)
class Stage:
    """One stage of the three-stage method; its value and bound are in that stage's own terms."""

    stage: int
    name: str
    status: str
    value: float | None
    bound: float | None
    seconds: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan:
    day: Day
    objective: Objective
    method: Method | Literal["manual"]
    trips: tuple[Trip, ...]
    bound: float | None = None  # proven: no valid plan has a lower value
    unserved: tuple[Unserved, ...] = ()
    idle_trucks: tuple[str, ...] = ()  # preloaded or with a first order, yet left at home
    stages: tuple[Stage, ...] = ()
    three_stage_value: float | None = None  # of the whole three-stage plan that it started from
    truck_limit: int | None = None  # what max_trucks came to
    notes: tuple[str, ...] = ()
    seconds: float = field(default=0, compare=False)
    label: str = ""  # set where the objective alone does not name the plan
    remedy: Remedy | None = None  # for all its short orders together
    between_trips: tuple[Trip, ...] = ()  # of the shortest plan: see `between`

    def __repr__(self) -> str:
        return f"<Plan {self.objective}, {self.status}: {len(self.trips)} trips, {self.value:g}>"

    def __getstate__(self) -> dict[str, Any]:
        return {column.name: getattr(self, column.name) for column in fields(self)}

    @cached_property
    def tours(self) -> dict[str, tuple[Trip, ...]]:
        """The trips of each truck that is used, in the order of the Trucks table."""
        tours = defaultdict(list)
        for trip in sorted(self.trips, key=lambda trip: trip.position):
            tours[trip.truck].append(trip)
        return {name: tuple(tours[name]) for name in self.day.truck_by_name if name in tours}

    @cached_property
    def figures(self) -> Figures:
        return plan_figures(self.day, self.tours)

    @cached_property
    def between(self) -> "Plan | None":
        """A plan of the same run and rules, which gives up a little time for fewer pairs."""
        if not self.between_trips:
            return None
        trips, limit = self.between_trips, self.truck_limit
        return Plan(
            day=self.day,
            objective=self.objective,
            method="joint",
            trips=trips,
            truck_limit=limit,
            label=BETWEEN,
        )

    @cached_property
    def value(self) -> float:
        rates = objective_rates(self.day, self.objective)
        value = sum(
            rates[name].charge(truck.duration_min, truck.pairs, truck.km or 0)
            for name, truck in self.figures.by_truck.items()
        )
        return round(value) if abs(value - round(value)) < TOLERANCE else value

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """What the rule checker holds against the plan; empty if it is valid."""
        excused = {entry.order for entry in self.unserved}
        return broken_rules(self.day, self.objective, self.trips, excused, set(self.idle_trucks))

    @property
    def status(self) -> Status:
        if self.violations:
            return "invalid"
        if self.unserved or self.idle_trucks:
            return "partial"
        proven = self.bound is not None and self.bound >= self.value - TOLERANCE
        return "optimal" if proven else "feasible"

    @property
    def gap(self) -> float | None:
        """The share of the value that a better plan could save at most."""
        if self.bound is None or self.status not in ("optimal", "feasible"):
            return None
        return max(0, self.value - self.bound) / self.value if self.value else 0


def missing_kg(plan: Plan) -> tuple[int, ...]:
    """What the short orders lack, by falling priority."""
    day = plan.day
    missing = dict.fromkeys(sorted({order.priority for order in day.orders}, reverse=True), 0)
    for name, kg in short_orders(day, plan.figures.kg_by_order).items():
        missing[day.order_by_name[name].priority] += kg
    return tuple(missing.values())


def rank(plan: Plan) -> tuple[float, ...]:
    """Smaller is better: kg missing by falling priority, idle trucks, value, the tie-breaks."""
    tie = plan.figures.pairs if plan.objective == "duration" else plan.figures.duration_min
    trips = len(plan.trips) / 1024  # only where the tie-break ties too
    return (*missing_kg(plan), len(plan.idle_trucks), round(plan.value, 6), tie + trips)
