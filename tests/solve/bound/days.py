"""Tiny days for testing the bound's parts, with their objectives."""

from dataclasses import replace

from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Commitments, Pin
from tests.builders import make_day, make_plan, network_day, order, truck
from tests.oracle.days import random_day

OBJECTIVES = ["duration", "trucks", "duration", "trucks", "cost", "co2", "duration"]


def _seeded(seed):
    return random_day(seed, timed=seed % 3 > 0, pins=seed % 3 == 2), OBJECTIVES[seed % 7]


def rail_day(kg, stock_kg, **settings):
    """A load from the factory takes 110 minutes, and one from the rail depot R 60."""
    return make_day(
        [order(kg=kg)],
        [truck(rail=True, available_min=300), truck("T2", 20_000, available_min=300)],
        rail=["R"],
        minutes={("R", "A"): 5},
        stock=[Stock(depot="R", product="Cement", quantity_kg=stock_kg)],
        settings=settings,
    )


# Each has a whole plan and no queues, so the best choice of tours is the best plan.
DAYS = {f"random {seed}": _seeded(seed) for seed in (31, 38, 45, 51, 60, 69, 78, 80, 93, 96)}
DAYS["two factories and a yard"] = (
    network_day(
        [order(kg=50_000), order("O2", "A", product="Lime"), order("O3", "B", 50_000)],
        [
            truck(available_min=330, home="Yard", cost_per_hour=90, cost_per_km=2, fixed_cost=50),
            truck("T2", 30_000, available_min=220, cost_per_hour=60, cost_per_km=3),
        ],
        makes=("Cement",),
    ),
    "cost",
)
DAYS["a part load that fits the stock"] = rail_day(45_000, 15_000, part_loads=True), "duration"
DAYS["a part load too light for the order"] = rail_day(45_000, 14_999, part_loads=True), "duration"


DAYS["a surplus that one part load cannot take off"] = (
    make_day(
        [order(kg=20_000), order("O2", "B", 4000)],
        [truck(available_min=220), truck("T2", available_min=220, drive_factor=1.1)],
        settings={"part_loads": True, "same_rules": True, "max_surplus_kg": 0},
    ),
    "duration",
)

# The third truck is the quickest, and could do it all. B's 4 t are still owed a trip.
_fleet = [truck(available_min=220), truck("T2", available_min=220), truck("T3", drive_factor=0.5)]
_day = make_day([order(kg=75_000), order("O2", "B", 4000)], _fleet)
_settled = Commitments(leading=make_plan(_day, T1=["O1"]).trips, pins=(Pin("T2", "O1", None),))
DAYS["a trip begun and one pinned"] = replace(_day, commitments=_settled), "duration"
