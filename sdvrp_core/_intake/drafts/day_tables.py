"""A day as tables again: as a draft to edit, and as JSON."""

import datetime
from collections.abc import Iterator
from dataclasses import asdict, fields
from typing import Any

from sdvrp_core._domain.absence import absent_trucks, with_whole_fleet
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Travel, Truck
from sdvrp_core._domain.words import clock
from sdvrp_core._intake.drafts.draft import ROW, Draft, DraftRow, DraftTable
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.settings import SETTINGS
from sdvrp_core._intake.schema.tables import SETTINGS_TABLE, TABLES
from sdvrp_core._intake.schema.values import column_text

_OPTIONAL_IN_ORDERS = frozenset(
    (
        "earliest",
        "latest",
        "closed",
        "finish_by",
        "min_gap_min",
        "max_gap_min",
        "priority",
        "street",
    )
)


def draft_of(day: Day, *, with_server_times: bool = False) -> Draft:
    """Tables that build the same day. Estimated travel is left out, to be made anew."""
    sources = ("given", "server") if with_server_times else ("given",)
    absent, day = absent_trucks(day), with_whole_fleet(day)
    tables = {}
    for name, table in TABLES.items():
        rows: list[DraftRow] = []
        for record, values in _records(day, table):
            if isinstance(record, Travel):
                if record.source not in sources:
                    continue
                values["km"] = None if record.km_estimated else record.km
            elif isinstance(record, Truck) and record.truck in absent:
                values["absent"] = True
            texts = {key: column_text(table.column(key), value) for key, value in values.items()}
            rows.append({ROW: str(len(rows) + 2)} | {k: text for k, text in texts.items() if text})
        if rows or table.required:
            tables[name] = DraftTable(name=name, rows=tuple(rows), remembered=True)
    return Draft(name=day.name, tables=tables)


def day_json(day: Day) -> dict[str, Any]:
    """The day as it was understood, under the canonical names."""
    data: dict[str, Any] = {"format": 1, "date": day.date and day.date.isoformat()}
    for name, table in TABLES.items():
        if table is not SETTINGS_TABLE:
            data[name.lower()] = [
                {key: _json(table.column(key), value) for key, value in values.items()}
                | ({"source": record.source} if isinstance(record, Travel) else {})
                for record, values in _records(day, table)
            ]
    # The date is the day's, and an order lists windows and priorities only on a day that has any.
    used = {
        key
        for row in data["orders"]
        for key, value in row.items()
        if value or (value == 0 and key.endswith("_gap_min"))
    }
    unused = {"date"} | (_OPTIONAL_IN_ORDERS - used)
    data["orders"] = [{k: v for k, v in row.items() if k not in unused} for row in data["orders"]]
    return data | {"settings": asdict(day.settings)}


def _records(day: Day, table: Table) -> Iterator[tuple[object, dict[str, Any]]]:
    if table is SETTINGS_TABLE:
        for name, setting in SETTINGS.items():
            if (value := getattr(day.settings, name)) != setting.default:
                yield setting, {"name": name, "value": "none" if value is None else value}
        return
    records = getattr(day, table.name.lower())
    held = {field.name for field in fields(records[0])} if records else set()
    names = {
        c.name: c.attribute or c.name for c in table.columns if (c.attribute or c.name) in held
    }
    for record in records:
        yield record, {name: getattr(record, attribute) for name, attribute in names.items()}


def _json(column: Column, value: object) -> object:
    if column.kind in ("clock", "when") and isinstance(value, int):
        return clock(value)
    if column.kind == "spans":
        return column_text(column, value) or None
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    return list(value) if isinstance(value, tuple) else value
