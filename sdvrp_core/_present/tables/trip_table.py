"""Every trip of some plans, a row each."""

from collections.abc import Iterator, Sequence
from typing import Any

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.timeline import timeline, tour_activities
from sdvrp_core._present.legs import plan_legs
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.words.certainty import status_words
from sdvrp_core._present.words.names import named

_COLUMNS = (
    Column("plan", label="Plan"),
    Column("status", label="Status"),
    Column("truck", label="Truck"),
    Column("driver", label="Driver"),
    Column("position", "whole", "Trip"),
    Column("order", label="Order"),
    Column("customer", label="Customer"),
    Column("product", label="Product"),
    Column("depot", label="Loads at"),
    Column("load_kg", "kg", "Load (t)"),
    Column("load_at", "clock", "Loading"),
    Column("unload_at", "clock", "Unloading"),
    Column("done_at", "clock", "Done"),
    Column("window_opens", "clock", "Window opens"),
    Column("window_closes", "clock", "Window closes"),
    Column("waiting_min", "whole", "Waiting (min)"),
    Column("break_min", "whole", "Break (min)"),
    Column("loaded_km", "decimal", "Loaded (km)"),
    Column("empty_km", "decimal", "Empty (km)"),
)


def trips_table(plans: Sequence[Plan]) -> Table:
    rows = [(name, status_words(plan), *row) for name, plan in named(plans) for row in _rows(plan)]
    return Table("Trips", _COLUMNS, rows)


def _rows(plan: Plan) -> Iterator[tuple[Any, ...]]:
    day = plan.day
    km = {(leg.trip, leg.loaded): leg.km for leg in plan_legs(plan)}
    for truck, trips in plan.tours.items():
        tour, whole_day = tour_activities(day, truck, trips), timeline(day, truck, trips)
        done = {step.position: step.end for step in tour if step.kind == "unload"}
        for trip in trips:
            order = day.order_by_name[trip.order]
            opens, closes = day.window(order)
            steps = [step for step in whole_day if step.position == trip.position]
            yield (
                truck,
                day.truck_by_name[truck].driver,
                trip.position,
                trip.order,
                order.customer,
                order.product or None,
                trip.depot,
                trip.load_kg,
                trip.load_at,
                trip.unload_at,
                done[trip.position],
                opens or None,
                None if closes == NEVER else closes,
                sum(step.minutes for step in steps if step.kind == "wait") or None,
                sum(step.minutes for step in steps if step.kind == "break") or None,
                km[trip, True],
                km[trip, False],
            )
