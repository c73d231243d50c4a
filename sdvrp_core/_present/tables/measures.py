"""The figures that plans are compared by: their names, units and rounding."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sdvrp_core._domain.plan import Plan, missing_kg
from sdvrp_core._domain.words import hours, tonnes
from sdvrp_core._present.words.amounts import Tonnage, kilograms, kilometres, money, tonnage

NOT_KNOWN = "not known"
_count = "{:,.0f}".format


@dataclass(frozen=True)
class Measure:
    label: str  # programs find a row by it, in the frame and the sheet "Comparison"
    unit: str  # {} stands for the currency
    figure: str
    words: Callable[[float], str]
    help: str
    lower_is_better: bool = True
    digits: int = 0

    @property
    def is_money(self) -> bool:
        return "{}" in self.unit

    @property
    def is_tonnage(self) -> bool:
        return self.figure in ("missing_kg", *Tonnage._fields)

    def of(self, plan: Plan) -> float | None:
        if self.figure == "missing_kg":
            return sum(missing_kg(plan))
        if self.figure == "ordered_kg":
            return sum(order.quantity_kg for order in plan.day.orders)
        value: float | None = getattr(plan.figures, self.figure)
        return value

    def shown(self, plan: Plan) -> float | None:
        """Rounded as it is written."""
        if self.figure in Tonnage._fields:
            return float(getattr(tonnage(plan.figures), self.figure))
        value = self.of(plan)
        return None if value is None else round(value, self.digits)

    def worded(self, value: float, plan: Plan) -> str:
        if self.is_money:
            return money(value, plan.day.settings.currency, cents=self.digits > 0)
        return self.words(value)

    def text(self, plan: Plan) -> str:
        value = self.shown(plan)
        if value is None:
            return NOT_KNOWN if plan.trips else "–"
        return self.worded(value, plan)


MISSING = Measure(
    "Not delivered", "kg", "missing_kg", tonnes, "What is missing from the orders left short."
)
_MEASURES = (
    Measure(
        "Total duration",
        "min",
        "duration_min",
        hours,
        "All trucks' time from leaving home to the return. Waits and breaks count, tasks do not.",
    ),
    Measure(
        "Different trucks per customer, total",
        "pairs",
        "pairs",
        _count,
        "Each truck counts once at each customer that it serves.",
    ),
    Measure(
        "Different trucks per customer, mean",
        "trucks",
        "mean_trucks_per_customer",
        "{:.2f}".format,
        "How many different trucks a customer sees on average.",
        digits=2,
    ),
    Measure(
        "Different trucks per customer, worst",
        "trucks",
        "worst_trucks_per_customer",
        _count,
        "The most different trucks that any one customer sees.",
    ),
    Measure("Deliveries", "trips", "deliveries", _count, "Trips to a customer.", False),
    Measure("Trucks used", "trucks", "trucks_used", _count, "Trucks with at least one trip."),
    Measure("Trucks rented", "trucks", "trucks_rented", _count, "Of those used, the rented ones."),
    Measure(
        "Largest surplus", "kg", "largest_surplus_kg", tonnes, "The most delivered beyond an order."
    ),
    Measure(
        "Largest remainder",
        "kg",
        "largest_remainder_kg",
        tonnes,
        "The most of an order that is left for another day.",
    ),
    Measure("Distance", "km", "km", kilometres, "Loaded and empty, of all trucks."),
    Measure("Distance driven empty", "km", "empty_km", kilometres, "To depots, and back home."),
    Measure(
        "Cost", "{}", "cost", _count, "By the hourly, per-km and fixed costs of the trucks used."
    ),
    Measure("CO2", "kg", "co2_kg", kilograms, "Each truck's distance times its CO2 per km."),
    Measure(
        "Fleet utilisation",
        "share",
        "utilisation",
        "{:.0%}".format,
        "Total duration as a share of the hours that the trucks used have, less tasks and reserve.",
        False,
        digits=2,
    ),
    Measure("Ordered", "kg", "ordered_kg", tonnes, "All orders together.", False),
    Measure(
        "Delivered",
        "kg",
        "delivered_kg",
        tonnes,
        "What is ordered, less what is left for another day, plus what goes beyond the orders.",
        False,
    ),
    Measure(
        "Left for another day", "kg", "remainder_kg", tonnes, "What the orders still lack, in all."
    ),
    Measure("Beyond the orders", "kg", "surplus_kg", tonnes, "What they get on top, in all."),
    Measure(
        "Time per tonne",
        "min/t",
        "min_per_t",
        "{:,.2f} min".format,
        "Total duration over the tonnes delivered.",
        digits=2,
    ),
    Measure(
        "Cost per tonne", "{}/t", "cost_per_t", _count, "Cost over the tonnes delivered.", digits=2
    ),
    Measure(
        "CO2 per tonne",
        "kg/t",
        "co2_kg_per_t",
        "{:,.2f} kg".format,
        "CO2 over the tonnes delivered.",
        digits=2,
    ),
)


def measures(plans: Sequence[Plan]) -> list[Measure]:
    """Those that at least one of the plans has the data for."""
    known = [m for m in _MEASURES if any(m.of(plan) is not None for plan in plans)]
    return [MISSING, *known] if any(map(MISSING.of, plans)) else known
