"""Rows that are each readable, but cannot hold together."""

from collections import defaultdict
from itertools import pairwise

from sdvrp_core._domain.words import clock
from sdvrp_core._intake.checks.depots import check_depots
from sdvrp_core._intake.checks.hours import check_hours
from sdvrp_core._intake.checks.records import Log, Record, Records


def check_sense(records: Records, log: Log) -> None:
    check_depots(records, log)
    check_hours(records, log)
    _timed_tasks(records["Tasks"], log)
    _repeats(records["Travel"], ("from", "to", "type"), ("minutes", "km"), log)
    _repeats(records["Handling"], ("location", "truck", "product"), ("minutes",), log)
    for record in records["Customers"] + records["Depots"]:
        if (record["lat"] is None) != (record["lon"] is None):
            has, lacks = ("lon", "lat") if record["lat"] is None else ("lat", "lon")
            if not any(at[:2] == (record.row, lacks) for at in record.table.faults):
                log.error(record, lacks, f"There is a {has} but no {lacks}. Give both, or neither.")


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
                    f"until {clock(end)}. It is planned to follow that one."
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
