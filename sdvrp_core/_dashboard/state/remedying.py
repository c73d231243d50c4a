"""Write a remedy into the user's tables and settings, as if they had typed it."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from sdvrp_core._dashboard.state.inputs import Inputs, Rows
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.remedy import Change, apply_changes
from sdvrp_core._intake.checks.calendar import rows_by_date
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.drafts.draft import ROW, Draft

_KEYS = {
    "Orders": "order",
    "Customers": "customer",
    "Trucks": "truck",
    "Drivers": "driver",
    "Depots": "depot",
}
_Cells = dict[str, dict[str, str]]  # by the row's name


def with_remedy(inputs: Inputs, changes: Sequence[Change]) -> Inputs:
    """Only the cells that it names change: absent trucks and other dates' orders stay."""
    before, read = inputs.day, inputs.reading.day
    if before is None or read is None:
        return inputs
    after = apply_changes(before, changes)
    old, new = _tables(before), _tables(after)
    draft = inputs.draft
    for table in _KEYS:
        changed, added = _difference(old, new, table)
        if not changed.keys() <= {row[_KEYS[table]] for row in _todays(draft, table, read)}:
            draft = _spelt_out(draft, table, read)
        draft = _edited(draft, table, read, changed, added)
    if after.stock != before.stock:
        stock = after.stock_kg.items()
        rows = [{"depot": d, "product": p, "quantity_kg": f"{kg} kg"} for (d, p), kg in stock]
        draft = draft.with_rows("Stock", rows)
    was = asdict(before.settings)
    settings = {name: value for name, value in asdict(after.settings).items() if value != was[name]}
    emptied = {change.target for change in changes if change.kind == "preloaded"}
    return replace(
        inputs.with_draft(draft),
        settings={**inputs.settings, **settings},
        preloads={truck: load for truck, load in inputs.preloads.items() if truck not in emptied},
    )


def _tables(day: Day) -> Draft:
    return draft_of(replace(day, travel=(), absence=None))


def _difference(old: Draft, new: Draft, table: str) -> tuple[_Cells, Rows]:
    """The cells that change, and the rows that are added."""
    key = _KEYS[table]
    earlier = {row[key]: row for row in old.rows(table)}
    changed, added = {}, []
    for row in new.rows(table):
        if row[key] not in earlier:
            added.append(row | {ROW: ""})
        elif cells := dict(row.items() - earlier[row[key]].items()):
            changed[row[key]] = cells
    return changed, added


def _todays(draft: Draft, table: str, day: Day) -> Rows:
    others = {
        row[ROW]
        for date, rows in rows_by_date(draft.table("Orders")).items()
        if table == "Orders" and date not in (None, day.date)
        for row in rows
    }
    return [row for row in draft.rows(table) if row[ROW] not in others]


def _spelt_out(draft: Draft, table: str, day: Day) -> Draft:
    """With the names that reading gave: numbers for orders, and the sites that they describe."""
    read = draft_of(replace(day, travel=()))
    for name in ("Orders", "Customers") if table in ("Orders", "Customers") else (table,):
        todays = {row[ROW] for row in _todays(draft, name, day)}
        others = [row for row in draft.rows(name) if row[ROW] not in todays]
        draft = draft.with_rows(name, [*(row | {ROW: ""} for row in read.rows(name)), *others])
    return draft


def _edited(draft: Draft, table: str, day: Day, changed: _Cells, added: Rows) -> Draft:
    if not (changed or added):
        return draft
    key, todays = _KEYS[table], {row[ROW] for row in _todays(draft, table, day)}
    rows = [r | changed.get(r[key], {}) if r[ROW] in todays else r for r in draft.rows(table)]
    for row in added:
        name = row[key]
        while any(other[key] == name for other in rows):  # an absent truck may bear it
            name += " bis"
        rows.append(row | {key: name})
    return draft.with_rows(table, rows)
