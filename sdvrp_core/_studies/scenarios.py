"""What-if changes to a day."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any

from sdvrp_core._domain.absence import without_trucks
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Depot, Order
from sdvrp_core._domain.words import clock, counted, hours, listed, tonnes
from sdvrp_core._intake.schema.settings import SETTINGS, parse_assignments
from sdvrp_core._travel.prepare import travel_remarks, with_travel_settings

MOST_EXTRA_TRUCKS = 500
GRAMMAR = (
    "trucks=+2, trucks=-2, no-rented, close=DEPOT, demand=+10%, bays=+1, bays=-1, bays=4, "
    "latest_start=08:00, or SETTING=VALUE"
)
_CHANGES = ("close", "trucks", "demand", "bays", "latest_start")


class ScenarioError(ValueError):
    """The scenario leaves nothing to plan on this day."""


@dataclass(frozen=True)
class Scenario:
    trucks: int = 0  # more or fewer of the company's own
    no_rented: bool = False
    closed: tuple[str, ...] = ()  # rail depots and factories
    demand_percent: float = 0
    bays: int | None = None  # at each depot that has a limit
    more_bays: int = 0  # or fewer, likewise
    latest_start: int | None = None  # every shift may begin as late as this
    settings: tuple[tuple[str, Any], ...] = ()

    def __post_init__(self) -> None:
        if not (math.isfinite(self.demand_percent) and -100 < self.demand_percent <= 1000):
            raise ValueError("Demand can fall by less than 100%, and rise by at most 1,000%.")
        if self.trucks > MOST_EXTRA_TRUCKS:
            raise ValueError(f"A scenario can add at most {MOST_EXTRA_TRUCKS} trucks.")
        if self.bays is not None and self.bays < 1:
            raise ValueError(
                "A scenario must leave a depot one bay. To close it, write close=DEPOT."
            )

    @property
    def name(self) -> str:
        parts = []
        if self.trucks:
            parts.append(
                counted(abs(self.trucks), f"{'more' if self.trucks > 0 else 'fewer'} truck")
            )
        if self.no_rented:
            parts.append("no rented trucks")
        parts += [f"{depot} closed" for depot in self.closed]
        if self.demand_percent:
            parts.append(f"demand {self.demand_percent:+g}%")
        if self.bays is not None:
            parts.append(counted(self.bays, "loading bay"))
        if self.more_bays:
            way = "more" if self.more_bays > 0 else "fewer"
            parts.append(counted(abs(self.more_bays), f"{way} loading bay"))
        if self.latest_start is not None:
            parts.append(f"shifts may begin until {clock(self.latest_start)}")
        parts += [_setting_words(*setting) for setting in self.settings]
        name = ", ".join(parts) or "base"
        return name if self.closed and name.startswith(self.closed) else name[0].upper() + name[1:]

    def apply(self, day: Day) -> Day:
        day = with_travel_settings(day, dict(self.settings))
        if self.no_rented:
            day = without_trucks(day, (truck.truck for truck in day.trucks if truck.rented))
        if self.trucks < 0:
            day = _fewer_trucks(day, -self.trucks)
        elif self.trucks > 0 and day.trucks:
            day = _more_trucks(day, self.trucks)
        if self.closed:
            day = _without_depots(day, self.closed)
        if self.demand_percent:
            factor = 1 + self.demand_percent / 100
            day = replace(day, orders=tuple(_scaled(day, order, factor) for order in day.orders))
        if self.latest_start is not None:
            day = _later_starts(day, self.latest_start)
        return replace(day, depots=tuple(replace(d, bays=self._bays_at(d)) for d in day.depots))

    def remarks(self, day: Day) -> Iterator[str]:
        """What the scenario does to this day that its name does not say."""
        try:
            changed = self.apply(day)
        except ScenarioError:
            return
        yield from travel_remarks(day, changed)
        for depot in _to_close(day, self.closed):
            if living := [name for name, shift in changed.shifts.items() if shift.home == depot]:
                yield (
                    f"Nothing is loaded at {depot}, but it stays the home of {listed(living)}. "
                    "The drive from there to the first load, and back, is counted."
                )
        lacking = [
            product or "the product"
            for product in dict.fromkeys(order.product for order in day.orders)
            if _is_made(day, product) and not _is_made(changed, product)
        ]
        if lacking:
            yield (
                f"No open factory makes {listed(lacking)}. What preloads and rail stock do not "
                "cover stays undelivered."
            )
        if self.bays is not None or self.more_bays:
            yield from _bay_remarks(day, changed)

    def _bays_at(self, depot: Depot) -> int | None:
        if depot.bays is None or (self.bays is None and not self.more_bays):
            return depot.bays
        return max(1, (self.bays or depot.bays) + self.more_bays)


BASE = Scenario()


def parse_scenario(text: str) -> Scenario:
    """Changes joined by commas, as in "trucks=-2,demand=+10%"."""
    scenario = BASE
    # A comma may also be a decimal comma, or part of a depot's name.
    for part in re.split(r",(?=\s*(?:no[-_ ]rented|\w+\s*=))", text):
        name, equals, value = (piece.strip() for piece in part.partition("="))
        name, number = name.lower(), value.replace(",", ".").replace("−", "-").rstrip("% ")
        if re.fullmatch("no[-_ ]rented", name) and not equals:
            scenario = replace(scenario, no_rented=True)
        elif name == "close" and value:
            scenario = replace(scenario, closed=(*scenario.closed, value))
        elif name == "trucks" and re.fullmatch(r"[+-]\d{1,6}", value):
            scenario = replace(scenario, trucks=int(value))
        elif name == "demand" and re.fullmatch(r"[+-]\d+(\.\d+)?", number):
            scenario = replace(scenario, demand_percent=float(number))
        elif name == "bays" and re.fullmatch(r"[+-]\d{1,4}", number):
            scenario = replace(scenario, more_bays=int(number))
        elif name == "bays" and re.fullmatch(r"\d{1,4}", value):
            scenario = replace(scenario, bays=int(value))
        elif name == "latest_start" and (at := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", value)):
            scenario = replace(scenario, latest_start=60 * int(at[1]) + int(at[2]))
        elif equals and name not in _CHANGES:
            changes = parse_assignments([part.strip()]).items()
            scenario = replace(scenario, settings=(*scenario.settings, *changes))
        else:
            raise ValueError(f"'{part.strip()}' is not a scenario. Write {GRAMMAR}.")
    return scenario


def depot_key(name: str) -> str:
    return "".join(name.casefold().split())


def _setting_words(name: str, value: Any) -> str:
    setting = SETTINGS[name]
    if value is None or isinstance(value, bool):
        shown = {None: "no limit" if setting.kind == "bays" else "off", True: "yes", False: "no"}[
            value
        ]
    elif setting.kind in ("mass", "duration"):
        shown = tonnes(value) if setting.kind == "mass" else hours(value)
    else:
        shown = value if isinstance(value, str) else f"{value:g}"
    return f"{setting.label[0].lower()}{setting.label[1:]}: {shown}"


def _fewer_trucks(day: Day, number: int) -> Day:
    """From the end of the table; last of all those that are rented or have a job already."""
    ranked = sorted(day.trucks, key=lambda t: (not t.rented, not (t.preloaded or t.first_order)))
    return without_trucks(day, (truck.truck for truck in ranked[-number:]))


def _more_trucks(day: Day, number: int) -> Day:
    """Copies of the own truck of middle size, each with a driver who may go anywhere."""
    own = [truck for truck in day.trucks if not truck.rented] or day.trucks
    model = replace(
        sorted(own, key=lambda truck: truck.capacity_kg)[len(own) // 2],
        rented=False,
        driver=None,
        preloaded=None,
        first_order=None,
        barred_customers=(),
        barred_products=(),
    )
    names = (name for n in count(1) if (name := f"Extra {n}") not in day.truck_by_name)
    extra = [replace(model, truck=name) for name in islice(names, number)]
    limit = day.settings.max_trucks
    if isinstance(limit, int):
        day = day.with_settings(max_trucks=limit + number)
    return replace(day, trucks=(*day.trucks, *extra))


def _later_starts(day: Day, latest: int) -> Day:
    trucks = (
        replace(t, latest_start=latest) if latest > (t.latest_start or t.start) else t
        for t in day.trucks
    )
    return replace(day, trucks=tuple(trucks))


def _bay_remarks(day: Day, changed: Day) -> Iterator[str]:
    loading = (*changed.factories, *changed.rail_depots)
    moved = [
        f"{name} from {day.bays(name)} to {changed.bays(name)}"
        for name in loading
        if day.bays(name) != changed.bays(name)
    ]
    yield f"The bays change at {listed(moved, 12)}." if moved else "No depot's bays change."
    if free := [name for name in loading if day.bays(name) is None]:
        yield f"There is no limit on bays at {listed(free)}, and that stays so."


def _is_made(day: Day, product: str) -> bool:
    return any(day.supplies(factory, product) for factory in day.factories)


def _to_close(day: Day, names: Collection[str]) -> list[str]:
    keys = set(map(depot_key, names))
    return [name for name in (*day.factories, *day.rail_depots) if depot_key(name) in keys]


def _without_depots(day: Day, names: Collection[str]) -> Day:
    """One at which trucks live stays as their yard."""
    closed = set(_to_close(day, names))
    if closed.issuperset(day.factories):
        raise ScenarioError("No factory is left, and every truck takes its first load at one.")
    homes = {name: shift.home for name, shift in day.shifts.items()}
    gone = closed - set(homes.values())
    depots = (
        replace(row, kind="yard", products=(), bays=None) if row.depot in closed else row
        for row in day.depots
        if row.depot not in gone
    )
    return replace(
        day,
        trucks=tuple(
            replace(t, home=homes[t.truck]) if homes[t.truck] in closed else t for t in day.trucks
        ),
        depots=tuple(depots),
        stock=tuple(row for row in day.stock if row.depot not in closed),
        handling=tuple(row for row in day.handling if row.location not in closed),
        travel=tuple(row for row in day.travel if gone.isdisjoint((row.origin, row.destination))),
    )


def _scaled(day: Day, order: Order, factor: float) -> Order:
    kg = max(1, round(order.quantity_kg * factor))
    if order.exact:
        # It comes in one trip, so it must not outgrow the trucks that could carry it.
        able = [truck for truck in day.trucks if day.may_serve(truck, order)]
        bound = [truck for truck in able if truck.first_order == order.order]
        kg = min(kg, max((truck.capacity_kg for truck in bound or able), default=kg))
    return replace(order, quantity_kg=kg)
