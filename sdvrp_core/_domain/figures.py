"""Every figure of a plan, computed from its trips alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.objective import money_rates
from sdvrp_core._domain.schedule import tour_drives
from sdvrp_core._domain.timeline import tour_activities
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import listed


@dataclass(frozen=True, kw_only=True)
class TruckFigures:
    """One truck's day. None means that the data to compute it is missing."""

    trips: int
    load_kg: int
    leaves_at: int
    back_at: int
    duration_min: int
    driving_min: int
    waiting_min: int
    break_min: int
    usable_min: int  # its hours, less tasks
    pairs: int
    km: float | None
    empty_km: float | None
    cost: float | None
    co2_kg: float | None


@dataclass(frozen=True, kw_only=True)
class Totals:
    """What plans are weighed by, for one day or summed over many."""

    duration_min: int
    pairs: int
    mean_trucks_per_customer: float
    trucks_rented: int
    delivered_kg: int
    remainder_kg: int  # summed over the orders; no surplus makes up for it
    surplus_kg: int
    excess_kg: int  # of that, what lies above max_surplus_kg
    cost: float | None
    co2_kg: float | None

    @property
    def min_per_t(self) -> float | None:
        return self._per_tonne(self.duration_min)

    @property
    def cost_per_t(self) -> float | None:
        return self._per_tonne(self.cost)

    @property
    def co2_kg_per_t(self) -> float | None:
        return self._per_tonne(self.co2_kg)

    def _per_tonne(self, amount: float | None) -> float | None:
        return (
            1000 * amount / self.delivered_kg if amount is not None and self.delivered_kg else None
        )


@dataclass(frozen=True, kw_only=True)
class Figures(Totals):
    """A whole plan. None means that data is missing, and `missing` says which."""

    deliveries: int
    trucks_used: int
    worst_trucks_per_customer: int
    largest_surplus_kg: int
    largest_remainder_kg: int
    km: float | None
    empty_km: float | None
    utilisation: float | None  # duration over the usable hours of the trucks used
    missing: dict[str, str]  # by "km", "cost" or "co2_kg"
    by_truck: dict[str, TruckFigures]
    trucks_at: dict[str, tuple[str, ...]]  # by customer
    kg_by_order: dict[str, int]  # delivered
    drawn_kg: dict[tuple[str, str], int]  # by (rail depot, product)


def plan_figures(day: Day, tours: Mapping[str, Sequence[Trip]]) -> Figures:
    by_truck = {truck: _truck_figures(day, truck, trips) for truck, trips in tours.items()}
    delivered = dict.fromkeys(day.order_by_name, 0)
    drawn: Counter[tuple[str, str]] = Counter()
    visitors: dict[str, dict[str, None]] = defaultdict(dict)
    for trips in tours.values():
        for trip in trips:
            order = day.order_by_name[trip.order]
            delivered[trip.order] += trip.load_kg
            visitors[order.customer][trip.truck] = None
            if trip.depot in day.rail_depots and not day.is_preload(trip.truck, trip.position):
                drawn[trip.depot, order.product] += trip.load_kg
    gaps = [delivered[order.order] - order.quantity_kg for order in day.orders]
    used = by_truck.values()
    duration, pairs = sum(t.duration_min for t in used), sum(t.pairs for t in used)
    usable = sum(t.usable_min for t in used)
    return Figures(
        duration_min=duration,
        pairs=pairs,
        deliveries=sum(t.trips for t in used),
        trucks_used=len(used),
        trucks_rented=sum(day.truck_by_name[truck].rented for truck in by_truck),
        mean_trucks_per_customer=pairs / max(1, len(visitors)),
        worst_trucks_per_customer=max(map(len, visitors.values()), default=0),
        delivered_kg=sum(delivered.values()),
        remainder_kg=sum(-gap for gap in gaps if gap < 0),
        surplus_kg=sum(gap for gap in gaps if gap > 0),
        excess_kg=sum(max(0, gap - day.settings.max_surplus_kg) for gap in gaps),
        largest_surplus_kg=max([0, *gaps]),
        largest_remainder_kg=-min([0, *gaps]),
        km=known_total(t.km for t in used),
        empty_km=known_total(t.empty_km for t in used),
        cost=known_total(t.cost for t in used),
        co2_kg=known_total(t.co2_kg for t in used),
        utilisation=duration / usable if usable > 0 else None,
        missing=_missing(day, by_truck),
        by_truck=by_truck,
        trucks_at={customer: tuple(trucks) for customer, trucks in visitors.items()},
        kg_by_order=delivered,
        drawn_kg=dict(drawn),
    )


def _truck_figures(day: Day, name: str, trips: Sequence[Trip]) -> TruckFigures:
    truck, shift = day.truck_by_name[name], day.shifts[name]
    activities = tour_activities(day, name, trips)
    spent: Counter[str] = Counter()
    for activity in activities:
        spent[activity.kind] += activity.minutes
    leaves, back = activities[0].start, activities[-1].end

    def in_tasks(start: int, end: int) -> int:
        return sum(max(0, min(end, t.end) - max(start, t.start)) for t in shift.timed_tasks)

    duration, due = back - leaves - in_tasks(leaves, back), shift.due_back(leaves)
    drives = list(tour_drives(day, name, trips))
    loaded_km, empty_km = (
        known_total(
            day.drive_km(truck, d.origin, d.destination) for d in drives if d.loaded == loaded
        )
        for loaded in (True, False)
    )
    km = known_total([loaded_km, empty_km])
    rates = money_rates(truck)
    cost = None
    if rates is not None and (km is not None or not rates.per_km):
        cost = rates.charge(duration, 0, km or 0)
    return TruckFigures(
        trips=len(trips),
        load_kg=sum(trip.load_kg for trip in trips),
        leaves_at=leaves,
        back_at=back,
        duration_min=duration,
        driving_min=spent["drive_loaded"] + spent["drive_empty"],
        waiting_min=spent["wait"],
        break_min=spent["break"],
        usable_min=shift.longest - in_tasks(due - shift.longest, due),
        pairs=len({drive.destination for drive in drives if drive.loaded}),
        km=km,
        empty_km=empty_km,
        cost=cost,
        co2_kg=None if km is None or truck.co2_kg_per_km is None else km * truck.co2_kg_per_km,
    )


def known_total(values: Iterable[float | None]) -> float | None:
    """The sum, or None if any part is unknown or there is none."""
    parts = list(values)
    known = [part for part in parts if part is not None]
    return sum(known) if parts and len(known) == len(parts) else None


def _missing(day: Day, by_truck: Mapping[str, TruckFigures]) -> dict[str, str]:
    if not by_truck:
        return dict.fromkeys(("km", "cost", "co2_kg"), "The plan has no trips.")
    missing = {}
    no_km = "Distances are missing: give km in the Travel table, or coordinates."
    for figure in ("km", "cost", "co2_kg"):
        if any(getattr(truck, figure) is None for truck in by_truck.values()):
            missing[figure] = no_km
    trucks = [day.truck_by_name[name] for name in by_truck]
    if lacking := [t.truck for t in trucks if money_rates(t) is None]:
        missing["cost"] = f"No costs are given for {listed(lacking)}."
    if lacking := [t.truck for t in trucks if t.co2_kg_per_km is None]:
        missing["co2_kg"] = f"No CO2 per km is given for {listed(lacking)}."
    return missing
