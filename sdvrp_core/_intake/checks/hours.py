"""Windows, closed spans, starts and gaps that contradict each other."""

from sdvrp_core._domain.words import clock
from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.checks.records import Log, Record, Records
from sdvrp_core._intake.schema.tables import TRUCKS

_NIGHT = "02:00 of the next morning is 26:00"


def check_hours(records: Records, log: Log) -> None:
    for record in records["Orders"] + records["Customers"] + records["Depots"]:
        _own_window(record, log)
    customers = {record["customer"]: record for record in records["Customers"]}
    for order in records["Orders"]:
        customer = customers.get(order["customer"])
        _finish(order, customer, log)
        _gaps(order, log)
        if customer and not _is_void(order) and not _is_void(customer):
            _both_windows(order, customer, log)
    for truck in records["Trucks"]:
        _starts(truck, log)


def _own_window(record: Record, log: Log) -> None:
    if _opens_too_late(record, record):
        message = (
            f"The window opens at {clock(record['earliest'])} (earliest), after it closes at "
            f"{clock(record['latest'])} (latest). Change one of them; {_NIGHT}."
        )
        log.error(record, "latest", message)
    elif _is_always_closed(record):
        message = (
            f"It is closed for the whole of its window, {_span(record)}. Widen the window, or "
            "shorten the closed span."
        )
        log.error(record, "closed", message)
    elif record["latest"] == 0:
        log.warn(record, "latest", "The window closes at 00:00. For midnight, write 24:00.")


def _both_windows(order: Record, customer: Record, log: Log) -> None:
    site = quoted(customer["customer"])
    for column, sides in (("earliest", (order, customer)), ("latest", (customer, order))):
        if _opens_too_late(*sides):
            message = (
                f"Order {order['order']} is to be unloaded {_span(order)}, but {site} takes "
                f"deliveries {_span(customer)} ({customer.where}). Widen one of the two windows."
            )
            log.error(order, column, message)
            return
    if _is_always_closed(order, customer):
        message = (
            f"Whenever order {order['order']} may be unloaded, it or {site} is closed "
            f"({customer.where}). Widen the window, or shorten the closed span."
        )
        log.error(order, "closed" if order["closed"] else "latest", message)


def _finish(order: Record, customer: Record | None, log: Log) -> None:
    if (end := order["finish_by"]) is None:
        return
    for record in filter(None, (order, customer)):
        if record["earliest"] is not None and record["earliest"] > end:
            where = "earliest" if record is order else record.where
            message = (
                f"Unloading is to end by {clock(end)}, but may not start before "
                f"{clock(record['earliest'])} ({where}). Change one of them; {_NIGHT}."
            )
            log.error(order, "finish_by", message)
            return
    if end == 0:
        log.warn(order, "finish_by", "Unloading is to end by 00:00. For midnight, write 24:00.")


def _gaps(order: Record, log: Log) -> None:
    least, most = order["min_gap_min"], order["max_gap_min"]
    if least is not None and most is not None and least > most:
        message = (
            f"Its loads are to be at least {least} min apart (min_gap_min), but at most {most} min "
            "(max_gap_min). Change one of them."
        )
        log.error(order, "max_gap_min", message)


def _starts(truck: Record, log: Log) -> None:
    usual = TRUCKS.column("start").default
    start = usual if truck["start"] is None else clock(truck["start"])
    if truck["latest_start"] is not None and (latest := clock(truck["latest_start"])) < start:
        source = "start" if truck["start"] is not None else "the start where none is given"
        message = (
            f"Its day is to begin by {latest}, but not before {start} ({source}). Change one of "
            f"them; {_NIGHT}."
        )
        log.error(truck, "latest_start", message)


def _is_void(record: Record) -> bool:
    return _opens_too_late(record, record) or _is_always_closed(record)


def _opens_too_late(opening: Record, closing: Record) -> bool:
    opens, closes = opening["earliest"], closing["latest"]
    return opens is not None and closes is not None and opens > closes


def _is_always_closed(*records: Record) -> bool:
    first = max(record["earliest"] or 0 for record in records)
    for start, end in sorted(span for record in records for span in record["closed"] or ()):
        if start < first < end:
            first = end
    return any(record["latest"] is not None and first > record["latest"] for record in records)


def _span(record: Record) -> str:
    ends = (("from", record["earliest"]), ("until", record["latest"]))
    return " ".join(f"{word} {clock(time)}" for word, time in ends if time is not None)
