"""Plans as pandas frames."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock
from sdvrp_core._present.tables import plan_tables, side_by_side
from sdvrp_core._present.tables.plan_tables import trips_table
from sdvrp_core._present.tables.table import Column, Table

_TABLES: dict[str, Callable[[Sequence[Plan]], Table]] = {
    "comparison": side_by_side.comparison_table,
    "trips": trips_table,
    "orders": plan_tables.orders_table,
    "customers": plan_tables.customers_table,
    "trucks": plan_tables.trucks_table,
    "stock": plan_tables.stock_table,
    "shortfalls": plan_tables.shortfalls_table,
    "settings": side_by_side.settings_table,
    "stages": plan_tables.stages_table,
}
FRAMES = tuple(_TABLES)


def frame(plans: Sequence[Plan], name: str) -> pd.DataFrame:
    """With the column names and units of the exported workbook."""
    return table_frame(_table(plans, name))


def readable(plans: Sequence[Plan], name: str) -> pd.DataFrame:
    """With headings for people, in tonnes, and without columns that say nothing."""
    if name == "customers" and len(plans) > 1:
        table = side_by_side.customers_side_by_side(plans)
    else:
        table = _table(plans, name).without_empty_columns()
    if len(plans) == 1:
        table = table.without("plan")
    if name == "trips" and not any(plan.violations for plan in plans):
        table = table.without("status")
    return readable_frame(table)


def readable_frame(table: Table) -> pd.DataFrame:
    rows = [list(map(_shown, table.columns, row)) for row in table.rows]
    return pd.DataFrame(rows, columns=[column.heading for column in table.columns])


def table_frame(table: Table) -> pd.DataFrame:
    rows = [list(map(_stored, table.columns, row)) for row in table.rows]
    return pd.DataFrame(rows, columns=[column.name for column in table.columns])


def _table(plans: Sequence[Plan], name: str) -> Table:
    if name not in _TABLES:
        raise ValueError(f"There is no table named {name!r}. Choose from: {', '.join(FRAMES)}.")
    return _TABLES[name](plans)


def _stored(column: Column, value: Any) -> Any:
    return clock(value) if column.kind == "clock" and value is not None else value


def _shown(column: Column, value: Any) -> Any:
    if column.kind in ("text", "clock", "percent"):
        return column.text(value)
    if value is None:
        return None
    if column.kind == "kg":
        return value / 1000
    return round(value, 1) if column.kind == "decimal" else round(value)
