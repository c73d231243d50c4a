"""The trips as CSV."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.tables.plan_tables import trips_table
from sdvrp_core._present.tables.table import Column
from sdvrp_core._present.text import starts_a_formula


def write(plans: Sequence[Plan], _: Tradeoff | None) -> bytes:
    table = trips_table(plans)
    text = io.StringIO()
    # Quoted, a name stays whole also where Excel splits on semicolons or tabs.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(column.name for column in table.columns)
    writer.writerows(map(_cell, table.columns, row) for row in table.rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark Excel misreads accents


def _cell(column: Column, value: Any) -> Any:
    if isinstance(value, str):
        # Excel runs a formula even in quotes; after a tab, which it does not show, it is text.
        return f"\t{value}" if starts_a_formula(value) else value
    if column.kind == "clock":
        return column.text(value)
    return round(value, 3) if isinstance(value, float) else value
