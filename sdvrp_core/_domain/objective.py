"""What each objective charges for a truck's day."""

from itertools import product
from statistics import fmean
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Objective
from sdvrp_core._domain.tables import Truck
from sdvrp_core._domain.words import listed


class Rates(NamedTuple):
    per_minute: float = 0
    per_pair: float = 0
    per_km: float = 0
    fixed: float = 0

    def charge(self, minutes: float, pairs: int, km: float) -> float:
        return self.per_minute * minutes + self.per_pair * pairs + self.per_km * km + self.fixed


def truck_weights(day: Day) -> dict[str, float]:
    """The study's O_k: the rented penalty, times emissions over the fleet's mean if asked for."""
    settings = day.settings
    weights = {t.truck: settings.rented_penalty if t.rented else 1.0 for t in day.trucks}
    emissions = {t.truck: t.co2_kg_per_km for t in day.trucks if t.co2_kg_per_km is not None}
    if settings.weight_by_emissions and any(emissions.values()):
        mean = fmean(emissions.values())
        for truck, kg_per_km in emissions.items():
            weights[truck] *= kg_per_km / mean
    return weights


def money_rates(truck: Truck) -> Rates | None:
    given = (truck.cost_per_hour, truck.cost_per_km, truck.fixed_cost)
    if all(rate is None for rate in given):
        return None
    per_hour, per_km, fixed = (rate or 0 for rate in given)
    return Rates(per_minute=per_hour / 60, per_km=per_km, fixed=fixed)


def objective_rates(day: Day, objective: Objective) -> dict[str, Rates]:
    if objective == "cost":
        return {truck.truck: money_rates(truck) or Rates() for truck in day.trucks}
    if objective == "co2":
        return {truck.truck: Rates(per_km=truck.co2_kg_per_km or 0) for truck in day.trucks}
    return {
        truck: Rates(per_minute=weight) if objective == "duration" else Rates(per_pair=weight)
        for truck, weight in truck_weights(day).items()
    }


def missing_data(day: Day, objective: Objective) -> str | None:
    """Why the day cannot be solved for this objective, or None if it can."""
    if objective == "cost":
        if lacking := [t.truck for t in day.trucks if money_rates(t) is None]:
            return (
                "Planning for the lowest cost needs cost_per_hour, cost_per_km or fixed_cost "
                f"in the Trucks table. Fill one in for {listed(lacking)}."
            )
    elif objective == "co2" or day.settings.weight_by_emissions:  # noqa: SIM102
        if lacking := [t.truck for t in day.trucks if t.co2_kg_per_km is None]:
            return (
                "Planning by emissions needs co2_kg_per_km in the Trucks table. "
                f"Fill it in for {listed(lacking)}."
            )
    rates = objective_rates(day, objective)
    customers = dict.fromkeys(order.customer for order in day.orders)
    to_sites = list(product(day.depot_by_name, customers))
    for truck in {(t.type, t.home): t for t in day.trucks if rates[t.truck].per_km}.values():
        for one, other in (*to_sites, *product([day.shifts[truck.truck].home], day.factories)):
            if None in (day.drive_km(truck, one, other), day.drive_km(truck, other, one)):
                return (
                    f"This objective needs distances, and that between {one} and "
                    f"{other} is unknown. Give km in the Travel table, or coordinates."
                )
    return None
