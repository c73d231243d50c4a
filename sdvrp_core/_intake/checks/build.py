"""Build a day from draft tables, or list everything that stands in the way."""

import datetime
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from sdvrp_core._domain import tables as rows
from sdvrp_core._domain.absence import absent_trucks, with_absent
from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Fault, folded
from sdvrp_core._intake.cells.names import closest
from sdvrp_core._intake.cells.units import TON
from sdvrp_core._intake.checks.calendar import (
    ByDate,
    only,
    pick_date,
    rows_by_date,
    undated_problem,
    wanted_date,
)
from sdvrp_core._intake.checks.depots import drop_other_homes
from sdvrp_core._intake.checks.links import defined_names, resolve_links
from sdvrp_core._intake.checks.open_names import resolve_drivers, resolve_products, resolve_types
from sdvrp_core._intake.checks.order_list import customers_from_orders, extend_bars, number_orders
from sdvrp_core._intake.checks.records import Log, Record, Records, read_records
from sdvrp_core._intake.checks.sense import check_sense
from sdvrp_core._intake.checks.weights import weigh
from sdvrp_core._intake.drafts.answers import FORM_QUESTIONS, settle_answered
from sdvrp_core._intake.drafts.draft import Draft, DraftTable
from sdvrp_core._intake.problems import InputError, Problem, grouped
from sdvrp_core._intake.schema.settings import SETTINGS, parse_settings, read_setting
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._travel.prepare import prepare_day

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
_MOST = {"Orders": limits.DAY_ORDERS, "Trucks": limits.DAY_TRUCKS, "Depots": limits.DAY_DEPOTS}
_MOST_ROUNDS = 5  # an answer can raise a new question: a name, then its site, then its place
_FORM_ADVICE = {
    "Customers": " Or give each order a postcode, a town, or lat and lon.",
    "Depots": " Or say where the factory is, like 1312 Eclépens.",
    "Trucks": " Or say what trucks there are, like 6 x 28 t; 2 x 18 t.",
}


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
    if _within_limits(today, log):
        unread = _absent_tables(draft, log) | ({"Orders"} if undecided else set())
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
        left_out=(*_left_out(today.table("Orders")), *_left_out(today.table("Trucks"))),
    )


def _left_out(table: DraftTable) -> list[str]:
    noun = "truck" if table.name == "Trucks" else "row"
    counts = Counter(why for why, _ in table.left_out)
    return [counted(count, f"{why} {noun}") for why, count in counts.items()]


def split_by_date(draft: Draft) -> dict[datetime.date | None, Draft]:
    """One draft for each date of the orders. Undated orders among dated ones come under None."""
    orders = draft.table("Orders")
    gone = rows_by_date(replace(orders, rows=tuple(row for _, row in orders.left_out)))
    groups = rows_by_date(orders)
    groups |= {date: [] for date in gone if date and date not in groups}
    if len(groups.keys() - {None}) <= 1:
        return {next(iter(groups), None): draft}
    drafts = {}
    for date, own in groups.items():
        lost = () if date else tuple(undated_problem(orders, r) for r in own if "date" not in r)
        table = only(orders, own, date)
        table = replace(table, problems=table.problems + lost)
        drafts[date] = replace(draft.with_table(table), name=f"{draft.name} {date or 'undated'}")
    return drafts


def _within_limits(draft: Draft, log: Log) -> bool:
    over = [
        table.problem(limits.too_many(len(table.rows), name.lower(), most))
        for name, most in _MOST.items()
        if len((table := draft.table(name)).rows) > most
    ]
    log.problems += over
    return not over


def _absent_tables(draft: Draft, log: Log) -> set[str]:
    """Report the tables that are missing or empty; return those whose names are not known."""
    # A file that could not be opened may well hold them.
    for name in [] if draft.file_problems else draft.missing:
        needs = listed(TABLES[name].required_columns)
        message = f"The table {name} is missing. Add a sheet or file of that name, with {needs}."
        question = FORM_QUESTIONS.get(name, "")
        message += _FORM_ADVICE.get(name, "")
        log.problems.append(Problem(message, kind="missing_table", question=question))
    unread = set(draft.missing)
    for name, table in draft.tables.items():
        if any(problem.kind in ("missing_column", "column") for problem in table.problems):
            unread.add(name)
        elif name in _MOST and not table.rows:
            unread.add(name)
            message = f"There are no {name.lower()}: the table is empty. Add at least one row."
            if table.left_out:
                message = (
                    f"There are no {name.lower()} to plan: {listed(_left_out(table))} left out. "
                    "Overrule that, or export the list again."
                )
            log.problems.append(table.problem(message))
    return unread | (
        {"Customers"} if "Orders" in unread and "Customers" not in draft.tables else set()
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


def with_travel(day: Day, draft: Draft, records: Records, log: Log, *, use_server: bool) -> Day:
    """Complete places and travel, and say in which row each finding lies."""
    day, findings = prepare_day(day, use_server=use_server)
    sites = {
        (table, record[key]): record
        for table, key in (("Customers", "customer"), ("Depots", "depot"))
        for record in records[table]
    }
    roads = {(r["from"], r["to"], r["type"]): r for r in records["Travel"]} if findings else {}
    for finding in findings:
        message = f"{finding.message} {finding.remedy}".strip()
        record = sites.get((finding.table or "", finding.name))
        if road := finding.road:
            record = roads.get((road.origin, road.destination, road.type))
        problem = Problem(message)
        if record:
            problem = record.table.problem(message, record.row, finding.column or "")
        elif finding.table:
            problem = draft.table(finding.table).problem(message, column=finding.column or "")
        kind = "travel_server" if finding.server_down else "place" if finding.choices else ""
        problem = replace(problem, kind=kind, choices=tuple(map(str, finding.choices)))
        problem = replace(problem, is_note=finding.severity == "note")
        if kind == "place":
            problem = replace(problem, question=f"place of {finding.name}")
        (log.problems if finding.severity == "error" else log.warnings).append(problem)
    return day
