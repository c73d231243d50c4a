"""Tiny synthetic days whose plans are known, and studies made of given figures."""

from sdvrp_core._domain.tables import Depot, Travel
from sdvrp_core._studies.inputs import StudyDay
from sdvrp_core._studies.results import DayResult, PlanResult, Run, Study
from sdvrp_core._studies.scenarios import BASE
from tests.builders import make_day, order, truck

PATIENCE = 240  # seconds; the first solve on a machine compiles the search


def drive_days(count):
    """Day n has one trip with a drive of 10 + n minutes: 20 + 30 + 2 x (10 + n) in all."""
    days = (make_day(minutes={("Factory", "A"): 10 + n}) for n in range(count))
    return [StudyDay.of(day, f"Day {n}") for n, day in enumerate(days)]


def durations(study):
    return {name: day.shortest.duration_min for name, day in study.solved().items()}


def drive_durations(count):
    return {f"Day {n}": 70 + 2 * n for n in range(count)}


def busy_day():
    """Each truck has time for one of the two trips."""
    trucks = [truck(name, available_min=120) for name in ("T1", "T2")]
    return make_day([order(kg=50_000)], trucks)


def network_day():
    """The truck lives at South, 40 minutes from North, which alone makes lime."""
    depots = [
        Depot(depot="South", kind="factory", products=("Cement",), bays=1),
        Depot(depot="North", kind="factory"),
    ]
    roads = (("South", "A", 30), ("North", "A", 30), ("South", "North", 40))
    travel = [Travel(origin=a, destination=b, minutes=minutes) for a, b, minutes in roads]
    return make_day([order(), order("O2", product="Lime")], depots=depots, travel=travel)


def plan_result(minutes, trucks_at, **more):
    figures = {
        "status": "feasible",
        "seconds": 1.0,
        "gap": 0.01,
        "deliveries": 6,
        "trucks_used": 3,
        "trucks_rented": 0,
        "surplus_kg": 1500,
        "missing_kg": 0,
        "km": minutes / 2,
        "cost": minutes * 2.0,
        "co2_kg": minutes / 4,
        "delivered_kg": 150_000,
        "remainder_kg": 0,
        "beyond_kg": 0,
        "excess_kg": 0,
    }
    pairs = sum(trucks_at.values())
    return PlanResult(duration_min=minutes, pairs=pairs, trucks_at=trucks_at, **figures | more)


def day_result(shortest, fewest, currency="CHF", missing=None, between=None):
    return DayResult(
        orders=2,
        customers=2,
        preloaded=0,
        currency=currency,
        same_rules=False,
        missing=missing or {},
        shortest=shortest,
        fewest=fewest,
        between=between,
    )


def study_of(base, others=None):
    by_scenario = {BASE: base, **(others or {})}
    outcomes = {Run(day, s): o for s, days in by_scenario.items() for day, o in days.items()}
    return Study(
        days=tuple(base),
        scenarios=tuple(by_scenario),
        time_limit=10,
        method="joint",
        outcomes=outcomes,
        warnings={},
    )
