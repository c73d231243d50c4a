"""What-if changes to a day."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.words import counted, hours, tonnes
from sdvrp_core._history.routine import without_trucks
from sdvrp_core._intake.schema.settings import SETTINGS, parse_assignments
from sdvrp_core._travel.complete import complete_travel

MOST_EXTRA_TRUCKS = 500
GRAMMAR = "trucks=+2, trucks=-2, no-rented, close=DEPOT, demand=+10%, or SETTING=VALUE"


@dataclass(frozen=True)
class Scenario:
    trucks: int = 0  # more or fewer of the company's own
    no_rented: bool = False
    closed: tuple[str, ...] = ()  # rail depots
    demand_percent: float = 0
    settings: tuple[tuple[str, Any], ...] = ()

    def __post_init__(self) -> None:
        if not (math.isfinite(self.demand_percent) and -100 < self.demand_percent <= 1000):
            raise ValueError("Demand can fall by less than 100%, and rise by at most 1,000%.")
        if self.trucks > MOST_EXTRA_TRUCKS:
            raise ValueError(f"A scenario can add at most {MOST_EXTRA_TRUCKS} trucks.")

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
        parts += [_setting_words(*setting) for setting in self.settings]
        name = ", ".join(parts) or "base"
        return name if self.closed and name.startswith(self.closed) else name[0].upper() + name[1:]

    def apply(self, day: Day) -> Day:
        day = day.with_settings(**dict(self.settings))
        if "estimate_speed_kmh" in dict(self.settings):
            day, _ = complete_travel(day)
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
        return day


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
        elif equals and name not in ("close", "trucks", "demand"):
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
        shown = {None: "off", True: "yes", False: "no"}[value]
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


def _without_depots(day: Day, names: Collection[str]) -> Day:
    keys = set(map(depot_key, names))
    gone = {row.depot for row in day.depots if row.kind == "rail" and depot_key(row.depot) in keys}
    return replace(
        day,
        depots=tuple(row for row in day.depots if row.depot not in gone),
        stock=tuple(row for row in day.stock if row.depot not in gone),
        handling=tuple(row for row in day.handling if row.location not in gone),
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
