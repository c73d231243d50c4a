"""Plans as tables: by order, customer, truck, depot and trip."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from sdvrp_core._domain.bays import unloading
from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.figures import known_total
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.trip import Trip
from sdvrp_core._domain.words import listed
from sdvrp_core._present.legs import plan_legs
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.waits import queueing_min, truck_days
from sdvrp_core._present.words.certainty import status_words
from sdvrp_core._present.words.names import plan_keys, plan_names, without_column_names
from sdvrp_core._present.words.shortfalls import verdict
from sdvrp_core._present.words.yard import closed_words

EACH_PLAN = "Each plan"
_Rows = Iterator[tuple[Any, ...]]
_ORDER, _CUSTOMER = Column("order", label="Order"), Column("customer", label="Customer")
_PRODUCT = Column("product", label="Product")
_QUEUEING = Column("queueing_min", "whole", "Of it queueing (min)")


def _stacked(
    title: str, plans: Sequence[Plan], rows: Callable[[Plan], _Rows], columns: Iterable[Column]
) -> Table:
    keys = plan_keys(plans)
    names = dict(zip(keys, plan_names(plans), strict=True))
    stacked = [(key, *row) for key, plan in zip(keys, plans, strict=True) for row in rows(plan)]
    return Table(title, (Column("plan", label="Plan", words=names), *columns), stacked)


def orders_table(plans: Sequence[Plan]) -> Table:
    def rows(plan: Plan) -> _Rows:
        trips = Counter(trip.order for trip in plan.trips)
        for order in plan.day.orders:
            kg = plan.figures.kg_by_order[order.order]
            gap = kg - order.quantity_kg
            served = "in full" if gap >= 0 else "within tolerance"
            yield (
                *(order.order, order.customer, order.product or None, order.quantity_kg),
                *(kg, max(0, gap), max(0, -gap), trips[order.order]),
                "yes" if order.exact else "no",
                "SHORT" if kg < plan.day.needed_kg(order) else served,
            )

    columns = (
        *(_ORDER, _CUSTOMER, _PRODUCT),
        Column("ordered_kg", "kg", "Ordered (t)"),
        Column("delivered_kg", "kg", "Delivered (t)"),
        Column("surplus_kg", "kg", "Surplus (t)"),
        Column("remainder_kg", "kg", "Remainder (t)"),
        Column("trips", "whole", "Trips"),
        Column("exact", label="Exact"),
        Column("served", label="Served"),
    )
    return _stacked("Orders", plans, rows, columns)


def customers_table(plans: Sequence[Plan]) -> Table:
    def rows(plan: Plan) -> _Rows:
        for customer in dict.fromkeys(order.customer for order in plan.day.orders):
            trucks = plan.figures.trucks_at.get(customer, ())
            yield customer, len(trucks), "; ".join(trucks)

    count = Column("different_trucks", "whole", "Different trucks")
    return _stacked("Customers", plans, rows, (_CUSTOMER, count, Column("trucks", label="Trucks")))


def trucks_table(plans: Sequence[Plan]) -> Table:
    def rows(plan: Plan) -> _Rows:
        day, steps = plan.day, truck_days(plan)
        is_network = len({*day.factories, *(shift.home for shift in day.shifts.values())}) > 1
        for name, run in plan.figures.by_truck.items():
            truck, home = day.truck_by_name[name], day.shifts[name].home if is_network else None
            yield (
                *(name, truck.driver, home, "yes" if truck.rented else "no", run.trips, run.pairs),
                *(run.load_kg, run.leaves_at, run.back_at, run.duration_min, run.driving_min),
                *(
                    run.waiting_min or None,
                    queueing_min(steps[name]) or None,
                    run.break_min or None,
                ),
                run.duration_min / run.usable_min if run.usable_min > 0 else None,
                *(run.km, run.empty_km, run.cost, run.co2_kg),
            )

    currencies = " or ".join(dict.fromkeys(plan.day.settings.currency for plan in plans))
    columns = (
        Column("truck", label="Truck"),
        Column("driver", label="Driver"),
        Column("home", label="Home"),
        Column("rented", label="Rented"),
        Column("trips", "whole", "Trips"),
        Column("customers", "whole", "Customers"),
        Column("load_kg", "kg", "Carried (t)"),
        Column("starts_at", "clock", "Starts"),
        Column("back_at", "clock", "Back"),
        Column("duration_min", "whole", "Duration (min)"),
        Column("driving_min", "whole", "Driving (min)"),
        Column("waiting_min", "whole", "Waiting (min)"),
        _QUEUEING,
        Column("break_min", "whole", "Breaks (min)"),
        Column("utilisation", "percent", "Utilisation"),
        Column("km", "decimal", "Distance (km)"),
        Column("empty_km", "decimal", "Empty (km)"),
        Column("cost", "whole", f"Cost ({currencies})"),
        Column("co2_kg", "decimal", "CO2 (kg)"),
    )
    return _stacked("Trucks", plans, rows, columns)


def stock_table(plans: Sequence[Plan]) -> Table:
    def rows(plan: Plan) -> _Rows:
        drawn = plan.figures.drawn_kg
        for depot, product in plan.day.stock_kg | drawn:
            stock, used = (kg.get((depot, product), 0) for kg in (plan.day.stock_kg, drawn))
            yield depot, product or None, stock, used, stock - used

    columns = (
        *(Column("depot", label="Depot"), _PRODUCT),
        Column("available_kg", "kg", "Available (t)"),
        Column("used_kg", "kg", "Used (t)"),
        Column("left_kg", "kg", "Left (t)"),
    )
    return _stacked("Stock", plans, rows, columns)


def shortfalls_table(plans: Sequence[Plan]) -> Table:
    def rows(plan: Plan) -> _Rows:
        for short in plan.unserved:
            customer = plan.day.order_by_name[short.order].customer
            yield (
                short.order,
                customer,
                short.missing_kg,
                short.reason,
                verdict(short),
                short.remedy,
            )

    texts = (text for p in plans for s in p.unserved for text in (s.reason, s.remedy) if text)
    plain = {text: without_column_names(text) for text in texts}
    columns = (
        *(_ORDER, _CUSTOMER, Column("missing_kg", "kg", "Missing (t)")),
        *(Column(n, label=n.capitalize(), words=plain) for n in ("cause", "verdict", "remedy")),
    )
    return _stacked("Short orders", plans, rows, columns)


def short_orders_table(plans: Sequence[Plan]) -> Table:
    """For people, under the one answer that a plan with several short orders gets.

    A row that several plans share stands once.
    """
    table = shortfalls_table(plans).without("verdict")
    whose: dict[tuple[Any, ...], list[str]] = defaultdict(list)
    if any(len(plan.unserved) > 1 for plan in plans):
        for plan, *row in table.rows:
            whose[tuple(row)].append(table.columns[0].text(plan))
    rows = [
        (EACH_PLAN if len(names) == len(plans) else listed(names), *row)
        for row, names in whose.items()
    ]
    places = {order: at for at, order in enumerate(dict.fromkeys(row[1] for row in rows))}
    rows.sort(key=lambda row: places[row[1]])
    are_alike = all(len(names) == len(plans) for names in whose.values())
    return replace(table, rows=rows).without(*["plan"] * are_alike).without_empty_columns()


def stages_table(plans: Sequence[Plan]) -> Table:
    def rows(plan: Plan) -> _Rows:
        return ((s.stage, s.name, s.status, s.value, s.bound, s.seconds) for s in plan.stages)

    columns = (
        *(Column("stage", "whole", "Stage"), Column("name", label="Name")),
        Column("status", label="Status"),
        *(Column(name, "decimal", name.capitalize()) for name in ("value", "bound", "seconds")),
    )
    return _stacked("Stages", plans, rows, columns)


_TRIP_COLUMNS = (
    Column("status", label="Status"),
    Column("truck", label="Truck"),
    Column("driver", label="Driver"),
    Column("position", "whole", "Trip"),
    _ORDER,
    _CUSTOMER,
    _PRODUCT,
    Column("depot", label="Loads at"),
    Column("load_kg", "kg", "Load (t)"),
    Column("load_at", "clock", "Loading"),
    Column("unload_at", "clock", "Unloading"),
    Column("done_at", "clock", "Done"),
    Column("window_opens", "clock", "Window opens"),
    Column("window_closes", "clock", "Window closes"),
    Column("closed", label="Closed"),
    Column("finish_by", "clock", "Finish by"),
    Column("waiting_min", "whole", "Waiting (min)"),
    _QUEUEING,
    Column("break_min", "whole", "Break (min)"),
    Column("loaded_km", "decimal", "Loaded (km)"),
    Column("empty_km", "decimal", "Empty (km)"),
)


def trips_table(plans: Sequence[Plan]) -> Table:
    return _stacked("Trips", plans, _trip_rows, _TRIP_COLUMNS)


def _trip_rows(plan: Plan) -> _Rows:
    day, status = plan.day, status_words(plan)
    km: dict[tuple[Trip, bool], list[float | None]] = defaultdict(list)
    for leg in plan_legs(plan):
        km[leg.trip, leg.loaded].append(leg.km)  # a first trip also has the drive from home
    for truck, whole_day in truck_days(plan).items():
        for trip in plan.tours[truck]:
            order = day.order_by_name[trip.order]
            opens, closes = day.window(order)
            steps = [step for step in whole_day if step.position == trip.position]
            yield (
                status,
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
                unloading(day, trip).end,
                opens or None,
                None if closes == NEVER else closes,
                closed_words(day, order) or None,
                order.finish_by,
                sum(step.minutes for step in steps if step.kind == "wait") or None,
                queueing_min(steps) or None,
                sum(step.minutes for step in steps if step.kind == "break") or None,
                known_total(km[trip, True]),
                known_total(km[trip, False]),
            )
