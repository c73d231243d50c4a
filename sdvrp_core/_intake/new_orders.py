"""Orders that come in, or are cancelled, once the day is planned."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.names import name_key
from sdvrp_core._intake.checks.build import build_day
from sdvrp_core._intake.checks.calendar import pick_date, rows_by_date
from sdvrp_core._intake.checks.records import Log
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.drafts.draft import ROW, Draft
from sdvrp_core._intake.schema.tables import TABLES


def with_new_orders(day: Day, rows: Sequence[Mapping[str, object]]) -> Day:
    """The rows are read and checked like any in the Orders table. Raises InputError."""
    columns = [column.name for column in TABLES["Orders"].columns]
    if unknown := [key for row in rows for key in row if key not in columns]:
        raise ValueError(
            f"An order has no column {unknown[0]!r}. It has {listed(columns, len(columns))}."
        )
    return joined(day, build_day(drafted(draft_of(day), day, rows)).require(), day.order_by_name)


def drafted(draft: Draft, day: Day, rows: Iterable[Mapping[str, object]]) -> Draft:
    """The draft with these orders too, each with a name and the day's date."""
    known = draft.rows("Orders")
    taken = {name.casefold() for name in (*day.order_by_name, *(row["order"] for row in known))}
    names = (f"New {number}" for number in count(1) if f"new {number}" not in taken)
    date = next((order.date.isoformat() for order in day.orders if order.date), "")
    named = [{"date": date, **row, "order": row.get("order") or next(names)} for row in rows]
    return draft.with_rows("Orders", [*known, *named])


def undrafted(draft: Draft, day: Day, cancelled: Collection[str], rest: Day) -> Draft:
    """The draft of `day`, with just so much of the cancelled orders as is left in `rest`."""
    gone = {name_key(name) for name in cancelled if name not in rest.order_by_name}
    table = draft.table("Orders")
    own, _ = pick_date(table, rows_by_date(table), day.date, Log())
    names = dict(zip((row[ROW] for row in own.rows), day.order_by_name, strict=True))
    kept = []
    for row in draft.rows("Orders"):
        if name := names.get(row[ROW]):
            row["order"] = name  # or those that were numbered by their place would be renumbered
            if name_key(name) in gone:
                continue
            if name in cancelled:
                row["quantity_kg"] = f"{rest.order_by_name[name].quantity_kg} kg"
        kept.append(row)
    trucks = [
        row | {"first_order": ""} if name_key(row["first_order"]) in gone else row
        for row in draft.rows("Trucks")
    ]
    return draft.with_rows("Orders", kept).with_rows("Trucks", trucks)


def joined(day: Day, read: Day, known: Iterable[str]) -> Day:
    """The day with the orders that were read beside the `known` ones.

    Its own roads stay: estimated anew, they might no longer fit the trips that have begun.
    """
    old = set(known)
    ways = {frozenset((row.origin, row.destination)) for row in day.travel}
    roads = [row for row in read.travel if frozenset((row.origin, row.destination)) not in ways]
    return replace(
        day,
        orders=(*day.orders, *(order for order in read.orders if order.order not in old)),
        customers=read.customers,
        products=read.products,
        travel=(*day.travel, *roads),
    )
