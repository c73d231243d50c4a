"""Rows that are each readable, but cannot hold together."""

from collections import defaultdict
from itertools import pairwise

from sdvrp_core._domain.words import clock
from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.checks.records import Log, Record, Records


def check_sense(records: Records, log: Log) -> None:
    _factory(records["Depots"], log)
    _windows(records, log)
    _stock(records, log)
    _timed_tasks(records["Tasks"], log)
    _repeats(records["Travel"], ("from", "to", "type"), ("minutes", "km"), log)
    _repeats(records["Handling"], ("location", "truck", "product"), ("minutes",), log)
    for record in records["Customers"] + records["Depots"]:
        if (record["lat"] is None) != (record["lon"] is None):
            has, lacks = ("lon", "lat") if record["lat"] is None else ("lat", "lon")
            if not any(at[:2] == (record.row, lacks) for at in record.table.faults):
                log.error(record, lacks, f"There is a {has} but no {lacks}. Give both, or neither.")


def _factory(depots: list[Record], log: Log) -> None:
    factories = [depot for depot in depots if depot["kind"] == "factory"]
    if depots and not factories and all(depot["kind"] for depot in depots):
        message = "No depot is a factory. Give at least one the kind factory."
        log.problems.append(depots[0].table.problem(message, column="kind"))


def _windows(records: Records, log: Log) -> None:
    for record in records["Orders"] + records["Customers"]:
        if _opens_too_late(record, record):
            message = (
                f"The window opens at {clock(record['earliest'])} (earliest), after it closes at "
                f"{clock(record['latest'])} (latest). Change one of them; 02:00 of the next "
                "morning is 26:00."
            )
            log.error(record, "latest", message)
        elif record["latest"] == 0:
            log.warn(record, "latest", "The window closes at 00:00. For midnight, write 24:00.")
    customers = {record["customer"]: record for record in records["Customers"]}
    for order in records["Orders"]:
        customer = customers.get(order["customer"])
        if not customer or _opens_too_late(order, order) or _opens_too_late(customer, customer):
            continue
        for column, sides in (("earliest", (order, customer)), ("latest", (customer, order))):
            if _opens_too_late(*sides):
                message = (
                    f"Order {order['order']} is to be unloaded {_span(order)}, but "
                    f"{quoted(customer['customer'])} takes deliveries {_span(customer)} "
                    f"({customer.where}). Widen one of the two windows."
                )
                log.error(order, column, message)


def _opens_too_late(opening: Record, closing: Record) -> bool:
    opens, closes = opening["earliest"], closing["latest"]
    return opens is not None and closes is not None and opens > closes


def _span(record: Record) -> str:
    ends = (("from", record["earliest"]), ("until", record["latest"]))
    return " ".join(f"{word} {clock(time)}" for word, time in ends if time is not None)


def _stock(records: Records, log: Log) -> None:
    factories = {depot["depot"] for depot in records["Depots"] if depot["kind"] == "factory"}
    first: dict[tuple[str, str], Record] = {}
    for record in records["Stock"]:
        earlier = first.setdefault((record["depot"], record["product"]), record)
        if record["depot"] in factories:
            log.warn(record, "depot", "The factory never runs out, so this row has no effect.")
        elif earlier is not record and record["depot"] and record["product"]:
            message = f"Row {earlier.row} has the same depot and product. The two are added up."
            log.warn(record, "quantity_kg", message)


def _timed_tasks(tasks: list[Record], log: Log) -> None:
    by_truck = defaultdict(list)
    for task in tasks:
        if isinstance(task["when"], int) and task["minutes"] is not None:
            by_truck[task["truck"]].append(task)
    for own in by_truck.values():
        for one, other in pairwise(sorted(own, key=lambda task: task["when"])):
            if other["when"] < (end := one["when"] + one["minutes"]):
                message = (
                    f"It starts at {clock(other['when'])}, and the task in row {one.row} lasts "
                    f"until {clock(end)}. They are planned as one stay at the factory."
                )
                log.warn(other, "when", message)


def _repeats(rows: list[Record], key: tuple[str, ...], said: tuple[str, ...], log: Log) -> None:
    first: dict[tuple[object, ...], Record] = {}
    for record in rows:
        earlier = first.setdefault(tuple(map(record.values.get, key)), record)
        if earlier is not record and record[key[0]] is not None:
            for column in said:
                if (
                    None not in (earlier[column], record[column])
                    and earlier[column] != record[column]
                ):
                    message = (
                        f"It says {record[column]:g}, and row {earlier.row} says "
                        f"{earlier[column]:g} for the same {' and '.join(key[:2])}. Delete one."
                    )
                    log.error(record, column, message)
