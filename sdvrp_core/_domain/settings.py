"""The settings of a day, and the objectives that they apply to."""

from dataclasses import dataclass
from typing import Literal, get_args

Objective = Literal["duration", "trucks", "cost", "co2"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
MAIN_OBJECTIVES: tuple[Objective, ...] = ("duration", "trucks")


@dataclass(frozen=True, kw_only=True)
class Settings:
    max_remainder_kg: int = 5000
    max_surplus_kg: int = 5000
    max_trucks_per_customer: int = 3
    same_rules: bool = False
    max_rail_depots_per_truck: int = 2
    rail_time_share: float = 0.8
    rented_penalty: float = 10
    max_trucks: int | Literal["auto", "none"] = "auto"
    part_loads: bool = False
    whole_orders: bool = False
    site_bays: int | None = None  # None: no limit
    reserve_min: int = 0
    weight_by_emissions: bool = False
    currency: str = "CHF"
    break_after_driving_min: int | None = None  # None: no breaks
    break_min: int = 45
    max_daily_driving_min: int | None = None
    estimate_speed_kmh: float | None = None  # None: calibrated on the Travel rows
    # The truck that road times are worked out for.
    truck_top_speed_kmh: float = 80
    truck_weight_kg: int = 40_000
    truck_height_m: float = 4
    truck_width_m: float = 2.55
    truck_length_m: float = 16.5
    # For reading the input.
    ton: Literal["metric", "short", "long"] = "metric"  # what the bare word means
    density: float | None = None  # kg/m³ of a product that has none of its own

    @property
    def hard_truck_limit(self) -> int | None:
        """`max_trucks` where it is a number; an estimate can be raised."""
        return self.max_trucks if isinstance(self.max_trucks, int) else None

    def surplus_limit(self, objective: Objective) -> int | None:
        """The largest surplus of an order under this objective, or None if it is free."""
        return self.max_surplus_kg if objective == "trucks" or self.same_rules else None

    def customer_truck_limit(self, objective: Objective) -> int | None:
        """The most different trucks at one customer under this objective, or None."""
        return self.max_trucks_per_customer if objective != "trucks" or self.same_rules else None
