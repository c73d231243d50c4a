"""Resolve the names by which one table refers to another."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.checks.records import Log, Record, Records
from sdvrp_core._intake.drafts.answers import SEPARATE
from sdvrp_core._intake.drafts.draft import Draft
from sdvrp_core._intake.schema.values import means_all, means_nothing

_KEYS = {
    "Orders": "order",
    "Customers": "customer",
    "Trucks": "truck",
    "Depots": "depot",
    "Drivers": "driver",
    "Products": "product",
}


@dataclass(frozen=True)
class _Link:
    table: str
    column: str
    targets: tuple[str, ...]
    # When a stranger is a fault. "together": if both tables come from one file, since a company's
    # standing data may well name trucks, customers and orders that are absent today.
    fault: Literal["always", "together", "misspelt"]
    otherwise: str = "The row is not used."
    many: bool = False


_NO_BAR = "The bar has no effect today."
_PLACES = ("Customers", "Depots")
_LINKS = (
    _Link("Orders", "customer", ("Customers",), "always"),
    _Link("Trucks", "home", ("Depots",), "always"),
    _Link("Trucks", "first_order", ("Orders",), "together", "The truck may start with any order."),
    _Link("Trucks", "barred_customers", ("Customers",), "together", _NO_BAR, many=True),
    _Link("Drivers", "barred_customers", ("Customers",), "together", _NO_BAR, many=True),
    _Link("Drivers", "trucks", ("Trucks",), "misspelt", "It is taken to be away.", many=True),
    _Link("Stock", "depot", ("Depots",), "together"),
    _Link("Tasks", "truck", ("Trucks",), "together"),
    _Link("Handling", "location", _PLACES, "together"),
    _Link("Handling", "truck", ("Trucks",), "together"),
    _Link("Travel", "from", _PLACES, "misspelt"),
    _Link("Travel", "to", _PLACES, "misspelt"),
)


def defined_names(records: Records, log: Log) -> dict[str, Names]:
    """The names in each table. Each stands once, and no customer shares one with a depot."""
    names = {}
    first: dict[tuple[str, str], Record] = {}
    for table, key in _KEYS.items():
        names[table] = Names()
        for record in records[table]:
            if record[key] is not None:
                earlier = first.setdefault((table, names[table].add(record[key])), record)
                if earlier is not record:
                    message = (
                        f"The {key} {quoted(record[key])} is repeated: it is already in row "
                        f"{earlier.row}. Give each its own name or number, or delete one."
                    )
                    if table == "Orders":
                        log.ask(record, key, "repeated numbers", message, [SEPARATE], "repeat")
                    else:
                        log.error(record, key, message)
    for record in records["Customers"]:
        if record["customer"] and (depot := names["Depots"].find(record["customer"], exactly=True)):
            message = (
                f"{quoted(depot)} is the name of both a customer and a depot "
                f"({first['Depots', depot].where}). Rename one of them."
            )
            log.error(record, "customer", message)
    return names


def resolve_links(
    records: Records, names: dict[str, Names], draft: Draft, unread: Collection[str], log: Log
) -> None:
    """Spell every reference as its table does. `unread` tables are missing or broken."""
    for link in _LINKS:
        if any(target in unread for target in link.targets) or not records[link.table]:
            continue
        known = Names(name for target in link.targets for name in names[target])
        own = draft.table(link.table)
        targets = [draft.table(target) for target in link.targets]
        together = not own.remembered and all(t.rows and t.file == own.file for t in targets)
        if link.column == "first_order" and any("date" in row for row in targets[0].rows):
            together = False
        kept = []
        for record in records[link.table]:
            if record[link.column] is None or _resolve(link, record, known, together, log):
                kept.append(record)
        records[link.table][:] = kept


def _resolve(link: _Link, record: Record, known: Names, together: bool, log: Log) -> bool:
    """Whether the row is still of use."""
    text = record[link.column]
    if not link.many and (name := known.find(text)):
        record.values[link.column] = name
        return True
    is_optional = link.many or link.column in ("first_order", "home")
    written = known.split(text) if link.many else [text]
    found, strangers = [], []
    for name in written:
        if match := known.find(name):
            found.append(match)
        elif not (is_optional and means_nothing(name)) and not _means_any(link, name):
            strangers.append(name)
            _report(link, record, name, known, together, log)
    if link.column == "trucks" and not found:
        found = strangers  # an empty list would mean any truck
    if link.many:
        record.values[link.column] = tuple(dict.fromkeys(found))
    else:
        del record.values[link.column]
    return is_optional or not strangers or link.fault == "always"


def _means_any(link: _Link, name: str) -> bool:
    return link.targets == ("Trucks",) and link.table != "Tasks" and means_all(name)


def _report(link: _Link, record: Record, name: str, known: Names, together: bool, log: Log) -> None:
    where = " or ".join(link.targets)
    is_fault = link.fault == "always" or (link.fault == "together" and together)
    if is_fault or (known.misspelt(name) and not record.table.remembered):
        unknown_name(record, link.column, name, known, where, log)
    elif link.table == "Travel":
        log.warn(record, link.column, f"The place is not in {where}. {link.otherwise}")
    else:
        log.warn(record, link.column, f"{quoted(name)} is not in {where}. {link.otherwise}")


def unknown_name(
    record: Record, column: str, name: str, known: Names, where: str, log: Log
) -> None:
    near = known.suggest(name)
    advice = f"Did you mean {quoted(near)}? If not, add" if near else "Correct it, or add"
    message = f"{quoted(name)} is not in {where}. {advice} it there."
    log.ask(record, column, name, message, [near] if near else [], "name")
