"""Build a day from draft tables, or list everything that stands in the way."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from sdvrp_core._domain import tables as rows
from sdvrp_core._domain.absence import absent_trucks, with_absent
from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._intake.cells.grid import Fault, folded
from sdvrp_core._intake.cells.names import closest
from sdvrp_core._intake.cells.units import TON
from sdvrp_core._intake.checks.calendar import (
    ByDate,
    pick_date,
    rows_by_date,
    wanted_date,
)
from sdvrp_core._intake.checks.depots import drop_other_homes
from sdvrp_core._intake.checks.links import defined_names, resolve_links
from sdvrp_core._intake.checks.open_names import resolve_drivers, resolve_products, resolve_types
from sdvrp_core._intake.checks.order_list import customers_from_orders, extend_bars, number_orders
from sdvrp_core._intake.checks.records import Log, Record, Records, read_records
from sdvrp_core._intake.checks.sense import check_sense
from sdvrp_core._intake.checks.sizes import absent_tables, left_out, within_limits
from sdvrp_core._intake.checks.travel import with_travel
from sdvrp_core._intake.checks.weights import weigh
from sdvrp_core._intake.drafts.answers import settle_answered
from sdvrp_core._intake.drafts.draft import Draft
from sdvrp_core._intake.problems import InputError, Problem, grouped
from sdvrp_core._intake.schema.settings import SETTINGS, parse_settings, read_setting
from sdvrp_core._intake.schema.tables import TABLES

_ROW_TYPES: dict[str, Callable[..., Any]] = {
    "Orders": rows.Order,
    "Customers": rows.Customer,
    "Trucks": rows.Truck,
    "Depots": rows.Depot,
    "Drivers": rows.Driver,
    "Stock": rows.Stock,
    "Products": rows.Product,
    "Handling": rows.Handling,
    "Tasks": rows.Task,
    "Travel": rows.Travel,
}
_MOST_ROUNDS = 5  # an answer can raise a new question: a name, then its site, then its place


@dataclass(frozen=True, kw_only=True)
class Reading:
    day: Day | None  # None exactly when there are problems
    problems: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    draft: Draft
    dates: tuple[datetime.date, ...]
    left_out: tuple[str, ...] = ()  # of this date, such as "3 cancelled rows"

    @property
    def summary(self) -> str:
        """Such as "41 orders, 1,113 t, for 15 March; 3 cancelled rows left out"."""
        day = self.require()
        text = (
            f"{counted(len(day.orders), 'order')}, {tonnes(sum(o.quantity_kg for o in day.orders))}"
        )
        text += f", for {day.date.day} {day.date:%B}" if day.date else ""
        absent = len(absent_trucks(day))
        left_out = [*self.left_out, *[counted(absent, "absent truck")] * bool(absent)]
        return f"{text}; {listed(left_out, 10)} left out" if left_out else text

    def require(self) -> Day:
        if self.day is None:
            raise InputError(self.problems)
        return self.day


def build_day(
    draft: Draft,
    *,
    date: datetime.date | str | None = None,
    settings: Mapping[str, object] | None = None,
    estimate: bool = False,
) -> Reading:
    """`settings` override the Settings table. With `estimate`, no routing server is asked."""
    for _ in range(_MOST_ROUNDS):
        reading = _read(draft, date, settings or {}, estimate)
        draft = settle_answered(draft, reading.problems + reading.warnings)
        if draft is reading.draft:
            break
    return reading


def _read(
    draft: Draft, date: datetime.date | str | None, settings: Mapping[str, object], estimate: bool
) -> Reading:
    log, orders = Log(), draft.table("Orders")
    groups: ByDate = {}
    chosen = wanted_date(date, log)
    if not any(problem.kind == "column" for problem in orders.problems):
        groups = rows_by_date(orders)
        orders, chosen = pick_date(orders, groups, chosen, log)
    # Until these questions are answered, faults in the orders may only be their echoes.
    undecided = any(
        p.kind in ("date", "column", "parent") for p in (*log.problems, *orders.problems)
    )
    if undecided:
        orders = replace(orders, rows=())
    day = None
    today = draft.with_table(orders) if "Orders" in draft.tables else draft
    log.problems[:0], log.warnings[:0] = today.problems, today.warnings
    if within_limits(today, log):
        unread = absent_tables(draft, log) | ({"Orders"} if undecided else set())
        records = _records(today, unread, log)
        values = _settings(records["Settings"], settings, log)
        values = weigh(records, values, log, ton_is_set=TON in map(folded, settings))
        if not log.problems:
            for order in records["Orders"]:
                order.values["date"] = chosen
            absent = [row["truck"] for row in records["Trucks"] if row.values.pop("absent", False)]
            day = Day(**_tables(records), settings=values, name=draft.name, date=chosen)
            day = with_absent(
                with_travel(day, draft, records, log, use_server=not estimate), absent
            )
    if day and not log.problems:
        log.warnings += map(Problem, day_cautions(day))
    return Reading(
        day=None if log.problems else day,
        problems=grouped(log.problems),
        warnings=grouped(log.warnings),
        draft=draft,
        dates=tuple(date for date in groups if date),
        left_out=(*left_out(today.table("Orders")), *left_out(today.table("Trucks"))),
    )


def _records(draft: Draft, unread: set[str], log: Log) -> Records:
    records = {name: read_records(table, draft.table(name), log) for name, table in TABLES.items()}
    number_orders(records["Orders"])
    records["Customers"] = customers_from_orders(records["Orders"], records["Customers"], log)
    extend_bars(records)
    names = defined_names(records, log)
    drop_other_homes(records, names["Depots"], log)
    resolve_links(records, names, draft, unread, log)
    resolve_products(records, names["Products"], log)
    resolve_drivers(records, names["Drivers"], log)
    resolve_types(records, log)
    check_sense(records, log)
    return records


def _settings(records: list[Record], overrides: Mapping[str, object], log: Log) -> Settings:
    values: dict[str, Any] = {}
    for record in records:
        if record["name"] is None or record["value"] is None:
            continue
        found = read_setting(record["name"], record["value"])
        if isinstance(found, Fault):
            if found.kind == "name":
                near = filter(None, [closest(record["name"], SETTINGS)])
                log.ask(record, "name", record["name"], found.message, near, "name")
            else:
                log.error(record, "value", found.message)
        elif values.setdefault(*found) != found[1]:
            log.error(record, "name", f"{found[0]} is set twice, to different values. Delete one.")
    try:
        values |= parse_settings(overrides)
    except InputError as error:
        log.problems += error.problems
    return Settings(**values)


def _tables(records: Records) -> dict[str, Any]:
    tables = {}
    for name, row_type in _ROW_TYPES.items():
        attributes = {c.name: c.attribute or c.name for c in TABLES[name].columns}
        tables[name.lower()] = tuple(
            row_type(**{attributes[column]: value for column, value in record.values.items()})
            for record in records[name]
        )
    return tables
